package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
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
import java.util.stream.Stream;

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
    symbols
        .all(Item.Kind.MENU)
        .forEach(
            menu -> {
              contents.put(menu.name(), List.of());
              if (!report.supports(menu.at(), "may be incomplete", () -> resolve(menu))
                  && requireNonNull(contents.get(menu.name())).isEmpty()) {
                // An empty download menu would mean all variables.
                contents.put(
                    menu.name(),
                    symbols.listed(menu.body()).stream().map(ItemReference::new).toList());
              }
            });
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
      report.supports(
          menu.at(),
          "is left out",
          () -> {
            // Walking every menu finds the circles that no root leads to.
            Group group = group(menu, false, parameters, methods, new ArrayDeque<>());
            boolean isRoot = !held.contains(menu.name()) || menu.name().endsWith("root_menu");
            if (isRoot && isShown(menu) && !menu.isEditDisplay()) {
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
        if (!ref.item().isEditDisplay()) {
          collect(ref.name(), names, seen);
        }
      } else if (ref.item().kind() == Item.Kind.METHOD) {
        report.warning(ref.item().at(), "a transfer does not run the method " + ref.name());
      } else {
        report.supports(
            ref.item().at(),
            "is not transferred",
            () -> names.addAll(variables.leaves(ref, ref.item().at())));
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
                || Set.of(
                        "LABEL",
                        "HELP",
                        "ITEMS",
                        "DISPLAY_ITEMS",
                        "EDIT_ITEMS",
                        "ACCESS",
                        "VALIDITY",
                        "PRIVATE")
                    .contains(word));
    body.keywords()
        .filter(word -> word.endsWith("_ACTIONS"))
        .forEach(word -> report.warning(menu.at(), "the " + word + " of a MENU are not run"));
    List<ItemReference> refs = new ArrayList<>();
    contents.put(menu.name(), refs);
    Conditional<EddlNode.Entry> entries =
        new Conditional<>(
            Stream.of("ITEMS", "DISPLAY_ITEMS", "EDIT_ITEMS")
                .flatMap(keyword -> body.entries(keyword).cases().stream())
                .toList());
    if (!entries.isFixed() && DOWNLOAD.contains(menu.name())) {
      report.warning(menu.at(), "a download takes the ITEMS of every branch");
    }
    for (EddlNode.Entry entry : entries.values()) {
      Expr expr = entry.only();
      if (entry.qualifiers().contains("READ_ONLY")) {
        report.warning(entry.at(), "READ_ONLY in a MENU does not stop a write; HANDLING does");
      }
      report.attempt(entry.at(), () -> refs.addAll(shown(expr)));
    }
  }

  /** The items that an entry shows: none for a text, and for a bit its variable. */
  private List<ItemReference> shown(Expr expr) {
    if (expr instanceof Expr.Call) {
      Item called = symbols.get(expr.at());
      return called.kind() == Item.Kind.METHOD ? List.of(new ItemReference(called)) : List.of();
    }
    if (!(expr.root() instanceof Expr.Name) || BREAKS.contains(expr.at().text())) {
      return List.of();
    }
    if (expr instanceof Expr.Member member
        && ExpressionCompiler.isAttribute(member.at().text())
        && shown(member.base()).stream()
            .noneMatch(base -> symbols.expressions().hasMember(base, member.at()))) {
      return List.of();
    }
    if (expr instanceof Expr.Index index) {
      List<ItemReference> bases = symbols.resolve(index.base(), Scope.NONE).values();
      if (bases.stream().allMatch(base -> base.item().kind() == Item.Kind.VARIABLE)) {
        return bases;
      }
    }
    return symbols.resolve(expr, Scope.NONE).values();
  }

  /** A reference array, a relation and a GRID stand for what they list. */
  private List<String> covered(ItemReference ref, Token at) {
    return switch (ref.item().kind()) {
      case ITEM_ARRAY -> variables.leaves(ref, at);
      case UNIT, REFRESH, WRITE_AS_ONE, SKIPPED ->
          symbols.listed(ref.item().body()).stream().map(Item::name).toList();
      default -> List.of(ref.name());
    };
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
        covered(ref, menu.at()).forEach(name -> names.add(name.split("/", 2)[0]));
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
