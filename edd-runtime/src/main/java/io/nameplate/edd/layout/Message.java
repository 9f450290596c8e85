package io.nameplate.edd.layout;

import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The data of a request or reply, seen through its layout. Data that is too short or ill-formed for
 * a field gives a {@link MalformedException}, and a value that does not fit its field an {@link
 * UnrepresentableException}; other fields are not affected.
 *
 * <p>Methods that take a list of fields take all those of one variable, in the layout's order.
 */
public final class Message {
  private final Layout layout;
  private final Bytes data;

  /** The bit at which each anchor lies, as far as the data can be followed. */
  private final int[] anchors;

  public Message(Layout layout, Bytes data) {
    this.layout = layout;
    this.data = data;
    int[] found = new int[layout.stretches().size() + 1];
    int count = 1;
    try {
      for (Layout.Stretch stretch : layout.stretches()) {
        found[count] = endOf(stretch.type(), found[stretch.at().anchor()] + stretch.at().bit());
        count++;
      }
    } catch (MalformedException broken) {
      found = Arrays.copyOf(found, count);
    }
    this.anchors = found;
  }

  /** The shortest message of a layout: its constants, empty strings, and zeros elsewhere. */
  public static Message blank(Layout layout) {
    ByteWriter out = new ByteWriter();
    int[] anchors = new int[layout.stretches().size() + 1];
    for (int i = 0; i < layout.stretches().size(); i++) {
      Layout.Stretch stretch = layout.stretches().get(i);
      Value nothing =
          stretch.type() == WireType.EPATH ? new Value.Octets(Bytes.EMPTY) : new Value.Text("");
      Bytes empty = CountedItems.write(stretch.type(), nothing);
      int start = anchors[stretch.at().anchor()] + stretch.at().bit();
      put(out, start, empty);
      anchors[i + 1] = start + 8 * empty.size();
    }
    for (Layout.Constant constant : layout.constants()) {
      out.setBits(
          anchors[constant.at().anchor()] + constant.at().bit(), constant.bits(), constant.value());
    }
    out.growTo((anchors[layout.end().anchor()] + layout.end().bit() + 7) / 8);
    return new Message(layout, out.toBytes());
  }

  /** A message made of the values of its variables, by name. */
  public static Message compose(Layout layout, Function<String, Value> values) {
    Message message = blank(layout);
    for (Map.Entry<String, List<Field>> each : layout.fieldsByVariable().entrySet()) {
      message = message.with(each.getValue(), values.apply(each.getKey()));
    }
    return message;
  }

  public Bytes data() {
    return data;
  }

  /** The data without whatever follows the layout's end. */
  public Message trimmed() {
    return layout.isOpen() ? this : new Message(layout, cut(0, (bitOf(layout.end()) + 7) / 8 * 8));
  }

  /** Whether the data holds a constant of the layout. */
  public boolean holds(Layout.Constant constant) {
    int start = bitOf(constant.at());
    require(start + constant.bits());
    return (data.bits(start, constant.bits()) ^ constant.value()) << (Long.SIZE - constant.bits())
        == 0;
  }

  /** Whether the data reaches to the end of a field. */
  public boolean covers(Field field) {
    try {
      return endOf(field) <= 8 * data.size();
    } catch (MalformedException beyond) {
      return false;
    }
  }

  /**
   * Whether the layout is one counted text, and the data looks like a text of another type: it
   * leaves characters over, or has a byte of its count before the first.
   */
  public boolean isMistypedText() {
    if (layout.stretches().size() != 1
        || anchors.length < 2
        || !layout.end().equals(new Position(1, 0))) {
      return false;
    }
    Layout.Stretch text = layout.stretches().get(0);
    if (!text.at().equals(Position.START) || !text.type().isString()) {
      return false;
    }
    boolean isEmpty = CountedItems.read(text.type(), data.reader()).equals(new Value.Text(""));
    int from = isEmpty && text.type() == WireType.SHORT_STRING ? 1 : anchors[1] / 8;
    return IntStream.range(from, data.size()).anyMatch(i -> data.get(i) != 0);
  }

  /**
   * Whether the layout is one number or text of fixed size, and the data goes on as a wider one
   * would. Zeros are padding, unless they would change the number's sign.
   */
  public boolean isWiderValue() {
    List<Field> fields = layout.fields();
    int size = layout.end().bit() / 8;
    if (layout.fieldsByVariable().size() != 1
        || !layout.constants().isEmpty()
        || !layout.stretches().isEmpty()
        || layout.hasGaps()
        || fields.get(0).element() != Field.WHOLE
        || data.size() <= size) {
      return false;
    }
    boolean goesOn = IntStream.range(size, data.size()).anyMatch(i -> data.get(i) != 0);
    Encoding encoding = fields.get(0).encoding();
    return encoding instanceof Encoding.Scalar
        ? goesOn || (single(fields) instanceof Value.Int number && number.value().signum() < 0)
        : goesOn && encoding instanceof Encoding.FixedText && size > 0 && data.get(size - 1) != 0;
  }

