package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.TextDictionary;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns expressions as written into the model's, working out all that is constant. */
public final class ExpressionCompiler {
  private static final Map<String, Integer> CONSTANTS =
      Map.of(
          "TRUE",
          1,
          "FALSE",
          0,
          "BI_SUCCESS",
          0,
          "BI_ERROR",
          -1,
          "BI_ABORT",
          -2,
          "BI_NO_DEVICE",
          -3,
          "BI_COMM_ERR",
          -4);
  private static final Set<String> ATTRIBUTES =
      Set.of(
          "LABEL",
          "HELP",
          "CONSTANT_UNIT",
          "SCALING_FACTOR",
          "DEFAULT_VALUE",
          "INITIAL_VALUE",
          "VALIDITY",
          "COUNT",
          "CAPACITY",
          "NUMBER_OF_ELEMENTS");

  private static final DataType UNSIGNED_LONG = DataType.unsigned(4);

  /** The values at hand while compiling. */
  static final Function<String, Value> NO_VALUES =
      name -> {
        throw new EvaluationException("expected a constant, but this depends on " + name);
      };

  private final SymbolTable symbols;
  private final TextDictionary dictionary;
  private final DiagnosticLog report;

  ExpressionCompiler(SymbolTable symbols, TextDictionary dictionary, DiagnosticLog report) {
    this.symbols = symbols;
    this.dictionary = dictionary;
    this.report = report;
  }

  static boolean isNever(Expression condition) {
    return condition instanceof Expression.Constant constant && !Operators.isTrue(constant.value());
  }

  static Expression and(Expression a, Expression b) {
    if (a instanceof Expression.Constant || isNever(b)) {
      return isNever(a) ? a : b;
    }
    return b instanceof Expression.Constant ? a : new Expression.Binary("&&", a, b);
  }

  static Expression not(Expression condition) {
    return fold(new Expression.Unary("!", condition), condition);
  }

  /** The value of an expression, if its operands are constants. */
  static Expression fold(Expression whole, Expression... operands) {
    return Arrays.stream(operands).allMatch(Expression.Constant.class::isInstance)
        ? new Expression.Constant(whole.evaluate(ExpressionCompiler.NO_VALUES))
        : whole;
  }

  static Expression choice(Conditional<Expression> cases) {
    return !cases.isEmpty() && cases.isFixed() && !isNever(cases.cases().get(0).when())
        ? cases.values().get(0)
        : new Expression.Choice(cases);
  }

  public Value constant(Expr expr) {
    if (lower(expr, Scope.NONE) instanceof Expression.Constant constant) {
      return constant.value();
    }
    throw SourceException.unsupported(expr.at(), "expected a constant");
  }

  public long integer(Expr expr, long min, long max) {
    if (constant(expr) instanceof Value.Int number
        && number.value().bitLength() < Long.SIZE
        && number.value().longValue() >= min
        && number.value().longValue() <= max) {
      return number.value().longValue();
    }
    throw new SourceException(expr.at(), "expected an integer from " + min + " to " + max);
  }

  /** The text of an enumerator or a response code; its number stands in for one that varies. */
  Label label(Expr expr, String number) {
    try {
      if (lower(expr, Scope.NONE) instanceof Expression.Constant constant) {
        if (constant.value() instanceof Value.Text text) {
          return Label.parse(text.value());
        }
        throw new SourceException(expr.at(), "expected a string");
      }
    } catch (SourceException fault) {
      if (!fault.isUnsupported()) {
        throw fault;
      }
    }
    report.warning(expr.at(), "the text is not constant, so it is not shown");
    return Label.of(number);
  }

  Expression lower(Expr expr, Scope scope) {
    try {
      return symbols.nested(expr.at(), 1, () -> node(expr, scope));
    } catch (EvaluationException fault) {
      throw new SourceException(expr.at(), String.valueOf(fault.getMessage()));
    }
  }

