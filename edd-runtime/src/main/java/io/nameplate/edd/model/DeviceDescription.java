package io.nameplate.edd.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a device type offers and how each value is reached. A variable that no READ command carries
 * has no place in the device.
 *
 * @param variables parameters and their components, each after its parent
 * @param commands in order of preference
 * @param groups the top-level groups
 * @param connections an EDS's connections by keyword, such as {@code Connection2}, with their names
 */
public record DeviceDescription(
    List<Variable> variables,
    List<Command> commands,
    List<Group> groups,
    Map<String, String> connections) {
  public DeviceDescription {
    variables = List.copyOf(variables);
    commands = List.copyOf(commands);
    groups = List.copyOf(groups);
    connections = Collections.unmodifiableMap(new LinkedHashMap<>(connections));
  }

  /** The variables that are not components of others. */
  public List<Variable> parameters() {
    return variables.stream().filter(variable -> variable.parent() == null).toList();
  }
}
