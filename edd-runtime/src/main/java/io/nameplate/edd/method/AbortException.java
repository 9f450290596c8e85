package io.nameplate.edd.method;

import io.nameplate.edd.value.Status;

/** Ends a method with a Bad status. */
final class AbortException extends RuntimeException {
  private final Status status;

  AbortException(Status status) {
    super(status.detail(), null, false, false);
    this.status = status;
  }

  static AbortException failure(String detail) {
    return new AbortException(Status.of(Status.Code.METHOD_FAILED, detail));
  }

  static AbortException asked(String detail) {
    return new AbortException(Status.of(Status.Code.ABORTED, detail));
  }

  Status status() {
    return status;
  }
}
