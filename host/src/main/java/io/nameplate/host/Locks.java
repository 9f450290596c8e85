package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.LockRow;
import io.nameplate.host.store.Sql;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * DI's locks (OPC 10000-100, 7), one per device. They are mirrored in the database, so that they
 * hold between the server and a command that runs beside it.
 */
public final class Locks {
  /** How long the lock of a process that was killed keeps others out. */
  private static final Duration LEASE = Duration.ofSeconds(15);

  private static final Status NOT_LOCKED =
      Status.of(Status.Code.REQUIRES_LOCK, "the device is not locked");

  private final Plant plant;
  private final Duration timeout;
  private final boolean required;
  private final String process;
  private final Map<Device, Held> held = new ConcurrentHashMap<>();
  private volatile Map<String, LockRow> foreign = Map.of();
  private int sweeps;

  /** Who has a lock, and for how much longer if they do nothing. */
  public record Holder(String user, String client, Duration remaining) {}

  private static final class Held {
    final Actor actor;
    volatile long used;

    Held(Actor actor, long used) {
      this.actor = actor;
      this.used = used;
    }
  }

  Locks(Plant plant, Duration timeout, boolean required) {
    this.plant = plant;
    this.timeout = timeout;
    this.required = required;
    // A folder has one server at a time, so whatever an earlier one left is void.
    this.process = plant.isGuest() ? UUID.randomUUID().toString() : "server";
    plant.store().change(sql -> LockRow.releaseAll(sql, process));
  }

  /** How long a lock lasts without a request from its owner. */
  public Duration timeout() {
    return timeout;
  }

  /** Whether writes and methods need the lock. */
  public boolean areRequired() {
    return required;
  }

  public Optional<Holder> holder(Device device) {
    Held own = held.get(device);
    if (own != null) {
      return Optional.of(new Holder(own.actor.user(), own.actor.client(), remaining(own)));
    }
    return Optional.ofNullable(foreign.get(device.name()))
        .map(row -> new Holder(row.user(), row.client(), LEASE));
  }

  public boolean isHeldBy(Device device, Actor actor) {
    Held own = held.get(device);
    return own != null && own.actor.session().equals(actor.session());
  }

  /**
   * Takes the lock. One that is held, even by the same actor, gives {@code LOCKED}, as does
   * another's running method or transfer.
   */
  public CompletableFuture<Status> init(Device device, Actor actor, String context) {
    AuditEntry entry = plant.audit().entry(actor, AuditEntry.Action.LOCK, device.name(), context);
    Status right = actor.may(Role.OPERATOR);
    if (!right.isGood()) {
      return plant.audit().end(entry, right);
    }
    Held mine = new Held(actor, plant.timer().nanos());
    Held other = held.putIfAbsent(device, mine);
    if (other != null) {
      return plant.audit().end(entry, lockedBy(other.actor.user()));
    }
    // Another's method or transfer would go on writing under this lock.
    Optional<Activity> running =
        device.activity().filter(each -> !each.actor().session().equals(actor.session()));
    if (running.isPresent()) {
      held.remove(device, mine);
      return plant.audit().end(entry, Status.of(Status.Code.LOCKED, running.get().busy().detail()));
    }
    return plant
        .audit()
        .save(
            List.of(entry.done()),
            sql -> {
              refuseOthers(sql, device);
              return new LockRow(device.name(), process, actor.user(), actor.client(), leaseEnd())
                  .save(sql);
            })
        .thenApply(done -> Status.GOOD)
        .exceptionallyCompose(
            failure -> {
              held.remove(device, mine);
              return plant.audit().end(entry, HostException.statusOf(failure));
            });
  }

  /** Starts the time-out anew, if the actor has the lock. */
  public Status renew(Device device, Actor actor) {
    Held own = held.get(device);
    if (own == null) {
      return NOT_LOCKED;
    }
    if (!own.actor.session().equals(actor.session())) {
      return lockedBy(own.actor.user());
    }
    own.used = plant.timer().nanos();
    return Status.GOOD;
  }

  public CompletableFuture<Status> exit(Device device, Actor actor) {
    Status mine = renew(device, actor);
    return mine.isGood() ? release(device, actor, "") : completedFuture(mine);
  }

