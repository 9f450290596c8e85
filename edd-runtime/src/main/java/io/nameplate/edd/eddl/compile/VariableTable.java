package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The model's variables: from VARIABLE, ARRAY, LIST and COLLECTION, and the relations among them.
 */
public final class VariableTable {
  private static final Set<String> SHARED =
      Set.of("LABEL", "HELP", "VALIDITY", "PRIVATE", ResponseCodeCompiler.KEYWORD);

  /** Attributes that are not supported, but bear only on writing. */
  static final Set<String> WRITE_RULES = Set.of("WRITE_MODE", "POST_USERCHANGE_ACTIONS");

  static final String LOSS = "is neither read nor written";

  private static final Map<Item.Kind, Set<String>> OWN =
      Map.of(
          Item.Kind.ARRAY,
          Set.of("TYPE", "NUMBER_OF_ELEMENTS"),
          Item.Kind.LIST,
          Set.of("TYPE", "CAPACITY", "COUNT"),
          Item.Kind.COLLECTION,
          Set.of("MEMBERS"),
          Item.Kind.ITEM_ARRAY,
          Set.of("ELEMENTS"));
  private static final int MAX_DEPTH = 8;

  private final SymbolTable symbols;
  private final DiagnosticLog report;
  private final NavigableMap<String, Variable> variables;
  private final Map<String, List<String>> families = new HashMap<>();

  /** The VARIABLE that describes the elements of each array. */
  private final Map<String, String> elementTypes = new HashMap<>();

  /** Items that describe the elements of arrays. */
  private final Set<String> templates = new HashSet<>();

  /** The variables that have lost their right to be written. */
  private final Set<String> restricted = new HashSet<>();

  private VariableTable(SymbolTable symbols, NavigableMap<String, Variable> variables) {
    this.symbols = symbols;
    this.report = symbols.report();
    this.variables = variables;
  }

  public VariableTable(SymbolTable symbols) {
    this(symbols, new TreeMap<>());
    for (Item item : symbols.all(Item.Kind.VARIABLE, Item.Kind.ARRAY, Item.Kind.LIST)) {
      if (!report.supports(item.at(), LOSS, () -> compile(item, false))) {
        // Commands can still carry it if its size is known; if not, it keeps its name from an EDS.
        if (!families.containsKey(item.name())) {
          report.supports(item.at(), LOSS, () -> compile(item, true));
        }
        if (!families.containsKey(item.name())) {
          enter(
              item,
              List.of(Variable.builder(item.name(), DataType.of(DataType.Kind.OCTET)).build()));
        }
        family(item.name()).forEach(each -> restrict(each.name(), false));
      } else if (hasWriteRule(item)) {
        family(item.name()).forEach(each -> restrict(each.name(), true));
      }
    }
    for (Item item : symbols.all(Item.Kind.COLLECTION, Item.Kind.ITEM_ARRAY)) {
      boolean supported =
          report.supports(
              item.at(), "and its members are neither read nor written", () -> check(item));
      if (!supported || hasWriteRule(item)) {
        listed(item.body()).forEach(each -> restrict(each.name(), supported));
      }
    }
    // The elements of an array share the restrictions of their type.
    for (Item array : symbols.all(Item.Kind.ARRAY, Item.Kind.LIST)) {
      for (Variable each : family(array.name())) {
        Variable type = variables.get(elementTypes.getOrDefault(each.name(), each.name()));
        if (type != null && restricted.contains(type.name())) {
          restrict(each.name(), !type.is(Variable.Trait.UNSUPPORTED));
        }
      }
    }
  }

  /** The same variables, for compiling a command with another budget. */
  VariableTable using(SymbolTable other) {
    return new VariableTable(other, variables);
  }

  List<Variable> all() {
    return List.copyOf(variables.values());
  }

  /** The variables that some nodes list in any branch. */
  List<Variable> listed(List<EddlNode> nodes) {
    return symbols.listed(nodes).stream().flatMap(item -> family(item.name()).stream()).toList();
  }

  /** Takes a variable's right to be written, and unless it stays {@code readable} its value too. */
  void restrict(String name, boolean readable) {
    restricted.add(name);
    variables.computeIfPresent(
        name,
        (key, old) -> {
          Variable.Builder less = old.toBuilder().trait(Variable.Trait.WRITABLE, false);
          if (!readable && !old.is(Variable.Trait.STRUCTURE)) {
            less.trait(Variable.Trait.UNSUPPORTED, true)
                .trait(Variable.Trait.LOCAL, false)
                .defaultValue(null);
          }
          return less.build();
        });
  }

