package io.nameplate.packages.gsdml;

import io.nameplate.packages.input.XmlTexts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** GSDML's list of numbers and ranges, such as {@code 1 3..5}. */
public record NumberList(List<Run> runs) {
  public static final NumberList EMPTY = new NumberList(List.of());

  /** Both ends belong to it. */
  public record Run(BigDecimal first, BigDecimal last) {}

  /** Throws {@link NumberFormatException}. */
  static NumberList parse(String text) {
    List<Run> runs = new ArrayList<>();
    for (String item : text.replaceAll("\\s+", " ").replaceAll(" ?\\.\\. ?", "..").split(" ", -1)) {
      if (!item.isEmpty()) {
        String[] ends = item.split("\\.\\.", 2);
        runs.add(new Run(XmlTexts.decimal(ends[0]), XmlTexts.decimal(ends[ends.length - 1])));
      }
    }
    return new NumberList(List.copyOf(runs));
  }

  public boolean isEmpty() {
    return runs.isEmpty();
  }

  public boolean contains(int number) {
    BigDecimal value = BigDecimal.valueOf(number);
    return runs.stream()
        .anyMatch(run -> run.first().compareTo(value) <= 0 && value.compareTo(run.last()) <= 0);
  }

  /** Those that can be the number of a slot or a subslot. */
  public IntStream places() {
    return runs.stream()
        .flatMapToInt(
            run ->
                IntStream.rangeClosed(
                    (int) Math.max(0, run.first().doubleValue()),
                    (int) Math.min(0xFFFF, run.last().doubleValue())));
  }

  NumberList plus(NumberList more) {
    return more.isEmpty()
        ? this
        : new NumberList(Stream.concat(runs.stream(), more.runs.stream()).distinct().toList());
  }
}
