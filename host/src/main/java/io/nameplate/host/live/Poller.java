package io.nameplate.host.live;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.ReadPlan;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Watch;
import io.nameplate.host.schedule.Timer;
import io.nameplate.transport.channel.DeviceChannel;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Samples one device for all its watchers, each variable at the fastest rate asked for. One poll is
 * in flight at a time and takes all that is due, so a slow device starves no variable.
 */
public final class Poller {
  private static final Logger log = LoggerFactory.getLogger(Poller.class);

  /** Watches come in bursts; this lets a burst share its first poll. */
  private static final long GATHER = TimeUnit.MILLISECONDS.toNanos(10);

  /** Devices are polled in groups this far apart: waking a thread costs more than a poll does. */
  private static final long SLOT = TimeUnit.MILLISECONDS.toNanos(50);

  private static final int MAX_PLANS = 16;

  private final Timer timer;
  private final InstantSource clock;

  /** All rates count from here, so that they coincide in a device and spread across devices. */
  private final long origin;

  private final Map<String, Item> items = new HashMap<>();
  private final Map<Long, Rate> rates = new TreeMap<>();
  private final Set<Item> unsampled = new LinkedHashSet<>();
  private final Map<List<Rate>, Round> plans = new HashMap<>();
  private final List<Runnable> afterRounds = new CopyOnWriteArrayList<>();
  private @Nullable LiveValues liveValues;
  private Status outage;
  private @Nullable Future<?> wake;
  private long wakeAt;
  private boolean polling;
  private double load;

  private static final class Item {
    final String name;
    List<Watcher> watchers = List.of();
    long interval;

    Item(String name) {
      this.name = name;
    }
  }

  private static final class Rate {
    final Set<Item> items = new LinkedHashSet<>();
    final long interval;
    long due;

    Rate(long interval) {
      this.interval = interval;
    }
  }

  private record Round(List<Item> items, List<@Nullable Variable> variables, ReadPlan plan) {}

  private final class Watcher implements Watch {
    final Item item;
    final long interval;
    final Sink sink;
    long due;
    Status.@Nullable Code last;

    Watcher(Item item, long interval, Sink sink) {
      this.item = item;
      this.interval = interval;
      this.sink = sink;
    }

    /** A slower watcher passes over samples, though never over a change of status. */
    void offer(@Nullable Variable variable, Reading reading, long now) {
      if (interval == item.interval
          || now - due >= -item.interval / 2
          || reading.status().code() != last) {
        due = now + interval;
        last = reading.status().code();
        try {
          sink.accept(variable, reading);
        } catch (RuntimeException bug) {
          log.error("a watcher of {} failed", item.name, bug);
        }
      }
    }

    @Override
    public void close() {
      remove(this);
    }
  }

  public Poller(Timer timer, InstantSource clock, long phase, Status outage) {
    this.timer = timer;
    this.clock = clock;
    this.origin = Math.floorDiv(timer.nanos() - phase, SLOT) * SLOT;
    this.outage = outage;
  }

  public synchronized Watch watch(String name, long interval, Watch.Sink sink) {
    Item item = items.computeIfAbsent(name, Item::new);
    Watcher watcher = new Watcher(item, interval, sink);
    assign(item, Stream.concat(item.watchers.stream(), Stream.of(watcher)).toList());
    LiveValues device = liveValues;
    Reading known =
        device == null ? Reading.bad(outage, clock.instant()) : device.cached(name, item.interval);
    if (known != null) {
      watcher.offer(device == null ? null : device.parameters().find(name), known, timer.nanos());
    } else {
      unsampled.add(item);
    }
    arm();
    return watcher;
  }

  /** Runs a task now and after each round of samples, under the lock that the sinks run under. */
  public synchronized Watch afterEachRound(Runnable task) {
    afterRounds.add(task);
    task.run();
    return () -> afterRounds.remove(task);
  }

  /** The caller holds this poller's monitor. */
  void endRound() {
    for (Runnable task : afterRounds) {
      try {
        task.run();
      } catch (RuntimeException bug) {
        log.error("a watcher failed after a poll", bug);
      }
    }
  }

  synchronized void start(LiveValues device) {
    liveValues = device;
    polling = false;
    plans.clear();
    unsampled.addAll(items.values());
    rates.values().forEach(rate -> rate.due = nextTick(rate.interval, timer.nanos()));
    arm();
  }

  synchronized void stop(Status why) {
    liveValues = null;
    outage = why;
    load = 0;
    plans.clear();
    Reading bad = Reading.bad(why, clock.instant());
    long now = timer.nanos();
    for (Item item : List.copyOf(items.values())) {
      item.watchers.forEach(watcher -> watcher.offer(null, bad, now));
    }
    endRound();
  }

