package io.nameplate.edd.model;

import java.util.List;

/**
 * An EDDL MENU or an EDS group.
 *
 * @param name an identifier, unique among its siblings
 * @param variables names of parameters, each once
 * @param methods names of methods, each once
 * @param offline whether it belongs to the offline device rather than to the online one
 */
public record Group(
    String name,
    Label label,
    Label help,
    List<String> variables,
    List<Group> groups,
    List<String> methods,
    boolean offline) {
  public Group {
    variables = List.copyOf(variables);
    groups = List.copyOf(groups);
    methods = List.copyOf(methods);
  }

  public Group(String name, Label label, Label help, List<String> variables, List<Group> groups) {
    this(name, label, help, variables, groups, List.of(), false);
  }
}
