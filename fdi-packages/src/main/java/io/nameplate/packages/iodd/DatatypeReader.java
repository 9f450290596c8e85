package io.nameplate.packages.iodd;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads data types. A fault throws {@link IllegalArgumentException}, with words for the user. */
final class DatatypeReader {
  private static final int MAX_BITS = 8 * IoddType.MAX_BYTES;
  private static final int MAX_RANGES = 1_000;

  private final XmlFile file;
  private final XmlTexts texts;
  private final Map<String, XmlElement> shared = new HashMap<>();
  private final Map<String, IoddType> known = new HashMap<>();

  DatatypeReader(XmlFile file, XmlTexts texts, XmlElement collection) {
    this.file = file;
    this.texts = texts;
    collection.all("Datatype").forEach(each -> shared.putIfAbsent(each.text("id").strip(), each));
  }

  /** The type that an element holds or refers to. */
  IoddType typeOf(XmlElement owner) {
    return typeOf(owner, false);
  }

  /** A standard variable's type, with the length and the values that a file leaves it. */
  IoddType restricted(IoddType type, XmlElement reference) {
    int length = XmlTexts.number(reference, "fixedLengthRestriction", IoddType.MAX_BYTES, 0);
    if (type instanceof IoddType.ArrayOf array && length > 0) {
      return new IoddType.ArrayOf(array.element(), Math.min(length, array.count()));
    }
    if (type instanceof IoddType.Simple simple) {
      return simple.isBytes() && length > 0
          ? IoddType.Simple.of(simple.kind(), 8 * length)
          : withValues(simple, reference);
    }
    return type;
  }

  private IoddType typeOf(XmlElement owner, boolean isPart) {
    XmlElement reference = owner.first("DatatypeRef");
    String id = reference.text("datatypeId").strip();
    XmlElement declared =
        reference.isPresent()
            ? shared.getOrDefault(id, XmlElement.NONE)
            : owner.first(owner.first("Datatype").isPresent() ? "Datatype" : "SimpleDatatype");
    if (!declared.isPresent()) {
      return StandardIndices.datatype(id)
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      reference.isPresent()
                          ? "there is no Datatype " + XmlTexts.shortened(id)
                          : "it has no Datatype"));
    }
    String word = declared.text("type").strip().replaceFirst(".*:", "");
    // This also ends a type that refers to itself.
    if (isPart && (word.equals("RecordT") || word.equals("ArrayT"))) {
      throw new IllegalArgumentException("a " + word + " cannot be part of another type");
    }
    IoddType type = reference.isPresent() ? known.get(id) : null;
    if (type == null) {
      type = read(word, declared);
      if (reference.isPresent()) {
        known.put(id, type);
      }
    }
    return type;
  }

  private IoddType read(String word, XmlElement type) {
    return switch (word) {
      case "BooleanT" -> withValues(IoddType.Simple.of(DataType.Kind.BOOLEAN, 1), type);
      case "UIntegerT", "IntegerT" ->
          withValues(
              IoddType.Simple.of(
                  word.equals("IntegerT") ? DataType.Kind.INTEGER : DataType.Kind.UNSIGNED_INTEGER,
                  positive(type, "bitLength", Long.SIZE)),
              type);
      case "Float32T" -> withValues(IoddType.Simple.of(DataType.Kind.FLOAT, Float.SIZE), type);
      case "StringT", "OctetStringT" ->
          new IoddType.Simple(
              word.equals("StringT") ? DataType.Kind.ASCII : DataType.Kind.OCTET,
              8 * positive(type, "fixedLength", IoddType.MAX_BYTES),
              type.text("encoding").strip().equalsIgnoreCase("US-ASCII") ? US_ASCII : UTF_8,
              AllowedValues.ANY);
      case "TimeT" -> IoddType.Simple.of(DataType.Kind.DATE_AND_TIME, Long.SIZE);
      case "TimeSpanT" -> IoddType.Simple.of(DataType.Kind.DURATION, Long.SIZE);
      case "ArrayT" -> {
        IoddType.Simple element = (IoddType.Simple) typeOf(type, true);
        yield new IoddType.ArrayOf(element, positive(type, "count", MAX_BITS / element.bits()));
      }
      case "RecordT" -> record(type);
      default ->
          throw new IllegalArgumentException(
              "the type \"" + XmlTexts.shortened(word) + "\" is not known");
    };
  }

  private IoddType record(XmlElement type) {
    int bits = positive(type, "bitLength", MAX_BITS);
    Set<Integer> taken = new HashSet<>();
    List<XmlElement> declared = type.all("RecordItem");
    List<IoddType.Item> items = texts.each(declared, item -> item(item, bits, taken));
    return new IoddType.RecordOf(
        bits, type.flag("subindexAccessSupported", true), items, items.size() == declared.size());
  }

  private IoddType.Item item(XmlElement item, int recordBits, Set<Integer> taken) {
    int subindex = positive(item, "subindex", 255);
    int offset = (int) XmlTexts.number(item, "bitOffset", MAX_BITS);
    IoddType.Simple type = (IoddType.Simple) typeOf(item, true);
    if (offset + type.bits() > (recordBits + 7) / 8 * 8) {
      throw new IllegalArgumentException(
          "it does not lie within the record's " + recordBits + " bits");
    }
    if (type.isBytes() && offset % 8 != 0) {
      throw new IllegalArgumentException("a string must start at a whole byte");
    }
    if (!taken.add(subindex)) {
      throw new IllegalArgumentException("subindex " + subindex + " is taken");
    }
    String key = "accessRightRestriction";
    return new IoddType.Item(
        subindex,
        offset,
        type,
        item.attribute(key) == null ? AccessRights.BOTH : AccessRights.of(item, key),
        texts.of(item.first("Name")),
        texts.of(item.first("Description")));
  }

  /** A {@code StdSingleValueRef} has its name from the type that it narrows. */
  private IoddType.Simple withValues(IoddType.Simple type, XmlElement parent) {
    List<Range> ranges = new ArrayList<>();
    Map<Value, AllowedValues.Single> singles = new LinkedHashMap<>();
    boolean isComplete = true;
    for (XmlElement each : parent.children()) {
      try {
        if (each.name().contains("ValueRange")) {
          ranges.add(
              new Range(
                  IoddValues.limit(type.kind(), each, "lowerValue"),
                  IoddValues.limit(type.kind(), each, "upperValue")));
        } else if (each.name().contains("SingleValue")) {
          Value value = IoddValues.limit(type.kind(), each, "value");
          if (value != null) {
            Label label =
                type.allowed().singles().stream()
                    .filter(
                        standard -> each.name().startsWith("Std") && standard.value().equals(value))
                    .map(AllowedValues.Single::label)
                    .findFirst()
                    .orElseGet(() -> texts.of(each.first("Name")));
            singles.putIfAbsent(value, new AllowedValues.Single(value, label));
          }
        }
      } catch (IllegalArgumentException fault) {
        file.warn(each, fault.getMessage() + "; values of this type are read-only");
        isComplete = false;
      }
    }
    if (ranges.size() > MAX_RANGES) {
      throw file.refuse(parent, "a type has more than the limit of " + MAX_RANGES + " ranges");
    }
    AllowedValues allowed =
        new AllowedValues(List.copyOf(ranges), List.copyOf(singles.values()), isComplete);
    return allowed.isAny() && isComplete ? type : type.with(allowed);
  }

  static int positive(XmlElement element, String key, int max) {
    int number = (int) XmlTexts.number(element, key, max);
    if (number == 0) {
      throw new IllegalArgumentException(key + " is 0");
    }
    return number;
  }
}
