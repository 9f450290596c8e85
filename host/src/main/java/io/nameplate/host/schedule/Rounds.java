package io.nameplate.host.schedule;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does a job for each of many devices, a few at a time. */
public final class Rounds<T> {
  private static final Logger log = LoggerFactory.getLogger(Rounds.class);

  /** Devices that are read at one time. */
  private static final int AT_ONCE = 8;

  private final Function<T, CompletableFuture<?>> job;
  private final Executor background;
  private final AtomicInteger running = new AtomicInteger();

  public Rounds(Function<T, CompletableFuture<?>> job, Executor background) {
    this.job = job;
    this.background = background;
  }

  /** Starts a round, or gives false if the last is still running. */
  public boolean start(Collection<T> devices) {
    if (!running.compareAndSet(0, AT_ONCE)) {
      return false;
    }
    Queue<T> waiting = new ConcurrentLinkedQueue<>(devices);
    for (int i = 0; i < AT_ONCE; i++) {
      next(waiting);
    }
    return true;
  }

  private void next(Queue<T> waiting) {
    T device = waiting.poll();
    if (device == null) {
      running.decrementAndGet();
    } else {
      completedFuture(device)
          .thenCompose(each -> job.apply(each).thenApply(done -> each))
          .whenCompleteAsync(
              (done, bug) -> {
                if (bug != null) {
                  log.error("the job of a round failed", bug);
                }
                next(waiting);
              },
              background);
    }
  }
}
