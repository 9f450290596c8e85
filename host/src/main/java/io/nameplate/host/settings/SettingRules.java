package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.library.ParameterNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which parameters are a device's settings: those that are saved, compared and restored. */
final class SettingRules {
  private static final int MAX_NAMES = 10;

  /** Why a parameter is not saved. */
  enum Omission {
    VIEW("it is no parameter of its own", ""),
    SECRET("it is a password or write-only", "passwords or write-only"),
    OUTPUT("a controller owns it", "outputs that a controller owns"),
    COMMAND(
        "it is a standard command or the network address",
        "standard commands or the network address"),
    UNSAVED(
        "its description says that it is no setting",
        "commands or values that the description keeps out of backups"),
    NO_PLACE("it cannot be read from the device", "with no address in the description"),
    NOT_LISTED("it is not in the download menu", "not in the download menu"),
    LIVE("it is a live value", "live values"),
    READ_ONLY("it is read-only", "read-only");

    final String reason;
    private final String plural;

    Omission(String reason, String plural) {
      this.reason = reason;
      this.plural = plural;
    }
  }

  private SettingRules() {}

  /**
   * What is saved, in the order of a download: the settings, and then a controller's configuration.
   */
  static List<Variable> saved(Binding binding) {
    return Stream.concat(
            listed(binding, binding.description().model().download())
                .filter(each -> whyNoSetting(binding, each) == null),
            binding.parameters().all().stream().filter(each -> isConfiguration(binding, each)))
        .distinct()
        .toList();
  }

  /** What a download may write, in its order. Commands and outputs are among them, to be named. */
  static List<Variable> restorable(Binding binding) {
    return Stream.concat(
            listed(binding, binding.description().model().download()),
            binding.parameters().all().stream().filter(each -> isConfiguration(binding, each)))
        .distinct()
        .filter(
            each -> {
              Omission why = whyNoSetting(binding, each);
              return why == null || why == Omission.OUTPUT || why == Omission.COMMAND;
            })
        .toList();
  }

  /** What an upload reads: the settings, and the fixed values on which they may depend. */
  static List<Variable> uploaded(Binding binding) {
    Parameters parameters = binding.parameters();
    return listed(binding, binding.description().model().upload())
        .filter(
            each ->
                ParameterNames.isStored(parameters, each)
                    && parameters.hasLocation(each)
                    && !each.is(Variable.Trait.DYNAMIC))
        .toList();
  }

  /** A sentence for each kind of parameter that {@link #saved} leaves out. */
  static List<String> notSaved(Binding binding) {
    Set<String> saved = saved(binding).stream().map(Variable::name).collect(toSet());
    Map<Omission, List<String>> names = new TreeMap<>();
    for (Variable variable : binding.parameters().all()) {
      Omission why = requireNonNullElse(whyNoSetting(binding, variable), Omission.NOT_LISTED);
      if (why != Omission.VIEW && !saved.contains(variable.name())) {
        names.computeIfAbsent(why, key -> new ArrayList<>()).add(variable.name());
      }
    }
    if (names.isEmpty() && saved.isEmpty()) {
      return List.of("the description has no parameters");
    }
    return names.entrySet().stream()
        .map(
            each ->
                each.getValue().size()
                    + " "
                    + each.getKey().plural
                    + " ("
                    + each.getValue().stream().limit(MAX_NAMES).collect(joining(", "))
                    + (each.getValue().size() > MAX_NAMES ? ", ...)" : ")"))
        .toList();
  }

  /** Null for a setting, and for what only looks like a command. */
  static @Nullable Omission whyNoSetting(Binding binding, Variable variable) {
    Parameters parameters = binding.parameters();
    if (variable.is(Variable.Trait.SECRET) && variable.parent() == null) {
      return Omission.SECRET;
    }
    if (!ParameterNames.isStored(parameters, variable) || variable.is(Variable.Trait.PRIVATE)) {
      return Omission.VIEW;
    }
    if (variable.is(Variable.Trait.LOCAL) || !parameters.hasLocation(variable)) {
      return Omission.NO_PLACE;
    }
    if (!variable.is(Variable.Trait.WRITABLE)) {
      return Omission.READ_ONLY;
    }
    return switch (binding.effects().ofTable(variable.name())) {
      case OUTPUT, TUNNEL -> Omission.OUTPUT;
      case COMMAND -> Omission.COMMAND;
      case READ, SETTING ->
          variable.is(Variable.Trait.UNSAVED)
              ? Omission.UNSAVED
              : variable.is(Variable.Trait.DYNAMIC) ? Omission.LIVE : null;
    };
  }

  /** Whether it is saved as what a controller sends when it connects. */
  static boolean isConfiguration(Binding binding, Variable variable) {
    return variable.is(Variable.Trait.CONFIGURATION)
        && !variable.is(Variable.Trait.DYNAMIC)
        && ParameterNames.isStored(binding.parameters(), variable)
        && binding.parameters().hasLocation(variable)
        && whyNoSetting(binding, variable) != null;
  }

  /** The saved values that writes to these variables are known to change. */
  static List<String> touchedBy(Binding binding, List<String> written) {
    Parameters parameters = binding.parameters();
    Set<String> names = new LinkedHashSet<>();
    for (String name : written) {
      for (String held : ParameterNames.holding(parameters, name)) {
        names.addAll(binding.effects().overlapping(held));
        names.addAll(requireNonNull(parameters.find(held)).rules().refreshes());
      }
    }
    return names.stream()
        .map(parameters::find)
        .filter(
            each ->
                each != null
                    && (whyNoSetting(binding, each) == null || isConfiguration(binding, each)))
        .map(Variable::name)
        .toList();
  }

  /** A value whose location or meaning is in doubt must not be saved as if it were known. */
  static boolean isReliable(Reading reading) {
    return !reading.status().isBad() && reading.status().code() != Status.Code.DOUBTFUL;
  }

  private static Stream<Variable> listed(Binding binding, List<String> menu) {
    return menu.isEmpty()
        ? binding.parameters().all().stream()
        : menu.stream().distinct().map(binding.parameters()::find).filter(Objects::nonNull);
  }
}
