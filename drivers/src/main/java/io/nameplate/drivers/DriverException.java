package io.nameplate.drivers;

import io.nameplate.edd.value.Status;

/** A driver cannot do what was asked, for a reason that users can be told. */
public final class DriverException extends RuntimeException {
  private final Status.Code code;

  public DriverException(String message) {
    this(Status.Code.INVALID, message);
  }

  public DriverException(Status.Code code, String message) {
    super(message);
    this.code = code;
  }

  public Status status() {
    return Status.of(code, String.valueOf(getMessage()));
  }
}
