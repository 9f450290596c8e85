package io.nameplate.packages.eds;

import io.nameplate.packages.eds.EdsFile.Entry;
import io.nameplate.packages.eds.EdsFile.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A VariantN, VariantExaN or BitStringVariantN entry: members of an assembly that a value selects.
 *
 * @param offset of the entry in the source text
 * @param selector null if the entry names none
 * @param parts in the order of the data. Of each, one option at most is present
 */
public record EdsVariant(
    Keyword keyword, int offset, @Nullable Selector selector, List<List<Option>> parts) {
  static final String BIT_STRING = "BitStringVariant";

  // Public copies of the format have the selector in field 3 and in field 6.
  private static final int FIRST_SELECTOR = 3;
  private static final int LAST_SELECTOR = 6;
  private static final int MAX_BITS = 32;
  private static final Pattern SELECTOR =
      Pattern.compile("(\\w+)(?: ?: ?(\\d{1,6}) ?: ?(\\d{1,2}))?");

  /** A Param or an assembly, and which of its bits count; 0 bits are all of a Param. */
  public record Selector(Keyword source, int firstBit, int bits) {}

  /**
   * What is present while the selector, or one bit of it, has a value.
   *
   * @param entry null for nothing
   */
  public record Option(@Nullable Integer bit, long value, Assembly.@Nullable Member entry) {}

  /** {@code members} reads a field that names a Param or an assembly. */
  static EdsVariant read(
      Keyword keyword,
      Entry entry,
      Function<Field, Assembly.Member> members,
      EdsWarnings edsWarnings) {
    int at = FIRST_SELECTOR;
    while (at < LAST_SELECTOR && selector(entry.field(at)) == null) {
      at++;
    }
    Function<Integer, Assembly.@Nullable Member> entryAt =
        position -> entry.field(position).isEmpty() ? null : members.apply(entry.field(position));
    boolean byBits = keyword.kind().equals(BIT_STRING);
    List<List<Option>> parts = new ArrayList<>();
    Map<Long, Set<Option>> byValue = new LinkedHashMap<>();
    for (int i = at + 1; i <= entry.fields().size(); i += byBits ? 3 : 2) {
      if (entry.field(i).isEmpty()
          && entry.field(i + 1).isEmpty()
          && (!byBits || entry.field(i + 2).isEmpty())) {
        continue;
      }
      Long value =
          (byBits
                  ? entry.field(i).count(Long.SIZE - 1)
                  : entry.field(i).number().map(BigDecimal::longValue))
              .orElse(null);
      if (value == null) {
        return new EdsVariant(keyword, entry.offset(), null, List.of());
      } else if (byBits) {
        parts.add(
            List.of(
                new Option(value.intValue(), 1, entryAt.apply(i + 1)),
                new Option(value.intValue(), 0, entryAt.apply(i + 2))));
      } else {
        byValue
            .computeIfAbsent(value, key -> new HashSet<>())
            .add(new Option(null, value, entryAt.apply(i + 1)));
      }
    }
    if (byValue.values().removeIf(options -> options.size() > 1)) {
      edsWarnings.warn(
          entry.offset(),
          keyword + " has several entries for one value of its selector; none of them is read");
    }
    if (!byBits) {
      parts.add(byValue.values().stream().flatMap(Set::stream).toList());
    }
    return new EdsVariant(keyword, entry.offset(), selector(entry.field(at)), List.copyOf(parts));
  }

  /** What it may stand for. */
  Stream<Assembly.Member> entries() {
    return parts.stream()
        .flatMap(List::stream)
        .flatMap(option -> Stream.ofNullable(option.entry()));
  }

  private static @Nullable Selector selector(Field field) {
    Matcher match = SELECTOR.matcher(field.text().strip());
    Keyword source = match.matches() ? Keyword.parse(match.group(1)).orElse(null) : null;
    if (source == null) {
      return null;
    }
    if (match.group(2) == null) {
      return new Selector(source, 0, 0);
    }
    int bits = Integer.parseInt(match.group(3));
    return bits == 0 || bits > MAX_BITS
        ? null
        : new Selector(source, Integer.parseInt(match.group(2)), bits);
  }
}
