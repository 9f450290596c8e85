package io.nameplate.packages.gsdml;

import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.RecordAddress;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads parameter records, with their value lists and menus. */
final class RecordReader {
  /** The menu entries of one file, with those that several menus name written out. */
  private static final int MAX_MENU_ENTRIES = 200_000;

  private static final int MAX_MENU_DEPTH = 8;

  /** The bytes of all records of one file, and again of their fields, which may overlap. */
  private static final int MAX_BYTES = 16 << 20;

  private final XmlFile file;
  private final GsdmlTexts texts;
  private final Map<String, ValueItem> valueItems = new HashMap<>();
  private int bytes;
  private int menuEntries;

  private record ValueItem(Label help, @Nullable Enumeration values) {}

  RecordReader(XmlFile file, GsdmlTexts texts, XmlElement valueList) {
    this.file = file;
    this.texts = texts;
    for (XmlElement item : valueList.all("ValueItem")) {
      List<Enumeration.Entry> entries =
          texts.each(item.all("Assignments", "Assign"), this::assignment);
      valueItems.putIfAbsent(
          item.text("ID"),
          new ValueItem(
              texts.of(item.first("Help")),
              entries.isEmpty() ? null : new Enumeration(Enumeration.Kind.VALUES, entries)));
    }
  }

  GsdmlSubmodule.ParameterRecord read(XmlElement record) {
    // A higher index is a standard record or a mailbox, which a file must not make us read or
    // write.
    int index = (int) XmlTexts.number(record, "Index", RecordAddress.FIRST_STANDARD - 1);
    int length = (int) XmlTexts.number(record, "Length", IoCall.MAX_READ);
    count(record, length);
    ByteWriter defaults = new ByteWriter().zeros(length);
    texts.each(record.all("Const"), constant -> put(defaults, constant));
    List<GsdmlField> visible = new ArrayList<>();
    texts.each(
        record.all("Ref"),
        ref -> {
          GsdmlField field = field(ref, length);
          putDefault(defaults, field);
          return ref.flag("Visible", true) && visible.add(field);
        });
    return new GsdmlSubmodule.ParameterRecord(
        index,
        texts.of(record.first("Name")),
        List.copyOf(visible),
        defaults.toBytes(),
        menus(record.all("MenuList", "MenuItem")));
  }

  private void count(XmlElement at, int more) {
    bytes += more;
    if (bytes > MAX_BYTES) {
      throw file.refuse(
          at, "its records have more than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
  }

  private Enumeration.Entry assignment(XmlElement assign) {
    try {
      return new Enumeration.Entry(
          XmlTexts.decimal(assign.text("Content")).toBigIntegerExact().longValue(),
          texts.of(assign),
          Label.NONE);
    } catch (NumberFormatException | ArithmeticException unfit) {
      throw new IllegalArgumentException("its Content is no whole number", unfit);
    }
  }

  private static ByteWriter put(ByteWriter record, XmlElement constant) {
    int at = XmlTexts.number(constant, "ByteOffset", record.size(), 0);
    Bytes data = XmlTexts.bytes(constant.text("Data"));
    if (at + data.size() > record.size()) {
      throw new IllegalArgumentException("its Data do not fit the record");
    }
    for (int i = 0; i < data.size(); i++) {
      record.setBits(8 * (at + i), 8, data.get(i));
    }
    return record;
  }

  private static void putDefault(ByteWriter record, GsdmlField field) {
    Value value = field.defaultValue();
    if (value != null) {
      GsdmlField alone = GsdmlField.plain(field.type(), 0, 0, field.bitLength(), Label.NONE);
      Bytes own = alone.setIn(Bytes.zeros(alone.endByte()), value);
      for (int i = 0; i < own.size(); i++) {
        record.setBits(
            8 * (field.byteOffset() + i) + field.bitOffset(),
            Math.min(8, field.bitLength()),
            own.get(i));
      }
    }
  }

  private GsdmlField field(XmlElement ref, int recordLength) {
    GsdmlType type =
        GsdmlType.named(ref.text("DataType"))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the type \"" + ref.text("DataType") + "\" is not supported"));
    int byteOffset = (int) XmlTexts.number(ref, "ByteOffset", IoCall.MAX_READ);
    int bitOffset = type.isWithinByte() ? XmlTexts.number(ref, "BitOffset", 7, 0) : 0;
    int bits =
        type.equals(GsdmlType.BIT_AREA)
            ? XmlTexts.number(ref, "BitLength", 8 - bitOffset, 1)
            : type.bits() > 0
                ? type.bits()
                : 8 * (int) XmlTexts.number(ref, "Length", IoCall.MAX_READ);
    if (bits == 0 || 8 * byteOffset + bitOffset + bits > 8 * recordLength) {
      throw new IllegalArgumentException(
          "it does not lie within the record's " + recordLength + " bytes");
    }
    count(ref, bits / 8);
    DataType served = type.dataType(bits);
    boolean changeable = ref.flag("Changeable", true);
    List<Range> allowed = List.of();
    try {
      allowed = ranges(GsdmlTexts.list(ref, "AllowedValues"), served);
    } catch (IllegalArgumentException unfit) {
      file.warn(ref, unfit.getMessage() + "; the value is read-only");
      changeable = false;
    }
    ValueItem item =
        valueItems.getOrDefault(ref.text("ValueItemTarget"), new ValueItem(Label.NONE, null));
    boolean isNamed = served.isInteger() || type.equals(GsdmlType.BIT);
    return new GsdmlField(
        ref.text("ID"),
        type,
        byteOffset,
        bitOffset,
        bits,
        texts.of(ref),
        item.help(),
        defaultOf(ref, type, bits),
        allowed,
        isNamed ? item.values() : null,
        changeable,
        false);
  }

