package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads submodule items, and keeps all that it has read. */
final class SubmoduleReader {
  private static final long MAX_IDENT = 0xFFFF_FFFFL;

  /** More than one frame can carry. */
  private static final int MAX_DATA = 0xFFFF;

  private static final long PROFISAFE_API = 0x3E00;
  private static final long PROCESS_PROFILE_API = 0x9700;

  /** The types that are a value and then its status byte, with the type of the value. */
  private static final Map<String, GsdmlType> WITH_STATUS =
      Map.of(
          "Float32+Unsigned8",
          type("Float32"),
          "Float32+Status8",
          type("Float32"),
          "Float64+Status8",
          type("Float64"),
          "Unsigned8+Unsigned8",
          type("Unsigned8"),
          "OctetString2+Unsigned8",
          new GsdmlType("OctetString", 16, null, DataType.Kind.OCTET));

  private final XmlFile file;
  private final GsdmlTexts texts;
  private final RecordReader records;
  private final List<GsdmlSubmodule> all = new ArrayList<>();

  SubmoduleReader(XmlFile file, GsdmlTexts texts, RecordReader records) {
    this.file = file;
    this.texts = texts;
    this.records = records;
  }

  static long ident(XmlElement item, String key) {
    return XmlTexts.number(item, key, MAX_IDENT);
  }

  /** By any of the signs that a file can give. */
  static boolean isSafety(XmlElement item) {
    return !item.text("PROFIsafeSupported").strip().matches("(?i)|false|0")
        || item.text("API").strip().equals(String.valueOf(PROFISAFE_API))
        || item.first("RecordDataList", "F_ParameterRecordDataItem").isPresent()
        || Stream.of("Input", "Output")
            .flatMap(way -> item.all("IOData", way, "DataItem").stream())
            .anyMatch(each -> each.text("DataType").strip().startsWith("F_"));
  }

  List<GsdmlSubmodule> all() {
    return List.copyOf(all);
  }

  GsdmlSubmodule read(XmlElement item) {
    XmlElement name = item.first("ModuleInfo", "Name");
    long api = item.attribute("API") == null ? 0 : ident(item, "API");
    for (XmlElement each : item.first("RecordDataList").children()) {
      if (!each.name().endsWith("ParameterRecordDataItem")) {
        file.warn(each, each.name() + " is not supported, and is left out");
      }
    }
    GsdmlSubmodule read =
        new GsdmlSubmodule(
            item.attribute("ID"),
            ident(item, "SubmoduleIdentNumber"),
            api,
            texts.of(name.isPresent() ? name : item),
            isSafety(item),
            GsdmlTexts.list(item, "Writeable_IM_Records"),
            data(item.first("IOData", "Input"), api),
            data(item.first("IOData", "Output"), api),
            texts.each(item.all("RecordDataList", "ParameterRecordDataItem"), records::read));
    all.add(read);
    return read;
  }

  /** Items have no offsets, so none can be placed after one whose length is unknown. */
  private GsdmlSubmodule.IoData data(XmlElement data, long api) {
    boolean isConsistent = data.text("Consistency").startsWith("All");
    List<GsdmlField> fields = new ArrayList<>();
    int offset = 0;
    for (XmlElement item : data.all("DataItem")) {
      try {
        offset = add(item, offset, fields, api);
      } catch (IllegalArgumentException fault) {
        file.warn(item, fault.getMessage() + "; this item and those after it are left out");
        return new GsdmlSubmodule.IoData(offset, false, isConsistent, List.copyOf(fields));
      }
    }
    return new GsdmlSubmodule.IoData(offset, true, isConsistent, List.copyOf(fields));
  }

  private int add(XmlElement item, int offset, List<GsdmlField> fields, long api) {
    String word = item.text("DataType").strip();
    Label label = texts.of(item);
    GsdmlType value = WITH_STATUS.get(word);
    if (value != null) {
      GsdmlField field = GsdmlField.plain(value, offset, 0, value.bits(), label).withStatus();
      fields.add(field);
      fields.add(
          GsdmlField.plain(
              type("Unsigned8"), field.endByte(), 0, 8, Label.of((label + " status").strip())));
      return field.endByte() + 1;
    }
    GsdmlType type =
        GsdmlType.named(word)
            .filter(each -> !each.isWithinByte())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the length of the type \"" + word + "\" is not known"));
    int bytes = type.bits() > 0 ? type.bits() / 8 : (int) XmlTexts.number(item, "Length", MAX_DATA);
    if (bytes == 0 || offset + bytes > MAX_DATA) {
      throw new IllegalArgumentException("the item is empty, or ends after " + MAX_DATA + " bytes");
    }
    if (type.isTrailer()) {
      return offset + bytes;
    }
    int last = fields.size() - 1;
    if (word.equals("Unsigned8")
        && last >= 0
        && fields.get(last).endByte() == offset
        && isStatusOf(fields.get(last), label, api)) {
      fields.set(last, fields.get(last).withStatus());
    }
    fields.add(GsdmlField.plain(type, offset, 0, 8 * bytes, label));
    fields.addAll(
        texts.each(
            item.all("BitDataItem"),
            named -> {
              int bit = (int) XmlTexts.number(named, "BitOffset", 8L * bytes - 1);
              // Bits count from the lowest of the value, which in a number is in its last byte.
              int inItem = type.wire() == null ? bit / 8 : bytes - 1 - bit / 8;
              return GsdmlField.plain(GsdmlType.BIT, offset + inItem, bit % 8, 1, texts.of(named));
            }));
    return offset + bytes;
  }

  /** Most files give a status byte as an item of its own, so any two of three signs must tell. */
  private static boolean isStatusOf(GsdmlField value, Label label, long api) {
    boolean isFloat = value.type().word().equals("Float32");
    boolean isNamed = label.text().equalsIgnoreCase("status");
    return api == PROCESS_PROFILE_API ? isFloat || isNamed : isFloat && isNamed;
  }

  private static GsdmlType type(String word) {
    return GsdmlType.named(word).orElseThrow();
  }
}