  /** Takes a lock from its owner, and stops the running transfer or method, locked or not. */
  public CompletableFuture<Status> breakLock(Device device, Actor actor) {
    Optional<String> holder =
        holder(device)
            .map(Holder::user)
            .or(() -> device.activity().map(each -> each.actor().user()));
    AuditEntry entry =
        plant.audit().entry(actor, AuditEntry.Action.BREAK_LOCK, device.name(), holder.orElse(""));
    Status right = actor.may(Role.ADMINISTRATOR);
    if (!right.isGood() || holder.isEmpty()) {
      return plant.audit().end(entry, right.isGood() ? NOT_LOCKED : right);
    }
    held.remove(device);
    device.activity().ifPresent(Activity::cancel);
    return plant
        .audit()
        .save(List.of(entry.done()), sql -> LockRow.breakAny(sql, device.name()))
        .handle((done, failure) -> failure == null ? Status.GOOD : HostException.statusOf(failure));
  }

  /** Runs a job under the lock, which is taken for just that time unless the actor has it. */
  public <T> CompletableFuture<T> during(
      Device device, Actor actor, String context, Supplier<CompletableFuture<T>> job) {
    if (isHeldBy(device, actor)) {
      return completedFuture(job).thenCompose(Supplier::get);
    }
    return init(device, actor, context)
        .thenCompose(
            locked -> {
              if (!locked.isGood()) {
                throw new HostException(locked);
              }
              CompletableFuture<T> result = completedFuture(job).thenCompose(Supplier::get);
              return result
                  .handle((value, failure) -> exit(device, actor))
                  .thenCompose(exited -> exited)
                  .thenCompose(exited -> result);
            });
  }

  /** Releases the locks of a session that has ended, and aborts its methods. */
  public void sessionEnded(String session) {
    for (Device device : plant.inventory().all()) {
      device
          .activity()
          .filter(each -> each.needsUser() && each.actor().session().equals(session))
          .ifPresent(Activity::cancel);
    }
    held.forEach(
        (device, own) -> {
          if (own.actor.session().equals(session)) {
            release(device, own.actor, "the client has gone");
          }
        });
  }

  /** Good, or why the lock keeps this actor from changing the device. */
  Status admit(Device device, Actor actor) {
    if (held.containsKey(device)) {
      return renew(device, actor);
    }
    return required
        ? Status.of(Status.Code.REQUIRES_LOCK, "this server needs the device to be locked first")
        : Status.GOOD;
  }

  /** Belongs in the transaction of each change, since another process's lock shows only there. */
  void refuseForeign(Sql sql, Device device) throws SQLException {
    refuseOthers(sql, device);
    if (plant.isGuest()
        && held.containsKey(device)
        && !LockRow.isHeld(sql, device.name(), process)) {
      throw new HostException(Status.Code.LOCKED, "the lock was broken");
    }
  }

  private void refuseOthers(Sql sql, Device device) throws SQLException {
    for (LockRow row : LockRow.foreign(sql, process, plant.clock().instant())) {
      if (row.device().equals(device.name())) {
        throw new HostException(lockedBy(row.user()));
      }
    }
  }

  void sweep() {
    held.forEach(
        (device, own) -> {
          if (device
              .activity()
              .filter(each -> each.actor().session().equals(own.actor.session()))
              .isPresent()) {
            own.used = plant.timer().nanos();
          } else if (remaining(own).isZero()) {
            release(device, own.actor, "it timed out");
          }
        });
    if (!held.isEmpty() && ++sweeps % 4 == 0) {
      plant.store().change(sql -> LockRow.renewAll(sql, process, leaseEnd()));
    }
    foreign =
        plant.store().read(sql -> LockRow.foreign(sql, process, plant.clock().instant())).stream()
            .collect(toMap(LockRow::device, row -> row));
  }

  void forget(Device device) {
    Held own = held.get(device);
    if (own != null) {
      release(device, own.actor, "the device was removed");
    }
  }

  void close() {
    plant.store().change(sql -> LockRow.releaseAll(sql, process));
  }

  private CompletableFuture<Status> release(Device device, Actor owner, String why) {
    // In one step, so that the row of the next owner is not the one that is deleted.
    List<CompletableFuture<?>> stored = new ArrayList<>();
    held.computeIfPresent(
        device,
        (key, own) -> {
          if (!own.actor.session().equals(owner.session())) {
            return own;
          }
          stored.add(plant.store().change(sql -> LockRow.release(sql, device.name(), process)));
          return null;
        });
    return stored.isEmpty()
        ? completedFuture(NOT_LOCKED)
        : plant
            .audit()
            .end(
                plant.audit().entry(owner, AuditEntry.Action.UNLOCK, device.name(), ""),
                Status.of(Status.Code.GOOD, why));
  }

  private Duration remaining(Held own) {
    return Duration.ofNanos(Math.max(0, timeout.toNanos() - (plant.timer().nanos() - own.used)));
  }

  private Instant leaseEnd() {
    return plant.clock().instant().plus(LEASE);
  }

  private static Status lockedBy(String user) {
    return Status.of(Status.Code.LOCKED, "the device is locked by " + user);
  }
}
