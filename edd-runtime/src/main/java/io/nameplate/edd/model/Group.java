package io.nameplate.edd.model;

import java.util.List;

/**
 * An EDDL MENU or an EDS group.
 *
 * @param name an identifier, unique among its siblings
 * @param variables names of parameters, each once
 */
public record Group(
    String name, Label label, Label help, List<String> variables, List<Group> groups) {
  public Group {
    variables = List.copyOf(variables);
    groups = List.copyOf(groups);
  }
}
