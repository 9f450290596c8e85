package io.nameplate.transport;

import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Builds {@link Bytes}, little-endian unless told otherwise. Numbers are cut to the width written.
 */
public final class ByteWriter {
  private byte[] array = new byte[32];
  private int size;
  private final boolean isBigEndian;

  public ByteWriter() {
    this(ByteOrder.LITTLE_ENDIAN);
  }

  public ByteWriter(ByteOrder order) {
    isBigEndian = order.equals(ByteOrder.BIG_ENDIAN);
  }

  public int size() {
    return size;
  }

  public ByteWriter u8(int value) {
    return number(value, 1);
  }

  public ByteWriter u16(int value) {
    return number(value, 2);
  }

  public ByteWriter u32(long value) {
    return number(value, 4);
  }

  public ByteWriter i64(long value) {
    return number(value, 8);
  }

  public ByteWriter bytes(Bytes bytes) {
    int at = extend(bytes.size());
    bytes.copyTo(array, at);
    return this;
  }

  /** Replaces up to 64 bits anywhere, filling with zeros if they lie past the end. */
  public ByteWriter setBits(int offset, int count, long value) {
    growTo((offset + count + 7) / 8);
    for (int i = 0; i < count; i++) {
      int index = (offset + i) >> 3;
      int bit = 1 << ((offset + i) & 7);
      array[index] = (byte) (((value >>> i) & 1) != 0 ? array[index] | bit : array[index] & ~bit);
    }
    return this;
  }

  /** Appends zeros until the size is at least this. */
  public ByteWriter growTo(int least) {
    extend(Math.max(0, least - size));
    return this;
  }

  public ByteWriter zeros(int count) {
    return growTo(size + count);
  }

  public Bytes toBytes() {
    return Bytes.copyOf(array, 0, size);
  }

  private ByteWriter number(long value, int width) {
    int at = extend(width);
    for (int i = 0; i < width; i++) {
      array[at + i] = (byte) (value >> (8 * (isBigEndian ? width - 1 - i : i)));
    }
    return this;
  }

  private int extend(int count) {
    if (size + count > array.length) {
      array = Arrays.copyOf(array, Math.max(size + count, 2 * array.length));
    }
    size += count;
    return size - count;
  }
}
