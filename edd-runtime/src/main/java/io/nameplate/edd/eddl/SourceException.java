package io.nameplate.edd.eddl;

/** A fault in the source, which ends the work on one item or statement. */
final class SourceException extends RuntimeException {
  private final Token at;

  SourceException(Token at, String message) {
    super(message, null, false, false);
    this.at = at;
  }

  /** Follows from a fault that has been reported, and so is not reported itself. */
  static SourceException consequent(Token at) {
    return new SourceException(at, "");
  }

  Token at() {
    return at;
  }
}
