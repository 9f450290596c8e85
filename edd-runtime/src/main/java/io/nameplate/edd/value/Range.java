package io.nameplate.edd.value;

import org.jspecify.annotations.Nullable;

/** Inclusive limits, either of which may be absent. For text they limit the length. */
public record Range(@Nullable Value min, @Nullable Value max) {
  public boolean contains(Value value) {
    Value measure = value instanceof Value.Text text ? Value.of(text.value().length()) : value;
    return (min == null || isAtMost(min, measure)) && (max == null || isAtMost(measure, max));
  }

  private static boolean isAtMost(Value low, Value high) {
    if (low instanceof Value.Int a && high instanceof Value.Int b) {
      return a.value().compareTo(b.value()) <= 0;
    }
    if (low instanceof Value.Span a && high instanceof Value.Span b) {
      return a.value().compareTo(b.value()) <= 0;
    }
    if (low instanceof Value.Moment a && high instanceof Value.Moment b) {
      return !a.value().isAfter(b.value());
    }
    // False for NaN, which lies in no range.
    return low.asDouble().orElse(Double.NaN) <= high.asDouble().orElse(Double.NaN);
  }
}
