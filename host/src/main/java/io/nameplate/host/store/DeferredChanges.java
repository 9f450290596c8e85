package io.nameplate.host.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.HostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes for which nobody waits. Together they take one place in the store's queue, so that a
 * plant-wide outage cannot keep a write from its audit entry. While the disk is full they wait, so
 * that no alarm or notice is lost.
 */
public final class DeferredChanges {
  private static final Logger log = LoggerFactory.getLogger(DeferredChanges.class);
  private static final int MAX_WAITING = 100_000;
  private static final int AT_ONCE = 1000;

  private final Store store;
  private final BlockingQueue<Sql.Work<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private CompletableFuture<?> storing = completedFuture(null);

  /** What the disk did not take. It goes first at the next attempt. */
  private volatile List<Sql.Work<?>> refused = List.of();

  private boolean retryPlanned;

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
    attempt();
    return waiting.isEmpty()
        ? storing.copy()
        : storing.thenComposeAsync(
            done -> refused.isEmpty() ? stored().thenApply(all -> 0) : completedFuture(0));
  }

  private synchronized void storeMore() {
    if (refused.isEmpty()) {
      attempt();
    } else if (!retryPlanned) {
      retryPlanned = true;
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS).execute(this::retry);
    }
  }

  private synchronized void retry() {
    retryPlanned = false;
    attempt();
  }

  private synchronized void attempt() {
    if (!storing.isDone()) {
      return;
    }
    List<Sql.Work<?>> batch = new ArrayList<>(refused);
    waiting.drainTo(batch, AT_ONCE - batch.size());
    if (batch.isEmpty()) {
      return;
    }
    storing =
        store
            .change(
                sql -> {
                  for (Sql.Work<?> change : batch) {
                    change.on(sql);
                  }
                  return 0;
                })
            .handle((done, failure) -> refused = toRepeat(batch, failure));
    storing.whenCompleteAsync((done, bug) -> storeMore());
  }

  private List<Sql.Work<?>> toRepeat(List<Sql.Work<?>> batch, @Nullable Throwable failure) {
    if (failure == null) {
      return List.of();
    }
    String cause = HostException.statusOf(failure).detail();
    if (!StoreException.mayPass(failure)) {
      log.error("{} changes of health or attention were not stored: {}", batch.size(), cause);
      return List.of();
    }
    if (refused.isEmpty()) {
      log.error("Changes of health or attention wait in memory: {}", cause);
    }
    return batch;
  }
}
