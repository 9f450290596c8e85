package io.nameplate.edd.layout;

import io.nameplate.transport.Bytes;
import java.math.BigInteger;

/**
 * PACKED_ASCII: four characters of six bits in three bytes, high bits first, filled with blanks.
 */
final class PackedText {
  private PackedText() {}

  static String unpack(Bytes bytes) {
    StringBuilder text = new StringBuilder();
    for (int bit = 0; bit + 6 <= 8 * bytes.size(); bit += 6) {
      int pair =
          bytes.get(bit / 8) << 8 | (bit / 8 + 1 < bytes.size() ? bytes.get(bit / 8 + 1) : 0);
      int code = (pair >> (10 - bit % 8)) & 0x3F;
      text.append((char) (code < 0x20 ? code + 0x40 : code));
    }
    return text.toString().stripTrailing();
  }

  static Bytes pack(String text, int bytes) {
    int room = bytes * 8 / 6;
    if (text.length() > room || text.chars().anyMatch(c -> c < ' ' || c > '_')) {
      throw new UnrepresentableException(
          "the device holds " + room + " capitals, digits and punctuation marks");
    }
    BigInteger bits = BigInteger.ZERO;
    for (int i = 0; i < room; i++) {
      bits =
          bits.shiftLeft(6)
              .or(BigInteger.valueOf((i < text.length() ? text.charAt(i) : ' ') & 0x3F));
    }
    byte[] marked = bits.shiftLeft(8 * bytes - 6 * room).setBit(8 * bytes).toByteArray();
    return Bytes.copyOf(marked, 1, marked.length);
  }
}
