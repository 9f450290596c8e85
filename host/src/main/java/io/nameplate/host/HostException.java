package io.nameplate.host;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.host.store.StoreException;
import java.util.concurrent.CompletionException;

/** A request that the plant cannot carry out. The message is one line for the user. */
public final class HostException extends RuntimeException {
  private final transient Status status;

  public HostException(String message) {
    this(Status.of(Status.Code.INVALID, message));
  }

  public HostException(String message, Throwable cause) {
    this(message);
    initCause(cause);
  }

  public HostException(Status status) {
    super(status.detail());
    this.status = status;
  }

  public HostException(Status.Code code, String message) {
    this(Status.of(code, message));
  }

  public Status status() {
    return status;
  }

  /** The status behind a failed future of the plant. Any other failure is thrown again. */
  public static Status statusOf(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof HostException refused) {
      return refused.status();
    }
    if (cause instanceof DriverException failed) {
      return failed.status();
    }
    if (cause instanceof StoreException) {
      return Status.of(Status.Code.NOT_STORED, String.valueOf(cause.getMessage()));
    }
    throw new CompletionException(cause);
  }

  /** Throws unless the status is Good. */
  public static void require(Status status) {
    if (!status.isGood()) {
      throw new HostException(status);
    }
  }
}
