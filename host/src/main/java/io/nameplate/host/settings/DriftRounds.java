package io.nameplate.host.settings;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks all devices for drift, a few at a time. */
public final class DriftRounds {
  private static final Logger log = LoggerFactory.getLogger(DriftRounds.class);

  /** Devices that are read at one time. */
  private static final int AT_ONCE = 8;

  private final Supplier<List<DriftCheck>> devices;
  private final ExecutorService background;
  private final AtomicInteger running = new AtomicInteger();

  public DriftRounds(Supplier<List<DriftCheck>> devices, ExecutorService background) {
    this.devices = devices;
    this.background = background;
  }

  /** Starts a round, unless the last is still running. */
  public void start() {
    if (running.compareAndSet(0, AT_ONCE)) {
      Queue<DriftCheck> waiting = new ConcurrentLinkedQueue<>(devices.get());
      for (int i = 0; i < AT_ONCE; i++) {
        next(waiting);
      }
    }
  }

  private void next(Queue<DriftCheck> waiting) {
    DriftCheck device = waiting.poll();
    if (device == null) {
      running.decrementAndGet();
    } else {
      completedFuture(device)
          .thenCompose(each -> each.check().thenApply(done -> each))
          .whenCompleteAsync(
              (done, bug) -> {
                if (bug != null) {
                  log.error("a drift check failed", bug);
                }
                next(waiting);
              },
              background);
    }
  }
}
