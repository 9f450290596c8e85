package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ValueRange}s and {@code SingleValue}s of a type. With neither, any value is allowed.
 *
 * @param isComplete false if one had a fault, so that a write could not be checked
 */
record AllowedValues(List<Range> ranges, List<Single> singles, boolean isComplete) {
  static final AllowedValues ANY = new AllowedValues(List.of(), List.of(), true);

  /** A Boolean's value is 0 or 1. */
  record Single(Value value, Label label) {}

  boolean isAny() {
    return ranges.isEmpty() && singles.isEmpty();
  }

  @Nullable Enumeration enumeration() {
    List<Enumeration.Entry> entries = new ArrayList<>();
    for (Single single : singles) {
      if (single.value() instanceof Value.Int number) {
        Label label =
            single.label().isEmpty() ? Label.of(number.value().toString()) : single.label();
        entries.add(new Enumeration.Entry(number.value().longValue(), label, Label.NONE));
      }
    }
    return entries.isEmpty() ? null : new Enumeration(Enumeration.Kind.VALUES, entries);
  }

  /**
   * None where the enumeration says all. Beside the range of a measurement, single values stand for
   * states such as overload; they are left outside it, so that they are not served as Good.
   */
  List<Range> limits(boolean isMeasurement) {
    if (ranges.isEmpty() ? enumeration() != null : isMeasurement) {
      return ranges;
    }
    return Stream.concat(
            ranges.stream(),
            singles.stream()
                .map(Single::value)
                .filter(value -> ranges.stream().noneMatch(range -> range.contains(value)))
                .map(value -> new Range(value, value)))
        .toList();
  }
}
