package io.nameplate.packages.eds;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An EDS as it is written: sections of entries with positional fields. Names ignore case. */
public record EdsFile(List<Section> sections) {

  public record Section(String name, List<Entry> entries) {
    public Section {
      entries = List.copyOf(entries);
    }
  }

  /** {@code Keyword = field, field;} at an offset in the source text. */
  public record Entry(String keyword, int offset, List<Field> fields) {
    public Entry {
      fields = List.copyOf(fields);
    }

    /** The field at a position, counted from 1 as the standard does; empty past the end. */
    public Field field(int position) {
      return position <= fields.size() ? fields.get(position - 1) : Field.EMPTY;
    }
  }

  /** A field's text, with quotes and escapes undone and adjacent strings joined. */
  public record Field(String text, boolean quoted) {
    public static final Field EMPTY = new Field("", false);

    private static final Pattern NUMBER =
        Pattern.compile(
            "(?i)([+-]?)(?:0x([0-9a-f]{1,32})|0b([01]{1,64})|((?:\\d{1,60}\\.?\\d{0,60}|\\.\\d{1,60})(?:e[+-]?\\d{1,3})?))");

    public boolean isEmpty() {
      return text.isBlank();
    }

    /** Decimal even with leading zeros, hexadecimal, binary or floating-point. */
    public Optional<BigDecimal> number() {
      Matcher match = NUMBER.matcher(text.strip());
      if (!match.matches()) {
        return Optional.empty();
      }
      BigDecimal size =
          match.group(4) != null
              ? new BigDecimal(match.group(4))
              : new BigDecimal(
                  match.group(2) != null
                      ? new BigInteger(match.group(2), 16)
                      : new BigInteger(match.group(3), 2));
      return Optional.of(match.group(1).equals("-") ? size.negate() : size);
    }

    /** The field as a whole number from 0 to {@code most}, if it is one. */
    public Optional<Long> count(long most) {
      return number()
          .filter(
              each ->
                  each.signum() >= 0
                      && each.compareTo(BigDecimal.valueOf(most)) <= 0
                      && each.stripTrailingZeros().scale() <= 0)
          .map(BigDecimal::longValue);
    }
  }

  public EdsFile {
    sections = List.copyOf(sections);
  }

  /** The entries of all sections with this name; blanks in it do not count. */
  public List<Entry> entries(String section) {
    String wanted = section.replace(" ", "");
    return sections.stream()
        .filter(each -> each.name().replace(" ", "").equalsIgnoreCase(wanted))
        .flatMap(each -> each.entries().stream())
        .toList();
  }

  public Optional<Entry> entry(String section, String keyword) {
    return entries(section).stream()
        .filter(each -> each.keyword().equalsIgnoreCase(keyword))
        .findFirst();
  }

  /** The first field of an entry; empty where there is no such entry. */
  public Field value(String section, String keyword) {
    return entry(section, keyword).map(each -> each.field(1)).orElse(Field.EMPTY);
  }
}
