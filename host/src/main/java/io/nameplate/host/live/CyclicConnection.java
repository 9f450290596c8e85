package io.nameplate.host.live;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.drivers.InputSource;
import io.nameplate.edd.exec.CyclicReader;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Watch;
import io.nameplate.packages.Match;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.channel.Link;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps up a device's cyclic input connection, and passes its packets to the cache and the
 * watchers. Without one, polling goes on.
 *
 * <p>It is guarded by the poller's monitor, as {@link CyclicWatchers} is.
 */
public final class CyclicConnection {
  private static final Logger log = LoggerFactory.getLogger(CyclicConnection.class);
  private static final long FIRST_RETRY = TimeUnit.SECONDS.toNanos(1);
  private static final long LAST_RETRY = TimeUnit.SECONDS.toNanos(30);

  private final LinkServices services;
  private final Poller poller;

  private final CyclicWatchers watchers;
  private final InputCounters counters = new InputCounters();
  private volatile CyclicStatus status = CyclicStatus.OFF;
  private @Nullable Run run;

  /** The attempts over one {@link LiveValues}. */
  private static final class Run {
    final DeviceSettings settings;
    final Link link;
    final LiveValues liveValues;
    List<InputSource> choices = List.of();
    final List<String> failures = new ArrayList<>();
    long pause = FIRST_RETRY;
    @Nullable Attempt attempt;

    Run(DeviceSettings settings, Link link, LiveValues liveValues) {
      this.settings = settings;
      this.link = link;
      this.liveValues = liveValues;
    }
  }

  /** One connection, from its request to its end. */
  private final class Attempt implements InputListener {
    final Run owner;
    final InputSource choice;
    final CyclicReader reader;
    @Nullable Runnable closer;
    Duration interval = Duration.ZERO;
    boolean fed;
    long since;

    Attempt(Run owner, InputSource choice) {
      this.owner = owner;
      this.choice = choice;
      reader = new CyclicReader(owner.liveValues.parameters(), choice.data());
    }

    @Override
    public void opened(Duration granted) {
      ifCurrent(() -> interval = granted);
    }

    @Override
    public void received(Bytes data, boolean running) {
      ifCurrent(
          () -> {
            InputPacket inputs =
                new InputPacket(
                    reader,
                    data,
                    running,
                    services.clock().instant(),
                    services.timer().nanos(),
                    interval.toNanos());
            CyclicStatus.State state =
                running ? CyclicStatus.State.RUNNING : CyclicStatus.State.IDLE;
            if (!fed) {
              fed = true;
              since = inputs.received();
              log.info(
                  "{}: cyclic inputs every {} ms by {}",
                  owner.settings.name(),
                  interval.toMillis(),
                  choice.label());
            }
            if (state != status.state()) {
              status =
                  new CyclicStatus(state, choice.label(), interval, status.lastError(), 0, 0, 0);
            }
            owner.liveValues.feed(inputs);
            watchers.feed(owner.liveValues.parameters(), inputs);
          });
    }

    @Override
    public void ended(String reason) {
      ifCurrent(() -> failed(this, reason));
    }

    void ifCurrent(Runnable step) {
      synchronized (poller) {
        if (owner == run && owner.attempt == this) {
          step.run();
        }
      }
    }
  }

  CyclicConnection(LinkServices services, Poller poller) {
    this.services = services;
    this.poller = poller;

    watchers = new CyclicWatchers(poller);
    rest(CyclicStatus.State.OPENING, "");
  }

  public Watch watch(String name, long interval, Watch.Sink sink) {
    return watchers.watch(name, interval, sink);
  }

  public CyclicStatus status() {
    CyclicStatus now = status;
    return new CyclicStatus(
        now.state(),
        now.connection(),
        now.interval(),
        now.lastError(),
        counters.packets(),
        counters.lost(),
        counters.rejected());
  }

