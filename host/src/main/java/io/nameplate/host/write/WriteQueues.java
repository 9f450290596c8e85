package io.nameplate.host.write;

import io.nameplate.edd.value.Status;
import io.nameplate.host.schedule.SerialQueue;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** For each location, the writes that wait and the transfer or method that runs. */
public final class WriteQueues {
  private final Map<String, SerialQueue> queues = new ConcurrentHashMap<>();
  private final Map<String, Activity> activities = new ConcurrentHashMap<>();
  private volatile boolean stopping;

  SerialQueue at(String location) {
    return queues.computeIfAbsent(location, key -> new SerialQueue());
  }

  public Optional<Activity> activityAt(String location) {
    return Optional.ofNullable(activities.get(location));
  }

  Collection<Activity> activities() {
    return activities.values();
  }

  /** Good if the device was free. */
  Status begin(String location, Activity wanted) {
    Activity running = activities.putIfAbsent(location, wanted);
    return running == null ? Status.GOOD : running.busy();
  }

  void end(String location, Activity ended) {
    // What waits for its end is queued for the database before the next one can begin.
    ended.done().complete(true);
    activities.remove(location, ended);
  }

  public boolean isStopping() {
    return stopping;
  }

  /**
   * Lets nothing more begin, and stops all transfers and methods. A write that has begun may end.
   */
  public void stop() {
    stopping = true;
    activities.values().forEach(Activity::cancel);
  }

  /** Waits until nothing runs, or for that long. */
  public void awaitIdle(Duration most) {
    CompletableFuture.allOf(
            queues.values().stream().map(SerialQueue::idle).toArray(CompletableFuture<?>[]::new))
        .completeOnTimeout(null, most.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
