package io.nameplate.edd.method;

import java.time.Duration;
import java.time.Instant;

/** What one run of a method may use. Passing a limit aborts it. */
final class MethodLimits {
  static final int MAX_DEPTH = 64;

  /** In array elements and characters. */
  static final int MAX_MEMORY = 1_000_000;

  static final Duration MAX_ANSWER_TIME = Duration.ofMinutes(15);
  private static final Duration MAX_BUSY_TIME = Duration.ofSeconds(5);

  /** A delay or a question starts the count of steps, requests and busy time again. */
  private static final Duration PAUSE = Duration.ofMillis(100);

  private static final int MAX_REQUESTS = 1000;

  private final int maxSteps;
  private final Duration maxPaused;
  private final DeviceAccess device;
  private Duration paused = Duration.ZERO;
  private Instant since;
  private long steps;
  private long working;
  private int requests;

  /** An action holds up a read or a write, so it gets less. */
  MethodLimits(DeviceAccess device, boolean isAction) {
    this.device = device;
    this.maxSteps = isAction ? 100_000 : 2_000_000;
    this.maxPaused = isAction ? Duration.ofSeconds(5) : Duration.ofHours(1);
    this.since = device.now();
  }

  void step(int cost) {
    steps += cost;
    if (steps > maxSteps) {
      throw AbortException.failure("stopped after " + maxSteps + " steps");
    }
  }

  /** Steps differ in cost, so the time that they take is limited too. */
  void worked(long nanos) {
    working += nanos;
    if (working > MAX_BUSY_TIME.toNanos()) {
      throw tooBusy();
    }
  }

  private static AbortException tooBusy() {
    return AbortException.failure(
        "stopped after " + MAX_BUSY_TIME.toSeconds() + " s without a pause");
  }

  void request() {
    if (++requests > MAX_REQUESTS) {
      throw AbortException.failure("stopped after " + MAX_REQUESTS + " requests and messages");
    }
  }

  /** Checked only where code repeats, so that a slow device does not cut a plain sequence short. */
  void repeat() {
    if (Duration.between(since, device.now()).compareTo(MAX_BUSY_TIME) > 0) {
      throw tooBusy();
    }
  }

  void willPause(Duration delay) {
    paused = paused.plus(delay);
    if (paused.compareTo(maxPaused) > 0) {
      throw AbortException.failure("delays are limited to " + maxPaused.toSeconds() + " s in all");
    }
  }

  void hasPaused(Duration delay) {
    if (delay.compareTo(PAUSE) >= 0) {
      since = device.now();
      steps = 0;
      working = 0;
      requests = 0;
    } else {
      since = since.plus(delay);
    }
  }

  /** An answer counts as a second, which bounds a loop whose questions a program answers. */
  void answered() {
    willPause(Duration.ofSeconds(1));
    hasPaused(PAUSE);
  }
}
