package io.nameplate.host.live;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.schedule.Timer;
import io.nameplate.transport.channel.CyclicSettings;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the changes to whatever is at one address and route. It belongs to no name, description or
 * connection, so a write under any of them ends the values that all the others have cached.
 */
public final class ChangeCounter {
  private final Timer timer;

  /** Rises at the start and end of each change. */
  private volatile long epoch;

  private volatile @Nullable Long settled;
  private int running;

  public ChangeCounter(Timer timer) {
    this.timer = timer;
    settled = timer.nanos() - CyclicSettings.MAX_RPI.multipliedBy(2).toNanos();
  }

  long epoch() {
    return epoch;
  }

  /** When the latest change ended, by the timer; null while one is under way. */
  @Nullable Long settled() {
    return settled;
  }

  <T> CompletableFuture<T> during(Supplier<CompletableFuture<T>> change) {
    mark(1);
    return completedFuture(change)
        .thenCompose(Supplier::get)
        .whenComplete((result, failure) -> mark(-1))
        .copy();
  }

  private synchronized void mark(int change) {
    running += change;
    settled = running == 0 ? timer.nanos() : null;
    epoch = epoch + 1;
  }
}