  /** For a text they limit the length. */
  private static List<Range> ranges(NumberList allowed, DataType type) {
    if (type.kind() == DataType.Kind.OCTET && !allowed.isEmpty()) {
      throw new IllegalArgumentException("AllowedValues cannot be checked for bytes");
    }
    // Files give limits beyond the type, which the type then narrows.
    DataType limit =
        type.kind() == DataType.Kind.FLOAT || type.kind() == DataType.Kind.DOUBLE
            ? type
            : DataType.integer(9);
    Function<BigDecimal, Value> end =
        number ->
            limit
                .number(number)
                .orElseThrow(
                    () -> new IllegalArgumentException("AllowedValues does not fit the type"));
    List<Range> ranges =
        allowed.runs().stream()
            .map(run -> new Range(end.apply(run.first()), end.apply(run.last())))
            .toList();
    boolean isAny =
        type.kind() == DataType.Kind.BOOLEAN && allowed.contains(0) && allowed.contains(1);
    return isAny ? List.of() : ranges;
  }

  private @Nullable Value defaultOf(XmlElement ref, GsdmlType type, int bits) {
    String text = ref.attribute("DefaultValue");
    if (text == null) {
      return null;
    }
    try {
      Value value =
          switch (type.kind()) {
            case ASCII -> new Value.Text(text);
            case OCTET -> new Value.Octets(XmlTexts.bytes(text));
            default ->
                type.dataType(bits)
                    .number(XmlTexts.decimal(text))
                    .orElseThrow(NumberFormatException::new);
          };
      GsdmlField alone = GsdmlField.plain(type, 0, 0, bits, Label.NONE);
      alone.setIn(Bytes.zeros(alone.endByte()), value);
      return value;
    } catch (IllegalArgumentException | UnrepresentableException unfit) {
      file.warn(ref, "its DefaultValue does not fit the type, and is left out");
      return null;
    }
  }

  private List<Group> menus(List<XmlElement> items) {
    Map<String, XmlElement> byId = new HashMap<>();
    Set<String> inner = new HashSet<>();
    for (XmlElement item : items) {
      byId.putIfAbsent(item.text("ID"), item);
      item.all("MenuRef").forEach(ref -> inner.add(ref.text("MenuTarget")));
    }
    return menus(
        items.stream().filter(item -> !inner.contains(item.text("ID"))).toList(),
        byId,
        new HashSet<>());
  }

  private List<Group> menus(
      List<XmlElement> items, Map<String, XmlElement> byId, Set<String> above) {
    List<Group> groups = new ArrayList<>();
    for (XmlElement item : items) {
      if (above.size() == MAX_MENU_DEPTH || menuEntries > MAX_MENU_ENTRIES) {
        file.warn(item, "the menus are too deep or too many, and the rest is left out");
        break;
      }
      if (!above.add(item.text("ID"))) {
        file.warn(item, "the menu lies within itself, and is shown once");
        continue;
      }
      menuEntries += 1 + item.children().size();
      List<XmlElement> below =
          item.all("MenuRef").stream()
              .map(ref -> byId.get(ref.text("MenuTarget")))
              .filter(Objects::nonNull)
              .toList();
      groups.add(
          new Group(
              "Menu" + (groups.size() + 1),
              texts.of(item.first("Name")),
              Label.NONE,
              item.all("ParameterRef").stream().map(ref -> ref.text("ParameterTarget")).toList(),
              menus(below, byId, above)));
      above.remove(item.text("ID"));
    }
    return groups;
  }
}
