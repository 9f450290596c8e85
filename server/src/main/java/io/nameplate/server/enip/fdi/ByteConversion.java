package io.nameplate.server.enip.fdi;

import io.nameplate.edd.cip.TypeMapping;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.value.DataType;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Converts data between an FDI host's form and CIP's (IEC 62769-102-2, clause 6). On the host's
 * side numbers are big-endian, and a text fills a field of fixed size up with NUL. Faults are
 * {@link IllegalArgumentException}s; no value is ever cut to fit.
 */
final class ByteConversion {
  private static final Set<WireType> STRINGS =
      Set.of(WireType.SHORT_STRING, WireType.STRING, WireType.STRING2);

  private final List<Item> items = new ArrayList<>();
  private final long size;

  /** An item and the CIP type that the header maps it to. */
  private record Item(int index, EddDataType type, int size, @Nullable WireType wire) {
    int wireSize() {
      return wire == null ? size : wire.bytes();
    }

    boolean wireSigned() {
      return wire == null
          ? type == EddDataType.INTEGER
          : TypeMapping.typeOf(wire).kind() == DataType.Kind.INTEGER;
    }

    IllegalArgumentException fault(String what) {
      return new IllegalArgumentException("item %d, %s(%d), %s".formatted(index, type, size, what));
    }
  }

  ByteConversion(List<EddDataTypeInfo> types, Map<Integer, WireType> mappings) {
    size = types.stream().mapToLong(EddDataTypeInfo::size).sum();
    if (size > EddDataTypeInfo.MAX_BYTES) {
      throw new IllegalArgumentException(
          "the items take more than " + EddDataTypeInfo.MAX_BYTES + " bytes");
    }
    for (int index : mappings.keySet()) {
      if (index >= types.size()) {
        throw new IllegalArgumentException(
            "the header maps item " + index + ", and " + types.size() + " are given");
      }
    }
    for (EddDataTypeInfo info : types) {
      items.add(
          checked(
              new Item(items.size(), info.type(), (int) info.size(), mappings.get(items.size()))));
    }
  }

  Bytes toDevice(Bytes data) {
    if (data.size() != size) {
      throw new IllegalArgumentException(
          "the data has " + data.size() + " bytes, and its types take " + size);
    }
    ByteReader in = data.reader();
    ByteWriter out = new ByteWriter();
    for (Item item : items) {
      Bytes field = in.bytes(item.size());
      if (item.type().isInteger()) {
        out.bytes(
            reversed(
                resized(
                    item,
                    field,
                    item.type() == EddDataType.INTEGER,
                    item.wireSize(),
                    item.wireSigned())));
      } else if (item.type().isRow() && item.wire() != null) {
        writeString(item, field, out);
      } else {
        out.bytes(swapped(item, field));
      }
    }
    return out.toBytes();
  }

  /**
   * The data may end after any item, or inside a row of bytes. What follows the last item is kept.
   */
  Bytes toHost(Bytes data) {
    ByteReader in = data.reader();
    ByteWriter out = new ByteWriter();
    for (Item item : items) {
      if (in.remaining() == 0) {
        break;
      }
      try {
        out.bytes(read(item, in));
      } catch (MalformedException cut) {
        throw item.fault("is cut short: " + cut.getMessage());
      }
    }
    return out.bytes(in.rest()).toBytes();
  }

  private static Bytes read(Item item, ByteReader in) {
    if (item.type().isInteger()) {
      return resized(
          item,
          reversed(in.bytes(item.wireSize())),
          item.wireSigned(),
          item.size(),
          item.type() == EddDataType.INTEGER);
    }
    if (!item.type().isRow()) {
      return swapped(item, in.bytes(item.size()));
    }
    return item.wire() == null
        ? in.bytes(Math.min(item.size(), in.remaining()))
        : readString(item, in);
  }

  private static Item checked(Item item) {
    int size = item.size();
    boolean possible =
        switch (item.type()) {
          case BOOLEAN -> size == 1;
          case DATE -> size == 2;
          case FLOAT, TIME, DURATION -> size == 4;
          case DATE_AND_TIME -> size == 6;
          case DOUBLE -> size == 8;
          case TIME_VALUE -> size == 4 || size == 8;
          default -> item.type().isRow() || size <= 8;
        };
    if (!possible) {
      throw item.fault("has no CIP type of that size");
    }
    WireType wire = item.wire();
    if (wire != null && !carries(wire, item)) {
      throw item.fault("cannot be mapped to " + wire);
    }
    return item;
  }

  private static boolean carries(WireType wire, Item item) {
    DataType carried = TypeMapping.typeOf(wire);
    if (item.type().isInteger()) {
      return carried.isInteger();
    }
    if (item.type().isRow()) {
      return item.type().isText() && STRINGS.contains(wire);
    }
    return wire
        == switch (item.type()) {
          case BOOLEAN -> WireType.BOOL;
          case FLOAT -> WireType.REAL;
          case DOUBLE -> WireType.LREAL;
          case DATE -> WireType.DATE;
          case TIME -> WireType.TIME_OF_DAY;
          case DURATION -> WireType.TIME;
          case DATE_AND_TIME -> WireType.DATE_AND_TIME;
          default -> null;
        };
  }

  /** The same big-endian number in another width. */
  private static Bytes resized(
      Item item, Bytes number, boolean signed, int size, boolean toSigned) {
    BigInteger value =
        signed ? new BigInteger(number.toArray()) : new BigInteger(1, number.toArray());
    if (toSigned
        ? value.bitLength() >= 8 * size
        : value.signum() < 0 || value.bitLength() > 8 * size) {
      throw item.fault(
          "mapped to " + item.wire() + ", has a value that only one of the two can hold");
    }
    return reversed(new ByteWriter().i64(value.longValue()).toBytes().slice(0, size));
  }

  /** Its own inverse. A DATE_AND_TIME is two numbers, which keep their order. */
  private static Bytes swapped(Item item, Bytes field) {
    if (item.type() == EddDataType.DATE_AND_TIME) {
      return new ByteWriter()
          .bytes(reversed(field.slice(0, 4)))
          .bytes(reversed(field.slice(4, 6)))
          .toBytes();
    }
    return item.type().isRow() ? field : reversed(field);
  }

  private static void writeString(Item item, Bytes field, ByteWriter out) {
    int length = 0;
    while (length < field.size() && field.get(length) != 0) {
      length++;
    }
    if (item.wire() != WireType.SHORT_STRING) {
      out.u16(length);
    } else if (length <= 0xFF) {
      out.u8(length);
    } else {
      throw item.fault("has more characters than a SHORT_STRING holds");
    }
    for (int i = 0; i < length; i++) {
      out.u8(field.get(i));
      if (item.wire() == WireType.STRING2) {
        out.u8(0);
      }
    }
  }

  private static Bytes readString(Item item, ByteReader in) {
    int length = item.wire() == WireType.SHORT_STRING ? in.u8() : in.u16();
    ByteWriter field = new ByteWriter();
    for (int i = 0; i < length; i++) {
      int character = item.wire() == WireType.STRING2 ? in.u16() : in.u8();
      if (character > 0xFF) {
        throw item.fault("cannot hold a character outside Latin-1");
      }
      if (i < item.size()) {
        field.u8(character);
      } else if (character != 0) {
        throw item.fault("cannot hold " + length + " characters");
      }
    }
    return field.growTo(item.size()).toBytes();
  }

  private static Bytes reversed(Bytes bytes) {
    ByteWriter out = new ByteWriter();
    for (int i = bytes.size() - 1; i >= 0; i--) {
      out.u8(bytes.get(i));
    }
    return out.toBytes();
  }
}
