package io.nameplate.transport;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable run of bytes. Bits count from the least significant bit of byte 0, as in CIP. */
public final class Bytes {
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private final byte[] array;

  private Bytes(byte[] array) {
    this.array = array;
  }

  public static Bytes copyOf(byte[] bytes) {
    return new Bytes(bytes.clone());
  }

  public static Bytes copyOf(byte[] bytes, int from, int to) {
    Objects.checkFromToIndex(from, to, bytes.length);
    return new Bytes(Arrays.copyOfRange(bytes, from, to));
  }

  public static Bytes zeros(int size) {
    return new Bytes(new byte[size]);
  }

  /** Parses pairs of hex digits; white space is ignored. */
  public static Bytes hex(String text) {
    return new Bytes(HexFormat.of().parseHex(text.replaceAll("\\s", "")));
  }

  public int size() {
    return array.length;
  }

  public boolean isEmpty() {
    return array.length == 0;
  }

  /** The unsigned byte at an index. */
  public int get(int index) {
    return array[index] & 0xFF;
  }

  /** Up to 64 bits, as an unsigned number. */
  public long bits(int offset, int count) {
    long value = 0;
    for (int done = 0; done < count; ) {
      int skip = (offset + done) & 7;
      value |= (long) (get((offset + done) >> 3) >> skip) << done;
      done += 8 - skip;
    }
    return count == Long.SIZE ? value : value & ((1L << count) - 1);
  }

  public Bytes slice(int from, int to) {
    return copyOf(array, from, to);
  }

  public byte[] toArray() {
    return array.clone();
  }

  public ByteReader reader() {
    return reader(ByteOrder.LITTLE_ENDIAN);
  }

  public ByteReader reader(ByteOrder order) {
    return new ByteReader(this, order);
  }

  void copyTo(byte[] target, int at) {
    System.arraycopy(array, 0, target, at, array.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes that && Arrays.equals(array, that.array);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(array);
  }

  /** Upper-case hex pairs with blanks between them. */
  @Override
  public String toString() {
    return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(array);
  }
}
