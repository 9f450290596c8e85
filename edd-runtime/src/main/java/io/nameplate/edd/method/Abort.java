package io.nameplate.edd.method;

import io.nameplate.edd.value.Status;

/** Ends a method with a Bad status. */
final class Abort extends RuntimeException {
  private final Status status;

  Abort(Status status) {
    super(status.detail(), null, false, false);
    this.status = status;
  }

  static Abort failure(String detail) {
    return new Abort(Status.of(Status.Code.METHOD_FAILED, detail));
  }

  static Abort asked(String detail) {
    return new Abort(Status.of(Status.Code.ABORTED, detail));
  }

  Status status() {
    return status;
  }
}
