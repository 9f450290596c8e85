package io.nameplate.edd.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.stream.IntStream;

/**
 * C's operators on values. Integers are exact up to 64 bits whatever their declared type, and times
 * count as milliseconds (since 1970, for a date).
 */
public final class Operators {
  /** The most characters that an expression may produce. */
  public static final int MAX_TEXT = 65_535;

  private Operators() {}

  public static boolean isTrue(Value value) {
    return real(value) != 0;
  }

  public static double real(Value value) {
    return number(value).asDouble().orElseThrow();
  }

  /** Cuts a fraction off, as C does. */
  public static BigInteger integer(Value value) {
    if (number(value) instanceof Value.Int whole) {
      return whole.value();
    }
    if (!(Math.abs(real(value)) < 0x1p64)) {
      throw new EvaluationException("the number is too large for an integer");
    }
    return new BigDecimal(real(value)).toBigInteger();
  }

  public static String text(Value value) {
    if (value instanceof Value.Text text) {
      return text.value();
    }
    throw new EvaluationException("expected text");
  }

  /** The string that an array of char holds. */
  public static String beforeNul(String characters) {
    int end = characters.indexOf(0);
    return end < 0 ? characters : characters.substring(0, end);
  }

  /** A position in an array of this size. */
  public static int index(Value value, int size) {
    BigInteger index = integer(value);
    if (index.signum() < 0 || index.compareTo(BigInteger.valueOf(size)) >= 0) {
      throw new EvaluationException("the index is outside the " + size + " elements");
    }
    return index.intValue();
  }

  /** The elements of an array, or the bytes of an OCTET. */
  public static List<Value> elements(Value value) {
    if (value instanceof Value.Octets octets) {
      return IntStream.range(0, octets.value().size())
          .<Value>mapToObj(i -> Value.of(octets.value().get(i)))
          .toList();
    }
    if (value instanceof Value.Array array) {
      return array.elements();
    }
    throw new EvaluationException("expected an array");
  }

  /** A value as one of a type's kind. Whether it is within the type's size is not checked. */
  public static Value convert(Value value, DataType type) {
    if (value instanceof Value.Array array) {
      return new Value.Array(array.elements().stream().map(each -> convert(each, type)).toList());
    }
    if (type.isKindOf(value) && !type.equals(DataType.FLOAT)) {
      return value;
    }
    return switch (type.kind()) {
      case BOOLEAN -> new Value.Bool(isTrue(value));
      case INTEGER, UNSIGNED_INTEGER -> new Value.Int(integer(value));
      case FLOAT -> new Value.Real((float) real(value));
      case DOUBLE -> new Value.Real(real(value));
      case TIME, DURATION -> new Value.Span(Duration.ofMillis(millis(value)));
      case DATE, DATE_AND_TIME -> new Value.Moment(Instant.ofEpochMilli(millis(value)));
      case ASCII, OCTET -> throw new EvaluationException("expected a value of type " + type);
    };
  }

  /** Converts as C does: an integer keeps just the bits that its type has. */
  public static Value cast(Value value, DataType type) {
    if (value instanceof Value.Array array) {
      return new Value.Array(array.elements().stream().map(each -> cast(each, type)).toList());
    }
    Value converted = convert(value, type);
    if (!(converted instanceof Value.Int number) || type.holds(number)) {
      return converted;
    }
    BigInteger span = BigInteger.ONE.shiftLeft(8 * type.size());
    Value.Int low = new Value.Int(number.value().mod(span));
    return type.holds(low) ? low : new Value.Int(low.value().subtract(span));
  }

  public static Value unary(String operator, Value value) {
    return switch (operator) {
      case "!" -> truth(!isTrue(value));
      case "~" -> wrap(whole(value, operator).not());
      case "-" ->
          number(value) instanceof Value.Int whole
              ? wrap(whole.value().negate())
              : new Value.Real(-real(value));
      case "COUNT" -> Value.of(elements(value).size());
      case "TEXT" -> new Value.Text(beforeNul(text(value)));
      default -> number(value);
    };
  }

