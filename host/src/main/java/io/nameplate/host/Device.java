package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.net.Link;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One device of the plant. Safe for any thread, and no method blocks. */
public final class Device {
  /** The fastest that a device is polled. */
  public static final Duration MIN_INTERVAL = Duration.ofMillis(10);

  private static final Duration MAX_AGE = Duration.ofMinutes(10);

  private final Plant plant;
  private final boolean scanned;
  private final Poller poller;
  private final DeviceLink link;

  Device(Plant plant, DeviceSettings settings, @Nullable Recognition known, boolean scanned) {
    this.plant = plant;
    this.scanned = scanned;
    long phase = ThreadLocalRandom.current().nextLong(TimeUnit.MINUTES.toNanos(1));
    this.poller =
        new Poller(
            plant.timer(),
            plant.clock(),
            phase,
            Status.of(Status.Code.NOT_CONNECTED, DeviceLink.CONNECTING));
    this.link = new DeviceLink(plant, this, poller, settings, known);
  }

  public String name() {
    return settings().name();
  }

  public DeviceSettings settings() {
    return link.settings();
  }

  /** Whether a scan found it, as opposed to a user listing it. */
  public boolean isScanned() {
    return scanned;
  }

  public Binding binding() {
    return link.present().binding();
  }

  public Link.Statistics statistics() {
    return link.statistics();
  }

  /** The time that a poll takes, as a share of its interval; above 1 the device cannot keep up. */
  public double pollLoad() {
    return poller.load();
  }

  /** Completes when the first attempt to reach the device has ended, in whichever state. */
  public CompletableFuture<Binding> firstContact() {
    return link.firstContact();
  }

  /** A reading per name, none older than {@code maxAge}; zero always asks the device. */
  public CompletableFuture<List<Reading>> read(List<String> names, Duration maxAge) {
    DeviceLink.Present present = link.present();
    Online online = present.online();
    if (online == null) {
      return completedFuture(
          Collections.nCopies(
              names.size(), Reading.bad(present.binding().unreachable(), plant.clock().instant())));
    }
    return online.read(names, (maxAge.compareTo(MAX_AGE) < 0 ? maxAge : MAX_AGE).toNanos());
  }

  /** The latest reading that is at hand without asking the device. */
  public Optional<Reading> latest(String name) {
    Online online = link.present().online();
    return Optional.ofNullable(online == null ? null : online.cached(name, MAX_AGE.toNanos()));
  }

  /** Samples a live value, across reconnections and changes of description. */
  public Watch watch(String name, Duration interval, Watch.Sink sink) {
    return poller.watch(name, Math.max(interval.toNanos(), MIN_INTERVAL.toNanos()), sink);
  }

  /** The offline value of a parameter, which is its default. */
  public Reading offline(String name) {
    Variable variable = binding().parameters().find(name);
    Value value =
        variable == null || variable.is(Variable.Trait.SECRET) ? null : variable.defaultValue();
    return new Reading(
        value,
        value == null
            ? Status.of(Status.Code.NO_PLACE, "the parameter has no default")
            : Status.of(Status.Code.INITIAL_VALUE, "the description's default"),
        plant.clock().instant());
  }

  /** Good, or why a write to a parameter would be refused whatever its value. */
  public Status writability(String name) {
    return WriteRules.of(binding(), settings(), name);
  }

  /** Writes in order, each at most once, and gives a status for each. */
  public CompletableFuture<List<Status>> write(List<Assignment> assignments) {
    DeviceLink.Present present = link.present();
    Online online = present.online();
    if (online == null) {
      return completedFuture(
          Collections.nCopies(assignments.size(), present.binding().unreachable()));
    }
    List<Status> rulings =
        assignments.stream()
            .map(each -> WriteRules.of(present.binding(), settings(), each.name()))
            .toList();
    List<Assignment> allowed =
        IntStream.range(0, rulings.size())
            .filter(i -> rulings.get(i).isGood())
            .mapToObj(assignments::get)
            .toList();
    if (allowed.isEmpty()) {
      return completedFuture(rulings);
    }
    return online
        .changing(() -> online.executor().write(allowed))
        .thenApply(
            outcomes -> {
              Iterator<Status> next = outcomes.iterator();
              return rulings.stream()
                  .map(ruling -> ruling.isGood() ? next.next() : ruling)
                  .toList();
            });
  }

  /** Takes the unit that answers now as the right one. */
  public Status acceptPresentUnit() {
    return link.accept();
  }

  DeviceLink link() {
    return link;
  }

  void forgetOldValues() {
    Online online = link.present().online();
    if (online != null) {
      online.forgetOlderThan(MAX_AGE.toNanos());
    }
  }
}
