package io.nameplate.edd.method;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A method that has been started. */
public interface MethodRun {
  /** {@code value} is null if the status is Bad, or if the method has no TYPE. */
  record Result(Status status, @Nullable Value value) {}

  /** Completes once the method and its abort methods have ended; it never fails. */
  CompletableFuture<Result> result();

  /**
   * Ends the method at its next step, and starts its abort methods. A request that has left is
   * waited for.
   */
  void abort();

  /** The same, but ends its abort methods too. */
  void cutOff();

  /** Whether the method itself has ended, so that what runs now is its abort methods. */
  boolean isAborting();
}
