package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Turns MENUs into groups and transfer lists. A group lists the items of all branches. */
public final class MenuCompiler {
  public static final List<String> DOWNLOAD =
      List.of("download_to_device_root_menu", "download_variables");
  public static final List<String> UPLOAD =
      List.of("upload_from_device_root_menu", "upload_variables");
  private static final Set<String> BREAKS = Set.of("SEPARATOR", "ROWBREAK", "COLUMNBREAK");
  private static final int MAX_DEPTH = 32;

  /** What a group costs of the budget: each becomes a node for every device. */
  private static final int GROUP_WORK = 100;

  private final SymbolTable symbols;
  private final VariableTable variables;
  private final DiagnosticLog report;
  private final Map<String, List<ItemReference>> contents = new HashMap<>();

  public MenuCompiler(SymbolTable symbols, VariableTable variables) {
    this.symbols = symbols;
    this.variables = variables;
    this.report = symbols.report();
    symbols.all(Item.Kind.MENU).forEach(menu -> report.attempt(menu.at(), () -> resolve(menu)));
  }

  /** The menus that no other holds, with those of their items that are served. */
  public List<Group> groups(Set<String> parameters, Set<String> methods) {
    Set<String> held =
        contents.values().stream()
            .flatMap(List::stream)
            .map(ItemReference::name)
            .collect(Collectors.toSet());
    List<Group> groups = new ArrayList<>();
    for (Item menu : symbols.all(Item.Kind.MENU)) {
      report.attempt(
          menu.at(),
          () -> {
            // Walking every menu finds the circles that no root leads to.
            Group group = group(menu, false, parameters, methods, new ArrayDeque<>());
            boolean isRoot = !held.contains(menu.name()) || menu.name().endsWith("root_menu");
            if (isRoot && isShown(menu)) {
              groups.add(group);
            }
          });
    }
    return groups;
  }

  /** The variables under the first of these menus that exists, in order. */
  public List<String> transferList(List<String> menus) {
    Set<String> names = new LinkedHashSet<>();
    menus.stream()
        .filter(contents::containsKey)
        .findFirst()
        .ifPresent(menu -> collect(menu, names, new HashSet<>()));
    return List.copyOf(names);
  }

  private void collect(String menu, Set<String> names, Set<String> seen) {
    if (report.hasErrors() || !seen.add(menu)) {
      return;
    }
    for (ItemReference ref : contents.getOrDefault(menu, List.of())) {
      if (ref.item().kind() == Item.Kind.MENU) {
        collect(ref.name(), names, seen);
      } else if (ref.item().kind() == Item.Kind.METHOD) {
        report.warning(ref.item().at(), "a transfer does not run the method " + ref.name());
      } else {
        report.attempt(ref.item().at(), () -> names.addAll(variables.leaves(ref, ref.item().at())));
      }
    }
  }

  private boolean isShown(Item menu) {
    return !DOWNLOAD.contains(menu.name())
        && !UPLOAD.contains(menu.name())
        && !symbols.body(menu).flag("PRIVATE");
  }

  private void resolve(Item menu) {
    ItemBody body = symbols.body(menu);
    body.allow(
        word ->
            word.endsWith("_ACTIONS")
                || Set.of("LABEL", "HELP", "ITEMS", "ACCESS", "VALIDITY", "PRIVATE")
                    .contains(word));
    body.keywords()
        .filter(word -> word.endsWith("_ACTIONS"))
        .forEach(word -> report.warning(menu.at(), "the " + word + " of a MENU are not run"));
    List<ItemReference> refs = new ArrayList<>();
    contents.put(menu.name(), refs);
    Conditional<EddlNode.Entry> entries = body.entries("ITEMS");
    if (!entries.isFixed() && DOWNLOAD.contains(menu.name())) {
      report.warning(menu.at(), "a download takes the ITEMS of every branch");
    }
    for (EddlNode.Entry entry : entries.values()) {
      Expr expr = entry.only();
      if (entry.qualifiers().contains("READ_ONLY")) {
        report.warning(entry.at(), "READ_ONLY in a MENU does not stop a write; HANDLING does");
      }
      if (!(expr instanceof Expr.Literal
          || expr instanceof Expr.Phrase
          || BREAKS.contains(expr.at().text()))) {
        report.attempt(entry.at(), () -> refs.addAll(symbols.resolve(expr, Scope.NONE).values()));
      }
    }
  }

  private Group group(
      Item menu,
      boolean underOffline,
      Set<String> parameters,
      Set<String> methods,
      Deque<String> path) {
    if (path.contains(menu.name()) || path.size() == MAX_DEPTH) {
      throw new SourceException(
          menu.at(), "the menu contains itself, or menus nest more than " + MAX_DEPTH + " deep");
    }
    ItemBody body = symbols.body(menu);
    boolean offline =
        underOffline
            || menu.name().equals("offline_root_menu")
            || (path.isEmpty() && body.words("ACCESS").contains("OFFLINE"));
    List<ItemReference> refs = contents.getOrDefault(menu.name(), List.of());
    report.spend(menu.at(), GROUP_WORK + (long) refs.size());
    Set<String> names = new LinkedHashSet<>();
    Map<String, Group> groups = new LinkedHashMap<>();
    path.push(menu.name());
    for (ItemReference ref : refs) {
      if (ref.item().kind() == Item.Kind.MENU) {
        Group inner = group(ref.item(), offline, parameters, methods, path);
        if (isShown(ref.item())) {
          groups.put(ref.name(), inner);
        }
      } else {
        List<String> covered =
            ref.item().kind() == Item.Kind.ITEM_ARRAY
                ? variables.leaves(ref, menu.at())
                : List.of(ref.name());
        covered.forEach(name -> names.add(name.split("/", 2)[0]));
      }
    }
    path.pop();
    Label label = body.label("LABEL");
    return new Group(
        menu.name(),
        label.isEmpty() ? Label.of(menu.name()) : label,
        body.label("HELP"),
        names.stream().filter(parameters::contains).toList(),
        List.copyOf(groups.values()),
        names.stream().filter(methods::contains).toList(),
        offline);
  }
}
