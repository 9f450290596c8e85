package io.nameplate.host.schedule;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs asynchronous jobs one after another, with a bound on those that wait. */
public final class SerialQueue {
  static final int MAX_WAITING = 256;

  private CompletableFuture<?> last = completedFuture(null);
  private int waiting;

  public <T> CompletableFuture<T> take(Supplier<CompletableFuture<T>> job, Supplier<T> whenFull) {
    CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
    CompletableFuture<?> before;
    synchronized (this) {
      if (waiting > MAX_WAITING) {
        return completedFuture(whenFull.get());
      }
      waiting++;
      before = last;
      last = done;
    }
    // The copy keeps a caller who cancels from ending the turn early.
    return before
        .thenCompose(ended -> job.get())
        .whenComplete(
            (result, failure) -> {
              synchronized (this) {
                waiting--;
              }
              done.complete(null);
            })
        .copy();
  }

  /** Completes when the jobs that have been taken so far have ended. */
  public synchronized CompletableFuture<?> idle() {
    return last.copy();
  }
}
