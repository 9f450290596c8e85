package io.nameplate.packages.iodd;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.DataType;
import java.nio.charset.Charset;
import java.util.List;

/** A data type of IO-Link. */
sealed interface IoddType {
  /** The most that an index holds. */
  int MAX_BYTES = 232;

  int bits();

  /** Its length as a whole index, or at a subindex. */
  default int bytes() {
    return (bits() + 7) / 8;
  }

  /** {@code charset} counts only for a text. */
  record Simple(DataType.Kind kind, int bits, Charset charset, AllowedValues allowed)
      implements IoddType {
    static Simple of(DataType.Kind kind, int bits) {
      return new Simple(kind, bits, UTF_8, AllowedValues.ANY);
    }

    Simple with(AllowedValues values) {
      return new Simple(kind, bits, charset, values);
    }

    /** A number on its own takes 1, 2, 4 or 8 bytes. */
    @Override
    public int bytes() {
      int least = (bits + 7) / 8;
      return isBytes() ? least : Integer.highestOneBit(2 * least - 1);
    }

    boolean isBytes() {
      return kind == DataType.Kind.ASCII || kind == DataType.Kind.OCTET;
    }

    DataType served() {
      return kind == DataType.Kind.DATE_AND_TIME || kind == DataType.Kind.DURATION
          ? DataType.of(kind)
          : new DataType(kind, bytes());
    }

    /**
     * Lays a value out in big-endian data of some bytes, from an offset that counts from their end.
     */
    void addTo(Layout.Builder layout, String name, int element, int size, int offset, int width) {
      if (isBytes()) {
        Position start = Position.START.plus(8 * size - offset - width);
        layout.view(
            new Layout.Field(
                name,
                element,
                start,
                kind == DataType.Kind.ASCII
                    ? new Encoding.FixedText(width / 8, false, charset)
                    : new Encoding.Raw(start.plus(width))));
        return;
      }
      for (int end = offset + width; end > offset; ) {
        int low = Math.max(offset, (end - 1) / 8 * 8);
        Position at = Position.START.plus(8 * (size - 1 - low / 8) + low % 8);
        layout.view(
            new Layout.Field(
                name, element, at, new Encoding.Scalar(wire(), end - low, low - offset)));
        end = low;
      }
    }

    private WireType wire() {
      return switch (kind) {
        case BOOLEAN -> WireType.BOOL;
        case INTEGER -> WireType.LINT;
        case FLOAT -> WireType.REAL;
        case DATE_AND_TIME -> WireType.NTP_TIME;
        case DURATION -> WireType.NTP_SPAN;
        default -> WireType.ULINT;
      };
    }
  }

  /** The first element has the highest bits. */
  record ArrayOf(Simple element, int count) implements IoddType {
    @Override
    public int bits() {
      return count * element.bits();
    }
  }

  /** {@code isComplete} is false if an item had a fault and is left out. */
  record RecordOf(int bits, boolean hasSubindexAccess, List<Item> items, boolean isComplete)
      implements IoddType {}

  /** An item of a record, or with subindex 0 all of a variable. */
  record Item(
      int subindex, int bitOffset, IoddType type, AccessRights access, Label label, Label help) {
    Simple element() {
      return type instanceof ArrayOf array ? array.element() : (Simple) type;
    }
  }
}