  private boolean hasWriteRule(Item item) {
    List<Token> found =
        EddlNode.leaves(item.body())
            .flatMap(
                node ->
                    node instanceof EddlNode.Attribute type && node.at().is("TYPE")
                        ? EddlNode.leaves(type.body())
                        : Stream.of(node))
            .map(EddlNode::at)
            .filter(at -> WRITE_RULES.contains(at.text()))
            .toList();
    found.forEach(
        at ->
            report.warning(
                at,
                "the attribute "
                    + at.text()
                    + " is not supported, so "
                    + item.name()
                    + " is read-only"));
    return !found.isEmpty();
  }

  /** What must be written as one with a restricted variable cannot be written either. */
  private void restrictPartners() {
    Deque<String> open = new ArrayDeque<>(restricted);
    while (!open.isEmpty()) {
      for (String partner : requireNonNull(variables.get(open.pop())).rules().asOne()) {
        if (!restricted.contains(partner)) {
          restrict(partner, true);
          open.add(partner);
        }
      }
    }
  }

  /** The variables that a reference covers. */
  List<String> leaves(ItemReference ref, Token at) {
    if (ref.item().holdsData() || ref.index() != null) {
      return variables.subMap(ref.name(), ref.name() + "0").values().stream()
          .filter(each -> !each.is(Variable.Trait.STRUCTURE))
          .map(Variable::name)
          .toList();
    }
    if (ref.item().kind() != Item.Kind.COLLECTION && ref.item().kind() != Item.Kind.ITEM_ARRAY) {
      return List.of();
    }
    return symbols.nested(
        at,
        () -> {
          List<String> names = new ArrayList<>();
          for (Conditional<ItemReference> part : symbols.parts(ref).values()) {
            for (ItemReference each : part.values()) {
              names.addAll(leaves(each, at));
            }
          }
          return names;
        });
  }

  Variable get(String name, Token at) {
    Variable variable = variables.get(name);
    if (variable == null) {
      throw restricted.contains(name.split("/", 2)[0])
          ? SourceException.unsupported(at, name + " is not supported")
          : SourceException.consequent(at);
    }
    return variable;
  }

  void change(String name, UnaryOperator<Rules> change) {
    variables.computeIfPresent(
        name, (key, old) -> old.toBuilder().rules(change.apply(old.rules())).build());
  }

  /** All variables in the order of the source, given what the commands can do with them. */
  public List<Variable> finish(List<Command> commands) {
    restrictPartners();
    Map<String, Command> readers = new HashMap<>();
    Set<String> written = new HashSet<>();
    Set<String> carried = new HashSet<>();
    for (Command command : commands) {
      Stream.of(command.request(), command.reply())
          .forEach(layout -> carried.addAll(layout.fieldsByVariable().keySet()));
      command.gives().forEach(name -> readers.putIfAbsent(name, command));
      written.addAll(command.sets());
    }
    variables.replaceAll(
        (name, variable) -> {
          Command reader = readers.get(name);
          boolean isLocal =
              variable.is(Variable.Trait.LOCAL) && reader == null && !written.contains(name);
          return variable.toBuilder()
              .trait(Variable.Trait.LOCAL, isLocal)
              .trait(
                  Variable.Trait.WRITABLE,
                  variable.is(Variable.Trait.WRITABLE)
                      && !variable.is(Variable.Trait.PRIVATE)
                      && (isLocal || written.contains(name)))
              .semanticId(
                  reader == null || !reader.variant().isAlways()
                      ? null
                      : Header.of(reader).semanticId())
              .build();
        });
    List<Variable> all = new ArrayList<>();
    for (Item item :
        symbols.all(
            Item.Kind.VARIABLE,
            Item.Kind.ARRAY,
            Item.Kind.LIST,
            Item.Kind.COLLECTION,
            Item.Kind.ITEM_ARRAY)) {
      if (!item.holdsData()) {
        report.supports(item.at(), "is not served", () -> container(item, all));
      } else if (!isTemplate(item)) {
        family(item.name())
            .forEach(
                variable -> {
                  all.add(variable);
                  if (!readers.containsKey(variable.name())
                      && isFromDevice(variable)
                      && !report.hasErrors()
                      && (!carried.contains(variable.name())
                          || written.contains(variable.name()))) {
                    report.warning(item.at(), "no READ command reads " + variable.name());
                  }
                });
      }
    }
    return all;
  }

