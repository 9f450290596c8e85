package io.nameplate.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/** Judges a subscription's updates by the times at which the devices gave them. */
final class SoakCounters implements Subscriber.Listener {
  private record Update(int item, int sampled, int arrival) {}

  /**
   * What arrived of the samples that were due in a window of time.
   *
   * @param delays from when each sample was due, an interval after the one before, to its arrival
   * @param lateness the part of that before the device was asked
   */
  record Window(long updates, long missed, Samples delays, Samples lateness) {}

  private final List<GatewayTag> tags;
  private final int interval;
  private final List<Update> updates = new ArrayList<>();
  private int wrong;

  SoakCounters(List<GatewayTag> tags, int interval) {
    this.tags = tags;
    this.interval = interval;
  }

  @Override
  public synchronized void received(int item, DataValue value, int arrival) {
    if (value.statusCode().isGood()) {
      ValueStamp stamp = ValueStamp.in(value, tags.get(item));
      if (stamp == null) {
        wrong++;
      } else {
        updates.add(new Update(item, stamp.millis(), arrival));
      }
    }
  }

  /**
   * Counts for the chosen devices. An item that gave nothing for more than one and a half intervals
   * has missed updates, and so has one that gave too few in all.
   */
  synchronized Window between(int start, int end, IntPredicate devices) {
    if (wrong > 0) {
      throw new IllegalStateException(wrong + " wrong values were Good");
    }
    int[] counts = new int[tags.size()];
    int[] gaps = new int[tags.size()];
    Update[] previous = new Update[tags.size()];
    Samples delays = new Samples();
    Samples lateness = new Samples();
    updates.sort(Comparator.comparingInt(update -> update.sampled - start));
    for (Update update : updates) {
      Update before = previous[update.item];
      previous[update.item] = update;
      if (update.sampled - start >= 0
          && update.sampled - end < 0
          && devices.test(tags.get(update.item).device())) {
        counts[update.item]++;
        if (before != null) {
          int late = update.sampled - before.sampled - interval;
          gaps[update.item] += Math.max(0, Math.round((float) late / interval));
          lateness.add(late);
          delays.add(update.arrival - before.sampled - interval);
        }
      }
    }
    // Jitter at the window's edge can move one sample out of it.
    int least = (end - start) / interval - 1;
    long missed =
        IntStream.range(0, counts.length)
            .filter(item -> devices.test(tags.get(item).device()))
            .mapToLong(item -> Math.max(gaps[item], least - counts[item]))
            .sum();
    return new Window(IntStream.of(counts).sum(), missed, delays, lateness);
  }
}
