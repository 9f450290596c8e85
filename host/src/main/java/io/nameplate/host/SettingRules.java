package io.nameplate.host;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.cip.CipClass;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which parameters are a device's settings: those that are saved, compared and restored. */
final class SettingRules {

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
    return binding.description().model().commands().stream()
            .anyMatch(command -> setsAddress(command, variable.name()))
        ? "it sets the device's network address"
        : null;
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

  /** The settings that writes to these variables are known to change. */
  static List<String> touchedBy(Binding binding, List<String> written) {
    Parameters parameters = binding.parameters();
    Set<String> names = new LinkedHashSet<>();
    for (String name : written) {
      String raw = parameters.storedName(name);
      // A member of an assembly is named after the Param that it holds.
      for (String candidate : List.of(raw, raw.substring(raw.lastIndexOf('/') + 1))) {
        Variable variable = parameters.find(candidate);
        if (variable != null) {
          names.add(parameters.storedName(candidate));
          names.addAll(variable.rules().refreshes());
        }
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

  /**
   * The TCP/IP Interface's method and address. Copied to a device, they would take it away from us.
   */
  private static boolean setsAddress(Command command, String name) {
    Header header = command.header();
    Integer attribute = header.attribute();
    return Objects.equals(header.classId(), CipClass.TCP_IP_INTERFACE)
        && (attribute == null
            ? command.operation() == Command.Operation.WRITE
            : attribute == 3 || attribute == 5)
        && (command.gives().contains(name) || command.sets().contains(name));
  }
}
