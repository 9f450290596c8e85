package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.ExpressionParser;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.TextDictionary;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.eddl.syntax.TokenCursor;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The items of a description by name, and what references to them point at. */
public final class SymbolTable {
  private static final int REFERENCE_DEPTH = 12;

  private final Map<String, Item> items;
  private final DiagnosticLog report;
  private final ExpressionCompiler expressions;
  private final Set<String> used = new HashSet<>();
  private final TextDictionary dictionary;

  /** Where the names go that references point at, while a method is compiled. */
  private @Nullable Set<String> noted;

  private int depth;

  public SymbolTable(Map<String, Item> items, TextDictionary dictionary, DiagnosticLog report) {
    this.items = items;
    this.dictionary = dictionary;
    this.report = report;
    this.expressions = new ExpressionCompiler(this, dictionary, report);
  }

  /** For expressions that can only be constant. */
  public static SymbolTable none(DiagnosticLog report) {
    return new SymbolTable(Map.of(), new TextDictionary(SourceFiles.NONE, report), report);
  }

  /** The same items, with diagnostics and a budget of their own. */
  SymbolTable aside() {
    return new SymbolTable(items, dictionary, new DiagnosticLog());
  }

  /** Runs a step, and adds what its references point at to {@code names}. */
  void noting(Set<String> names, Runnable step) {
    noted = names;
    try {
      step.run();
    } finally {
      noted = null;
    }
  }

  /**
   * The items that some nodes list in any branch, and all that those contain. It evaluates nothing,
   * so it also serves for an item that is not supported.
   */
  List<Item> listed(List<EddlNode> nodes) {
    Map<String, Item> found = new LinkedHashMap<>();
    Deque<EddlNode> open = new ArrayDeque<>(nodes);
    while (!open.isEmpty()) {
      for (EddlNode node : EddlNode.leaves(List.of(open.pop())).toList()) {
        report.spend(node.at(), 1);
        if (node instanceof EddlNode.Attribute attribute
            && !node.at().text().matches("LABEL|HELP|VALIDITY|HEADER")) {
          open.addAll(attribute.body());
        } else if (node instanceof EddlNode.Entry entry) {
          for (Expr value : entry.values()) {
            Item item = items.get(value.root().at().text());
            if (item != null
                && found.putIfAbsent(item.name(), item) == null
                && (item.kind() == Item.Kind.COLLECTION || item.kind() == Item.Kind.ITEM_ARRAY)) {
              open.addAll(item.body());
            }
          }
        }
      }
    }
    return List.copyOf(found.values());
  }

  /** The cases of a reference that starts with a DD_ITEM, for those of its items that it fits. */
  <T> Conditional<T> bound(
      Conditional<Scope> bindings, Token at, Function<Scope, Conditional<T>> step) {
    Conditional<T> cases =
        each(
            bindings,
            scope -> {
              try {
                return step.apply(scope);
              } catch (SourceException misfit) {
                if (misfit.isUnsupported()) {
                  throw misfit;
                }
                return Conditional.<T>none();
              }
            });
    if (cases.isEmpty()) {
      throw SourceException.unsupported(at, at.text() + " is given no item that fits this use");
    }
    return cases;
  }

  public DiagnosticLog report() {
    return report;
  }

  public ExpressionCompiler expressions() {
    return expressions;
  }

  public List<Item> all(Item.Kind... kinds) {
    return items.values().stream()
        .filter(item -> Arrays.asList(kinds).contains(item.kind()))
        .toList();
  }

  @Nullable Item find(String name) {
    return items.get(name);
  }

  Item get(Token name) {
    Item item = items.get(name.text());
    if (item == null && name.text().matches("(BI|BLTIN)_[A-Z_]+")) {
      throw SourceException.unsupported(
          name, name.text() + " is not a constant that Nameplate has");
    }
    if (item == null) {
      throw new SourceException(name, name.text() + " is not defined");
    }
    if (item.kind() == Item.Kind.BROKEN) {
      throw SourceException.consequent(name);
    }
    return item;
  }

  /** Whether anything refers to an item other than as the type of elements. */
  boolean isUsed(String name) {
    return used.contains(name);
  }

  ItemBody body(Item item) {
    return new ItemBody(this, item.body(), Scope.NONE);
  }

