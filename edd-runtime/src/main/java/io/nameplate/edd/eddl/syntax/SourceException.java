package io.nameplate.edd.eddl.syntax;

/** A fault in the source, which ends the work on one item or statement. */
public final class SourceException extends RuntimeException {
  private final Token at;
  private final boolean unsupported;

  public SourceException(Token at, String message) {
    this(at, message, false);
  }

  private SourceException(Token at, String message, boolean unsupported) {
    super(message, null, false, false);
    this.at = at;
    this.unsupported = unsupported;
  }

  /** Source that may well be legal. It costs the item that needs it, and not the file. */
  public static SourceException unsupported(Token at, String message) {
    return new SourceException(at, message, true);
  }

  public boolean isUnsupported() {
    return unsupported;
  }

  /** Follows from a fault that has been reported, and so is not reported itself. */
  public static SourceException consequent(Token at) {
    return new SourceException(at, "");
  }

  public Token at() {
    return at;
  }
}
