package io.nameplate.packages.gsdml;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.RecordAddress;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a parameter record or in the data of a submodule.
 *
 * @param id by which menus name it; empty if it has none
 * @param bitOffset from the lowest bit of its byte
 * @param hasStatus whether the byte after it is the status of a process value
 */
public record GsdmlField(
    String id,
    GsdmlType type,
    int byteOffset,
    int bitOffset,
    int bitLength,
    Label label,
    Label help,
    @Nullable Value defaultValue,
    List<Range> allowed,
    @Nullable Enumeration values,
    boolean changeable,
    boolean hasStatus) {

  static GsdmlField plain(
      GsdmlType type, int byteOffset, int bitOffset, int bitLength, Label label) {
    return new GsdmlField(
        "",
        type,
        byteOffset,
        bitOffset,
        bitLength,
        label,
        Label.NONE,
        null,
        List.of(),
        null,
        false,
        false);
  }

  public int endByte() {
    return byteOffset + (bitOffset + bitLength + 7) / 8;
  }

  /** Its address as IEC 62453-303-2 writes it. */
  public String semanticIdIn(RecordAddress record) {
    return SlotModel.semanticId(record, byteOffset, bitOffset, bitLength);
  }

  GsdmlField withStatus() {
    return new GsdmlField(
        id,
        type,
        byteOffset,
        bitOffset,
        bitLength,
        label,
        help,
        defaultValue,
        allowed,
        values,
        changeable,
        true);
  }

  /** Lays it out in big-endian data, under a name. */
  public Layout.Builder addTo(Layout.Builder layout, String name) {
    WireType wire = type.wire();
    layout.moveTo(8 * byteOffset + bitOffset);
    Encoding encoding =
        wire != null
            ? new Encoding.Scalar(wire, bitLength, 0)
            : type.kind() == DataType.Kind.ASCII
                ? new Encoding.FixedText(bitLength / 8)
                : new Encoding.Raw(layout.here().plus(bitLength));
    return layout.append(name, Layout.Field.WHOLE, encoding);
  }

  /** Data with this field set, and no other bit changed. */
  public Bytes setIn(Bytes data, Value value) {
    Layout layout = addTo(new Layout.Builder(ByteOrder.BIG_ENDIAN), id).build();
    return new Message(layout, data).with(layout.fields(), value).data();
  }

  Variable.Builder variable(String name) {
    return Variable.builder(name, type.dataType(bitLength))
        .label(label)
        .help(help)
        .ranges(allowed)
        .defaultValue(defaultValue)
        .enumeration(values);
  }

  /** Equal for the fields of two items that have the same bits under the same label. */
  private String likeness() {
    return type.word() + " " + byteOffset + " " + bitOffset + " " + bitLength + " " + label.text();
  }

  /** What is left of it where a field that is like it may apply instead. */
  GsdmlField agreedWith(GsdmlField other) {
    boolean sameValues = allowed.equals(other.allowed) && Objects.equals(values, other.values);
    return new GsdmlField(
        id,
        type,
        byteOffset,
        bitOffset,
        bitLength,
        label,
        help,
        Objects.equals(defaultValue, other.defaultValue) ? defaultValue : null,
        sameValues ? allowed : List.of(),
        sameValues ? values : null,
        changeable && other.changeable && sameValues,
        hasStatus || other.hasStatus);
  }

  static List<GsdmlField> agreed(List<GsdmlField> own, List<GsdmlField> others) {
    Map<String, GsdmlField> like = new HashMap<>();
    others.forEach(each -> like.putIfAbsent(each.likeness(), each));
    return own.stream()
        .flatMap(field -> Stream.ofNullable(like.remove(field.likeness())).map(field::agreedWith))
        .toList();
  }
}