  /** Runs a step that follows references, which may lead in a circle. */
  <T> T nested(Token at, Supplier<T> step) {
    return nested(at, REFERENCE_DEPTH, step);
  }

  /** {@code levels} is how much of the stack the step takes, counted in operators. */
  <T> T nested(Token at, int levels, Supplier<T> step) {
    if (depth > ExpressionParser.MAX_OPERANDS + TokenCursor.MAX_NESTING) {
      throw new SourceException(at, "the definition refers to itself, or is nested too deeply");
    }
    report.spend(at, 1);
    depth += levels;
    try {
      return step.get();
    } finally {
      depth -= levels;
    }
  }

  /** The one thing that a reference points at, whatever values the device holds. */
  ItemReference fixed(Expr reference, Scope scope) {
    Conditional<ItemReference> found = resolve(reference, scope);
    if (!found.isFixed()
        || !(found.values().get(0).index() == null
            || found.values().get(0).index() instanceof Expression.Constant)) {
      throw SourceException.unsupported(
          reference.at(), "the reference must be constant here, or use a variable marked (INDEX)");
    }
    return found.values().get(0);
  }

  /** At least one case; several where a condition or a reference array chooses. */
  Conditional<ItemReference> resolve(Expr reference, Scope scope) {
    Token root = reference.root().at();
    Conditional<Scope> bindings = scope.bindings(root.text());
    if (bindings != null) {
      return bound(bindings, root, one -> resolve(reference, one));
    }
    ItemReference given = scope.item(root.text());
    Conditional<ItemReference> found =
        nested(
            reference.at(),
            () -> {
              if (reference instanceof Expr.Member member) {
                return each(resolve(member.base(), scope), base -> member(base, member.at()));
              }
              if (reference instanceof Expr.Index index) {
                Expression position = expressions.lower(index.index(), scope);
                return each(
                    resolve(index.base(), scope), base -> element(base, position, index.at()));
              }
              if (reference instanceof Expr.Name name) {
                return Conditional.of(given != null ? given : new ItemReference(get(name.at())));
              }
              throw new SourceException(reference.at(), "expected the name of an item");
            });
    if (found.isEmpty()) {
      throw new SourceException(reference.at(), "there is no such element or member");
    }
    found.values().forEach(ref -> used.add(ref.name()));
    if (noted != null && given == null) {
      noted.addAll(found.values().stream().map(ItemReference::name).toList());
    }
    return found;
  }

  /** The members of a collection or the elements of a reference array, by name or index. */
  Map<String, Conditional<ItemReference>> parts(ItemReference container) {
    Map<String, List<Conditional.Case<ItemReference>>> parts = new LinkedHashMap<>();
    for (Conditional.Case<EddlNode.Entry> row : rows(container.item()).cases()) {
      for (Conditional.Case<ItemReference> part : part(container, row.value()).cases()) {
        parts
            .computeIfAbsent(key(container.item(), row.value()), key -> new ArrayList<>())
            .add(
                new Conditional.Case<>(
                    ExpressionCompiler.and(row.when(), part.when()), part.value()));
      }
    }
    Map<String, Conditional<ItemReference>> result = new LinkedHashMap<>();
    parts.forEach((key, cases) -> result.put(key, new Conditional<>(cases)));
    return result;
  }

  /** The same, for a place where the choice cannot wait for the device. */
  List<ItemReference> fixedParts(ItemReference container, Token at) {
    Collection<Conditional<ItemReference>> parts = parts(container).values();
    if (!parts.stream().allMatch(part -> part.isFixed() && part.cases().size() == 1)) {
      throw SourceException.unsupported(
          at, container.item().name() + " cannot have conditional or repeated members here");
    }
    return parts.stream().map(part -> part.values().get(0)).toList();
  }

  /** The item that describes each element of an ARRAY or LIST. */
  Item elementType(Item array) {
    Token name = array.required("TYPE").head().get(0).at();
    Item type = get(name);
    if (type.kind() != Item.Kind.VARIABLE && type.kind() != Item.Kind.COLLECTION) {
      throw SourceException.unsupported(name, "elements can only be of a VARIABLE or a COLLECTION");
    }
    return type;
  }

