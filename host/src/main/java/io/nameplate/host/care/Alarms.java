package io.nameplate.host.care;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.drivers.Health;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.TimeQuery;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Each device's alarms, one for each state of health that is not normal. They outlast a restart. An
 * alarm goes on while the device stays in that state, whatever reasons it gives.
 */
public final class Alarms {
  private static final List<Health.State> KINDS =
      List.of(
          Health.State.FAILURE,
          Health.State.CHECK_FUNCTION,
          Health.State.OFF_SPEC,
          Health.State.MAINTENANCE_REQUIRED);

  private final Store store;
  private final DeferredChanges changes;
  private final InstantSource clock;
  private final Consumer<Alarm> listener;
  private final Instant started;
  private final UUID run = UUID.randomUUID();
  private final Map<Key, Alarm> present = new HashMap<>();

  /** The devices with alarms from the last run, which this one may no longer serve. */
  private final Set<String> restored = new HashSet<>();

  private long lastId;

  private record Key(String device, Health.State kind) {}

  public Alarms(
      Store store, DeferredChanges changes, InstantSource clock, Consumer<Alarm> listener) {
    this.store = store;
    this.changes = changes;
    this.clock = clock;
    this.listener = listener;
    started = now();
  }

  /** Takes up the alarms of the last run, before any device is served. */
  public synchronized void restore() {
    lastId = store.read(Alarm::lastId);
    for (Alarm alarm : store.read(Alarm::latest)) {
      present.put(new Key(alarm.device(), alarm.kind()), alarm);
      restored.add(alarm.device());
    }
    endShelving();
  }

  public synchronized Alarm of(String device, Health.State kind) {
    Alarm alarm = present.get(new Key(device, kind));
    return alarm != null
        ? alarm
        : Alarm.quiet(
            UUID.nameUUIDFromBytes((run + device + "/" + kind).getBytes(UTF_8)),
            device,
            kind,
            started);
  }

  public synchronized List<Alarm> retained() {
    return present.values().stream().filter(Alarm::isRetained).toList();
  }

  /** Completes when the changes so far are in the history, or have failed to get there. */
  public CompletableFuture<?> stored() {
    return changes.stored();
  }

  /** A page of past changes. This waits for the database. */
  public List<Alarm> page(TimeQuery query) {
    return store.read(sql -> Alarm.page(sql, query));
  }

  public synchronized void follow(String device, Health health, boolean connected) {
    Instant now = now();
    String reasons = String.join("; ", health.reasons());
    boolean known = health.state() != Health.State.UNKNOWN;
    for (Health.State kind : KINDS) {
      Alarm old = present.get(new Key(device, kind));
      if (kind == health.state()) {
        raise(of(device, kind), reasons, connected, now);
      } else if (old != null && (old.active().on() || (known && !old.known().on()))) {
        boolean active = old.active().on();
        String text = known ? (active ? "over: " + old.message() : "over") : "unknown: " + reasons;
        change(
            old.withCause(text, old.active().turned(false, now), old.known().turned(known, now))
                .withShelf(
                    active && old.shelf().how() == Alarm.Shelving.ONE_SHOT
                        ? Alarm.Shelf.NONE
                        : old.shelf()),
            now);
      }
    }
  }

  /** Unshelves those whose time has run out. */
  public synchronized void endShelving() {
    Instant now = now();
    present.values().stream()
        .filter(alarm -> alarm.isShelved() && !alarm.shelf().until().isAfter(now))
        .toList()
        .forEach(alarm -> change(alarm.withShelf(Alarm.Shelf.NONE), now));
  }

  public synchronized void removed(String device) {
    List<Alarm> alarms = allOf(device);
    for (Alarm alarm : alarms) {
      if (alarm.isRetained()) {
        Instant now = now();
        change(closed(alarm, "the device was removed", now), now);
      }
      present.remove(new Key(device, alarm.kind()));
    }
    if (!alarms.isEmpty()) {
      changes.add(sql -> Alarm.forget(sql, device));
    }
  }

  /** Ends the alarms of the last run whose devices are not served. */
  public synchronized void removeUnserved(Predicate<String> served) {
    restored.stream().filter(served.negate()).forEach(this::removed);
    restored.clear();
  }

  /** Listeners hear that the alarms of the old name are over; {@link #repeat} tells of the new. */
  public synchronized void renamed(String from, String to) {
    Instant now = now();
    restored.remove(to);
    allOf(to).forEach(earlier -> present.remove(new Key(to, earlier.kind())));
    for (Alarm alarm : allOf(from)) {
      if (alarm.isRetained()) {
        publish(closed(alarm, "the device was renamed to " + to, now), now);
      }
      present.remove(new Key(from, alarm.kind()));
      Alarm moved = alarm.asChange(++lastId, to, now);
      present.put(new Key(to, alarm.kind()), moved);
      changes.add(moved::save);
    }
  }

  /** Tells the listeners of a device's retained alarms as they are. */
  public synchronized void repeat(String device) {
    allOf(device).stream().filter(Alarm::isRetained).forEach(listener);
  }

  Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  synchronized void change(Alarm state, Instant now) {
    changes.add(publish(state, now)::save);
  }

  /** Makes a state the present one, and leaves it to the caller to store. */
  synchronized Alarm publish(Alarm state, Instant now) {
    Alarm next = state.asChange(++lastId, state.device(), now);
    present.put(new Key(next.device(), next.kind()), next);
    listener.accept(next);
    return next;
  }

  private void raise(Alarm old, String reasons, boolean connected, Instant now) {
    Alarm next =
        old.withCause(reasons, old.active().turned(true, now), old.known().turned(true, now));
    if (!old.active().on()) {
      change(
          next.withAnswer(old.acknowledged().turned(false, now), new Alarm.Comment("", "", now)),
          now);
    } else if (!next.equals(old)) {
      Alarm reworded = publish(next, now);
      // The words for one outage change often, and would push all else out of the history.
      if (connected) {
        changes.add(reworded::save);
      }
    }
  }

  private List<Alarm> allOf(String device) {
    return KINDS.stream()
        .map(kind -> present.get(new Key(device, kind)))
        .filter(Objects::nonNull)
        .toList();
  }

  private static Alarm closed(Alarm alarm, String why, Instant now) {
    return alarm
        .withCause(why, alarm.active().turned(false, now), alarm.known().turned(true, now))
        .withAnswer(alarm.acknowledged().turned(true, now), alarm.comment())
        .withShelf(Alarm.Shelf.NONE);
  }
}
