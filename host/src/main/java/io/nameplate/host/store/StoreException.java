package io.nameplate.host.store;

/** The database cannot be opened, read or changed. The message is one line for the user. */
public final class StoreException extends RuntimeException {
  StoreException(String message) {
    super(message);
  }

  StoreException(String message, Throwable cause) {
    super(message, cause);
  }
}
