package io.nameplate.packages.gsdml;

import io.nameplate.edd.value.DataType;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlTexts;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Diagnosis;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The words for a diagnosis: the file's, else the standard's. */
public final class DiagnosisTexts {
  static final DiagnosisTexts STANDARD = new DiagnosisTexts();

  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\{(\\d{1,3})(?::\\d{0,2}([a-zA-Z]))?}");
  private static final int SHOWN_BYTES = 16;

  /** Stands for any API, and for no extended type. */
  private static final int ANY = -1;

  private final Map<Key, Text> channels = new HashMap<>();
  private final Map<Integer, String> units = new HashMap<>();

  private record Key(long api, int type, int extendedType) {}

  /** {@code parts} are the items of the added value, from its highest byte on. */
  private record Text(String words, List<Part> parts) {}

  private record Part(int id, GsdmlType type) {}

  private DiagnosisTexts() {}

  DiagnosisTexts(GsdmlTexts texts, XmlElement process) {
    texts.each(
        process.first("ChannelDiagList").children(),
        item -> {
          long api = item.attribute("API") == null ? ANY : SubmoduleReader.ident(item, "API");
          int type = (int) XmlTexts.number(item, "ErrorType", 0xFFFF);
          channels.putIfAbsent(new Key(api, type, ANY), textOf(texts, item));
          return texts.each(
              item.first("ExtChannelDiagList").children(),
              extended ->
                  channels.computeIfAbsent(
                      new Key(api, type, (int) XmlTexts.number(extended, "ErrorType", 0xFFFF)),
                      key -> textOf(texts, extended)));
        });
    texts.each(
        process.first("UnitDiagTypeList").children(),
        item ->
            units.computeIfAbsent(
                (int) XmlTexts.number(item, "UserStructureIdentifier", 0xFFFF),
                key -> texts.of(nameOf(item)).text()));
  }

  public String of(Diagnosis diagnosis) {
    if (diagnosis.cause() instanceof Diagnosis.VendorData vendor) {
      String name = units.getOrDefault(vendor.format(), "");
      Bytes data = vendor.data();
      return (name.isEmpty() ? "Diagnosis in format 0x%04X".formatted(vendor.format()) : name)
          + (data.isEmpty()
              ? ""
              : " ("
                  + data.slice(0, Math.min(data.size(), SHOWN_BYTES))
                  + (data.size() > SHOWN_BYTES ? " ...)" : ")"));
    }
    Diagnosis.ChannelError error = (Diagnosis.ChannelError) diagnosis.cause();
    String words = find(diagnosis.api(), error, ANY).orElseGet(() -> standard(error.type()));
    return words
        + find(diagnosis.api(), error, error.extendedType())
            .or(
                () ->
                    Optional.of(
                            "extended error 0x%04X, value 0x%X"
                                .formatted(error.extendedType(), error.addedValue()))
                        .filter(raw -> error.extendedType() != 0))
            .map(more -> ": " + more)
            .orElse("");
  }

  private Optional<String> find(long api, Diagnosis.ChannelError error, int extendedType) {
    return Stream.of(api, (long) ANY)
        .map(each -> channels.get(new Key(each, error.type(), extendedType)))
        .filter(text -> text != null && !text.words().isEmpty())
        .findFirst()
        .map(
            text ->
                PLACEHOLDER
                    .matcher(text.words())
                    .replaceAll(
                        place ->
                            valueOf(
                                text.parts(),
                                Integer.parseInt(place.group(1)),
                                place.group(2),
                                error.addedValue())));
  }

  /**
   * Where the parts do not fill the added value, their place in it is a guess, so all of it is
   * shown.
   */
  private static String valueOf(List<Part> parts, int id, @Nullable String form, long added) {
    int below = Integer.SIZE;
    boolean fills = parts.stream().mapToInt(part -> part.type().bits()).sum() == below;
    for (Part part : fills ? parts : List.<Part>of()) {
      int bits = part.type().bits();
      below -= bits;
      long value = added >>> below & ((1L << bits) - 1);
      if (part.id() == id) {
        boolean signed = part.type().kind() == DataType.Kind.INTEGER;
        return "x".equalsIgnoreCase(form)
            ? "%X".formatted(value)
            : String.valueOf(signed ? value << (Long.SIZE - bits) >> (Long.SIZE - bits) : value);
      }
    }
    return "0x%08X".formatted(added);
  }

  /** Of several fields, the first need not be the one that is set. */
  private static XmlElement nameOf(XmlElement unit) {
    return unit.first("Name").isPresent() || unit.all("Ref").size() != 1
        ? unit.first("Name")
        : unit.first("Ref");
  }

  private static Text textOf(GsdmlTexts texts, XmlElement item) {
    return new Text(
        texts.of(item.first("Name")).text(),
        texts.each(
            item.all("ExtChannelAddValue", "DataItem"),
            part ->
                new Part(
                    XmlTexts.number(part, "Id", 255, 0),
                    GsdmlType.named(part.text("DataType"))
                        .filter(type -> type.dataType(8).isInteger())
                        .orElseThrow(
                            () ->
                                new IllegalArgumentException(
                                    "only whole numbers are shown in a diagnosis")))));
  }

  private static String standard(int type) {
    return switch (type) {
      case 0x01 -> "Short circuit";
      case 0x02 -> "Undervoltage";
      case 0x03 -> "Overvoltage";
      case 0x04 -> "Overload";
      case 0x05 -> "Overtemperature";
      case 0x06 -> "Wire break";
      case 0x07 -> "Upper limit exceeded";
      case 0x08 -> "Lower limit exceeded";
      case 0x09 -> "Error";
      case 0x0A -> "Simulation active";
      case 0x0F -> "Parameter missing";
      case 0x10 -> "Parameter fault";
      case 0x11 -> "Power supply fault";
      case 0x12 -> "Fuse blown";
      case 0x14 -> "Ground fault";
      case 0x1A -> "External fault";
      case 0x8000 -> "Link fault";
      case 0x8001 -> "Wrong or missing neighbour";
      default -> (type >> 4 == 4 ? "PROFIsafe error 0x%04X" : "Error type 0x%04X").formatted(type);
    };
  }
}
