package io.nameplate.transport;

/** Bytes that do not have the form that their codec requires. */
public final class MalformedException extends RuntimeException {
  public MalformedException(String message) {
    super(message);
  }
}