  /** The time that a poll takes, as a share of its interval; above 1 the device cannot keep up. */
  public synchronized double load() {
    return rates.isEmpty() ? 0 : load;
  }

  private synchronized void remove(Watcher watcher) {
    Item item = watcher.item;
    if (item.watchers.contains(watcher)) {
      assign(item, item.watchers.stream().filter(each -> each != watcher).toList());
    }
  }

  private void assign(Item item, List<Watcher> watchers) {
    item.watchers = watchers;
    long fastest = watchers.stream().mapToLong(each -> each.interval).min().orElse(0);
    if (fastest == item.interval) {
      return;
    }
    plans.clear();
    Rate before = rates.get(item.interval);
    if (before != null && before.items.remove(item) && before.items.isEmpty()) {
      rates.remove(item.interval);
    }
    item.interval = fastest;
    if (watchers.isEmpty()) {
      items.remove(item.name);
      unsampled.remove(item);
      return;
    }
    Rate rate = rates.computeIfAbsent(fastest, Rate::new);
    if (rate.items.isEmpty()) {
      rate.due = nextTick(fastest, timer.nanos());
    }
    rate.items.add(item);
  }

  private long nextTick(long interval, long after) {
    return after + interval - Math.floorMod(after - origin, interval);
  }

  private void arm() {
    if (liveValues == null || polling || rates.isEmpty()) {
      return;
    }
    long now = timer.nanos();
    long delay = unsampled.isEmpty() ? Long.MAX_VALUE : GATHER;
    for (Rate rate : rates.values()) {
      delay = Math.min(delay, rate.due - now);
    }
    if (wake != null) {
      if (wakeAt - now <= delay) {
        return;
      }
      wake.cancel(false);
    }
    wakeAt = now + delay;
    wake = timer.schedule(this::poll, Math.max(0, delay));
  }

  private void poll() {
    LiveValues device;
    Round round;
    long started = timer.nanos();
    List<Rate> due = new ArrayList<>(rates.size());
    synchronized (this) {
      wake = null;
      device = liveValues;
      if (device == null || polling) {
        return;
      }
      for (Rate rate : rates.values()) {
        if (rate.due - started <= 0) {
          due.add(rate);
          rate.due = nextTick(rate.interval, started);
        }
      }
      if (due.isEmpty() && unsampled.isEmpty()) {
        arm();
        return;
      }
      round = roundOf(device, due);
      polling = true;
    }
    long interval = due.isEmpty() ? 0 : due.get(0).interval;
    completedFuture(round)
        .thenCompose(each -> device.fetch(each.plan(), DeviceChannel.Priority.POLL, true))
        .exceptionally(bug -> failed(round, bug))
        .thenAccept(readings -> deliver(device, round, readings, started, interval));
  }

  private Round roundOf(LiveValues device, List<Rate> due) {
    Round known = unsampled.isEmpty() ? plans.get(due) : null;
    if (known != null) {
      return known;
    }
    Set<Item> wanted = new LinkedHashSet<>(unsampled);
    due.forEach(rate -> wanted.addAll(rate.items));
    List<String> names = wanted.stream().map(item -> item.name).toList();
    List<@Nullable Variable> variables = new ArrayList<>(names.size());
    names.forEach(name -> variables.add(device.parameters().find(name)));
    Round round = new Round(List.copyOf(wanted), variables, device.executor().plan(names));
    if (unsampled.isEmpty() && plans.size() < MAX_PLANS) {
      plans.put(due, round);
    }
    unsampled.clear();
    return round;
  }

  /** Watchers must not be left looking at a Good value that nobody renews. */
  private List<Reading> failed(Round round, Throwable bug) {
    log.error("a poll failed", bug);
    Status status = Status.of(Status.Code.MALFORMED, "the value could not be computed");
    return Collections.nCopies(round.items().size(), Reading.bad(status, clock.instant()));
  }

  private synchronized void deliver(
      LiveValues device, Round round, List<Reading> readings, long started, long interval) {
    if (device != liveValues) {
      return;
    } // the watchers have heard of the outage, which is newer
    long now = timer.nanos();
    for (int i = 0; i < readings.size(); i++) {
      for (Watcher watcher : round.items().get(i).watchers) {
        watcher.offer(round.variables().get(i), readings.get(i), now);
      }
    }
    endRound();
    if (interval > 0) {
      load += ((double) (now - started) / interval - load) / 4;
    }
    polling = false;
    arm();
  }
}
