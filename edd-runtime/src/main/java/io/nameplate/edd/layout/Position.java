package io.nameplate.edd.layout;

/**
 * A position in a message. Strings move whatever follows them, so a position counts from the end of
 * the last string before it.
 *
 * @param anchor how many of the layout's {@link Layout.Stretch}es come before; 0 is the start
 * @param bit the distance from there, counted from the least significant bit
 */
public record Position(int anchor, int bit) {
  public static final Position START = new Position(0, 0);

  public Position plus(int bits) {
    return new Position(anchor, Math.addExact(bit, bits));
  }
}