  /** The text that an enumerated variable has for a value. */
  Expression meaning(Item variable, Expression value) {
    return choice(
        symbols.each(
            symbols.body(variable).enumerators(),
            entry -> {
              Expression chosen =
                  fold(new Expression.OneOf(value, List.of(constant(entry.value(0)))), value);
              return new Conditional<>(
                  isNever(chosen)
                      ? List.of()
                      : List.of(new Conditional.Case<>(chosen, lower(entry.value(1), Scope.NONE))));
            }));
  }

  private Expression node(Expr expr, Scope scope) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value() instanceof Value.Text text
          ? Expression.of(Translations.marked(text.value()))
          : new Expression.Constant(literal.value());
    }
    if (expr instanceof Expr.Braces) {
      throw SourceException.unsupported(
          expr.at(), "braces after " + expr.at().text() + " are not supported");
    }
    if (expr instanceof Expr.Phrase phrase) {
      return Expression.of(Translations.marked(dictionary.phrase(phrase.at())));
    }
    if (expr instanceof Expr.Unary unary) {
      Expression operand = lower(unary.operand(), scope);
      Expression result = fold(new Expression.Unary(unary.at().text(), operand), operand);
      return unary.at().is("~") && UNSIGNED_LONG.equals(typeOf(unary.operand(), scope))
          ? fold(new Expression.Cast(UNSIGNED_LONG, result), result)
          : result;
    }
    if (expr instanceof Expr.Binary binary) {
      Expression left = lower(binary.left(), scope);
      Expression right = lower(binary.right(), scope);
      Expression result = fold(new Expression.Binary(binary.at().text(), left, right), left, right);
      if (result instanceof Expression.Constant constant
          && constant.value() instanceof Value.Text text) {
        report.spend(expr.at(), text.value().length() / 32);
      }
      return result;
    }
    if (expr instanceof Expr.Cast cast) {
      Expression operand = lower(cast.operand(), scope);
      return fold(new Expression.Cast(cast.type(), operand), operand);
    }
    if (expr instanceof Expr.Ternary ternary) {
      return ternary(ternary, scope);
    }
    if (expr instanceof Expr.Call call) {
      return enumeratorText(call, scope);
    }
    if (expr instanceof Expr.Assign) {
      throw new SourceException(expr.at(), "only a method can assign; a comparison is written ==");
    }
    return reference(expr, scope);
  }

  private Expression ternary(Expr.Ternary ternary, Scope scope) {
    Expression condition = lower(ternary.condition(), scope);
    Expression then = lower(ternary.then(), scope);
    Expression otherwise = lower(ternary.otherwise(), scope);
    return isNever(condition)
        ? otherwise
        : choice(
            new Conditional<>(
                List.of(
                    new Conditional.Case<>(condition, then),
                    new Conditional.Case<>(Expression.always(), otherwise))));
  }

  /** The type of a cast or of a variable; null for any other expression. */
  private @Nullable DataType typeOf(Expr expr, Scope scope) {
    if (expr instanceof Expr.Cast cast) {
      return cast.type();
    }
    String name = expr.root().at().text();
    DataType local = scope.typeOf(name);
    Item item = symbols.find(name);
    return local == null
            && expr instanceof Expr.Name
            && item != null
            && item.kind() == Item.Kind.VARIABLE
        ? VariableType.of(item, this).dataType()
        : local;
  }

  private Expression enumeratorText(Expr.Call call, Scope scope) {
    if (symbols.find(call.at().text()) == null) {
      throw SourceException.unsupported(call.at(), "only a method can call " + call.at().text());
    }
    Item variable = symbols.get(call.at());
    if (variable.kind() != Item.Kind.VARIABLE || call.arguments().size() != 1) {
      throw SourceException.unsupported(call.at(), "only a method can call " + variable.name());
    }
    return symbols.nested(
        call.at(), () -> meaning(variable, lower(call.arguments().get(0), scope)));
  }

  private Expression reference(Expr expr, Scope scope) {
    Token root = expr.root().at();
    Conditional<Scope> bindings = scope.bindings(root.text());
    if (bindings != null) {
      return choice(symbols.bound(bindings, root, one -> Conditional.of(lower(expr, one))));
    }
    if (expr instanceof Expr.Name name) {
      Expression local = scope.find(name.at().text());
      Integer constant = CONSTANTS.get(name.at().text());
      if (scope.isChars(name.at().text())) {
        return new Expression.Unary("TEXT", requireNonNull(local));
      }
      if (local != null || constant != null) {
        return local != null ? local : Expression.of(requireNonNull(constant));
      }
    }
    if (expr instanceof Expr.Index index) {
      Expression local =
          index.base() instanceof Expr.Name name ? scope.find(name.at().text()) : null;
      if (local != null) {
        Expression element = new Expression.Element(local, lower(index.index(), scope));
        return scope.isChars(root.text())
            ? new Expression.Cast(DataType.integer(1), element)
            : element;
      }
      Conditional<ItemReference> bases = symbols.resolve(index.base(), scope);
      if (bases.values().stream().allMatch(base -> base.item().kind() == Item.Kind.VARIABLE)) {
        return choice(bases.map(base -> within(base, lower(index.index(), scope))));
      }
    }
    if (expr instanceof Expr.Member member && isAttribute(member.at().text())) {
      Conditional<ItemReference> bases = symbols.resolve(member.base(), scope);
      if (bases.values().stream().noneMatch(base -> hasMember(base, member.at()))) {
        return symbols.nested(
            member.at(), () -> choice(bases.map(base -> attribute(base, member.at()))));
      }
    }
    return choice(
        symbols
            .resolve(expr, scope)
            .map(
                ref -> {
                  if (!ref.item().holdsData()) {
                    throw SourceException.unsupported(
                        expr.at(), ref.item().name() + " has no value");
                  }
                  return ref.value();
                }));
  }

  /** {@code bits[mask]} tests bits; on any other variable the index picks a byte or a character. */
  private static Expression within(ItemReference variable, Expression index) {
    return variable.item().required("TYPE").head().get(0).at().is("BIT_ENUMERATED")
        ? new Expression.Binary(
            "!=", new Expression.Binary("&", variable.value(), index), Expression.of(0))
        : new Expression.Element(variable.value(), index);
  }

  static boolean isAttribute(String word) {
    return ATTRIBUTES.contains(word) || word.matches("(MIN|MAX)_VALUE\\d*");
  }

  boolean hasMember(ItemReference base, Token name) {
    return base.item().kind() == Item.Kind.COLLECTION
        && symbols.parts(base).containsKey(name.text());
  }

  private Expression attribute(ItemReference base, Token keyword) {
    if (keyword.is("COUNT") && base.item().kind() == Item.Kind.LIST) {
      ItemReference first =
          new ItemReference(symbols.elementType(base.item()), base.name(), Expression.of(0));
      return new Expression.Unary(
          "COUNT", new Expression.Reference(firstLeaf(first, keyword).name()));
    }
    if (base.item().kind() == Item.Kind.SKIPPED) {
      throw SourceException.unsupported(
          keyword, base.name() + "." + keyword.text() + " is not supported");
    }
    Conditional<Expression> cases = symbols.body(base.item()).value(keyword.text());
    if (cases.isEmpty()) {
      throw SourceException.unsupported(keyword, base.item().name() + " has no " + keyword.text());
    }
    return choice(cases);
  }

  private ItemReference firstLeaf(ItemReference ref, Token at) {
    return ref.item().kind() != Item.Kind.COLLECTION
        ? ref
        : symbols.nested(
            at,
            () ->
                firstLeaf(
                    symbols.fixedParts(ref, at).stream()
                        .findFirst()
                        .orElseThrow(() -> new SourceException(at, "the elements have no members")),
                    at));
  }
}
