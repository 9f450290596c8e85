package io.nameplate.edd.exec;

import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.Target;
import java.util.concurrent.CompletionException;

/** Ends the work on one item with a Bad status. An expected outcome, so it has no stack trace. */
final class StatusException extends RuntimeException {
  private final Status status;

  StatusException(Status status) {
    super(status.detail(), null, false, false);
    this.status = status;
  }

  StatusException(Status.Code code, String detail) {
    this(Status.of(code, detail));
  }

  /** The status for a failure of the codecs or the executor; anything else is a bug. */
  static Status statusOf(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof StatusException expected) {
      return expected.status;
    }
    if (cause instanceof MalformedException || cause instanceof EvaluationException) {
      return Status.of(Status.Code.MALFORMED, message);
    }
    if (cause instanceof UnrepresentableException) {
      return Status.of(Status.Code.OUT_OF_RANGE, message);
    }
    throw new CompletionException(cause);
  }

  static void require(Status status) {
    if (!status.isGood()) {
      throw new StatusException(status);
    }
  }

  static StatusException secret() {
    return new StatusException(Status.Code.NOT_READABLE, "the value is write-only");
  }

  static StatusException invalid() {
    return new StatusException(Status.Code.NOT_READABLE, "the parameter is not valid at present");
  }

  static StatusException unsupported() {
    return new StatusException(
        Status.Code.NOT_READABLE,
        "the parameter needs EDDL that is not supported; see the description's warnings");
  }

  static StatusException untrusted(Target target) {
    return new StatusException(
        Status.Code.NOT_READABLE,
        target.operation()
            + " is not known to only read"
            + (target.access() == Target.Access.VENDOR ? "; it needs 'trustVendorReads'" : ""));
  }

  /** Something is needed whose reading had this status, which is not Good. */
  static StatusException lacking(String what, Status read) {
    return new StatusException(
        new Status(
            read.isBad() ? read.code() : Status.Code.NO_PLACE,
            what + " must be read first: " + read.detail(),
            read.deviceStatus()));
  }
}
