package io.nameplate.packages.eds;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.TypeMapping;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.eds.EdsFile.Entry;
import io.nameplate.packages.eds.EdsFile.Field;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.MalformedException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one ParamN entry: its type, limits, default, enumeration and scaling. */
final class ParamReader {
  static final int LINK_PATH = 3;
  static final int MIN = 10;
  static final int MAX = 11;
  static final int DEFAULT = 12;
  private static final int DESCRIPTOR = 4;
  private static final int TYPE = 5;
  private static final int SIZE = 6;
  private static final int NAME = 7;
  private static final int UNITS = 8;
  private static final int HELP = 9;
  private static final int MULTIPLIER = 13;
  private static final int DIVISOR = 14;
  private static final int BASE = 15;
  private static final int OFFSET = 16;
  private static final int TO_LINK = 4;
  private static final int PLACES = 21;

  /** The type codes from 1 up that files used before CIP's own. */
  static final List<WireType> OLD_TYPES =
      Stream.of(
              "WORD UINT INT BOOL SINT DINT LINT USINT UDINT ULINT REAL LREAL ITIME TIME FTIME LTIME DATE",
              "TIME_OF_DAY DATE_AND_TIME STRING STRING2 STRINGN SHORT_STRING BYTE DWORD LWORD")
          .flatMap(names -> Arrays.stream(names.split(" ", -1)))
          .map(WireType::valueOf)
          .toList();

  private static final Set<WireType> BIT_STRINGS =
      EnumSet.of(WireType.BYTE, WireType.WORD, WireType.DWORD, WireType.LWORD);
  private static final Pattern PASSWORD = Pattern.compile("(?i)pass(word|phrase|code)");
  private static final String PLACEHOLDER_HELP = "New Help String";

  private final Keyword keyword;
  private final Entry entry;
  private final EdsWarnings edsWarnings;
  private final int descriptor;
  private final @Nullable WireType cip;
  private final DataType type;
  private final int bytes;

  ParamReader(Keyword keyword, Entry entry, EdsWarnings edsWarnings) {
    this.keyword = keyword;
    this.entry = entry;
    this.edsWarnings = edsWarnings;
    Field flags = entry.field(DESCRIPTOR);
    Optional<Long> stated = flags.isEmpty() ? Optional.of(0L) : flags.count(0xFFFF_FFFFL);
    if (stated.isEmpty()) {
      warn("has no readable descriptor, and is read-only");
    }
    this.descriptor = stated.orElse(0x10L).intValue();
    int size = entry.field(SIZE).count(FileLimits.ASSEMBLY_BYTES).orElse(0L).intValue();
    this.cip = cipType(size);
    this.bytes = cip == null ? size : cip.bytes();
    this.type =
        cip == null
            ? new DataType(DataType.Kind.OCTET, size)
            : cip.isString()
                ? new DataType(
                    DataType.Kind.ASCII, entry.field(MAX).count(0xFFFF).orElse(0L).intValue())
                : TypeMapping.typeOf(cip);
  }

  /** {@code names} are the pairs of value and text of its enumeration. */
  Param read(List<Field> names, Set<Keyword> params) {
    String name = entry.field(NAME).text().strip();
    String help = entry.field(HELP).text().strip();
    Enumeration enumeration = enumeration(names);
    Variable.Builder variable =
        Variable.builder(keyword.toString(), type)
            .label(Label.of(name))
            .help(help.equals(PLACEHOLDER_HELP) ? Label.NONE : Label.of(help))
            .unit(entry.field(UNITS).text().strip())
            .ranges(ranges(enumeration))
            .defaultValue(defaultValue())
            .enumeration(enumeration)
            .trait(
                Variable.Trait.SECRET,
                Param.Flag.WRITE_ONLY.in(descriptor)
                    || (type.kind() == DataType.Kind.ASCII && PASSWORD.matcher(name).find()))
            .trait(Variable.Trait.DYNAMIC, Param.Flag.MONITOR.in(descriptor));
    if (type.isNumber()
        && Stream.of(Param.Flag.SCALING, Param.Flag.SCALING_LINKS, Param.Flag.EXTENDED_PRECISION)
            .anyMatch(flag -> flag.in(descriptor))) {
      Scaling scaling = scaling();
      if (scaling.links().stream()
          .allMatch(link -> Keyword.parse(link).filter(params::contains).isPresent())) {
        variable.scaling(scaling);
      } else {
        warn("is scaled by a Param that the file lacks; it is served raw, without its unit");
        variable.unit("");
      }
    }
    return new Param(keyword, entry, descriptor, cip, bytes, variable.build());
  }

  private @Nullable WireType cipType(int size) {
    int code = entry.field(TYPE).count(0xFF).orElse(0L).intValue();
    WireType found = Param.typeOf(code).orElse(null);
    if (found == null) {
      warn("has the unknown data type '" + entry.field(TYPE).text() + "', and is served as bytes");
    } else if (size != 0 && found.bytes() != 0 && size != found.bytes()) {
      warn("is a " + found + " but gives its size as " + size + "; the type decides");
    }
    return found;
  }

  private @Nullable Value defaultValue() {
    Field field = entry.field(DEFAULT);
    if (type.kind() == DataType.Kind.ASCII) {
      Value text = new Value.Text(field.quoted() ? field.text() : "");
      return type.holds(text) ? text : null;
    }
    return value(field, "default");
  }

