package io.nameplate.host.library;

import io.nameplate.drivers.Driver;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.RequestReach;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.exec.ValueLocations;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a write does under one description: the protocol's table, which the description's own marks
 * and words make stricter. All devices of a type share one.
 */
public final class WriteEffects {
  private final Driver driver;
  private final DeviceDescription description;
  private final Parameters parameters;
  private final Map<String, Effect> byVariable = new ConcurrentHashMap<>();

  /** Made on first use, since most descriptions of a library are never written through. */
  private volatile @Nullable Index index;

  /**
   * @param members by the name of a variable, the components of blocks that hold its value
   * @param commands by variable, those that look like commands and that a write of it can set
   * @param read by variable, the effect of writing where it is read from, if that is no setting
   */
  private record Index(
      ValueLocations locations,
      Map<String, List<String>> members,
      Map<String, Set<String>> commands,
      Map<String, Effect> read) {}

  WriteEffects(Driver driver, DeviceDescription description, Parameters parameters) {
    this.driver = driver;
    this.description = description;
    this.parameters = parameters;
  }

  public Parameters parameters() {
    return parameters;
  }

  public ValueLocations locations() {
    return index().locations();
  }

  /** Of a write to a parameter. */
  public Effect of(String name) {
    return ofTable(name).max(commandsIn(name).isEmpty() ? Effect.SETTING : Effect.COMMAND);
  }

  /** The same, leaving out what only its words suggest. */
  public Effect ofTable(String name) {
    String stored = parameters.storedName(name);
    Effect effect = byVariable.get(stored);
    if (effect == null) {
      effect = ownEffect(stored);
      for (Command writer : locations().writers(stored)) {
        effect = effect.max(ofAlias(reachOf(requestOf(writer))));
      }
      byVariable.put(stored, effect);
    }
    return parameters.has(name, Variable.Trait.OUTPUT) ? effect.max(Effect.OUTPUT) : effect;
  }

  /**
   * Of a request that the executor has made. A user's changes no bits but those of the assignments.
   */
  public Effect of(Sender.Write write) {
    return write.changes().stream()
        .map(change -> ofTable(change.name()))
        .reduce(
            write.method() == null ? driver.effectOf(write.request(), true) : of(write.request()),
            Effect::max);
  }

  /** Of a request that may change all that it reaches. */
  public Effect of(Request request) {
    RequestReach reach = reachOf(request);
    Effect effect = driver.effectOf(request, reach.isDescribed());
    return effect == Effect.READ
        ? effect
        : effect.max(reach.reaches(Variable.Trait.OUTPUT) ? Effect.OUTPUT : ofAlias(reach));
  }

  public RequestReach reachOf(Request request) {
    return driver.reachOf(request, description, parameters);
  }

  /** The variables that look like commands and that a write of this one can set, itself too. */
  public Set<String> commandsIn(String name) {
    return index().commands().getOrDefault(parameters.storedName(name), Set.of());
  }

  /** The components of blocks that hold a variable's value. */
  public List<String> membersFor(String name) {
    return index().members().getOrDefault(name, List.of());
  }

  /** A variable, and all that share bits with it or with a member that holds its value. */
  public Set<String> overlapping(String name) {
    return overlapping(index(), parameters.storedName(name));
  }

  private Effect ownEffect(String stored) {
    return locations().writers(stored).stream()
        .map(writer -> driver.effectOf(requestOf(writer), true))
        .reduce(
            parameters.has(stored, Variable.Trait.OUTPUT)
                ? Effect.OUTPUT
                : index()
                    .read()
                    .getOrDefault(stored, Effect.SETTING)
                    .max(
                        parameters.has(stored, Variable.Trait.COMMAND)
                            ? Effect.COMMAND
                            : Effect.SETTING),
            Effect::max);
  }

  private Effect ofAlias(RequestReach reach) {
    String alias = reach.alias();
    return alias == null ? Effect.SETTING : ownEffect(alias);
  }

  private static Request requestOf(Command command) {
    return command.target().request(Bytes.EMPTY);
  }

  private static Set<String> overlapping(Index index, String stored) {
    Set<String> all = new LinkedHashSet<>(List.of(stored));
    all.addAll(index.members().getOrDefault(stored, List.of()));
    List.copyOf(all).forEach(each -> all.addAll(index.locations().sharingBits(each)));
    return all;
  }

  private Index index() {
    Index made = index;
    if (made == null) {
      made = newIndex();
      index = made;
    }
    return made;
  }

  private Index newIndex() {
    Index made =
        new Index(
            new ValueLocations(description, parameters),
            new HashMap<>(),
            new HashMap<>(),
            new HashMap<>());
    for (Variable variable : description.variables()) {
      String name = variable.name();
      if (variable.parent() != null) {
        made.members()
            .computeIfAbsent(name.substring(name.lastIndexOf('/') + 1), key -> new ArrayList<>(1))
            .add(name);
      }
    }
    for (Variable variable : description.variables()) {
      if (variable.is(Variable.Trait.WRITABLE)
          && ParameterNames.isStored(parameters, variable)
          && CommandWords.looksLikeCommand(variable)) {
        overlapping(made, variable.name())
            .forEach(
                each ->
                    made.commands()
                        .computeIfAbsent(each, key -> new LinkedHashSet<>())
                        .add(variable.name()));
      }
    }
    for (Command command : description.commands()) {
      if (command.block() == null && command.operation() == Command.Operation.READ) {
        Effect effect = driver.effectOfValuesAt(command.target());
        command.gives().forEach(name -> made.read().merge(name, effect, Effect::max));
      }
    }
    return made;
  }
}
