package io.nameplate.server.history;

/** A query of the history that was not answered. */
public final class QueryRefused extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  /** Why. */
  public enum Reason {
    BUSY,
    TOO_LARGE,
    UNREADABLE
  }

  public QueryRefused(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
