package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Effect;
import io.nameplate.edd.exec.BlockMembers;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.host.library.WriteEffects;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sorts saved values into those that a download may write, those that it holds back, and the rest.
 */
final class DownloadPlan {
  private final Binding binding;
  private final WriteEffects effects;
  private final Set<String> excluded = new HashSet<>();
  private final Set<String> named = new HashSet<>();
  private final List<Variable> compared = new ArrayList<>();
  private final Map<String, Hold> held = new HashMap<>();
  private final List<Transfer.Result> leftOut = new ArrayList<>();
  private final Map<String, Value> wanted = new LinkedHashMap<>();

  /** A whole block stands only for the bits that none of its members has. */
  private final Map<String, BlockMembers> blocks = new HashMap<>();

  /** Why a value is written only if the user names it. */
  record Hold(Effect effect, String reason) {}

  /**
   * Throws {@link HostException} for an entry that matches nothing, since it may be a mistake for
   * one that matters.
   */
  DownloadPlan(
      Binding binding,
      List<String> ownExclusions,
      SettingValues values,
      DownloadSelection selection) {
    this.binding = binding;
    this.effects = binding.effects();
    Parameters parameters = binding.parameters();
    Map<String, SavedValue> all = withMembers(values.saved());
    ownExclusions.forEach(
        entry ->
            ParameterNames.require(parameters, "the device's exclude", entry)
                .forEach(this::exclude));
    for (String entry : selection.exclude()) {
      // Here a block's name stands for its own line, and not for those of its members.
      for (String name :
          all.containsKey(entry) && parameters.find(entry) == null
              ? Set.of(entry)
              : ParameterNames.require(parameters, "exclude", entry)) {
        if (blocks.containsKey(name)) {
          excluded.add(name);
        } else {
          exclude(name);
        }
      }
    }
    selection.include().forEach(entry -> named.add(oneFor(entry)));

    Set<String> restorable =
        SettingRules.restorable(binding).stream()
            .map(Variable::name)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    all.forEach(
        (name, saved) -> {
          Variable variable = parameters.find(name);
          Status fit = saved.fits(binding, name);
          Value shown =
              fit.isBad() || requireNonNull(variable).is(Variable.Trait.SECRET)
                  ? null
                  : saved.value();
          if (excluded.contains(name) || excluded.contains(name.split("/", 2)[0])) {
            leftOut.add(Transfer.Result.skipped(name, "it is excluded", null, shown));
          } else if (fit.isBad()) {
            leftOut.add(
                new Transfer.Result(
                    name,
                    Transfer.Step.FAILED,
                    fit,
                    null,
                    variable == null ? saved.value() : null));
          } else if (!restorable.contains(name)) {
            leftOut.add(
                Transfer.Result.skipped(
                    name,
                    requireNonNullElse(
                            SettingRules.whyNoSetting(binding, requireNonNull(variable)),
                            SettingRules.Omission.NOT_LISTED)
                        .reason,
                    null,
                    shown));
          } else {
            wanted.put(name, saved.value());
          }
        });
    restorable.retainAll(wanted.keySet());
    for (String name : restorable) {
      compared.add(requireNonNull(parameters.find(name)));
      Hold hold = holdOf(name, values.controllerOwned().contains(name));
      if (hold != null) {
        held.put(name, hold);
      }
    }
  }

  /** What is compared with the device, in the order of a download. */
  List<Variable> compared() {
    return compared;
  }

  /** Null if the value is written where it differs. */
  @Nullable Hold holdOn(Variable variable) {
    return held.get(variable.name());
  }

  Value wanted(Variable variable) {
    return requireNonNull(wanted.get(variable.name()));
  }

  boolean differs(Variable variable, @Nullable Value present) {
    BlockMembers block = blocks.get(variable.name());
    if (block != null
        && wanted(variable) instanceof Value.Octets saved
        && present instanceof Value.Octets now) {
      return !block.withRestOf(saved.value(), now.value()).equals(now.value());
    }
    return !wanted(variable).equals(present);
  }

  /** Good, or why an action of another setting must not write this variable along with it. */
  Status ofAction(String name) {
    String stored = binding.parameters().storedName(name);
    Hold hold = holdOf(stored, false);
    return excluded.contains(stored)
        ? Status.of(Status.Code.NOT_WRITABLE, name + " is excluded")
        : hold != null
            ? Status.of(Status.Code.NOT_WRITABLE, name + " is held back, since " + hold.reason())
            : Status.GOOD;
  }

  List<Transfer.Result> leftOut() {
    return leftOut;
  }

  /** Whatever shares its bits goes too, but for a block that leaves its members as they are. */
  private void exclude(String name) {
    effects.overlapping(name).stream()
        .filter(each -> each.equals(name) || !blocks.containsKey(each))
        .forEach(excluded::add);
  }

  /** A label that several parameters have does not say which command the user wants. */
  private String oneFor(String entry) {
    Parameters parameters = binding.parameters();
    List<String> found =
        ParameterNames.require(parameters, "include", entry).stream()
            .filter(
                name -> ParameterNames.isStored(parameters, requireNonNull(parameters.find(name))))
            .toList();
    if (found.contains(entry)) {
      return entry;
    }
    if (found.size() != 1) {
      throw new HostException(
          "include names " + entry + ", which is not one parameter; give one name of " + found);
    }
    return found.get(0);
  }

  private @Nullable Hold holdOf(String name, boolean savedAsControllers) {
    boolean isRest = blocks.containsKey(name);
    Effect effect =
        (isRest ? effects.ofTable(name) : effects.of(name))
            .max(savedAsControllers ? Effect.OUTPUT : Effect.SETTING);
    // Naming a block names its members, but for those that look like commands.
    boolean isNamed =
        named.contains(name)
            || effects.membersFor(name).stream()
                .anyMatch(member -> named.contains(member.split("/", 2)[0]));
    List<String> commands =
        effects.commandsIn(name).stream().filter(each -> !isRest && !named.contains(each)).toList();
    if (effect == Effect.SETTING || (isNamed && commands.isEmpty())) {
      return null;
    }
    List<String> others = commands.stream().filter(each -> !each.equals(name)).toList();
    return new Hold(
        effect,
        effect != Effect.COMMAND && !isNamed
            ? "a controller owns it"
            : others.isEmpty()
                ? "it looks like a command"
                : "it holds " + String.join(", ", others) + ", which looks like a command");
  }

  /** Notes the blocks. One that was saved without any of its members gives their values itself. */
  private Map<String, SavedValue> withMembers(Map<String, SavedValue> saved) {
    Map<String, SavedValue> all = new LinkedHashMap<>(saved);
    saved.forEach(
        (name, each) -> {
          if (each.value() instanceof Value.Octets bytes && each.fits(binding, name).isGood()) {
            BlockMembers block = effects.locations().membersOf(name, bytes.value().size());
            if (block != null) {
              blocks.put(name, block);
              Map<String, Value> members = block.valuesIn(bytes.value());
              if (Collections.disjoint(members.keySet(), saved.keySet())) {
                members.forEach(
                    (member, value) -> all.put(member, SavedValue.of(binding, member, value)));
              }
            }
          }
        });
    return all;
  }
}
