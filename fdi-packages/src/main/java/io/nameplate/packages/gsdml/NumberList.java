package io.nameplate.packages.gsdml;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** GSDML's list of numbers and ranges, such as {@code 1 3..5}. */
public record NumberList(List<Run> runs) {
  public static final NumberList EMPTY = new NumberList(List.of());

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,60}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,3})?");

  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,32}");

  /** Both ends belong to it. */
  public record Run(BigDecimal first, BigDecimal last) {}

  /** Throws {@link NumberFormatException}. */
  static NumberList parse(String text) {
    List<Run> runs = new ArrayList<>();
    for (String item : text.replaceAll("\\s+", " ").replaceAll(" ?\\.\\. ?", "..").split(" ", -1)) {
      if (!item.isEmpty()) {
        String[] ends = item.split("\\.\\.", 2);
        runs.add(new Run(number(ends[0]), number(ends[ends.length - 1])));
      }
    }
    return new NumberList(List.copyOf(runs));
  }

  /** Decimal, or hex after {@code 0x}. Throws {@link NumberFormatException}. */
  static BigDecimal number(String text) {
    String word = text.strip();
    if (HEX.matcher(word).matches()) {
      return new BigDecimal(new BigInteger(word.substring(2), 16));
    }
    if (!NUMBER.matcher(word).matches()) {
      throw new NumberFormatException(word);
    }
    return new BigDecimal(word);
  }

  /** Bytes such as {@code 0x01,0x2}. Throws {@link NumberFormatException}. */
  static Bytes bytes(String text) {
    ByteWriter bytes = new ByteWriter();
    for (String each : text.split("[,\\s]+", -1)) {
      if (!each.isEmpty()) {
        if (each.length() > 4 || !HEX.matcher(each).matches()) {
          throw new NumberFormatException("its data are not bytes such as 0x01,0x02");
        }
        bytes.u8(Integer.decode(each));
      }
    }
    return bytes.toBytes();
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
