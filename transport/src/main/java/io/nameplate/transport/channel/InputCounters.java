package io.nameplate.transport.channel;

import java.util.concurrent.atomic.AtomicLong;

/** Counts a device's cyclic packets, over any number of connections. Safe for any thread. */
public final class InputCounters {
  private final AtomicLong packets = new AtomicLong();
  private final AtomicLong lost = new AtomicLong();
  private final AtomicLong rejected = new AtomicLong();

  /** The packets that were taken. */
  public long packets() {
    return packets.get();
  }

  /** The gaps in their numbers. */
  public long lost() {
    return lost.get();
  }

  /** Those from another source, of another size, repeated or late. */
  public long rejected() {
    return rejected.get();
  }

  public void took(int missedBefore) {
    packets.incrementAndGet();
    lost.addAndGet(missedBefore);
  }

  public void reject() {
    rejected.incrementAndGet();
  }
}
