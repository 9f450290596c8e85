package io.nameplate.host.write;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Lockable;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.LockRow;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * DI's locks (OPC 10000-100, 7), one per location; a parent's holds for its children too. They are
 * mirrored in the database, so that they hold between the server and a command that runs beside it.
 */
public final class Locks {
  /** How long the lock of a process that was killed keeps others out. */
  private static final Duration LEASE = Duration.ofSeconds(15);

  /** Added to a location, it is the key of the row that a running transfer or method has. */
  private static final String BUSY = " busy";

  private static final Status NOT_LOCKED =
      Status.of(Status.Code.REQUIRES_LOCK, "the device is not locked");

  private final Store store;
  private final AuditTrail audit;
  private final WriteQueues queues;
  private final Timer timer;
  private final InstantSource clock;
  private final Options options;
  private final String process;
  private final Map<String, Held> held = new ConcurrentHashMap<>();
  private volatile Map<String, LockRow> foreign = Map.of();
  private int sweeps;

  /** {@code guest} is for a command that runs beside the server. */
  public record Options(Duration timeout, boolean required, boolean guest) {}

  /** Who has a lock, and for how much longer if they do nothing. */
  public record Holder(String user, String client, Duration remaining, boolean ofParent) {}

  private static final class Held {
    final Actor actor;
    final Lockable device;
    volatile long used;

    Held(Actor actor, Lockable device, long used) {
      this.actor = actor;
      this.device = device;
      this.used = used;
    }

    boolean isOf(String session) {
      return actor.session().equals(session);
    }
  }

  public Locks(
      Store store,
      AuditTrail audit,
      WriteQueues queues,
      Timer timer,
      InstantSource clock,
      Options options) {
    this.store = store;
    this.audit = audit;
    this.queues = queues;
    this.timer = timer;
    this.clock = clock;
    this.options = options;
    // A folder has one server at a time, so whatever an earlier one left is void.
    this.process = options.guest() ? UUID.randomUUID().toString() : "server";
    store.change(sql -> LockRow.releaseAll(sql, process));
  }

  /** How long a lock lasts without a request from its owner. */
  public Duration timeout() {
    return options.timeout();
  }

  /** Whether writes and methods need the lock. */
  public boolean areRequired() {
    return options.required();
  }

  /** Of the device's lock, or else of a parent's. */
  public Optional<Holder> holder(Lockable device) {
    return covering(device)
        .flatMap(location -> holderAt(location, !location.equals(device.location())).stream())
        .findFirst();
  }

  public boolean isHeldBy(Lockable device, Actor actor) {
    return covering(device)
        .map(held::get)
        .anyMatch(own -> own != null && own.isOf(actor.session()));
  }

  /**
   * Takes the lock. One that is held, even by the same actor, gives {@code LOCKED}, as does
   * another's running method or transfer.
   */
  public CompletableFuture<Status> init(Lockable device, Actor actor, String context) {
    String location = device.location();
    AuditEntry entry = audit.entry(actor, AuditEntry.Action.LOCK, device.name(), context);
    Status right = actor.may(Role.OPERATOR);
    if (!right.isGood()) {
      return audit.end(entry, right);
    }
    Held mine = new Held(actor, device, timer.nanos());
    Held other = held.putIfAbsent(location, mine);
    if (other != null) {
      return audit.end(entry, lockedBy(other.actor.user()));
    }
    List<String> family =
        Stream.concat(covering(device), device.locationsBelow().stream()).toList();
    // Another's method or transfer would be cut short by this lock.
    Optional<Status> refusal =
        heldByOther(family.stream(), actor)
            .or(
                () ->
                    activitiesUnder(device)
                        .filter(each -> !each.isOf(actor.session()))
                        .findFirst()
                        .map(each -> Status.of(Status.Code.LOCKED, each.busy().detail())));
    if (refusal.isPresent()) {
      held.remove(location, mine);
      return audit.end(entry, refusal.get());
    }
    return audit
        .save(
            List.of(entry.done()),
            sql -> {
              refuseOthers(
                  sql,
                  family,
                  Stream.concat(Stream.of(location), device.locationsBelow().stream()).toList());
              return rowOf(location, mine).save(sql);
            })
        .thenApply(done -> Status.GOOD)
        .exceptionallyCompose(
            failure -> {
              held.remove(location, mine);
              return audit.end(entry, HostException.statusOf(failure));
            });
  }

