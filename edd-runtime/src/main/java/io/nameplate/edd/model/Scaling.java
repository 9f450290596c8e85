package io.nameplate.edd.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * From a raw value to the one shown: (raw + offset) * multiplier * base / (divisor * 10^places).
 */
public record Scaling(Term multiplier, Term divisor, Term base, Term offset, int places) {
  /** A constant, or the present value of the variable named by {@code link}. */
  public record Term(BigDecimal constant, @Nullable String link) {
    public static final Term ONE = of(BigDecimal.ONE);
    public static final Term ZERO = of(BigDecimal.ZERO);

    public static Term of(BigDecimal constant) {
      return new Term(constant, null);
    }
  }

  /** EDDL's SCALING_FACTOR. */
  public static Scaling factor(BigDecimal factor) {
    return new Scaling(Term.of(factor), Term.ONE, Term.ONE, Term.ZERO, 0);
  }

  /** Raw times a factor, which is not zero, plus an offset. */
  public static Scaling linear(BigDecimal factor, BigDecimal offset) {
    return new Scaling(
        Term.of(factor),
        Term.ONE,
        Term.ONE,
        Term.of(offset.divide(factor, MathContext.DECIMAL128)),
        0);
  }

  /** The variables that supply a term. */
  public List<String> links() {
    return Stream.of(multiplier, divisor, base, offset)
        .map(Term::link)
        .filter(Objects::nonNull)
        .toList();
  }
}