  /** The value of a variable; for an array, the elements that these fields name, by index. */
  public Value get(List<Field> fields) {
    if (fields.get(0).element() == Field.WHOLE) {
      return single(fields);
    }
    return new Value.Array(List.copyOf(elements(fields).values()));
  }

  /** The elements of an array that these fields name, by index. */
  public SortedMap<Integer, Value> elements(List<Field> fields) {
    SortedMap<Integer, Value> values = new TreeMap<>();
    byElement(fields).forEach((index, pieces) -> values.put(index, single(pieces)));
    return values;
  }

  /** Undescribed data, with zeros in place of the hidden fields. */
  public Value getWithout(Field raw, List<Field> hidden) {
    ByteWriter masked = new ByteWriter().bytes(data);
    for (Field field : hidden) {
      int end = covers(field) ? endOf(field) : 8 * data.size();
      for (int bit = bitOf(field.at()); bit < end; bit++) {
        masked.setBits(bit, 1, 0);
      }
    }
    return new Value.Octets(
        new Message(Layout.EMPTY, masked.toBytes()).cut(bitOf(raw.at()), endOf(raw)));
  }

  /** Copies a field's bits, as far as the data reaches, to the same position. */
  public void copyTo(ByteWriter out, Field field) {
    int end = covers(field) ? endOf(field) : 8 * data.size();
    for (int bit = bitOf(field.at()); bit < end; bit++) {
      out.setBits(bit, 1, data.bits(bit, 1));
    }
  }

  /** This message with one variable changed, and no other bit. */
  public Message with(List<Field> fields, Value value) {
    ByteWriter out = new ByteWriter().bytes(data);
    Message located = this;
    for (Map.Entry<Integer, List<Field>> each : byElement(fields).entrySet()) {
      Value element = elementOf(value, each.getKey());
      Field first = each.getValue().get(0);
      if (first.encoding() instanceof Encoding.Scalar) {
        located.putScalar(out, each.getValue(), element);
      } else {
        out = located.putBytes(out, first, element);
        located = new Message(layout, out.toBytes());
      }
    }
    return new Message(layout, out.toBytes());
  }

  private Value single(List<Field> pieces) {
    Field first = pieces.get(0);
    int start = bitOf(first.at());
    if (first.encoding() instanceof Encoding.Scalar scalar) {
      long bits = 0;
      int width = 0;
      for (Field field : pieces) {
        Encoding.Scalar piece = (Encoding.Scalar) field.encoding();
        require(endOf(field));
        bits |= data.bits(bitOf(field.at()), piece.bits()) << piece.shift();
        width = Math.max(width, piece.shift() + piece.bits());
      }
      return Scalars.decode(scalar.type(), bits, Math.min(width, Long.SIZE));
    }
    Bytes bytes = cut(start, endOf(first));
    if (first.encoding() instanceof Encoding.Counted counted) {
      return CountedItems.read(counted.type(), bytes.reader());
    }
    if (first.encoding() instanceof Encoding.Repeated list) {
      return ListElements.read(list.element(), first.variable(), bytes);
    }
    if (first.encoding() instanceof Encoding.FixedText fixed) {
      String text =
          fixed.packed()
              ? PackedText.unpack(bytes)
              : CountedItems.characters(bytes, fixed.charset());
      return new Value.Text(fixed.blanks() ? text.stripTrailing() : text);
    }
    return new Value.Octets(bytes);
  }

  private void putScalar(ByteWriter out, List<Field> pieces, Value value) {
    long carried = 0;
    for (Field field : pieces) {
      Encoding.Scalar piece = (Encoding.Scalar) field.encoding();
      carried |= (-1L >>> (Long.SIZE - piece.bits())) << piece.shift();
    }
    int width = Long.SIZE - Long.numberOfLeadingZeros(carried);
    long bits = Scalars.encode(((Encoding.Scalar) pieces.get(0).encoding()).type(), value, width);
    if ((bits & ~carried & (-1L >>> (Long.SIZE - width))) != 0) {
      throw new UnrepresentableException("the value has bits that the message does not carry");
    }
    for (Field field : pieces) {
      Encoding.Scalar piece = (Encoding.Scalar) field.encoding();
      require(endOf(field));
      out.setBits(bitOf(field.at()), piece.bits(), bits >>> piece.shift());
    }
  }

