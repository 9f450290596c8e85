package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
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
  private final Map<String, Value> wanted;

  /** Why a value is written only if the user names it. */
  record Hold(Effect effect, String reason) {}

  /**
   * Throws {@link HostException} for an entry that matches nothing, since it may be a slip for one
   * that matters.
   */
  DownloadPlan(
      Binding binding,
      List<String> ownExclusions,
      SettingValues values,
      DownloadSelection selection) {
    this.binding = binding;
    this.effects = binding.effects();
    Parameters parameters = binding.parameters();
    ownExclusions.forEach(
        entry -> exclude(ParameterNames.require(parameters, "the device's exclude", entry)));
    for (String entry : selection.exclude()) {
      exclude(
          values.saved().containsKey(entry) && parameters.find(entry) == null
              ? Set.of(entry)
              : ParameterNames.require(parameters, "exclude", entry));
    }
    selection.include().forEach(entry -> named.add(oneFor(entry)));

    Map<String, Value> fitting = new LinkedHashMap<>();
    Set<String> restorable =
        SettingRules.restorable(binding).stream()
            .map(Variable::name)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    values
        .saved()
        .forEach(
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
                fitting.put(name, saved.value());
              }
            });
    restorable.retainAll(fitting.keySet());
    for (String name : restorable) {
      compared.add(requireNonNull(parameters.find(name)));
      Hold hold = holdOf(name, values.controllerOwned().contains(name));
      if (hold != null) {
        held.put(name, hold);
      }
    }
    wanted = effects.locations().withMembersInBlocks(fitting);
    if (leftOut.stream().anyMatch(each -> each.step() == Transfer.Step.FAILED)) {
      leaveOutBlocksOfMovedMembers(values);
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

  List<Transfer.Result> leftOut() {
    return leftOut;
  }

  /** A block and its members are the same bits under other names. */
  private void exclude(Set<String> names) {
    names.forEach(name -> excluded.addAll(effects.overlapping(name)));
  }

  /** A label that several parameters have does not say which command the user wants. */
  private String oneFor(String entry) {
    Parameters parameters = binding.parameters();
    List<String> found =
        ParameterNames.require(parameters, "include", entry).stream()
            .filter(
                name -> SettingRules.isStored(parameters, requireNonNull(parameters.find(name))))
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
    Effect effect = savedAsControllers ? effects.of(name).max(Effect.OUTPUT) : effects.of(name);
    // Naming a block names its members, but for those that look like commands.
    boolean isNamed =
        named.contains(name)
            || effects.membersFor(name).stream()
                .anyMatch(member -> named.contains(member.split("/", 2)[0]));
    List<String> commands =
        effects.commandsIn(name).stream().filter(each -> !named.contains(each)).toList();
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

  /**
   * A block is still where it was when its members have changed places, but its bytes mean
   * something else.
   */
  private void leaveOutBlocksOfMovedMembers(SettingValues values) {
    Map<String, Status> moved = new HashMap<>();
    values
        .saved()
        .forEach(
            (name, saved) -> {
              if (saved.fits(binding, name).code() == Status.Code.TYPE_MISMATCH) {
                effects
                    .membersFor(name)
                    .forEach(
                        member ->
                            moved.putIfAbsent(
                                member.split("/", 2)[0],
                                Status.of(
                                    Status.Code.TYPE_MISMATCH,
                                    "its member " + name + " is no longer what it was")));
              }
            });
    for (Variable block : List.copyOf(compared)) {
      Status why = moved.get(block.name());
      if (why != null) {
        compared.remove(block);
        leftOut.add(new Transfer.Result(block.name(), Transfer.Step.FAILED, why, null, null));
      }
    }
  }
}
