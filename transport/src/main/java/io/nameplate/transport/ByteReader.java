package io.nameplate.transport;

/** A little-endian cursor. Reading past the end throws {@link MalformedException}. */
public final class ByteReader {
  private final Bytes bytes;
  private int position;

  ByteReader(Bytes bytes) {
    this.bytes = bytes;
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
    return (int) bytes.bits(8 * advance(2), 16);
  }

  public long u32() {
    return bytes.bits(8 * advance(4), 32);
  }

  public long i64() {
    return bytes.bits(8 * advance(8), 64);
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
