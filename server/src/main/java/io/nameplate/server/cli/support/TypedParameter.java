package io.nameplate.server.cli.support;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.packages.Match;
import io.nameplate.server.config.KeyAdvice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the one parameter that a command line means. */
public final class TypedParameter {
  private static final String SCALED = "/Scaled";
  private static final int MAX_NAMED = 10;

  private TypedParameter() {}

  /** By its name, else by its label. Throws {@link HostException} for none and for several. */
  public static Variable in(Binding binding, String typed) {
    Parameters parameters = binding.parameters();
    List<String> names = meant(parameters, typed);
    if (names.size() > 1) {
      throw new HostException(
          "'"
              + typed
              + "' is the label of "
              + names.size()
              + " parameters; give one of the names "
              + names.stream().limit(MAX_NAMED).collect(joining(", "))
              + (names.size() > MAX_NAMED ? ", ..." : ""));
    }
    Variable variable = names.isEmpty() ? null : parameters.find(names.get(0));
    if (variable == null) {
      throw new HostException(
          requireNonNullElse(
                  binding.match().fileName(),
                  binding.match().kind() == Match.Kind.DEVICE
                      ? "the device"
                      : "the generic description")
              + " has no parameter "
              + typed
              + nearest(parameters, typed));
    }
    return variable;
  }

  private static List<String> meant(Parameters parameters, String typed) {
    if (parameters.find(typed) != null) {
      return List.of(typed);
    }
    List<String> names = typed.isBlank() ? List.of() : ParameterNames.labelled(parameters, typed);
    if (names.isEmpty() && typed.endsWith(SCALED)) {
      return meant(parameters, typed.substring(0, typed.length() - SCALED.length())).stream()
          .map(name -> name + SCALED)
          .toList();
    }
    // A member of an assembly has the name and the label of the Param that it holds.
    return names.stream()
        .filter(
            name ->
                !(name.startsWith("Assem")
                    && name.contains("/")
                    && names.contains(name.substring(name.lastIndexOf('/') + 1))))
        .toList();
  }

  private static String nearest(Parameters parameters, String typed) {
    Map<String, String> shown = new LinkedHashMap<>();
    for (Variable each : parameters.all()) {
      String label = each.label().text();
      String both =
          label.isEmpty() || label.equals(each.name())
              ? each.name()
              : each.name() + " (" + label + ")";
      shown.putIfAbsent(each.name(), both);
      shown.putIfAbsent(label.isEmpty() ? each.name() : label, both);
    }
    return shown.isEmpty()
        ? ""
        : "; the nearest is " + shown.get(KeyAdvice.nearest(typed, shown.keySet()));
  }
}
