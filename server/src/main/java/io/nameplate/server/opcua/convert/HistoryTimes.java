package io.nameplate.server.opcua.convert;

import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.jspecify.annotations.Nullable;

/** OPC UA counts in steps of 100 ns since 1601, and the history in milliseconds since 1970. */
public final class HistoryTimes {
  public static final long TICKS = 10_000;

  private static final long EPOCH = 11_644_473_600_000L;

  private HistoryTimes() {}

  public static boolean isGiven(@Nullable DateTime time) {
    return time != null && time.utcTime() > 0;
  }

  /** The first millisecond that a read in this direction meets, starting at a time. */
  public static long millis(DateTime time, boolean forward) {
    long ticks = Math.max(0, time.utcTime());
    return ticks / TICKS - EPOCH + (forward && ticks % TICKS != 0 ? 1 : 0);
  }

  public static DateTime of(long millis) {
    return new DateTime((millis + EPOCH) * TICKS);
  }
}
