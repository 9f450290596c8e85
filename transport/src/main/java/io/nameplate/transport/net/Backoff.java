package io.nameplate.transport.net;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * The waits between attempts: doubling up to 10 s, each cut at random so that a plant's devices are
 * not all tried at once.
 */
public final class Backoff {
  private static final long FIRST_MILLIS = 250;
  private static final long LAST_MILLIS = 10_000;

  /**
   * A device that fails sooner than this after it came back is not tried any more eagerly for it.
   */
  private static final long STABLE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private long millis = FIRST_MILLIS;
  private boolean working;
  private long workingSince;

  public void worked(long now) {
    if (!working) {
      working = true;
      workingSince = now;
    }
  }

  public long nextMillis(long now) {
    long most = working && now - workingSince >= STABLE_NANOS ? FIRST_MILLIS : millis;
    working = false;
    millis = Math.min(LAST_MILLIS, 2 * most);
    return ThreadLocalRandom.current().nextLong(most / 2, most + 1);
  }
}