  /** The length of an ARRAY, or the most that a LIST holds. */
  int length(Item array) {
    boolean isList = array.kind() == Item.Kind.LIST;
    Value given = body(array).constant(isList ? "CAPACITY" : "NUMBER_OF_ELEMENTS");
    if (given == null && isList) {
      return Variable.MAX_ELEMENTS;
    }
    if (!(given instanceof Value.Int number)
        || number.value().signum() <= 0
        || Operators.real(number) > Variable.MAX_ELEMENTS) {
      throw new SourceException(
          array.at(),
          array.name()
              + " needs "
              + (isList ? "a CAPACITY" : "NUMBER_OF_ELEMENTS")
              + " from 1 to "
              + Variable.MAX_ELEMENTS);
    }
    return number.value().intValue();
  }

  Conditional<EddlNode.Entry> rows(Item container) {
    return body(container)
        .entries(container.kind() == Item.Kind.COLLECTION ? "MEMBERS" : "ELEMENTS");
  }

  private String key(Item container, EddlNode.Entry row) {
    if (container.kind() != Item.Kind.COLLECTION) {
      return String.valueOf(expressions.integer(row.value(0), Long.MIN_VALUE, Long.MAX_VALUE));
    }
    if (!(row.value(0) instanceof Expr.Name name)) {
      throw new SourceException(row.at(), "expected the name of a member");
    }
    return name.at().text();
  }

  /** Within an array of collections, each member is an array of its own. */
  private Conditional<ItemReference> part(ItemReference container, EddlNode.Entry row) {
    if (container.index() == null) {
      return resolve(row.value(1), Scope.NONE);
    }
    Item member = row.value(1) instanceof Expr.Name name ? get(name.at()) : null;
    if (member == null
        || (member.kind() != Item.Kind.VARIABLE && member.kind() != Item.Kind.COLLECTION)) {
      throw SourceException.unsupported(
          row.value(1).at(), "within an ARRAY or LIST, a member is a VARIABLE or a COLLECTION");
    }
    return Conditional.of(
        new ItemReference(
            member, container.name() + "/" + key(container.item(), row), container.index()));
  }

  private Conditional<ItemReference> member(ItemReference base, Token name) {
    if (base.item().kind() != Item.Kind.COLLECTION) {
      throw SourceException.unsupported(
          name, base.item().name() + "." + name.text() + " is not supported here");
    }
    List<Conditional.Case<EddlNode.Entry>> rows =
        rows(base.item()).cases().stream()
            .filter(row -> key(base.item(), row.value()).equals(name.text()))
            .toList();
    return each(new Conditional<>(rows), row -> part(base, row));
  }

  private Conditional<ItemReference> element(ItemReference base, Expression position, Token at) {
    Item array = base.item();
    if (array.kind() == Item.Kind.ITEM_ARRAY) {
      List<Conditional.Case<EddlNode.Entry>> rows = new ArrayList<>();
      for (Conditional.Case<EddlNode.Entry> row : rows(array).cases()) {
        Expression chosen =
            ExpressionCompiler.fold(
                new Expression.OneOf(position, List.of(expressions.constant(row.value().value(0)))),
                position);
        rows.add(new Conditional.Case<>(ExpressionCompiler.and(row.when(), chosen), row.value()));
        report.spend(at, position.references().size());
      }
      return each(new Conditional<>(rows), row -> part(base, row));
    }
    if (array.kind() == Item.Kind.VARIABLE || array.kind() == Item.Kind.SKIPPED) {
      throw SourceException.unsupported(
          at, "an index on " + array.name() + " is not supported here");
    }
    if (array.kind() != Item.Kind.ARRAY && array.kind() != Item.Kind.LIST) {
      throw new SourceException(at, array.name() + " is not an array");
    }
    if (position instanceof Expression.Constant constant) {
      Operators.index(constant.value(), length(array));
    }
    return Conditional.of(new ItemReference(elementType(array), base.name(), position));
  }

  /** Follows each case that can apply. */
  <T, R> Conditional<R> each(Conditional<T> outer, Function<T, Conditional<R>> next) {
    List<Conditional.Case<R>> cases = new ArrayList<>();
    for (Conditional.Case<T> first : outer.cases()) {
      if (ExpressionCompiler.isNever(first.when())) {
        continue;
      }
      for (Conditional.Case<R> second : next.apply(first.value()).cases()) {
        cases.add(
            new Conditional.Case<>(
                ExpressionCompiler.and(first.when(), second.when()), second.value()));
      }
    }
    return new Conditional<>(cases);
  }
}
