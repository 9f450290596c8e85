package io.nameplate.edd.eddl;

/** A fault in the source, which ends the work on one item or statement. */
final class Fault extends RuntimeException {
  private final Token at;

  Fault(Token at, String message) {
    super(message, null, false, false);
    this.at = at;
  }

  /** Follows from a fault that has been reported, and so is not reported itself. */
  static Fault consequent(Token at) {
    return new Fault(at, "");
  }

  Token at() {
    return at;
  }
}
