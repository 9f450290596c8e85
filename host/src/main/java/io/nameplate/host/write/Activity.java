package io.nameplate.host.write;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A transfer or a method, which has a device to itself while it runs.
 *
 * @param needsUser whether it is stopped when its actor's session ends
 * @param stop ends it within {@link #GRACE}, whatever it is doing
 * @param done completes when the device is free again
 */
public record Activity(
    String what,
    Actor actor,
    boolean needsUser,
    Runnable stop,
    Supplier<State> state,
    CompletableFuture<Boolean> done) {
  /** How long abort methods may run once their method has been stopped. */
  public static final Duration GRACE = Duration.ofSeconds(10);

  public enum State {
    RUNNING,
    /** It sends nothing more. */
    STOPPED,
    /** Its abort methods put the device back in order. */
    CLEANING_UP
  }

  public Activity(
      String what, Actor actor, boolean needsUser, Runnable stop, Supplier<State> state) {
    this(what, actor, needsUser, stop, state, new CompletableFuture<>());
  }

  void cancel() {
    stop.run();
  }

  boolean isOf(String session) {
    return actor.session().equals(session);
  }

  Status busy() {
    return Status.of(Status.Code.BUSY, what + " of " + actor.user() + " is running");
  }
}