  private static boolean isFromDevice(Variable variable) {
    return Stream.of(
            Variable.Trait.LOCAL,
            Variable.Trait.SECRET,
            Variable.Trait.STRUCTURE,
            Variable.Trait.UNSUPPORTED)
        .noneMatch(variable::is);
  }

  private boolean isTemplate(Item item) {
    return templates.contains(item.name()) && !symbols.isUsed(item.name());
  }

  private List<Variable> family(String name) {
    return families.getOrDefault(name, List.of()).stream()
        .map(each -> requireNonNull(variables.get(each)))
        .toList();
  }

  private void compile(Item item, boolean isOutline) {
    List<Variable> family = new ArrayList<>();
    if (item.kind() == Item.Kind.VARIABLE) {
      family.add(variable(item, item.name(), null, isOutline));
    } else {
      check(item);
      elements(
          new ItemReference(symbols.elementType(item), item.name(), Expression.of(0)),
          item,
          family,
          0,
          isOutline);
    }
    enter(item, family);
  }

  private Variable variable(Item item, String name, @Nullable Item array, boolean isOutline) {
    return isOutline
        ? VariableCompiler.outline(symbols, item, name, array)
        : new VariableCompiler(symbols, item).compile(name, array);
  }

  private void enter(Item item, List<Variable> family) {
    family.forEach(variable -> variables.put(variable.name(), variable));
    families.put(item.name(), family.stream().map(Variable::name).toList());
  }

  private void check(Item container) {
    symbols
        .body(container)
        .allow(
            word ->
                SHARED.contains(word)
                    || WRITE_RULES.contains(word)
                    || requireNonNull(OWN.get(container.kind())).contains(word));
  }

  private void elements(
      ItemReference ref, Item array, List<Variable> family, int depth, boolean isOutline) {
    templates.add(ref.item().name());
    if (ref.item().kind() == Item.Kind.VARIABLE) {
      elementTypes.put(ref.name(), ref.item().name());
      family.add(variable(ref.item(), ref.name(), array, isOutline));
      return;
    }
    family.add(
        structure(
            ref.name(),
            depth == 0 ? array : ref.item(),
            symbols.body(array).flag("PRIVATE"),
            depth));
    symbols
        .fixedParts(ref, array.at())
        .forEach(member -> elements(member, array, family, depth + 1, isOutline));
  }

  private Variable structure(String name, Item item, boolean isPrivate, int depth) {
    if (depth == MAX_DEPTH) {
      throw new SourceException(
          item.at(), "collections contain themselves, or nest more than " + MAX_DEPTH + " deep");
    }
    ItemBody body = symbols.body(item);
    return Variable.builder(name, DataType.of(DataType.Kind.OCTET))
        .label(body.label("LABEL"))
        .help(body.label("HELP"))
        .trait(Variable.Trait.STRUCTURE, true)
        .trait(Variable.Trait.PRIVATE, isPrivate)
        .build();
  }

  private void container(Item item, List<Variable> all) {
    if (!symbols.body(item).value("VALIDITY").isEmpty()) {
      report.warning(
          item.at(),
          "the VALIDITY of " + item.name() + " does not pass to its members; give it to them");
    }
    if (isTemplate(item)) {
      return;
    }
    symbols.parts(new ItemReference(item));
    if (item.kind() == Item.Kind.COLLECTION && !symbols.body(item).flag("PRIVATE")) {
      all.addAll(views(item.name(), new ItemReference(item), 0));
    }
  }

  /** A collection holds no data: each component stands for the variable that the member names. */
  private List<Variable> views(String name, ItemReference ref, int depth) {
    List<Variable> views = new ArrayList<>();
    if (ref.item().kind() != Item.Kind.COLLECTION) {
      for (Variable each : isTemplate(ref.item()) ? List.<Variable>of() : family(ref.name())) {
        report.spend(ref.item().at(), 10);
        views.add(
            each.toBuilder()
                .name(name + each.name().substring(ref.name().length()))
                .rules(Rules.standingFor(each.name()))
                .build());
      }
      return views;
    }
    Variable parent = structure(name, ref.item(), false, depth);
    symbols
        .parts(ref)
        .forEach(
            (member, cases) -> {
              if (cases.isFixed() && cases.values().get(0).index() == null) {
                views.addAll(views(name + "/" + member, cases.values().get(0), depth + 1));
              } else {
                report.warning(
                    ref.item().at(),
                    "the member "
                        + member
                        + " is conditional or an array's element, so it is not served as a component");
              }
            });
    if (!views.isEmpty()) {
      views.add(0, parent);
    }
    return views;
  }
}