  private List<Range> ranges(@Nullable Enumeration enumeration) {
    if (type.kind() == DataType.Kind.ASCII) {
      long least = entry.field(MIN).count(type.size()).orElse(0L);
      return least == 0 ? List.of() : List.of(new Range(Value.of(least), Value.of(type.size())));
    }
    // Editors fill unused limits with zeros.
    boolean unused =
        Stream.of(MIN, MAX)
            .allMatch(limit -> entry.field(limit).number().map(BigDecimal::signum).orElse(0) == 0);
    if (unused && (entry.field(MIN).isEmpty() == entry.field(MAX).isEmpty() || !type.isNumber())) {
      return List.of();
    }
    Value min = value(entry.field(MIN), "minimum");
    Value max = value(entry.field(MAX), "maximum");
    Range range = new Range(min, max);
    if (type.equals(DataType.BOOLEAN) || (min == null && max == null)) {
      return List.of();
    }
    if (min != null && !range.contains(min)) {
      warn("has a minimum above its maximum; the limits are ignored");
      return List.of();
    }
    return enumeration == null ? List.of(range) : withNamed(range, enumeration);
  }

  /** A value that the file names is allowed, even where the limits leave it out. */
  private List<Range> withNamed(Range range, Enumeration enumeration) {
    if (enumeration.kind() == Enumeration.Kind.BITS) {
      BigInteger all =
          enumeration.entries().stream()
              .map(each -> BigInteger.ONE.shiftLeft((int) each.value()))
              .reduce(BigInteger.ZERO, BigInteger::or);
      return new Range(null, range.max()).contains(new Value.Int(all))
          ? List.of(range)
          : List.of(new Range(range.min(), new Value.Int(all)));
    }
    return Stream.concat(
            Stream.of(range),
            enumeration.entries().stream()
                .map(each -> Value.of(each.value()))
                .filter(each -> type.holds(each) && !range.contains(each))
                .map(each -> new Range(each, each)))
        .toList();
  }

  private @Nullable Enumeration enumeration(List<Field> names) {
    if (!type.isInteger() && !type.equals(DataType.BOOLEAN)) {
      return null;
    }
    // Some makers list plain values on a bit string; a number past its last bit gives them away.
    boolean bits =
        BIT_STRINGS.contains(cip)
            && IntStream.range(0, names.size() / 2)
                .allMatch(
                    i ->
                        names.get(2 * i).isEmpty()
                            || names.get(2 * i).count(8L * bytes - 1).isPresent());
    Map<Long, Enumeration.Entry> entries = new LinkedHashMap<>();
    for (int i = 0; i + 1 < names.size(); i += 2) {
      Value value = value(names.get(i), "enumerated value");
      if (value != null) {
        long number =
            value instanceof Value.Int whole
                ? whole.value().longValue()
                : (long) value.asDouble().orElse(0);
        entries.putIfAbsent(
            number,
            new Enumeration.Entry(number, Label.of(names.get(i + 1).text().strip()), Label.NONE));
      }
    }
    return entries.isEmpty()
        ? null
        : new Enumeration(
            bits ? Enumeration.Kind.BITS : Enumeration.Kind.VALUES, List.copyOf(entries.values()));
  }

  private Scaling scaling() {
    int places =
        Param.Flag.EXTENDED_PRECISION.in(descriptor)
            ? entry.field(PLACES).count(0xFF).orElse(0L).intValue()
            : 0;
    return new Scaling(term(MULTIPLIER), term(DIVISOR), term(BASE), term(OFFSET), places);
  }

  private Scaling.Term term(int position) {
    BigDecimal neutral = position == OFFSET ? BigDecimal.ZERO : BigDecimal.ONE;
    BigDecimal constant =
        entry.field(position).number().filter(each -> each.signum() != 0).orElse(neutral);
    String link =
        Keyword.paramIn(entry.field(position + TO_LINK))
            .filter(each -> each.number() != 0 && Param.Flag.SCALING_LINKS.in(descriptor))
            .map(Keyword::toString)
            .orElse(null);
    return new Scaling.Term(constant, link);
  }

  private @Nullable Value value(Field field, String what) {
    if (field.isEmpty() || cip == null || cip.bytes() == 0) {
      return null;
    }
    Optional<Value> value =
        field
            .number()
            .flatMap(number -> type.number(number).or(() -> fromBits(field, number)))
            .or(() -> TimeLiterals.parse(field.text()).filter(type::holds));
    if (value.isEmpty()) {
      warn("has the " + what + " '" + field.text() + "', which is no " + cip + " and is ignored");
    }
    return value.orElse(null);
  }

  /** Times are written as their ticks, and negative numbers often as their bits in hexadecimal. */
  private Optional<Value> fromBits(Field field, BigDecimal number) {
    if ((type.isNumber() && !field.text().regionMatches(true, 0, "0x", 0, 2))
        || number.stripTrailingZeros().scale() > 0
        || number.toBigInteger().bitLength() > 8 * bytes) {
      return Optional.empty();
    }
    Layout layout =
        new Layout.Builder()
            .append("", Layout.Field.WHOLE, Encoding.Scalar.of(requireNonNull(cip)))
            .build();
    try {
      return Optional.of(
          new Message(layout, new ByteWriter().i64(number.longValue()).toBytes())
              .get(layout.fields()));
    } catch (MalformedException notOfTheType) {
      return Optional.empty();
    }
  }

  private void warn(String message) {
    edsWarnings.warn(entry.offset(), keyword + " " + message);
  }
}
