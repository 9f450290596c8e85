package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads submodule items, and keeps all that it has read. */
final class SubmoduleReader {
  private static final long MAX_IDENT = 0xFFFF_FFFFL;

  /** More than one frame can carry. */
  private static final int MAX_DATA = 0xFFFF;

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
    return GsdmlTexts.number(item, key, MAX_IDENT);
  }

  /** By any of the signs that a file can give. */
  static boolean isSafety(XmlElement item) {
    return item.flag("PROFIsafeSupported", false)
        || item.first("RecordDataList", "F_ParameterRecordDataItem").isPresent()
        || Stream.of("Input", "Output")
            .flatMap(way -> item.all("IOData", way, "DataItem").stream())
            .anyMatch(each -> each.text("DataType").startsWith("F_"));
  }

  List<GsdmlSubmodule> all() {
    return List.copyOf(all);
  }

  GsdmlSubmodule read(XmlElement item) {
    XmlElement name = item.first("ModuleInfo", "Name");
    GsdmlSubmodule read =
        new GsdmlSubmodule(
            item.attribute("ID"),
            ident(item, "SubmoduleIdentNumber"),
            item.attribute("API") == null ? 0 : ident(item, "API"),
            texts.of(name.isPresent() ? name : item),
            isSafety(item),
            GsdmlTexts.list(item, "Writeable_IM_Records"),
            data(item.all("IOData", "Input", "DataItem")),
            data(item.all("IOData", "Output", "DataItem")),
            texts.each(item.all("RecordDataList", "ParameterRecordDataItem"), records::read));
    all.add(read);
    return read;
  }

  /** Items have no offsets, so none can be placed after one whose length is unknown. */
  private GsdmlSubmodule.IoData data(List<XmlElement> items) {
    List<GsdmlField> fields = new ArrayList<>();
    int offset = 0;
    for (XmlElement item : items) {
      try {
        offset = add(item, offset, fields);
      } catch (IllegalArgumentException fault) {
        file.warn(item, fault.getMessage() + "; this item and those after it are left out");
        return new GsdmlSubmodule.IoData(offset, false, List.copyOf(fields));
      }
    }
    return new GsdmlSubmodule.IoData(offset, true, List.copyOf(fields));
  }

  private int add(XmlElement item, int offset, List<GsdmlField> fields) {
    String word = item.text("DataType");
    Label label = texts.of(item);
    if (word.equals("Float32+Unsigned8") || word.equals("Float32+Status8")) {
      fields.add(
          GsdmlField.plain(GsdmlType.named("Float32").orElseThrow(), offset, 0, 32, label)
              .withStatus());
      fields.add(
          GsdmlField.plain(
              GsdmlType.named("Unsigned8").orElseThrow(),
              offset + 4,
              0,
              8,
              Label.of(label + " status")));
      return offset + 5;
    }
    GsdmlType type =
        GsdmlType.named(word)
            .filter(each -> !each.isWithinByte())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the length of the type \"" + word + "\" is not known"));
    int bytes =
        type.bits() > 0 ? type.bits() / 8 : (int) GsdmlTexts.number(item, "Length", MAX_DATA);
    if (bytes == 0 || offset + bytes > MAX_DATA) {
      throw new IllegalArgumentException("the item is empty, or ends after " + MAX_DATA + " bytes");
    }
    if (type.isTrailer()) {
      return offset + bytes;
    }
    int last = fields.size() - 1;
    if (word.equals("Unsigned8")
        && last >= 0
        && fields.get(last).type().word().equals("Float32")
        && label.text().equalsIgnoreCase("status")) {
      fields.set(last, fields.get(last).withStatus());
    }
    fields.add(GsdmlField.plain(type, offset, 0, 8 * bytes, label));
    fields.addAll(
        texts.each(
            item.all("BitDataItem"),
            named -> {
              int bit = (int) GsdmlTexts.number(named, "BitOffset", 8L * bytes - 1);
              // Bits count from the lowest of the value, which in a number is in its last byte.
              int inItem = type.wire() == null ? bit / 8 : bytes - 1 - bit / 8;
              return GsdmlField.plain(GsdmlType.BIT, offset + inItem, bit % 8, 1, texts.of(named));
            }));
    return offset + bytes;
  }
}
