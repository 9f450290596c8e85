package io.nameplate.edd.layout;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** How a value is laid down in a message. */
public sealed interface Encoding {
  /**
   * A fixed-size type in 1 to 64 bits. A signed integer is extended from its top bit here. A BOOL
   * of several bits is true when any is set.
   *
   * @param shift which bit of the variable the lowest of these bits is; above 0 only for a piece of
   *     an integer, whose other pieces are further fields
   */
  record Scalar(WireType type, int bits, int shift) implements Encoding {
    public static Scalar of(WireType type) {
      return new Scalar(type, 8 * type.bytes(), 0);
    }
  }

  /**
   * A type that states its own length: a string, or an EPATH after its 16-bit count of words.
   *
   * @param slotBytes the fixed room that it has, count included; 0 if it takes what it needs, in
   *     which case the layout has a {@link Layout.Stretch} here
   */
  record Counted(WireType type, int slotBytes) implements Encoding {}

  /**
   * Characters with no count: in a charset, or as PACKED_ASCII.
   *
   * @param blanks whether blanks fill up the field, and not NUL
   */
  record FixedText(int bytes, boolean packed, Charset charset, boolean blanks) implements Encoding {
    public FixedText(int bytes, boolean packed, Charset charset) {
      this(bytes, packed, charset, false);
    }

    public FixedText(int bytes, boolean packed) {
      this(bytes, packed, ISO_8859_1);
    }

    public FixedText(int bytes) {
      this(bytes, false);
    }
  }

  /**
   * A LIST: elements of this layout, which has a field of the same name, up to the end of the data.
   */
  record Repeated(Layout element) implements Encoding {}

  /** Undescribed data up to a position, or up to the end of the message if that is null. */
  record Raw(@Nullable Position end) implements Encoding {}
}
