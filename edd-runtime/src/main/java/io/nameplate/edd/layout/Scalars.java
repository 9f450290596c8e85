package io.nameplate.edd.layout;

import io.nameplate.edd.value.Value;
import io.nameplate.transport.MalformedException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** Fixed-size CIP types, between their bits and a {@link Value} (IEC 62769-102-2, Table 2). */
public final class Scalars {
  private static final Instant DAY_ZERO = Instant.parse("1972-01-01T00:00:00Z");
  private static final Instant NTP_ZERO = Instant.parse("1900-01-01T00:00:00Z");
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
  private static final BigInteger BILLION = BigInteger.valueOf(1_000_000_000);
  private static final Set<WireType> SIGNED =
      EnumSet.of(
          WireType.SINT,
          WireType.INT,
          WireType.DINT,
          WireType.LINT,
          WireType.TIME,
          WireType.FTIME,
          WireType.LTIME,
          WireType.ITIME,
          WireType.NTIME,
          WireType.NTP_SPAN);

  private Scalars() {}

  /** The value of the low {@code width} bits. */
  static Value decode(WireType type, long bits, int width) {
    return switch (type) {
      case BOOL -> new Value.Bool(bits != 0);
      case REAL -> new Value.Real(Float.intBitsToFloat((int) whole(type, bits, width)));
      case LREAL -> new Value.Real(Double.longBitsToDouble(whole(type, bits, width)));
      case DATE -> new Value.Moment(DAY_ZERO.plus(Duration.ofDays(bits)));
      case TIME_OF_DAY -> new Value.Span(timeOfDay(bits));
      case DATE_AND_TIME ->
          new Value.Moment(
              DAY_ZERO
                  .plus(Duration.ofDays(whole(type, bits, width) >>> 32))
                  .plus(timeOfDay(bits & 0xFFFF_FFFFL)));
      case UTIME, STIME ->
          new Value.Moment(Instant.EPOCH.plus(span(type, integer(type, bits, width))));
      case NTP_TIME -> new Value.Moment(NTP_ZERO.plus(span(type, integer(type, bits, width))));
      case TIME, ITIME, FTIME, LTIME, NTIME, NTP_SPAN ->
          new Value.Span(span(type, integer(type, bits, width)));
      default -> new Value.Int(integer(type, bits, width));
    };
  }

  /** The bits of a value that must fit {@code width} of them. Times round to the type's tick. */
  public static long encode(WireType type, Value value, int width) {
    if (value instanceof Value.Bool flag) {
      return flag.value() ? 1 : 0;
    }
    BigInteger number = number(type, value);
    boolean fits =
        SIGNED.contains(type)
            ? number.bitLength() < width
            : number.signum() >= 0 && number.bitLength() <= width;
    if (!fits) {
      throw new UnrepresentableException("the value does not fit " + width + " bits of " + type);
    }
    return number.longValue();
  }

  private static BigInteger number(WireType type, Value value) {
    if (value instanceof Value.Int number) {
      return number.value();
    }
    if (value instanceof Value.Real real) {
      return type == WireType.REAL
          ? unsigned(Integer.toUnsignedLong(Float.floatToRawIntBits((float) real.value())))
          : unsigned(Double.doubleToRawLongBits(real.value()));
    }
    if (value instanceof Value.Span span) {
      BigInteger ticks = ticks(type, span.value());
      if (type == WireType.TIME_OF_DAY && ticks.compareTo(BigInteger.valueOf(DAY_MILLIS)) >= 0) {
        throw new UnrepresentableException("a time of day is less than 24 hours");
      }
      return ticks;
    }
    if (value instanceof Value.Moment moment && type == WireType.NTP_TIME) {
      return ticks(type, Duration.between(NTP_ZERO, moment.value()));
    }
    if (value instanceof Value.Moment moment) {
      return type == WireType.UTIME || type == WireType.STIME
          ? ticks(type, Duration.between(Instant.EPOCH, moment.value()))
          : calendar(type, moment.value());
    }
    throw new UnrepresentableException("the value is not a " + type);
  }

  private static BigInteger calendar(WireType type, Instant moment) {
    if (moment.isBefore(DAY_ZERO)) {
      throw new UnrepresentableException("a CIP date is not before 1972");
    }
    BigInteger[] dayAndTime =
        ticks(type, Duration.between(DAY_ZERO, moment))
            .divideAndRemainder(BigInteger.valueOf(DAY_MILLIS));
    if (type == WireType.DATE_AND_TIME) {
      return dayAndTime[0].shiftLeft(32).or(dayAndTime[1]);
    }
    // Cutting the time off would turn midnight east of Greenwich into the day before.
    if (dayAndTime[1].signum() != 0) {
      throw new UnrepresentableException("a date is given as midnight UTC");
    }
    return dayAndTime[0];
  }

  private static BigInteger integer(WireType type, long bits, int width) {
    int spare = Long.SIZE - width;
    return SIGNED.contains(type) ? BigInteger.valueOf((bits << spare) >> spare) : unsigned(bits);
  }

  private static BigInteger unsigned(long bits) {
    return bits >= 0
        ? BigInteger.valueOf(bits)
        : BigInteger.valueOf(bits & Long.MAX_VALUE).setBit(63);
  }

  /** Part of a floating-point number or of a date and time is no smaller one. */
  private static long whole(WireType type, long bits, int width) {
    if (width < 8 * type.bytes()) {
      throw new MalformedException(width + " bits do not hold a " + type);
    }
    return bits;
  }

  private static Duration timeOfDay(long millis) {
    if (millis >= DAY_MILLIS) {
      throw new MalformedException(millis + " ms is not a time of day");
    }
    return Duration.ofMillis(millis);
  }

  private static Duration span(WireType type, BigInteger ticks) {
    BigInteger[] parts =
        new BigDecimal(ticks)
            .multiply(tickNanos(type))
            .setScale(0, RoundingMode.HALF_UP)
            .toBigInteger()
            .divideAndRemainder(BILLION);
    return Duration.ofSeconds(parts[0].longValue(), parts[1].longValue());
  }

  private static BigInteger ticks(WireType type, Duration span) {
    return BigDecimal.valueOf(span.toSeconds())
        .movePointRight(9)
        .add(BigDecimal.valueOf(span.toNanosPart()))
        .divide(tickNanos(type), 0, RoundingMode.HALF_UP)
        .toBigInteger();
  }

  private static BigDecimal tickNanos(WireType type) {
    return switch (type) {
      case NTP_TIME, NTP_SPAN -> new BigDecimal(1e9 / 0x1p32); // exact in binary
      case NTIME, STIME -> BigDecimal.ONE;
      case FTIME, LTIME, UTIME -> BigDecimal.valueOf(1_000);
      default -> BigDecimal.valueOf(1_000_000);
    };
  }
}
