package io.nameplate.packages.eds;

import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The file's own groups, and for the Params that it leaves out, a group per assembly. */
final class EdsGroups {
  private final List<Group> own = new ArrayList<>();
  private final Set<Keyword> grouped = new HashSet<>();
  private final Map<Keyword, Draft> byAssembly = new LinkedHashMap<>();
  private final Draft others = new Draft("OtherParameters", "Other parameters");
  private final Draft placeless = new Draft("NotInDevice", "Not in the device");

  private record Draft(String name, String label, List<String> variables) {
    Draft(String name, String label) {
      this(name, label, new ArrayList<>());
    }

    Group build() {
      return new Group(
          name, Label.of(label.isEmpty() ? name : label), Label.NONE, variables, List.of());
    }
  }

  EdsGroups(Eds eds, EdsWarnings edsWarnings) {
    EdsReader.numbered(eds.file(), edsWarnings, "Groups", "Group")
        .forEach(
            (keyword, entry) -> {
              List<Keyword> members =
                  entry.fields().stream()
                      .skip(2)
                      .flatMap(field -> Keyword.paramIn(field).stream())
                      .filter(eds.params()::containsKey)
                      .distinct()
                      .toList();
              grouped.addAll(members);
              own.add(
                  new Draft(
                          keyword.toString(),
                          entry.field(1).text().strip(),
                          members.stream().map(Keyword::toString).toList())
                      .build());
            });
  }

  void inAssembly(Param param, Assembly assembly) {
    add(
        param,
        byAssembly.computeIfAbsent(
            assembly.keyword(), keyword -> new Draft(keyword.toString(), assembly.name())));
  }

  void onItsOwn(Param param) {
    add(param, others);
  }

  void withoutPlace(Param param) {
    add(param, placeless);
  }

  List<Group> build(List<String> blocks) {
    Stream<Draft> rest =
        Stream.of(others, new Draft("Assemblies", "Assemblies", blocks), placeless);
    return Stream.concat(
            own.stream(),
            Stream.concat(byAssembly.values().stream(), rest)
                .filter(draft -> !draft.variables().isEmpty())
                .map(Draft::build))
        .toList();
  }

  private void add(Param param, Draft group) {
    if (!grouped.contains(param.keyword())) {
      group.variables().add(param.keyword().toString());
    }
  }
}
