package io.nameplate.transport;

import java.nio.ByteOrder;

/**
 * A cursor, with the byte order of its numbers. Reading past the end throws {@link
 * MalformedException}.
 */
public final class ByteReader {
  private final Bytes bytes;
  private final boolean isBigEndian;
  private int position;

  ByteReader(Bytes bytes, ByteOrder order) {
    this.bytes = bytes;
    this.isBigEndian = order.equals(ByteOrder.BIG_ENDIAN);
  }

  public int position() {
    return position;
  }

  public int remaining() {
    return bytes.size() - position;
  }

  public int u8() {
    return bytes.get(advance(1));
  }

  public int u16() {
    return (int) number(2);
  }

  public long u32() {
    return number(4);
  }

  public long i64() {
    return number(8);
  }

  public Bytes bytes(int count) {
    int start = advance(count);
    return bytes.slice(start, position);
  }

  public Bytes rest() {
    return bytes(remaining());
  }

  public void skip(int count) {
    advance(count);
  }

  /** Moves on to a multiple of this many bytes from the start. */
  public void align(int unit) {
    skip(Math.floorMod(-position, unit));
  }

  private long number(int width) {
    long value = bytes.bits(8 * advance(width), 8 * width);
    return isBigEndian ? Long.reverseBytes(value) >>> (Long.SIZE - 8 * width) : value;
  }

  private int advance(int count) {
    if (count < 0 || count > remaining()) {
      throw new MalformedException(
          "needed %d bytes at offset %d, but the data ends at %d"
              .formatted(count, position, bytes.size()));
    }
    position += count;
    return position - count;
  }
}
