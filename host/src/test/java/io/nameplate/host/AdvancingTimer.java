package io.nameplate.host;

import io.nameplate.host.schedule.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/** The plant's own timer, which a test can move forward. */
final class AdvancingTimer implements Timer {
  private final Map<Runnable, Long> due = new ConcurrentHashMap<>();
  private final AtomicLong ahead = new AtomicLong();
  private Timer real;

  Timer over(Timer timer) {
    real = timer;
    return this;
  }

  @Override
  public long nanos() {
    return real.nanos() + ahead.get();
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    FutureTask<Boolean> once = new FutureTask<>(task, true);
    due.put(once, nanos() + delayNanos);
    real.schedule(() -> run(once), delayNanos);
    return once;
  }

  /** Runs what becomes due, on this thread. */
  void advance(Duration time) {
    ahead.addAndGet(time.toNanos());
    Map.copyOf(due)
        .forEach(
            (task, at) -> {
              if (at - nanos() <= 0) {
                run(task);
              }
            });
  }

  private void run(Runnable task) {
    due.remove(task);
    task.run();
  }
}
