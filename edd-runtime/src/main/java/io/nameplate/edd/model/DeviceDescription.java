package io.nameplate.edd.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a device type offers and how each value is reached. A variable that no READ command carries
 * has no location in the device.
 *
 * @param variables parameters and their components, each after its parent
 * @param commands in order of preference
 * @param groups the top-level groups
 * @param connections an EDS's connections by keyword, such as {@code Connection2}, with their names
 * @param methods those that users may run
 * @param programs all methods by name, also the private ones and those that serve as actions
 * @param download the variables that a download writes, in order; empty if the EDD lists none
 * @param upload the variables that an upload reads; empty if the EDD lists none
 */
public record DeviceDescription(
    List<Variable> variables,
    List<Command> commands,
    List<Group> groups,
    Map<String, String> connections,
    List<Method> methods,
    Map<String, Program> programs,
    List<String> download,
    List<String> upload) {
  public DeviceDescription {
    variables = List.copyOf(variables);
    commands = List.copyOf(commands);
    groups = List.copyOf(groups);
    connections = Collections.unmodifiableMap(new LinkedHashMap<>(connections));
    methods = List.copyOf(methods);
    programs = Map.copyOf(programs);
    download = List.copyOf(download);
    upload = List.copyOf(upload);
  }

  /** A description with no methods and no transfer lists. */
  public DeviceDescription(
      List<Variable> variables,
      List<Command> commands,
      List<Group> groups,
      Map<String, String> connections) {
    this(variables, commands, groups, connections, List.of(), Map.of(), List.of(), List.of());
  }

  /** This description's methods and transfer lists, with other contents. */
  public DeviceDescription with(
      List<Variable> newVariables,
      List<Command> newCommands,
      List<Group> newGroups,
      Map<String, String> newConnections) {
    return new DeviceDescription(
        newVariables, newCommands, newGroups, newConnections, methods, programs, download, upload);
  }

  /** The variables that are neither private nor components of others. */
  public List<Variable> parameters() {
    return variables.stream()
        .filter(variable -> variable.parent() == null && !variable.is(Variable.Trait.PRIVATE))
        .toList();
  }
}
