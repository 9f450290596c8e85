package io.nameplate.host.write;

/**
 * What the other server of a pair says of itself.
 *
 * @param term of its promotion, if it is the primary
 * @param uri its application URI; empty unless it has told it
 * @param problem why it is silent; else empty
 */
public record PeerAnswer(State state, long term, String uri, String problem) {
  /** Its role. */
  public enum State {
    PRIMARY,
    STANDBY,
    /** A server that is in no pair, and so writes as a primary does. */
    UNPAIRED,
    SILENT
  }

  public static PeerAnswer silent(String problem) {
    return new PeerAnswer(State.SILENT, 0, "", problem);
  }
}
