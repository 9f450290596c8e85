package io.nameplate.edd.value;

import io.nameplate.transport.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;

/** The value of a variable. Its {@link DataType} says which of these it is, and how wide. */
public sealed interface Value {
  record Bool(boolean value) implements Value {}

  /** Any integer: one type for all widths keeps unsigned 64-bit values from turning negative. */
  record Int(BigInteger value) implements Value {}

  record Real(double value) implements Value {}

  record Text(String value) implements Value {}

  record Octets(Bytes value) implements Value {}

  /** A DATE (at midnight) or a DATE_AND_TIME. Devices state no time zone, so UTC stands in. */
  record Moment(Instant value) implements Value {}

  /** A DURATION, or a TIME as the time since midnight. */
  record Span(Duration value) implements Value {
    /** Rounds to nanoseconds; throws {@link ArithmeticException} for a span that is too long. */
    public static Span ofMillis(BigDecimal millis) {
      BigDecimal[] parts =
          millis
              .movePointRight(6)
              .setScale(0, RoundingMode.HALF_UP)
              .divideAndRemainder(BigDecimal.valueOf(1_000_000_000));
      return new Span(Duration.ofSeconds(parts[0].longValueExact(), parts[1].longValue()));
    }

    public BigDecimal millis() {
      return BigDecimal.valueOf(value.toSeconds())
          .movePointRight(3)
          .add(BigDecimal.valueOf(value.toNanosPart(), 6));
    }
  }

  record Array(List<Value> elements) implements Value {
    public Array {
      elements = List.copyOf(elements);
    }
  }

  static Int of(long value) {
    return new Int(BigInteger.valueOf(value));
  }

  /** The value as a number, if it is one; a Boolean counts as 0 or 1. */
  default OptionalDouble asDouble() {
    if (this instanceof Int number) {
      return OptionalDouble.of(number.value().doubleValue());
    }
    if (this instanceof Real number) {
      return OptionalDouble.of(number.value());
    }
    return this instanceof Bool flag
        ? OptionalDouble.of(flag.value() ? 1 : 0)
        : OptionalDouble.empty();
  }
}
