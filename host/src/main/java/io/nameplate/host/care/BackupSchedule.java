package io.nameplate.host.care;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * When a device's timed backup is due. Each has a moment of its own in the period, worked out from
 * its name, so that the plant's backups are spread and a restart moves none.
 */
public final class BackupSchedule {
  private static final Duration RETRY = Duration.ofMinutes(5);

  private final Duration every;
  private final Map<String, Attempt> attempts = new ConcurrentHashMap<>();

  private record Attempt(Instant time, boolean failed) {}

  public BackupSchedule(Duration every) {
    this.every = every;
  }

  /** {@code last} counts only until this run has made an attempt. */
  public boolean isDue(String device, @Nullable Instant last, Instant now) {
    Attempt attempt = attempts.get(device);
    if (attempt == null) {
      return last == null || !isInPeriod(device, last, now);
    }
    return !isInPeriod(device, attempt.time(), now)
        || (attempt.failed() && attempt.time().plus(RETRY).isBefore(now));
  }

  public boolean isOverdue(Instant last, Instant now) {
    return last.plus(every.multipliedBy(2)).isBefore(now);
  }

  public void attempted(String device, Instant time, boolean failed) {
    attempts.put(device, new Attempt(time, failed));
  }

  /** Makes the next backup due now. */
  public void hasten(String device) {
    attempted(device, Instant.EPOCH, true);
  }

  public void forget(String device) {
    attempts.remove(device);
  }

  /** Also false for a later period, which a clock that was set back gives. */
  private boolean isInPeriod(String device, Instant time, Instant now) {
    long period = Math.max(1, every.toMillis());
    long phase = new SplittableRandom(device.hashCode()).nextLong(period);
    return Math.floorDiv(time.toEpochMilli() - phase, period)
        == Math.floorDiv(now.toEpochMilli() - phase, period);
  }
}