  public static Value binary(String operator, Value left, Value right) {
    if (left instanceof Value.Text a && right instanceof Value.Text b) {
      return texts(operator, a.value(), b.value());
    }
    if (number(left) instanceof Value.Int a && number(right) instanceof Value.Int b) {
      return integers(operator, a.value(), b.value());
    }
    double a = real(left);
    double b = real(right);
    return switch (operator) {
      case "+" -> new Value.Real(a + b);
      case "-" -> new Value.Real(a - b);
      case "*" -> new Value.Real(a * b);
      case "/" -> new Value.Real(a / b);
      case "==" -> truth(a == b);
      case "!=" -> truth(a != b);
      case "<" -> truth(a < b);
      case "<=" -> truth(a <= b);
      case ">" -> truth(a > b);
      case ">=" -> truth(a >= b);
      default -> throw needsIntegers(operator);
    };
  }

  public static Value truth(boolean holds) {
    return Value.of(holds ? 1 : 0);
  }

  public static Value bounded(String text) {
    if (text.length() > MAX_TEXT) {
      throw new EvaluationException("text is limited to " + MAX_TEXT + " characters");
    }
    return new Value.Text(text);
  }

  private static Value texts(String operator, String a, String b) {
    return switch (operator) {
      case "+" -> Translations.join(a, b);
      case "==" -> truth(Translations.plain(a).equals(Translations.plain(b)));
      case "!=" -> truth(!Translations.plain(a).equals(Translations.plain(b)));
      default -> throw new EvaluationException("'" + operator + "' does not apply to text");
    };
  }

  private static Value integers(String operator, BigInteger a, BigInteger b) {
    if (b.signum() == 0 && (operator.equals("/") || operator.equals("%"))) {
      throw new EvaluationException("division by zero");
    }
    return switch (operator) {
      case "+" -> wrap(a.add(b));
      case "-" -> wrap(a.subtract(b));
      case "*" -> wrap(a.multiply(b));
      case "/" -> wrap(a.divide(b));
      case "%" -> wrap(a.remainder(b));
      case "&" -> wrap(a.and(b));
      case "|" -> wrap(a.or(b));
      case "^" -> wrap(a.xor(b));
      case "<<" -> wrap(a.shiftLeft(shift(b)));
      case ">>" -> wrap(a.shiftRight(shift(b)));
      case "==" -> truth(a.equals(b));
      case "!=" -> truth(!a.equals(b));
      case "<" -> truth(a.compareTo(b) < 0);
      case "<=" -> truth(a.compareTo(b) <= 0);
      case ">" -> truth(a.compareTo(b) > 0);
      case ">=" -> truth(a.compareTo(b) >= 0);
      default -> throw new IllegalArgumentException(operator);
    };
  }

  private static int shift(BigInteger count) {
    if (count.signum() < 0 || count.bitLength() > 6) {
      throw new EvaluationException("a shift is by 0 to 63 bits");
    }
    return count.intValue();
  }

  private static Value wrap(BigInteger number) {
    return number.bitLength() <= Long.SIZE ? new Value.Int(number) : Value.of(number.longValue());
  }

  private static long millis(Value value) {
    if (!(Math.abs(real(value)) < 1e15)) {
      throw new EvaluationException("the number is too large for a time");
    }
    return Math.round(real(value));
  }

  private static BigInteger whole(Value value, String operator) {
    if (number(value) instanceof Value.Int whole) {
      return whole.value();
    }
    throw needsIntegers(operator);
  }

  private static EvaluationException needsIntegers(String operator) {
    return new EvaluationException("'" + operator + "' needs integers");
  }

  private static Value number(Value value) {
    if (value instanceof Value.Int || value instanceof Value.Real) {
      return value;
    }
    if (value instanceof Value.Bool flag) {
      return truth(flag.value());
    }
    if (value instanceof Value.Span span) {
      return new Value.Real(span.millis().doubleValue());
    }
    if (value instanceof Value.Moment moment) {
      return new Value.Real(
          1e3 * moment.value().getEpochSecond()
              + moment.value().get(ChronoField.NANO_OF_SECOND) / 1e6);
    }
    throw new EvaluationException("expected a number");
  }
}
