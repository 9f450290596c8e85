package io.nameplate.transport.iolink.link;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which port's request a master gets next. Its session carries one at a time, so a port
 * that has held it up is polled less while others want it. Used on one thread.
 */
final class PortQueue {
  static final int LIMIT = 2_000;

  private static final long SLOW = TimeUnit.MILLISECONDS.toNanos(250);

  /** How long users can keep a poll waiting. */
  private static final long POLL_DELAY = TimeUnit.SECONDS.toNanos(1);

  /** A slow port's polls get a quarter of the session. */
  private static final int REST_FACTOR = 3;

  private static final long LONGEST_REST = TimeUnit.SECONDS.toNanos(30);

  /** Why a request is sent. */
  enum Urgency {
    /** It follows the check of its sensor with nothing in between. */
    WRITE,
    USER,
    /** It completes a poll that has begun, so it does not wait for its port's rest. */
    FOLLOW_UP,
    POLL
  }

  private static final class Port {
    long took;
    long restsUntil;
    long askedAt;

    Port(long now) {
      restsUntil = now;
    }
  }

  private record Job(Port port, Urgency urgency, long due, Consumer<Runnable> work) {}

  private final LongSupplier nanos;
  private final ObjLongConsumer<Runnable> timer;
  private final Map<Integer, Port> ports = new HashMap<>();
  private final List<Job> waiting = new ArrayList<>();
  private @Nullable Job running;
  private long runningSince;
  private boolean isHandingOver;
  private @Nullable Long alarm;

  PortQueue(LongSupplier nanos, ObjLongConsumer<Runnable> timer) {
    this.nanos = nanos;
    this.timer = timer;
  }

  /**
   * False if there is no room. The work is given what ends its turn, to be called once and after it
   * has handed on its result.
   */
  boolean add(int number, Urgency urgency, Consumer<Runnable> work) {
    if (waiting.size() >= LIMIT) {
      return false;
    }
    long now = nanos.getAsLong();
    Port port = ports.computeIfAbsent(number, key -> new Port(now));
    port.askedAt = now;
    long took = running != null && running.port == port ? now - runningSince : port.took;
    long delay = (urgency == Urgency.USER ? 0 : POLL_DELAY) + (took > SLOW ? POLL_DELAY + took : 0);
    Job job = new Job(port, urgency, now + delay, work);
    int at = waiting.size();
    while (at > 0 && goesBefore(job, waiting.get(at - 1))) {
      at--;
    }
    waiting.add(at, job);
    proceed();
    return true;
  }

  boolean isResting(int number) {
    Port port = ports.get(number);
    return port != null && port.restsUntil - nanos.getAsLong() > 0;
  }

  private static boolean goesBefore(Job job, Job other) {
    return other.urgency != Urgency.WRITE
        && (job.urgency == Urgency.WRITE || job.due - other.due < 0);
  }

  private void proceed() {
    // A loop and not recursion, since a job may end at once.
    if (isHandingOver) {
      return;
    }
    isHandingOver = true;
    try {
      for (Job job = next(); job != null; job = next()) {
        Port port = job.port;
        running = job;
        runningSince = nanos.getAsLong();
        job.work.accept(() -> ended(port));
      }
    } finally {
      isHandingOver = false;
    }
  }

  private @Nullable Job next() {
    long now = nanos.getAsLong();
    for (int i = 0; running == null && i < waiting.size(); i++) {
      Job job = waiting.get(i);
      long rest = job.urgency == Urgency.POLL ? job.port.restsUntil - now : 0;
      if (rest <= 0) {
        return waiting.remove(i);
      }
      if (alarm == null || now + rest - alarm < 0) {
        alarm = now + rest;
        timer.accept(
            () -> {
              alarm = null;
              proceed();
            },
            rest);
      }
    }
    return null;
  }

  private void ended(Port port) {
    long now = nanos.getAsLong();
    port.took = now - runningSince;
    if (port.took > SLOW
        && ports.values().stream()
            .anyMatch(other -> other != port && runningSince - other.askedAt < POLL_DELAY)) {
      port.restsUntil =
          now
              + Math.min(
                  LONGEST_REST, Math.max(0, port.restsUntil - now) + REST_FACTOR * port.took);
    }
    running = null;
    proceed();
  }
}