  /** Follows the device's link, after the poller has. */
  void follow(DeviceSettings settings, @Nullable Link link, DeviceLink.Present present) {
    synchronized (poller) {
      Run before = run;
      LiveValues liveValues = present.liveValues();
      // A pin can make a description fit for a connection, and leaves the same one online.
      if (before != null
          && before.liveValues == liveValues
          && !before.choices.isEmpty()
          && distrust(present.binding()) == null) {
        return;
      }
      if (before != null) {
        Attempt attempt = before.attempt;
        if (attempt != null && attempt.closer != null) {
          attempt.closer.run();
        }
        before.liveValues.feed(null);
        watchers.backToPolling(null);
      }
      rest(CyclicStatus.State.OPENING, status.lastError());
      Run next = liveValues == null || link == null ? null : new Run(settings, link, liveValues);
      run = next;
      if (next != null && !services.background().isShutdown()) {
        // The description may be parsed for this, which is no work for a network thread.
        CompletableFuture.supplyAsync(() -> choices(next, present), services.background())
            .whenComplete((choices, failure) -> begin(next, choices, failure));
      }
    }
  }

  /** In another revision, the point that the file calls a heartbeat may be something else. */
  private static @Nullable String distrust(Binding binding) {
    Match.Kind kind = binding.match().kind();
    if (kind == Match.Kind.PINNED && binding.revisionChanged()) {
      return "the description was pinned for another major revision; Link/AcceptDevice allows its connections again";
    }
    return kind == Match.Kind.OLDER
        ? "the description is for an older revision; pin it to use its connections"
        : null;
  }

  private static List<InputSource> choices(Run owner, DeviceLink.Present present) {
    String doubt = distrust(present.binding());
    if (doubt != null) {
      throw new HostException(doubt);
    }
    return Drivers.of(owner.settings.endpoint().protocol())
        .inputsOf(present.connected(owner.settings), owner.link);
  }

  private void begin(Run next, @Nullable List<InputSource> choices, @Nullable Throwable failure) {
    synchronized (poller) {
      if (next == run && choices != null) {
        next.choices = choices;
        attempt(next);
      } else if (next == run && failure != null) {
        fallBack(
            next, String.valueOf(requireNonNullElse(failure.getCause(), failure).getMessage()));
      }
    }
  }

  private void attempt(Run owner) {
    Attempt attempt = new Attempt(owner, owner.choices.get(owner.failures.size()));
    owner.attempt = attempt;
    attempt
        .choice
        .size()
        .thenAccept(
            size ->
                attempt.ifCurrent(
                    () -> {
                      if (size.isPresent()) {
                        attempt.closer = attempt.choice.open(size.getAsInt(), counters, attempt);
                      } else {
                        failed(
                            attempt,
                            "neither the description nor the device gives the size of the inputs");
                      }
                    }));
  }

  private void failed(Attempt attempt, String reason) {
    Run owner = attempt.owner;
    owner.attempt = null;
    if (attempt.fed) {
      owner.failures.clear();
      owner.pause =
          services.timer().nanos() - attempt.since > LAST_RETRY ? FIRST_RETRY : owner.pause;
      owner.liveValues.feed(null);
      watchers.backToPolling(
          Reading.bad(Status.of(Status.Code.NO_COMMUNICATION, reason), services.clock().instant()));
    }
    owner.failures.add(attempt.choice.name() + ": " + reason);
    if (!attempt.fed && owner.failures.size() < owner.choices.size()) {
      attempt(owner);
      return;
    }
    fallBack(owner, String.join("; ", owner.failures));
    owner.failures.clear();
    services
        .timer()
        .schedule(
            () -> {
              synchronized (poller) {
                if (owner == run) {
                  attempt(owner);
                }
              }
            },
            ThreadLocalRandom.current().nextLong(owner.pause / 2, owner.pause));
    owner.pause = Math.min(LAST_RETRY, 2 * owner.pause);
  }

  /** One line in the log, and none for a retry that fails alike. */
  private void fallBack(Run owner, String reason) {
    if (status.state() != CyclicStatus.State.POLLING || !reason.equals(status.lastError())) {
      log.warn("{}: no cyclic inputs, so they are polled: {}", owner.settings.name(), reason);
    }
    rest(CyclicStatus.State.POLLING, reason);
  }

  private void rest(CyclicStatus.State state, String lastError) {
    status = new CyclicStatus(state, "", Duration.ZERO, lastError, 0, 0, 0);
  }
}
