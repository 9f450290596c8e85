package io.nameplate.host;

/** A request that the plant cannot carry out. The message is one line for the user. */
public final class HostException extends RuntimeException {
  public HostException(String message) {
    super(message);
  }

  public HostException(String message, Throwable cause) {
    super(message, cause);
  }
}
