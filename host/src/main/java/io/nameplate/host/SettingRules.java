package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.cip.CipClass;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which parameters are a device's settings: those that are saved, compared and restored. */
final class SettingRules {

  /**
   * Attributes of CIP's standard objects that move something at once, by class: the value or
   * command of discrete and analog outputs and their groups; the Control Supervisor's Run1, Run2,
   * NetCtrl, FaultRst and ForceFault; the AC/DC Drive's NetRef, and its speed, torque and process
   * references.
   */
  private static final Map<Integer, Set<Integer>> COMMANDS =
      Map.of(
          0x09,
          Set.of(3),
          0x0B,
          Set.of(3),
          0x1E,
          Set.of(6),
          0x21,
          Set.of(6),
          0x29,
          Set.of(3, 4, 5, 12, 17),
          0x2A,
          Set.of(4, 8, 12, 14));

  private SettingRules() {}

  /** In the order of a download. */
  static List<Variable> settings(Binding binding) {
    return listed(binding, binding.description().model().download())
        .filter(each -> whyNoSetting(binding, each) == null)
        .toList();
  }

  /** What an upload reads: the settings, and the fixed values on which they may depend. */
  static List<Variable> uploaded(Binding binding) {
    Parameters parameters = binding.parameters();
    return listed(binding, binding.description().model().upload())
        .filter(
            each ->
                isStored(parameters, each)
                    && parameters.hasPlace(each)
                    && !each.is(Variable.Trait.DYNAMIC))
        .toList();
  }

  /** Null for a setting. */
  static @Nullable String whyNoSetting(Binding binding, Variable variable) {
    Parameters parameters = binding.parameters();
    if (!isStored(parameters, variable) || variable.is(Variable.Trait.PRIVATE)) {
      return "it is no parameter of its own";
    }
    if (!variable.is(Variable.Trait.WRITABLE)) {
      return "it is read-only";
    }
    if (variable.is(Variable.Trait.DYNAMIC)) {
      return "it is a live value";
    }
    if (variable.is(Variable.Trait.OUTPUT)) {
      return "a controller owns it";
    }
    if (variable.is(Variable.Trait.LOCAL) || !parameters.hasPlace(variable)) {
      return "it cannot be read from the device";
    }
    for (Command command : binding.description().model().commands()) {
      String why = whyNoSetting(command);
      if (why != null
          && (command.gives().contains(variable.name())
              || command.sets().contains(variable.name()))) {
        return why;
      }
    }
    return null;
  }

  /** Whether a variable has an offline value of its own, as opposed to being a view of another. */
  static boolean isStored(Parameters parameters, Variable variable) {
    String parentName = variable.parent();
    Variable parent = parentName == null ? null : parameters.find(parentName);
    return (parentName == null || (parent != null && parent.is(Variable.Trait.STRUCTURE)))
        && variable.rules().target() == null
        && !variable.is(Variable.Trait.STRUCTURE)
        && !variable.is(Variable.Trait.SECRET);
  }

  /** The variables that hold the value which a name shows, scaled or as a member of a block. */
  static List<String> namedBy(Parameters parameters, String name) {
    String raw = parameters.storedName(name);
    // A member of an assembly is named after the Param that it holds.
    return Stream.of(raw, raw.substring(raw.lastIndexOf('/') + 1))
        .map(parameters::storedName)
        .filter(each -> parameters.find(each) != null)
        .toList();
  }

  /** The settings that writes to these variables are known to change. */
  static List<String> touchedBy(Binding binding, List<String> written) {
    Parameters parameters = binding.parameters();
    Set<String> names = new LinkedHashSet<>();
    for (String name : written) {
      for (String held : namedBy(parameters, name)) {
        names.add(held);
        names.addAll(requireNonNull(parameters.find(held)).rules().refreshes());
      }
    }
    return names.stream()
        .map(parameters::find)
        .filter(each -> each != null && whyNoSetting(binding, each) == null)
        .map(Variable::name)
        .toList();
  }

  /** A value whose place or meaning is in doubt must not be saved as if it were known. */
  static boolean isReliable(Reading reading) {
    return !reading.status().isBad() && reading.status().code() != Status.Code.DOUBTFUL;
  }

  private static Stream<Variable> listed(Binding binding, List<String> menu) {
    return menu.isEmpty()
        ? binding.parameters().all().stream()
        : menu.stream().distinct().map(binding.parameters()::find).filter(Objects::nonNull);
  }

  private static @Nullable String whyNoSetting(Command command) {
    int classId = requireNonNullElse(command.header().classId(), -1);
    Integer attribute = command.header().attribute();
    // The TCP/IP Interface's method and address would take the device away from us.
    if (classId == CipClass.TCP_IP_INTERFACE
        && (attribute == null
            ? command.operation() == Command.Operation.WRITE
            : attribute == 3 || attribute == 5)) {
      return "it sets the device's network address";
    }
    return attribute != null && COMMANDS.getOrDefault(classId, Set.of()).contains(attribute)
        ? "it is a command of a standard drive or output object"
        : null;
  }
}
