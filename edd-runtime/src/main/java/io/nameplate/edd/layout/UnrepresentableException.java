package io.nameplate.edd.layout;

/** A value that cannot be put into its field without changing it. */
public final class UnrepresentableException extends RuntimeException {
  UnrepresentableException(String message) {
    super(message);
  }
}
