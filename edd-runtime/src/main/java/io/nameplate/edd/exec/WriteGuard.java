package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Rules on each request that a method wants to send and that may change the device. It is asked in
 * the method's turn, just before the request leaves, and must not block.
 */
public interface WriteGuard {
  /** For methods that run by themselves, such as read actions and GetHealthStatus. */
  WriteGuard READ_ONLY =
      attempt -> Status.of(Status.Code.NOT_WRITABLE, "a method that runs by itself cannot write");

  /**
   * A request of a method.
   *
   * @param variables all that the request carries, whether the method set them or not
   * @param values those that the method set, without secrets
   */
  record Attempt(
      String method, Command command, List<String> variables, Map<String, Value> values) {
    public Attempt {
      variables = List.copyOf(variables);
      values = Map.copyOf(values);
    }
  }

  /** Good lets the request leave. Anything else aborts the method with that status. */
  Status permit(Attempt attempt);

  /**
   * Called after {@link #permit}. The request leaves once this gives Good; the future must not
   * fail.
   */
  default CompletableFuture<Status> prepare(Attempt attempt) {
    return completedFuture(Status.GOOD);
  }

  /** Called once for each permitted attempt, with how it ended. */
  default void ended(Attempt attempt, Status status) {}
}
