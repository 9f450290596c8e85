package io.nameplate.host.schedule;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Monotonic time and delayed work, which tests advance by hand. */
public interface Timer {
  long nanos();

  Future<?> schedule(Runnable task, long delayNanos);

  static Timer on(ScheduledExecutorService scheduler) {
    return new Timer() {
      @Override
      public long nanos() {
        return System.nanoTime();
      }

      @Override
      public Future<?> schedule(Runnable task, long delayNanos) {
        return scheduler.schedule(task, delayNanos, TimeUnit.NANOSECONDS);
      }
    };
  }
}
