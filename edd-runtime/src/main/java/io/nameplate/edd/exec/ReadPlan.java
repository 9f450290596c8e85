package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The fewest requests that give some variables. Immutable, so a poller makes it once. */
public final class ReadPlan {
  private final Parameters parameters;
  private final List<String> names;
  private final Map<String, List<FieldLocation>> chosen = new HashMap<>();
  private final Map<ReadSource, Integer> readIndex = new HashMap<>();
  private final List<DeviceChannel.Read> reads;

  /**
   * Plans what is known beforehand of the {@code needed} names; a {@link ReadOperation} adds what
   * depends on the answers.
   */
  ReadPlan(
      Parameters parameters,
      List<String> names,
      Collection<String> needed,
      boolean trustVendorReads) {
    this(parameters, names, needed, source -> source.target().mayRead(trustVendorReads));
  }

  /** Plans with the {@code usable} sources alone. */
  ReadPlan(
      Parameters parameters,
      List<String> names,
      Collection<String> needed,
      Predicate<ReadSource> usable) {
    this.parameters = parameters;
    this.names = List.copyOf(names);
    Set<String> stored = stored(needed);
    Map<String, List<FieldLocation>> open = new LinkedHashMap<>();
    for (String name : stored) {
      Variable variable = parameters.get(name);
      List<FieldLocation> locations =
          parameters.commandIndex().locationsOf(name).stream()
              .filter(location -> usable.test(location.source()))
              .toList();
      if (locations.isEmpty()
          || variable.is(Variable.Trait.SECRET)
          || variable.is(Variable.Trait.INVALID)
          || variable.is(Variable.Trait.UNSUPPORTED)
          || (variable.is(Variable.Trait.VARYING)
              && locations.stream().anyMatch(location -> !location.givesAll(variable)))
          || !variable.rules().actions(Rules.Action.PRE_READ).isEmpty()
          || locations.stream().anyMatch(location -> !location.source().inputs().isEmpty())) {
        continue;
      }
      List<FieldLocation> whole =
          locations.size() == 1
              ? locations
              : locations.stream().filter(location -> location.givesAll(variable)).toList();
      if (whole.size() > 1) {
        open.put(name, whole);
      } else {
        chosen.put(name, whole.isEmpty() ? locations : whole);
      }
    }
    cover(open);

    Map<Request, Integer> distinct = new HashMap<>();
    List<DeviceChannel.Read> sent = new ArrayList<>();
    for (String name : stored) {
      for (FieldLocation location : chosen.getOrDefault(name, List.of())) {
        readIndex.computeIfAbsent(
            location.source(),
            source ->
                distinct.computeIfAbsent(
                    source.read().request(),
                    request -> {
                      sent.add(source.read());
                      return sent.size() - 1;
                    }));
      }
    }
    this.reads = List.copyOf(sent);
  }

  public List<String> names() {
    return names;
  }

  List<DeviceChannel.Read> reads() {
    return reads;
  }

  /** Whether its {@link #reads} give all its names whole, with no action and no further request. */
  boolean isPlain() {
    return stored(names).stream()
        .allMatch(
            name -> {
              Variable variable = parameters.get(name);
              List<FieldLocation> locations = chosen.get(name);
              return locations != null
                  && locations.size() == 1
                  && (locations.get(0).givesAll(variable)
                      || parameters.commandIndex().blockOf(name) != null)
                  && variable.rules().actions().keySet().stream()
                      .noneMatch(Rules.Action::isForReading);
            });
  }

  /** The locations that a variable is taken from, or null if that could not be planned. */
  @Nullable List<FieldLocation> locationsOf(String name) {
    return chosen.get(name);
  }

  /** Which of {@link #reads} is that of a planned source. */
  int indexOf(ReadSource source) {
    return requireNonNull(readIndex.get(source));
  }

  /** The variables in the device that the named ones are, or depend on. */
  private Set<String> stored(Collection<String> wanted) {
    Set<String> stored = new LinkedHashSet<>();
    for (String name : wanted) {
      Parameter parameter = parameters.lookUp(name);
      if (parameter == null) {
        continue;
      }
      stored.addAll(parameter.inputs(false));
      if (parameter.isValue()) {
        stored.add(parameter.stored().name());
        parameters
            .commandIndex()
            .locationsOf(parameter.stored().name())
            .forEach(location -> stored.addAll(location.source().inputs()));
      }
    }
    // A selector in the same block must come from the same reply.
    for (String name : List.copyOf(stored)) {
      parameters
          .commandIndex()
          .locationsOf(name)
          .forEach(location -> stored.addAll(location.selectors()));
    }
    stored.removeIf(name -> parameters.lookUp(name) == null);
    return stored;
  }

  /** Takes each variable from a request that is sent anyway, else from the one that gives most. */
  private void cover(Map<String, List<FieldLocation>> open) {
    Set<ReadSource> sent = new HashSet<>();
    Map<ReadSource, Integer> gives = new HashMap<>();
    chosen
        .values()
        .forEach(locations -> locations.forEach(location -> sent.add(location.source())));
    open.values()
        .forEach(
            locations ->
                locations.forEach(location -> gives.merge(location.source(), 1, Integer::sum)));
    open.forEach(
        (name, locations) -> {
          FieldLocation best =
              Collections.max(
                  locations,
                  Comparator.comparing((FieldLocation location) -> sent.contains(location.source()))
                      .thenComparing(location -> gives.getOrDefault(location.source(), 0)));
          sent.add(best.source());
          locations.forEach(location -> gives.merge(location.source(), -1, Integer::sum));
          chosen.put(name, List.of(best));
        });
  }
}
