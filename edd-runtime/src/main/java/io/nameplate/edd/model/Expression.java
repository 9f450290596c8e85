package io.nameplate.edd.model;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.math.BigInteger;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** A computation on the values of variables, with no side effect. */
public sealed interface Expression {
  /** Throws {@link EvaluationException}, or whatever {@code values} throws. */
  Value evaluate(Function<String, Value> values);

  /** Names each variable that the value may depend on. */
  void references(Consumer<String> names);

  static Expression of(long number) {
    return new Constant(Value.of(number));
  }

  static Expression of(String text) {
    return new Constant(new Value.Text(text));
  }

  static Expression always() {
    return of(1);
  }

  default boolean holds(Function<String, Value> values) {
    return Operators.isTrue(evaluate(values));
  }

  default Set<String> references() {
    Set<String> names = new LinkedHashSet<>();
    references(names::add);
    return names;
  }

  record Constant(Value value) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return value;
    }

    @Override
    public void references(Consumer<String> names) {}
  }

  record Reference(String name) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return values.apply(name);
    }

    @Override
    public void references(Consumer<String> names) {
      names.accept(name);
    }
  }

  /** An element of an array, a byte of an OCTET or a character of a text. */
  record Element(Expression array, Expression index) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      Value whole = array.evaluate(values);
      Value at = index.evaluate(values);
      if (whole instanceof Value.Text coded) {
        String text = Translations.plain(coded.value());
        int position = Operators.index(at, text.length() + 1);
        return Value.of(position == text.length() ? 0 : text.charAt(position));
      }
      if (whole instanceof Value.Octets octets) {
        return Value.of(octets.value().get(Operators.index(at, octets.value().size())));
      }
      List<Value> elements = Operators.elements(whole);
      return elements.get(Operators.index(at, elements.size()));
    }

    @Override
    public void references(Consumer<String> names) {
      array.references(names);
      index.references(names);
    }
  }

  record Unary(String operator, Expression operand) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return Operators.unary(operator, operand.evaluate(values));
    }

    @Override
    public void references(Consumer<String> names) {
      operand.references(names);
    }
  }

  record Cast(DataType type, Expression operand) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return Operators.cast(operand.evaluate(values), type);
    }

    @Override
    public void references(Consumer<String> names) {
      operand.references(names);
    }
  }

  record Binary(String operator, Expression left, Expression right) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return switch (operator) {
        case "&&" -> Operators.truth(left.holds(values) && right.holds(values));
        case "||" -> Operators.truth(left.holds(values) || right.holds(values));
        default -> Operators.binary(operator, left.evaluate(values), right.evaluate(values));
      };
    }

    @Override
    public void references(Consumer<String> names) {
      left.references(names);
      right.references(names);
    }
  }

  /** Whether the selector of a SELECT equals one of some labels. */
  record OneOf(Expression selector, List<Value> labels) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      Value selected = selector.evaluate(values);
      return Operators.truth(
          labels.stream()
              .anyMatch(label -> Operators.isTrue(Operators.binary("==", selected, label))));
    }

    @Override
    public void references(Consumer<String> names) {
      selector.references(names);
    }
  }

  /** The first case that applies; it is a fault if none does. */
  record Choice(Conditional<Expression> cases) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return cases
          .first(values)
          .orElseThrow(
              () -> new EvaluationException("the description has no case for the present value"))
          .evaluate(values);
    }

    @Override
    public void references(Consumer<String> names) {
      cases.references(names);
      cases.values().forEach(each -> each.references(names));
    }
  }

  /** What a DD_ITEM holds for an element: its array's name, a bracket and its index. */
  record ElementName(String array, Expression index) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      return new Value.Text(array + "[" + Operators.integer(index.evaluate(values)));
    }

    @Override
    public void references(Consumer<String> names) {
      index.references(names);
    }
  }

  /** The index in an {@link ElementName}, or else all that comes before the index. */
  record NamePart(Expression name, boolean isIndex) implements Expression {
    @Override
    public Value evaluate(Function<String, Value> values) {
      String text = Operators.text(name.evaluate(values));
      int end = text.indexOf('[') + 1;
      return isIndex
          ? new Value.Int(new BigInteger(text.substring(end)))
          : new Value.Text(end == 0 ? text : text.substring(0, end));
    }

    @Override
    public void references(Consumer<String> names) {
      name.references(names);
    }
  }
}
