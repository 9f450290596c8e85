package io.nameplate.packages.eds;

/** The lengths in bytes that some data may have, and the one that it has by default. */
public record ByteSize(int min, int max, int usual) {
  /** As {@code max}: the file sets no bound. */
  public static final int OPEN = 1 << 20;

  static final ByteSize ANY = new ByteSize(0, OPEN, 0);

  public ByteSize {
    min = Math.min(min, OPEN);
    max = Math.min(max, OPEN);
    usual = Math.min(usual, OPEN);
  }

  static ByteSize exactly(int bytes) {
    return new ByteSize(bytes, bytes, bytes);
  }

  boolean isFixed() {
    return min == max;
  }

  /** A size that admits the lengths of both. */
  ByteSize or(ByteSize other) {
    return new ByteSize(
        Math.min(min, other.min), Math.max(max, other.max), usual > 0 ? usual : other.usual);
  }

  ByteSize plus(ByteSize other) {
    return new ByteSize(min + other.min, max + other.max, usual + other.usual);
  }
}
