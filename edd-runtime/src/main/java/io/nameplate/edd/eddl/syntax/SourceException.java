package io.nameplate.edd.eddl.syntax;

/** A fault in the source, which ends the work on one item or statement. */
public final class SourceException extends RuntimeException {
  private final Token at;

  public SourceException(Token at, String message) {
    super(message, null, false, false);
    this.at = at;
  }

  /** Follows from a fault that has been reported, and so is not reported itself. */
  public static SourceException consequent(Token at) {
    return new SourceException(at, "");
  }

  Token at() {
    return at;
  }
}
