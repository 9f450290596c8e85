package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The two components that a scaled variable gains, and the arithmetic behind them. */
public final class ScaledValue {
  /** The value in engineering units. */
  public static final String VALUE = "Scaled";

  /** What one raw step is worth. */
  public static final String FACTOR = "ScalingFactor";

  private final BigDecimal numerator;
  private final BigDecimal denominator;
  private final BigDecimal offset;

  /** Fixes a scaling, given the present values of its links. */
  ScaledValue(Scaling scaling, Function<String, Value> links) {
    Function<Scaling.Term, BigDecimal> term =
        each -> each.link() == null ? each.constant() : decimal(links.apply(each.link()));
    numerator = term.apply(scaling.multiplier()).multiply(term.apply(scaling.base()));
    denominator = term.apply(scaling.divisor()).scaleByPowerOfTen(scaling.places());
    offset = term.apply(scaling.offset());
    if (numerator.signum() == 0 || denominator.signum() == 0) {
      throw new StatusException(Status.Code.MALFORMED, "a factor of the scaling is zero");
    }
  }

  /** A raw value in its unit; empty if {@code links} lacks a term of the scaling. */
  public static Optional<Value> shown(
      Variable raw, Value value, Function<String, @Nullable Value> links) {
    return compute(raw, links, scaled -> scaled.shown(value));
  }

  /** What a write of this scaled value would leave, after rounding; empty as for {@link #shown}. */
  public static Optional<Value> nearest(
      Variable raw, Value shown, Function<String, @Nullable Value> links) {
    return compute(raw, links, scaled -> scaled.shown(scaled.raw(shown, raw.type())));
  }

  private static Optional<Value> compute(
      Variable raw, Function<String, @Nullable Value> links, Function<ScaledValue, Value> result) {
    Scaling scaling = raw.scaling();
    if (scaling == null || scaling.links().stream().map(links).anyMatch(Objects::isNull)) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          result.apply(new ScaledValue(scaling, link -> requireNonNull(links.apply(link)))));
    } catch (StatusException notANumber) {
      return Optional.empty();
    }
  }

  /** The components of a variable: none unless it is a scaled number. */
  static List<Variable> componentsOf(Variable raw) {
    Scaling scaling = raw.scaling();
    if (scaling == null || !raw.type().isNumber()) {
      return List.of();
    }
    ScaledValue fixed = withoutLinks(scaling);
    return List.of(
        valueOf(raw, fixed),
        Variable.builder(raw.name() + "/" + FACTOR, DataType.DOUBLE)
            .defaultValue(fixed == null ? null : fixed.factor())
            .build());
  }

  /** The component {@link #VALUE}; it has a range and a default only where the scaling is known. */
  static Variable valueOf(Variable raw, @Nullable ScaledValue known) {
    Value initial = raw.defaultValue();
    return raw.toBuilder()
        .name(raw.name() + "/" + VALUE)
        .label(Label.NONE)
        .type(DataType.DOUBLE)
        .scaling(null)
        .enumeration(null)
        .rules(Rules.NONE)
        .defaultValue(known == null || initial == null ? null : known.shown(initial))
        .ranges(known == null ? List.of() : raw.ranges().stream().map(known::shown).toList())
        .build();
  }

  private static @Nullable ScaledValue withoutLinks(Scaling scaling) {
    try {
      return scaling.links().isEmpty() ? new ScaledValue(scaling, link -> Value.of(0)) : null;
    } catch (StatusException zeroFactor) {
      return null; // each read says so
    }
  }

  Value factor() {
    return new Value.Real(numerator.divide(denominator, MathContext.DECIMAL128).doubleValue());
  }

  /** In decimal arithmetic, so that 3 tenths are 0.3. */
  Value shown(Value raw) {
    if (raw instanceof Value.Array array) {
      return new Value.Array(array.elements().stream().map(this::shown).toList());
    }
    if (raw instanceof Value.Real real && !Double.isFinite(real.value())) {
      return new Value.Real(real.value() * numerator.signum() * denominator.signum());
    }
    return new Value.Real(
        decimal(raw)
            .add(offset)
            .multiply(numerator)
            .divide(denominator, MathContext.DECIMAL128)
            .doubleValue());
  }

  private Range shown(Range raw) {
    Value low = raw.min() == null ? null : shown(raw.min());
    Value high = raw.max() == null ? null : shown(raw.max());
    return numerator.signum() == denominator.signum() ? new Range(low, high) : new Range(high, low);
  }

  /** The raw value nearest to a shown one. */
  Value raw(Value shown, DataType type) {
    if (shown instanceof Value.Array array) {
      return new Value.Array(array.elements().stream().map(each -> raw(each, type)).toList());
    }
    BigDecimal exact =
        decimal(shown)
            .multiply(denominator)
            .divide(numerator, MathContext.DECIMAL128)
            .subtract(offset);
    return type.isInteger()
        ? new Value.Int(exact.setScale(0, RoundingMode.HALF_UP).toBigInteger())
        : new Value.Real(exact.doubleValue());
  }

  private static BigDecimal decimal(Value value) {
    if (value instanceof Value.Int number) {
      return new BigDecimal(number.value());
    }
    double number = value.asDouble().orElse(Double.NaN);
    if (!Double.isFinite(number)) {
      throw new StatusException(Status.Code.OUT_OF_RANGE, "scaling needs a finite number");
    }
    return BigDecimal.valueOf(number);
  }
}
