package io.nameplate.packages.eds;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Variable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A ParamN entry with its EnumN.
 *
 * @param type null for a code that CIP does not define; the value is then plain bytes
 * @param bytes the size on the wire, or 0 where it depends on the value
 * @param variable what the entry says of the value, before its location is known
 */
public record Param(
    Keyword keyword,
    EdsFile.Entry entry,
    int descriptor,
    @Nullable WireType type,
    int bytes,
    Variable variable) {

  /** The bits of the descriptor that matter to a host. */
  public enum Flag {
    SCALING(2),
    SCALING_LINKS(3),
    READ_ONLY(4),
    MONITOR(5),
    EXTENDED_PRECISION(6),
    HIDDEN(9),
    INDIRECT(10),
    NOT_ADDRESSABLE(11),
    WRITE_ONLY(14);

    private final int bit;

    Flag(int bit) {
      this.bit = bit;
    }

    boolean in(int descriptor) {
      return (descriptor >> bit & 1) != 0;
    }
  }

  /** The type with a code of CIP's, or with one from before those. */
  public static Optional<WireType> typeOf(int code) {
    return code >= 1 && code <= ParamReader.OLD_TYPES.size()
        ? Optional.of(ParamReader.OLD_TYPES.get(code - 1))
        : WireType.ofCode(code);
  }

  public boolean is(Flag flag) {
    return flag.in(descriptor);
  }

  boolean isSecret() {
    return variable.is(Variable.Trait.SECRET);
  }

  /** Whether the value states its own length. */
  boolean isCounted() {
    return type != null && type.bytes() == 0;
  }

  /** How the value lies at a position where it has all the room that it needs. */
  Encoding encoding(Position at) {
    if (type == null) {
      return new Encoding.Raw(bytes == 0 ? null : at.plus(8 * bytes));
    }
    return isCounted() ? new Encoding.Counted(type, 0) : Encoding.Scalar.of(type);
  }

  /** The bytes that the value can take on the wire. */
  ByteSize size() {
    if (bytes > 0) {
      return ByteSize.exactly(bytes);
    }
    int length = variable.type().size();
    if (type == WireType.SHORT_STRING) {
      return new ByteSize(1, 1 + (length == 0 ? 0xFF : length), 1);
    }
    int least = type == null ? 0 : type == WireType.STRINGI ? 1 : type == WireType.STRINGN ? 4 : 2;
    boolean bounded = length > 0 && (type == WireType.STRING || type == WireType.STRING2);
    return new ByteSize(
        least, bounded ? least + length * (type == WireType.STRING ? 1 : 2) : ByteSize.OPEN, least);
  }
}
