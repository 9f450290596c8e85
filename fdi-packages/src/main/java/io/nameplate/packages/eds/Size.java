package io.nameplate.packages.eds;

/** The lengths in bytes that some data may have, and the one that it has by default. */
public record Size(int min, int max, int usual) {
  /** As {@code max}: the file sets no bound. */
  public static final int OPEN = 1 << 20;

  static final Size ANY = new Size(0, OPEN, 0);

  public Size {
    min = Math.min(min, OPEN);
    max = Math.min(max, OPEN);
    usual = Math.min(usual, OPEN);
  }

  static Size exactly(int bytes) {
    return new Size(bytes, bytes, bytes);
  }

  boolean isFixed() {
    return min == max;
  }

  /** A size that admits the lengths of both. */
  Size or(Size other) {
    return new Size(
        Math.min(min, other.min), Math.max(max, other.max), usual > 0 ? usual : other.usual);
  }

  Size plus(Size other) {
    return new Size(min + other.min, max + other.max, usual + other.usual);
  }
}
