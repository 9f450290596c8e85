package io.nameplate.host.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.HostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes for which nobody waits. Together they take one place in the store's queue, so that a
 * plant-wide outage cannot keep a write from its audit entry.
 */
public final class DeferredChanges {
  private static final Logger log = LoggerFactory.getLogger(DeferredChanges.class);
  private static final int MAX_WAITING = 100_000;
  private static final int AT_ONCE = 1000;

  private final Store store;
  private final BlockingQueue<Sql.Work<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private CompletableFuture<?> storing = completedFuture(null);

  public DeferredChanges(Store store) {
    this.store = store;
  }

  /** They are made in the order given. */
  public void add(Sql.Work<?> change) {
    if (waiting.offer(change)) {
      storeMore();
    } else {
      log.error("a change was not stored, since {} are waiting", MAX_WAITING);
    }
  }

  /** Completes when those added so far have been stored, or have failed. */
  public synchronized CompletableFuture<?> stored() {
    storeMore();
    return waiting.isEmpty() ? storing.copy() : storing.thenComposeAsync(done -> stored());
  }

  private synchronized void storeMore() {
    List<Sql.Work<?>> batch = new ArrayList<>();
    if (storing.isDone() && waiting.drainTo(batch, AT_ONCE) > 0) {
      storing =
          store
              .change(
                  sql -> {
                    for (Sql.Work<?> change : batch) {
                      change.on(sql);
                    }
                    return 0;
                  })
              .exceptionally(
                  failure -> {
                    log.error(
                        "{} changes of health or attention were not stored: {}",
                        batch.size(),
                        HostException.statusOf(failure).detail());
                    return 0;
                  });
      storing.whenCompleteAsync((done, bug) -> storeMore());
    }
  }
}
