package io.nameplate.host.live;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ReadPlan;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.host.Watch;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The watchers of a device with cyclic inputs. One whose value is in the packets hears of each
 * change as it arrives; all others, and all while no packets come, are the poller's.
 *
 * <p>The poller's monitor guards this too, since a sink that is called under it may close its
 * watch.
 */
final class CyclicWatchers {
  private static final Logger log = LoggerFactory.getLogger(CyclicWatchers.class);

  private final Poller poller;
  private final Set<Watcher> watchers = new LinkedHashSet<>();
  private @Nullable Parameters parameters;
  private @Nullable InputPacket latest;
  private @Nullable Round round;

  /** The watchers that the packets serve, and the plan that has their names in the same order. */
  private record Round(List<Watcher> watchers, ReadPlan plan) {}

  private final class Watcher implements Watch {
    final String name;
    final long interval;
    final Sink sink;
    @Nullable Watch polled;
    @Nullable Variable variable;
    @Nullable Reading last;
    long due;
    boolean closed;

    Watcher(String name, long interval, Sink sink) {
      this.name = name;
      this.interval = interval;
      this.sink = sink;
    }

    /** Moves to whichever of the two has its value now. */
    void place() {
      InputPacket inputs = latest;
      boolean fed = inputs != null && inputs.reader().gives(name);
      if (fed && polled != null) {
        polled.close();
        polled = null;
      } else if (!fed && polled == null && !closed) {
        polled =
            poller.watch(
                name,
                interval,
                (as, reading) -> {
                  if (!closed) {
                    sink.accept(as, reading);
                  }
                });
        if (closed) {
          polled.close(); // by its first sample
        }
      }
      variable = fed ? requireNonNull(parameters).find(name) : null;
      last = null;
    }

    /** An unchanged value is given once an interval, as polling would give it. */
    void offer(Reading reading, long now) {
      Reading before = last;
      if (!closed
          && (before == null
              || now - due >= 0
              || !Objects.equals(before.value(), reading.value())
              || !before.status().equals(reading.status()))) {
        last = reading;
        due = now + interval;
        try {
          sink.accept(variable, reading);
        } catch (RuntimeException bug) {
          log.error("a watcher of {} failed", name, bug);
        }
      }
    }

    @Override
    public void close() {
      synchronized (poller) {
        closed = true;
        watchers.remove(this);
        round = null;
        if (polled != null) {
          polled.close();
        }
      }
    }
  }

  CyclicWatchers(Poller poller) {
    this.poller = poller;
  }

  Watch watch(String name, long interval, Watch.Sink sink) {
    synchronized (poller) {
      Watcher watcher = new Watcher(name, interval, sink);
      watchers.add(watcher);
      round = null;
      watcher.place();
      InputPacket inputs = latest;
      if (inputs != null && watcher.polled == null) {
        watcher.offer(inputs.read(name), inputs.received());
      }
      return watcher;
    }
  }

  /** Takes a packet. */
  void feed(Parameters described, InputPacket inputs) {
    InputPacket before = latest;
    latest = inputs;
    if (before == null) {
      parameters = described;
      round = null;
      List.copyOf(watchers).forEach(Watcher::place);
    }
    Round fed = round;
    if (fed == null) {
      List<Watcher> served = watchers.stream().filter(watcher -> watcher.polled == null).toList();
      fed =
          new Round(
              served, inputs.reader().plan(served.stream().map(watcher -> watcher.name).toList()));
      round = fed;
    }
    boolean same =
        before != null && before.run() == inputs.run() && before.data().equals(inputs.data());
    long now = inputs.received();
    if (fed.watchers.stream().anyMatch(watcher -> !same || now - watcher.due >= 0)) {
      List<Reading> readings = inputs.read(fed.plan);
      for (int i = 0; i < readings.size(); i++) {
        fed.watchers.get(i).offer(readings.get(i), now);
      }
      poller.endRound();
    }
  }

  /**
   * Hands all watchers back to the poller. Those that were fed are given {@code outage} first, if
   * there is one.
   */
  void backToPolling(@Nullable Reading outage) {
    latest = null;
    round = null;
    for (Watcher watcher : List.copyOf(watchers)) {
      if (outage != null && watcher.polled == null) {
        watcher.last = null;
        watcher.offer(outage, 0);
      }
      watcher.place();
    }
    poller.endRound();
  }
}