  /** Starts the time-out anew, if the actor has the lock or a parent's. */
  public Status renew(Lockable device, Actor actor) {
    if (held.isEmpty()) {
      return NOT_LOCKED;
    }
    Status status = NOT_LOCKED;
    for (Held own : covering(device).map(held::get).filter(Objects::nonNull).toList()) {
      if (!own.isOf(actor.session())) {
        return lockedBy(own.actor.user());
      }
      own.used = timer.nanos();
      status = Status.GOOD;
    }
    return status;
  }

  public CompletableFuture<Status> exit(Lockable device, Actor actor) {
    Held own = held.get(device.location());
    Status mine = own != null && own.isOf(actor.session()) ? Status.GOOD : renew(device, actor);
    return mine.isGood() ? release(device.location(), actor, "") : completedFuture(mine);
  }

  /** Takes a lock from its owner, and stops the running transfer or method, locked or not. */
  public CompletableFuture<Status> breakLock(Lockable device, Actor actor) {
    String location = device.location();
    Optional<String> holder =
        holderAt(location, false)
            .map(Holder::user)
            .or(() -> queues.activityAt(location).map(each -> each.actor().user()));
    AuditEntry entry =
        audit.entry(actor, AuditEntry.Action.BREAK_LOCK, device.name(), holder.orElse(""));
    Status right = actor.may(Role.ADMINISTRATOR);
    if (!right.isGood() || holder.isEmpty()) {
      return audit.end(entry, right.isGood() ? NOT_LOCKED : right);
    }
    queues.activityAt(location).ifPresent(Activity::cancel);
    Held broken = held.remove(location);
    if (broken != null) {
      activitiesAt(device.locationsBelow().stream())
          .filter(each -> each.isOf(broken.actor.session()))
          .forEach(Activity::cancel);
    }
    return audit
        .save(
            List.of(entry.done()),
            sql -> LockRow.breakAny(sql, location) + LockRow.breakAny(sql, location + BUSY))
        .handle((done, failure) -> failure == null ? Status.GOOD : HostException.statusOf(failure));
  }

  /** Runs a job under the lock, which is taken for just that time unless the actor has it. */
  public <T> CompletableFuture<T> during(
      Lockable device, Actor actor, String context, Supplier<CompletableFuture<T>> job) {
    if (isHeldBy(device, actor)) {
      return completedFuture(job).thenCompose(Supplier::get);
    }
    return init(device, actor, context)
        .thenCompose(
            locked -> {
              HostException.require(locked);
              CompletableFuture<T> result = completedFuture(job).thenCompose(Supplier::get);
              return result
                  .handle((value, failure) -> exit(device, actor))
                  .thenCompose(exited -> exited)
                  .thenCompose(exited -> result);
            });
  }

  /**
   * Stops the methods of a session that has ended, and releases its locks. A transfer ends first.
   */
  public void sessionEnded(String session) {
    queues.activities().stream()
        .filter(each -> each.needsUser() && each.isOf(session))
        .forEach(Activity::cancel);
    held.forEach(
        (location, own) -> {
          if (own.isOf(session)) {
            CompletableFuture.allOf(
                    activitiesUnder(own.device)
                        .filter(each -> !each.needsUser() && each.isOf(session))
                        .map(Activity::done)
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> release(location, own.actor, "the client has gone"));
          }
        });
  }

  /** Good, or why the lock keeps this actor from changing the device. */
  Status admit(Lockable device, Actor actor) {
    Status own = renew(device, actor);
    if (!own.equals(NOT_LOCKED)) {
      return own;
    }
    return options.required()
        ? Status.of(Status.Code.REQUIRES_LOCK, "this server needs the device to be locked first")
        : Status.GOOD;
  }

  /** Good, or who else has the lock, in this process or another. */
  CompletableFuture<Status> ofOthers(Lockable device, Actor actor) {
    Optional<Status> other = heldByOther(covering(device), actor);
    if (other.isPresent()) {
      return completedFuture(other.get());
    }
    return store
        .query(
            sql -> {
              refuseOthers(sql, device);
              return Status.GOOD;
            })
        .exceptionally(HostException::statusOf);
  }

  /** Belongs in the transaction of each change, since another process's lock shows only there. */
  public void refuseForeign(Sql sql, Lockable device) throws SQLException {
    String location = device.location();
    refuseOthers(sql, device);
    if (options.guest() && held.containsKey(location) && !LockRow.isHeld(sql, location, process)) {
      throw new HostException(Status.Code.LOCKED, "the lock was broken");
    }
  }

  /** The change that shows an activity to other processes, for as long as it runs. */
  Sql.Work<?> claim(Lockable device, Activity activity) {
    String key = device.location() + BUSY;
    activity.done().thenRun(() -> store.change(sql -> LockRow.release(sql, key, process)));
    return sql ->
        new LockRow(key, process, activity.actor().user(), activity.what(), leaseEnd()).save(sql);
  }

