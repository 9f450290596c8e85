package io.nameplate.edd.value;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * The type of a variable, or of each element of an array.
 *
 * @param size bytes for a number; the most characters or octets otherwise, 0 where none is stated
 */
public record DataType(Kind kind, int size) {
  public static final DataType BOOLEAN = new DataType(Kind.BOOLEAN, 1);
  public static final DataType FLOAT = new DataType(Kind.FLOAT, 4);
  public static final DataType DOUBLE = new DataType(Kind.DOUBLE, 8);

  /** The EDDL types of IEC 62769-102-2, Table 2, and OCTET for undescribed data. */
  public enum Kind {
    BOOLEAN,
    INTEGER,
    UNSIGNED_INTEGER,
    FLOAT,
    DOUBLE,
    ASCII,
    OCTET,
    DATE,
    TIME,
    DATE_AND_TIME,
    DURATION
  }

  public static DataType of(Kind kind) {
    return switch (kind) {
      case BOOLEAN, INTEGER, UNSIGNED_INTEGER -> new DataType(kind, 1);
      case FLOAT -> FLOAT;
      case DOUBLE -> DOUBLE;
      default -> new DataType(kind, 0);
    };
  }

  public static DataType integer(int bytes) {
    return new DataType(Kind.INTEGER, bytes);
  }

  public static DataType unsigned(int bytes) {
    return new DataType(Kind.UNSIGNED_INTEGER, bytes);
  }

  public boolean isInteger() {
    return kind == Kind.INTEGER || kind == Kind.UNSIGNED_INTEGER;
  }

  public boolean isNumber() {
    return isInteger() || kind == Kind.FLOAT || kind == Kind.DOUBLE;
  }

  /** Whether a single value is of this kind, whatever its size. */
  public boolean isKindOf(Value value) {
    return switch (kind) {
      case BOOLEAN -> value instanceof Value.Bool;
      case INTEGER, UNSIGNED_INTEGER -> value instanceof Value.Int;
      case FLOAT, DOUBLE -> value instanceof Value.Real;
      case ASCII -> value instanceof Value.Text;
      case OCTET -> value instanceof Value.Octets;
      case DATE, DATE_AND_TIME -> value instanceof Value.Moment;
      case TIME, DURATION -> value instanceof Value.Span;
    };
  }

  /** Whether a single value is of this kind and within its size. */
  public boolean holds(Value value) {
    if (!isKindOf(value)) {
      return false;
    }
    if (value instanceof Value.Int number) {
      return kind == Kind.INTEGER
          ? number.value().bitLength() < 8 * size
          : number.value().signum() >= 0 && number.value().bitLength() <= 8 * size;
    }
    if (value instanceof Value.Real number && kind == Kind.FLOAT) {
      return Float.isFinite((float) number.value()) || !Double.isFinite(number.value());
    }
    if (value instanceof Value.Text text) {
      return size == 0 || text.value().length() <= size;
    }
    return !(value instanceof Value.Octets octets) || size == 0 || octets.value().size() <= size;
  }

  /**
   * A number from a description as a value of this type, if it can be one. A FLOAT is rounded to 32
   * bits, so that a limit of 0.1 admits the 0.1 that the device holds.
   */
  public Optional<Value> number(BigDecimal number) {
    // The exponent is checked first: expanding 1e999999999 would take minutes.
    boolean whole =
        number.precision() - (long) number.scale() <= 20
            && number.stripTrailingZeros().scale() <= 0;
    Value value =
        switch (kind) {
          case BOOLEAN -> new Value.Bool(number.signum() != 0);
          case INTEGER, UNSIGNED_INTEGER -> whole ? new Value.Int(number.toBigInteger()) : null;
          case FLOAT ->
              Float.isFinite(number.floatValue()) ? new Value.Real(number.floatValue()) : null;
          case DOUBLE ->
              Double.isFinite(number.doubleValue()) ? new Value.Real(number.doubleValue()) : null;
          default -> null;
        };
    return Optional.ofNullable(value).filter(this::holds);
  }

  /** As EDDL spells it, such as {@code UNSIGNED_INTEGER(2)}. */
  @Override
  public String toString() {
    boolean sized = isInteger() || ((kind == Kind.ASCII || kind == Kind.OCTET) && size > 0);
    return sized ? kind + "(" + size + ")" : kind.name();
  }
}
