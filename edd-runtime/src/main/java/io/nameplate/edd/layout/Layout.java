package io.nameplate.edd.layout;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Where the variables lie in the data of a REQUEST or REPLY. Fields may overlap: an assembly, its
 * members and the Params that they stand for are all views of the same bits.
 *
 * @param fields in wire order
 * @param stretches the items of varying length, in wire order
 * @param end where the described data stops
 */
public record Layout(
    List<Field> fields, List<Constant> constants, List<Stretch> stretches, Position end) {
  public static final Layout EMPTY = new Builder().build();

  /**
   * A variable, or a part of one.
   *
   * @param element the index within an array variable, or {@link #WHOLE}
   */
  public record Field(String variable, int element, Position at, Encoding encoding) {
    public static final int WHOLE = -1;
  }

  /** Up to 64 bits that are sent as they stand, and passed over in a reply. */
  public record Constant(Position at, int bits, long value) {}

  /** A counted item that takes just the room it needs; what follows is anchored to its end. */
  public record Stretch(Position at, WireType type) {}

  public Layout {
    fields = List.copyOf(fields);
    constants = List.copyOf(constants);
    stretches = List.copyOf(stretches);
  }

  /** The fields of each variable, in wire order. */
  public Map<String, List<Field>> fieldsByVariable() {
    return fields.stream()
        .collect(Collectors.groupingBy(Field::variable, LinkedHashMap::new, Collectors.toList()));
  }

  /** Whether the last item takes all the data that is left. */
  public boolean isOpen() {
    return fields.stream()
        .map(Field::encoding)
        .anyMatch(
            each ->
                each instanceof Encoding.Repeated
                    || (each instanceof Encoding.Raw raw && raw.end() == null));
  }

  /** Whether fixed-size fields, taken not to overlap, leave bits that nothing describes. */
  public boolean hasGaps() {
    Builder packed = new Builder();
    fields.forEach(field -> packed.pass(field.encoding()));
    constants.forEach(constant -> packed.skip(constant.bits()));
    return !packed.here().equals(end) || end.bit() % 8 != 0;
  }

  /** Lays items end to end. */
  public static final class Builder {
    private final List<Field> fields = new ArrayList<>();
    private final List<Constant> constants = new ArrayList<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private final ByteOrder order;
    private Position here = Position.START;

    public Builder() {
      this(ByteOrder.LITTLE_ENDIAN);
    }

    /**
     * The order is that of the numbers and constants that are appended. Views are taken as given.
     */
    public Builder(ByteOrder order) {
      this.order = order;
    }

    public Position here() {
      return here;
    }

    /** Adds a view of some bits without moving on. */
    public Builder view(Field field) {
      fields.add(field);
      return this;
    }

    public Builder view(Constant constant) {
      constants.add(constant);
      return this;
    }

    /** Adds a field here and moves past it. */
    public Builder append(String variable, int element, Encoding encoding) {
      if (encoding instanceof Encoding.Scalar number && isReversed(number.bits())) {
        // One piece for each byte, the most significant first.
        for (int shift = number.bits() - 8; shift >= 0; shift -= 8) {
          append(variable, element, new Encoding.Scalar(number.type(), 8, number.shift() + shift));
        }
        return this;
      }
      return view(new Field(variable, element, here, encoding)).pass(encoding);
    }

    /** Moves past an item that has this encoding. */
    public Builder pass(Encoding encoding) {
      if (encoding instanceof Encoding.Scalar scalar) {
        skip(scalar.bits());
      } else if (encoding instanceof Encoding.FixedText text) {
        skip(8 * text.bytes());
      } else if (encoding instanceof Encoding.Counted counted && counted.slotBytes() > 0) {
        skip(8 * counted.slotBytes());
      } else if (encoding instanceof Encoding.Counted counted) {
        stretches.add(new Stretch(here, counted.type()));
        here = new Position(stretches.size(), 0);
      } else if (encoding instanceof Encoding.Raw raw && raw.end() != null) {
        here = raw.end();
      }
      return this;
    }

    public Builder constant(int bits, long value) {
      constants.add(
          new Constant(
              here,
              bits,
              isReversed(bits) ? Long.reverseBytes(value) >>> (Long.SIZE - bits) : value));
      return skip(bits);
    }

    /** Goes on at a distance from the start, which may lie before what has been laid out. */
    public Builder moveTo(int bit) {
      here = Position.START.plus(bit);
      return this;
    }

    public Builder skip(int bits) {
      here = here.plus(bits);
      return this;
    }

    public Layout build() {
      return new Layout(fields, constants, stretches, here);
    }

    private boolean isReversed(int bits) {
      if (order.equals(ByteOrder.LITTLE_ENDIAN) || bits <= 8) {
        return false;
      }
      if (bits % 8 != 0 || here.bit() % 8 != 0) {
        throw new IllegalArgumentException(
            "a big-endian number that is not whole bytes is laid out by views");
      }
      return true;
    }
  }
}
