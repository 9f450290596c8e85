package io.nameplate.host.live;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ReadPlan;
import io.nameplate.edd.value.Reading;
import io.nameplate.host.schedule.Timer;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A recognised device for the length of one connection, with the values lately read from it. They
 * end with the connection, so none can outlive the device that gave it.
 */
public final class LiveValues {
  private final Parameters parameters;
  private final CommandExecutor executor;
  private final DeviceChannel channel;
  private final Timer timer;
  private final Map<String, Cached> cache = new ConcurrentHashMap<>();

  private final ChangeCounter changes;

  private volatile @Nullable InputPacket inputs;

  /** The age counts from the request, so it is never understated. */
  private record Cached(Reading reading, long asked, long epoch) {}

  LiveValues(
      Parameters parameters,
      CommandExecutor executor,
      DeviceChannel channel,
      Timer timer,
      ChangeCounter changes) {
    this.channel = channel;
    this.parameters = parameters;
    this.executor = executor;
    this.timer = timer;
    this.changes = changes;
  }

  Parameters parameters() {
    return parameters;
  }

  public DeviceChannel channel() {
    return channel;
  }

  public CommandExecutor executor() {
    return executor;
  }

  public @Nullable Reading cached(String name, long maxAgeNanos) {
    return cached(name, maxAgeNanos, timer.nanos());
  }

  public CompletableFuture<List<Reading>> read(List<String> names, long maxAgeNanos) {
    if (maxAgeNanos <= 0) {
      return fetch(executor.plan(names), DeviceChannel.Priority.USER, false);
    }
    long now = timer.nanos();
    Reading[] readings = new Reading[names.size()];
    List<String> missing = new ArrayList<>();
    for (int i = 0; i < readings.length; i++) {
      Reading known = cached(names.get(i), maxAgeNanos, now);
      if (known == null) {
        missing.add(names.get(i));
      } else {
        readings[i] = known;
      }
    }
    if (missing.isEmpty()) {
      return completedFuture(Arrays.asList(readings));
    }
    return fetch(executor.plan(missing), DeviceChannel.Priority.USER, true)
        .thenApply(
            fetched -> {
              Iterator<Reading> next = fetched.iterator();
              Arrays.setAll(readings, i -> readings[i] == null ? next.next() : readings[i]);
              return Arrays.asList(readings);
            });
  }

  /** Reads from the device. Unless told to {@code keep}, it only renews what is cached already. */
  CompletableFuture<List<Reading>> fetch(
      ReadPlan plan, DeviceChannel.Priority priority, boolean keep) {
    long asked = timer.nanos();
    long started = changes.epoch();
    return executor
        .read(plan, priority)
        .thenApply(
            readings -> {
              remember(plan.names(), readings, asked, started, keep);
              return readings;
            });
  }

  /** Runs something that may change the device. Any value may follow, so all are forgotten. */
  public <T> CompletableFuture<T> changing(Supplier<CompletableFuture<T>> change) {
    return changes.during(change);
  }

  /**
   * Takes a cyclic packet, or null when no more come. Values read before the last one go with it.
   */
  void feed(@Nullable InputPacket packet) {
    InputPacket before = inputs;
    inputs = packet;
    if (packet == null && before != null) {
      cache.keySet().removeIf(before.reader()::gives);
    }
  }

  public void forgetOlderThan(long nanos) {
    long now = timer.nanos();
    cache.values().removeIf(entry -> now - entry.asked() > nanos);
  }

  private @Nullable Reading cached(String name, long maxAgeNanos, long now) {
    InputPacket packet = inputs;
    Long written = changes.settled();
    // A packet that came just after a write may have been made before it.
    if (packet != null
        && written != null
        && packet.received() - written > packet.interval()
        && now - packet.received() <= maxAgeNanos
        && packet.reader().gives(name)) {
      return packet.read(name);
    }
    Cached entry = cache.get(name);
    return entry != null && entry.epoch() == changes.epoch() && now - entry.asked() <= maxAgeNanos
        ? entry.reading()
        : null;
  }

  private synchronized void remember(
      List<String> names, List<Reading> readings, long asked, long started, boolean keep) {
    // A read that overlaps a write is not kept.
    if (changes.settled() == null || started != changes.epoch() || (!keep && cache.isEmpty())) {
      return;
    }
    for (int i = 0; i < names.size(); i++) {
      Reading reading = readings.get(i);
      if (reading.status().isBad()) {
        cache.remove(names.get(i));
      } else if (keep) {
        cache.put(names.get(i), new Cached(reading, asked, started));
      } else {
        cache.replace(names.get(i), new Cached(reading, asked, started));
      }
    }
  }
}