  private void refuseOthers(Sql sql, Lockable device) throws SQLException {
    refuseOthers(sql, covering(device).toList(), List.of(device.location()));
  }

  private void refuseOthers(Sql sql, List<String> locked, List<String> busy) throws SQLException {
    for (LockRow row : LockRow.foreign(sql, process, clock.instant())) {
      if (locked.contains(row.location())) {
        throw new HostException(lockedBy(row.user()));
      }
      if (busy.stream().anyMatch(location -> row.location().equals(location + BUSY))) {
        throw new HostException(
            Status.Code.BUSY, row.client() + " of " + row.user() + " is running");
      }
    }
  }

  public void sweep() {
    held.forEach(
        (location, own) -> {
          if (activitiesUnder(own.device).anyMatch(each -> own.isOf(each.actor().session()))) {
            own.used = timer.nanos();
          } else if (remaining(own).isZero()) {
            release(location, own.actor, "it timed out");
          }
        });
    if ((!held.isEmpty() || !queues.activities().isEmpty()) && ++sweeps % 4 == 0) {
      store.change(sql -> LockRow.renewAll(sql, process, leaseEnd()));
    }
    foreign =
        store.read(sql -> LockRow.foreign(sql, process, clock.instant())).stream()
            .collect(toMap(LockRow::location, row -> row));
  }

  /** Releases a lock that was taken under the name of a device that has left the plant. */
  public void forget(Lockable device) {
    Held own = held.get(device.location());
    if (own != null && own.device.name().equals(device.name())) {
      release(device.location(), own.actor, "the device was removed");
    }
  }

  /** A device that has moved takes its lock along, unless its new location has one. */
  public void moved(Lockable device, String from) {
    Held own = held.get(from);
    String to = device.location();
    if (own == null || to.equals(from) || !own.device.name().equals(device.name())) {
      return;
    }
    if (held.putIfAbsent(to, own) == null) {
      held.remove(from, own);
      store.change(sql -> LockRow.release(sql, from, process) + rowOf(to, own).save(sql));
    } else {
      release(from, own.actor, "the device has moved");
    }
  }

  public void close() {
    store.change(sql -> LockRow.releaseAll(sql, process));
  }

  private CompletableFuture<Status> release(String location, Actor owner, String why) {
    // In one step, so that the row of the next owner is not the one that is deleted.
    List<Held> released = new ArrayList<>();
    held.computeIfPresent(
        location,
        (key, own) -> {
          if (!own.isOf(owner.session())) {
            return own;
          }
          released.add(own);
          store.change(sql -> LockRow.release(sql, location, process));
          return null;
        });
    return released.isEmpty()
        ? completedFuture(NOT_LOCKED)
        : audit.end(
            audit.entry(owner, AuditEntry.Action.UNLOCK, released.get(0).device.name(), ""),
            Status.of(Status.Code.GOOD, why));
  }

  private Optional<Holder> holderAt(String location, boolean ofParent) {
    Held own = held.get(location);
    return own != null
        ? Optional.of(new Holder(own.actor.user(), own.actor.client(), remaining(own), ofParent))
        : Optional.ofNullable(foreign.get(location))
            .map(row -> new Holder(row.user(), row.client(), LEASE, ofParent));
  }

  /** The locations whose locks hold for a device. */
  private static Stream<String> covering(Lockable device) {
    return Stream.concat(Stream.of(device.location()), device.locationsAbove().stream());
  }

  private Optional<Status> heldByOther(Stream<String> locations, Actor actor) {
    return locations
        .map(held::get)
        .filter(own -> own != null && !own.isOf(actor.session()))
        .findFirst()
        .map(own -> lockedBy(own.actor.user()));
  }

  private Stream<Activity> activitiesUnder(Lockable device) {
    return activitiesAt(
        Stream.concat(Stream.of(device.location()), device.locationsBelow().stream()));
  }

  private Stream<Activity> activitiesAt(Stream<String> locations) {
    return locations.flatMap(location -> queues.activityAt(location).stream());
  }

  private LockRow rowOf(String location, Held own) {
    return new LockRow(location, process, own.actor.user(), own.actor.client(), leaseEnd());
  }

  private Duration remaining(Held own) {
    return Duration.ofNanos(Math.max(0, options.timeout().toNanos() - (timer.nanos() - own.used)));
  }

  private Instant leaseEnd() {
    return clock.instant().plus(LEASE);
  }

  private static Status lockedBy(String user) {
    return Status.of(Status.Code.LOCKED, "the device is locked by " + user);
  }
}
