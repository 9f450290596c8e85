package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes of an item or a transaction, each with the condition under which it applies. */
final class ItemBody {
  /** These only say how an item is shown, or how long a host waits. */
  private static final Set<String> IGNORED =
      Set.of(
          "DISPLAY_FORMAT",
          "EDIT_FORMAT",
          "TIME_FORMAT",
          "TIME_SCALE",
          "STYLE",
          "VISIBILITY",
          "HEIGHT",
          "WIDTH",
          "READ_TIMEOUT",
          "WRITE_TIMEOUT",
          "PURPOSE",
          "ROLE",
          "ENTRY",
          "IDENTITY");

  private final SymbolTable symbols;
  private final ExpressionCompiler expressions;

  private final Scope scope;
  private final List<Conditional.Case<EddlNode>> nodes = new ArrayList<>();

  ItemBody(SymbolTable symbols, List<EddlNode> body, Scope scope) {
    this.symbols = symbols;
    this.expressions = symbols.expressions();

    this.scope = scope;
    flatten(body, Expression.always(), 1, false, nodes);
    // What stands in a TYPE's braces belongs to the variable.
    for (Conditional.Case<EddlNode.Attribute> type : attributes("TYPE").cases()) {
      flatten(type.value().body(), type.when(), 1, false, nodes);
    }
  }

  /** Reports every attribute that is not understood, since it might change a value or a right. */
  void allow(Predicate<String> known) {
    for (Conditional.Case<EddlNode> each : nodes) {
      Token at = each.value().at();
      if (!(each.value() instanceof EddlNode.Entry)
          && !known.test(at.text())
          && !IGNORED.contains(at.text())) {
        symbols
            .report()
            .add(
                SourceException.unsupported(
                    at, "the attribute " + at.text() + " is not supported"));
      }
    }
  }

  Stream<String> keywords() {
    return nodes.stream().map(each -> each.value().at().text());
  }

  Conditional<EddlNode.Attribute> attributes(String keyword) {
    return only(
        EddlNode.Attribute.class,
        nodes.stream().filter(each -> each.value().at().is(keyword)).toList());
  }

  /** The entries that stand among the attributes: a TYPE's enumerators, or a whole item's rows. */
  Conditional<EddlNode.Entry> enumerators() {
    return only(EddlNode.Entry.class, nodes);
  }

  Conditional<EddlNode.Entry> entries(String keyword) {
    return entries(keyword, false);
  }

  /** Entries that cannot wait for the device's values. */
  List<EddlNode.Entry> fixedEntries(String keyword) {
    Conditional<EddlNode.Entry> entries = entries(keyword);
    if (!entries.isFixed()) {
      throw SourceException.unsupported(
          attributes(keyword).values().get(0).at(), keyword + " cannot depend on a variable");
    }
    return entries.values();
  }

  Conditional<Expression> value(String keyword) {
    try {
      return value(keyword, scope);
    } catch (SourceException fault) {
      if (!fault.isUnsupported() || !(keyword.equals("LABEL") || keyword.equals("HELP"))) {
        throw fault;
      }
      symbols
          .report()
          .warning(fault.at(), fault.getMessage() + ", so the " + keyword + " is left out");
      return Conditional.none();
    }
  }

  /**
   * An attribute with one value at a time. Evaluating it fails where a SELECT has no case for the
   * present value: an unknown unit must not mean that there is no limit.
   */
  Conditional<Expression> value(String keyword, Scope words) {
    Conditional<EddlNode.Entry> entries = entries(keyword, true);
    if (entries.cases().stream().filter(each -> each.when() instanceof Expression.Constant).count()
        > 1) {
      throw new SourceException(entries.values().get(1).at(), keyword + " is given twice");
    }
    return entries.map(
        entry ->
            entry.values().isEmpty()
                ? new Expression.Choice(Conditional.none())
                : expressions.lower(entry.only(), words));
  }

  @Nullable Value constant(String keyword) {
    Conditional<Expression> cases = value(keyword);
    if (cases.isEmpty()) {
      return null;
    }
    if (ExpressionCompiler.choice(cases) instanceof Expression.Constant constant) {
      return constant.value();
    }
    throw SourceException.unsupported(
        attributes(keyword).values().get(0).at(), keyword + " cannot depend on a variable");
  }

  boolean flag(String keyword) {
    Value value = constant(keyword);
    return value != null && Operators.isTrue(value);
  }

