package io.nameplate.edd.model;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as people read and type them. What {@link #format} prints, {@link #parse} accepts. */
public final class ValueText {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");

  private ValueText() {}

  public static String type(Variable variable) {
    return variable.type() + (variable.isArray() ? "[" + variable.elements() + "]" : "");
  }

  /** Such as {@code 0..100}; empty where there is no range. */
  public static String ranges(Variable variable) {
    Function<@Nullable Value, String> limit =
        value -> value == null ? "" : format(variable.type(), value);
    return variable.ranges().stream()
        .map(range -> limit.apply(range.min()) + ".." + limit.apply(range.max()))
        .collect(Collectors.joining(", "));
  }

  /** Durations are in milliseconds, octets in hex, and array elements have commas between them. */
  public static String format(DataType type, Value value) {
    if (value instanceof Value.Array array) {
      return array.elements().stream()
          .map(each -> format(type, each))
          .collect(Collectors.joining(", "));
    }
    if (value instanceof Value.Real real) {
      return real(type, real.value());
    }
    if (value instanceof Value.Moment moment) {
      return type.kind() == DataType.Kind.DATE
          ? LocalDate.ofInstant(moment.value(), ZoneOffset.UTC).toString()
          : moment.value().toString();
    }
    if (value instanceof Value.Span span) {
      return type.kind() == DataType.Kind.TIME
          ? LocalTime.MIDNIGHT.plus(span.value()).format(DateTimeFormatter.ISO_LOCAL_TIME)
          : span.millis().stripTrailingZeros().toPlainString();
    }
    if (value instanceof Value.Int number) {
      return number.value().toString();
    }
    if (value instanceof Value.Bool flag) {
      return String.valueOf(flag.value());
    }
    return value instanceof Value.Text text
        ? text.value()
        : ((Value.Octets) value).value().toString();
  }

  /** The names that an enumeration gives to a value or to its set bits. */
  public static List<Label> meanings(Variable variable, Value value) {
    Enumeration enumeration = variable.enumeration();
    if (enumeration == null || !(value instanceof Value.Int || value instanceof Value.Bool)) {
      return List.of();
    }
    long number =
        value instanceof Value.Int integer
            ? integer.value().longValue()
            : ((Value.Bool) value).value() ? 1 : 0;
    return enumeration.entries().stream()
        .filter(
            entry ->
                enumeration.kind() == Enumeration.Kind.BITS
                    ? ((number >>> entry.value()) & 1) != 0
                    : entry.value() == number)
        .map(Enumeration.Entry::label)
        .toList();
  }

  /**
   * Reads a value for a variable. An enumerated one may be given by its name.
   *
   * @throws IllegalArgumentException naming the form that is expected, never the text
   */
  public static Value parse(Variable variable, String text) {
    if (!variable.isArray()) {
      return single(variable, text);
    }
    return new Value.Array(
        Arrays.stream(text.split(",", -1)).map(each -> single(variable, each.strip())).toList());
  }

  private static Value single(Variable variable, String given) {
    DataType.Kind kind = variable.type().kind();
    String text = given.strip();
    try {
      return switch (kind) {
        case ASCII -> new Value.Text(given);
        case BOOLEAN -> bool(variable, text);
        case INTEGER, UNSIGNED_INTEGER -> new Value.Int(integer(variable, text));
        case FLOAT -> new Value.Real(toFloat(decimal(text)));
        case DOUBLE -> new Value.Real(decimal(text).doubleValue());
        case OCTET -> new Value.Octets(Bytes.hex(text));
        case DATE ->
            new Value.Moment(LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant());
        case DATE_AND_TIME -> new Value.Moment(Instant.parse(text));
        case TIME -> new Value.Span(Duration.ofNanos(LocalTime.parse(text).toNanoOfDay()));
        case DURATION -> Value.Span.ofMillis(decimal(text));
      };
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      // The cause quotes the text, which may be a password.
      throw new IllegalArgumentException("expected " + formOf(kind));
    }
  }

  private static double toFloat(BigDecimal number) {
    return Float.isFinite(number.floatValue()) ? number.floatValue() : number.doubleValue();
  }

  private static Value bool(Variable variable, String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return new Value.Bool(text.equalsIgnoreCase("true"));
    }
    BigInteger number = integer(variable, text);
    if (number.signum() < 0 || number.bitLength() > 1) {
      throw new IllegalArgumentException();
    }
    return new Value.Bool(number.signum() != 0);
  }

  /** A number is always taken as a number, even where it is also the name of another value. */
  private static BigInteger integer(Variable variable, String text) {
    if (text.matches("[+-]?\\d{1,30}")) {
      return new BigInteger(text);
    }
    if (text.matches("0[xX]\\p{XDigit}{1,30}")) {
      return new BigInteger(text.substring(2), 16);
    }
    Enumeration enumeration = variable.enumeration();
    List<Enumeration.Entry> named =
        enumeration == null || enumeration.kind() != Enumeration.Kind.VALUES
            ? List.of()
            : enumeration.entries().stream()
                .filter(entry -> entry.label().text().strip().equalsIgnoreCase(text))
                .toList();
    if (named.size() != 1) {
      throw new IllegalArgumentException();
    }
    return BigInteger.valueOf(named.get(0).value());
  }

  private static BigDecimal decimal(String text) {
    if (!DECIMAL.matcher(text).matches()) {
      throw new IllegalArgumentException();
    }
    return new BigDecimal(text);
  }

  private static String real(DataType type, double value) {
    String shortest =
        type.equals(DataType.FLOAT) ? Float.toString((float) value) : Double.toString(value);
    double size = Math.abs(value);
    return value == 0 || (size >= 1e-6 && size < 1e15)
        ? new BigDecimal(shortest).stripTrailingZeros().toPlainString()
        : shortest;
  }

  private static String formOf(DataType.Kind kind) {
    return switch (kind) {
      case ASCII -> "text";
      case BOOLEAN -> "true or false";
      case INTEGER, UNSIGNED_INTEGER -> "a whole number, or the name of a listed value";
      case FLOAT, DOUBLE -> "a number such as 12.5";
      case OCTET -> "hex bytes such as 01 A0";
      case DATE -> "a date such as 2026-01-31";
      case DATE_AND_TIME -> "a time such as 2026-01-31T08:00:00Z";
      case TIME -> "a time of day such as 08:00:00";
      case DURATION -> "a number of milliseconds";
    };
  }
}