  private ByteWriter putBytes(ByteWriter out, Field field, Value value) {
    int start = bitOf(field.at());
    int end = endOf(field);
    require(end);
    Bytes bytes =
        field.encoding() instanceof Encoding.Repeated list
            ? ListElements.write(list.element(), field.variable(), cut(start, end), value)
            : bytesOf(field.encoding(), value);
    boolean elastic =
        field.encoding() instanceof Encoding.Repeated
            || (field.encoding() instanceof Encoding.Counted counted && counted.slotBytes() == 0)
            || (field.encoding() instanceof Encoding.Raw raw && raw.end() == null);
    if (elastic) {
      if (start % 8 != 0) {
        throw new MalformedException("an item of varying length starts inside a byte");
      }
      return new ByteWriter()
          .bytes(data.slice(0, start / 8))
          .bytes(bytes)
          .bytes(data.slice(end / 8, data.size()));
    }
    int room = (end - start + 7) / 8;
    if (bytes.size() > room
        || (bytes.size() < room
            && value instanceof Value.Octets
            && field.encoding() instanceof Encoding.Raw)) {
      throw new UnrepresentableException(
          "the value takes " + bytes.size() + " bytes, and its field has " + room);
    }
    int fill = field.encoding() instanceof Encoding.FixedText text && text.blanks() ? ' ' : 0;
    for (int bit = start, i = 0; bit < end; bit += 8, i++) {
      out.setBits(bit, Math.min(8, end - bit), i < bytes.size() ? bytes.get(i) : fill);
    }
    return out;
  }

  private static Bytes bytesOf(Encoding encoding, Value value) {
    if (value instanceof Value.Text text && text.value().indexOf('\0') >= 0) {
      throw new UnrepresentableException("text cannot hold NUL");
    }
    if (encoding instanceof Encoding.Counted counted) {
      return CountedItems.write(counted.type(), value);
    }
    if (encoding instanceof Encoding.FixedText fixed && value instanceof Value.Text text) {
      return fixed.packed()
          ? PackedText.pack(text.value(), fixed.bytes())
          : CountedItems.encoded(text.value(), fixed.charset());
    }
    if (encoding instanceof Encoding.Raw && value instanceof Value.Octets octets) {
      return octets.value();
    }
    throw new UnrepresentableException("the value is not of the field's type");
  }

  private static Value elementOf(Value value, int index) {
    if (index == Field.WHOLE) {
      return value;
    }
    if (value instanceof Value.Array array && index < array.elements().size()) {
      return array.elements().get(index);
    }
    throw new UnrepresentableException("the array has no element " + index);
  }

  private static Map<Integer, List<Field>> byElement(List<Field> fields) {
    return fields.stream()
        .collect(Collectors.groupingBy(Field::element, LinkedHashMap::new, Collectors.toList()));
  }

  private int bitOf(Position position) {
    if (position.anchor() >= anchors.length) {
      throw new MalformedException("a string before the value runs past the end of the data");
    }
    return anchors[position.anchor()] + position.bit();
  }

  private int endOf(Field field) {
    int start = bitOf(field.at());
    if (field.encoding() instanceof Encoding.Scalar scalar) {
      return start + scalar.bits();
    }
    if (field.encoding() instanceof Encoding.FixedText text) {
      return start + 8 * text.bytes();
    }
    if (field.encoding() instanceof Encoding.Counted counted) {
      return counted.slotBytes() > 0
          ? start + 8 * counted.slotBytes()
          : endOf(counted.type(), start);
    }
    Position end = field.encoding() instanceof Encoding.Raw raw ? raw.end() : null;
    return end == null ? Math.max(start, 8 * data.size()) : bitOf(end);
  }

  private int endOf(WireType counted, int start) {
    require(start);
    ByteReader in = cut(start, start + (8 * data.size() - start) / 8 * 8).reader();
    CountedItems.read(counted, in);
    return start + 8 * in.position();
  }

  private Bytes cut(int start, int end) {
    require(end);
    if (start % 8 == 0 && end % 8 == 0) {
      return data.slice(start / 8, end / 8);
    }
    ByteWriter out = new ByteWriter();
    for (int bit = start; bit < end; bit += 8) {
      out.u8((int) data.bits(bit, Math.min(8, end - bit)));
    }
    return out.toBytes();
  }

  private void require(int bits) {
    if (bits > 8 * data.size()) {
      throw new MalformedException(
          "the data has " + data.size() + " bytes, and the value needs " + (bits + 7) / 8);
    }
  }

  private static void put(ByteWriter out, int start, Bytes bytes) {
    for (int i = 0; i < bytes.size(); i++) {
      out.setBits(start + 8 * i, 8, bytes.get(i));
    }
  }
}