  /** The first constant branch: what is shown where the device's values are not at hand. */
  Label label(String keyword) {
    return value(keyword).values().stream()
        .filter(Expression.Constant.class::isInstance)
        .findFirst()
        .map(text -> Label.parse(Operators.text(text.evaluate(ExpressionCompiler.NO_VALUES))))
        .orElse(Label.NONE);
  }

  /** The words of an attribute such as {@code CLASS INPUT & DYNAMIC}. */
  Set<String> words(String keyword) {
    Set<String> words = new LinkedHashSet<>();
    Deque<Expr> open = new ArrayDeque<>();
    fixedEntries(keyword).forEach(entry -> open.add(entry.only()));
    while (!open.isEmpty()) {
      Expr next = open.pop();
      if (next instanceof Expr.Binary both && both.at().is("&")) {
        open.addAll(List.of(both.left(), both.right()));
      } else if (next instanceof Expr.Name word) {
        words.add(word.at().text());
      } else {
        throw new SourceException(next.at(), "expected words joined by &");
      }
    }
    return words;
  }

  private Conditional<EddlNode.Entry> entries(String keyword, boolean total) {
    List<Conditional.Case<EddlNode>> found = new ArrayList<>();
    for (Conditional.Case<EddlNode.Attribute> each : attributes(keyword).cases()) {
      flatten(each.value().body(), each.when(), 1, total, found);
    }
    return only(EddlNode.Entry.class, found);
  }

  private static <T> Conditional<T> only(Class<T> type, List<Conditional.Case<EddlNode>> cases) {
    return new Conditional<>(
        cases.stream()
            .filter(each -> type.isInstance(each.value()))
            .map(each -> new Conditional.Case<>(each.when(), type.cast(each.value())))
            .toList());
  }

  /** {@code weight} is the size of the guard, which is evaluated for each node under it. */
  private void flatten(
      List<EddlNode> body,
      Expression guard,
      long weight,
      boolean total,
      List<Conditional.Case<EddlNode>> out) {
    for (EddlNode node : ExpressionCompiler.isNever(guard) ? List.<EddlNode>of() : body) {
      DiagnosticLog report = symbols.report();
      report.spend(node.at(), weight);
      long before = report.spent();
      if (node instanceof EddlNode.If branch) {
        Expression condition = expressions.lower(branch.condition(), scope);
        long more = weight + report.spent() - before;
        flatten(branch.then(), ExpressionCompiler.and(guard, condition), more, total, out);
        flatten(
            branch.otherwise(),
            ExpressionCompiler.and(guard, ExpressionCompiler.not(condition)),
            more,
            total,
            out);
      } else if (node instanceof EddlNode.Select select) {
        Expression selector = expressions.lower(select.selector(), scope);
        select(select, selector, guard, weight + report.spent() - before, total, out);
      } else if (node instanceof EddlNode.Change) {
        throw new SourceException(
            node.at(),
            node.at().text() + " belongs in LIKE or REDEFINITIONS, outside conditionals");
      } else {
        out.add(new Conditional.Case<>(guard, node));
      }
    }
  }

  private void select(
      EddlNode.Select select,
      Expression selector,
      Expression guard,
      long weight,
      boolean total,
      List<Conditional.Case<EddlNode>> out) {
    Set<Value> all = new LinkedHashSet<>();
    for (EddlNode.Case each : select.cases()) {
      List<Value> labels = each.labels().stream().map(expressions::constant).toList();
      if (!labels.stream().allMatch(all::add)) {
        throw new SourceException(each.labels().get(0).at(), "the CASE is given twice");
      }
      flatten(
          each.body(),
          ExpressionCompiler.and(
              guard, ExpressionCompiler.fold(new Expression.OneOf(selector, labels), selector)),
          weight + labels.size(),
          total,
          out);
    }
    Expression other =
        ExpressionCompiler.not(
            ExpressionCompiler.fold(new Expression.OneOf(selector, List.copyOf(all)), selector));
    List<EddlNode> missing =
        total && !(other instanceof Expression.Constant)
            ? List.of(new EddlNode.Entry(select.at(), List.of()))
            : List.of();
    flatten(
        requireNonNullElse(select.otherwise(), missing),
        ExpressionCompiler.and(guard, other),
        weight + all.size(),
        total,
        out);
  }
}
