package io.nameplate.host.settings;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.BackupTimes;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import io.nameplate.transport.channel.DeviceIdentity;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A device's saved settings. A request that is refused fails its future with a {@link
 * HostException}.
 */
public final class Snapshots {
  /**
   * Of those that users take. A further one is refused, since the oldest may be the only good one.
   */
  public static final int MAX = 100;

  public static final int MAX_LABEL = 200;

  private final DeviceLink link;
  private final Transfers transfers;
  private final AuditTrail audit;
  private final Store store;
  private final DriftCheck drift;
  private final Consumer<Instant> backedUp;

  /** {@code backedUp} hears the time of each snapshot that is whole. */
  public Snapshots(
      DeviceLink link,
      Transfers transfers,
      DriftCheck drift,
      AuditTrail audit,
      Store store,
      Consumer<Instant> backedUp) {
    this.drift = drift;
    this.backedUp = backedUp;
    this.link = link;
    this.transfers = transfers;
    this.audit = audit;
    this.store = store;
  }

  /** Newest first. */
  public CompletableFuture<List<Snapshot>> list() {
    return store.query(sql -> Snapshot.of(sql, link.name()));
  }

  /** How many count toward {@link #MAX}. */
  public CompletableFuture<Long> held() {
    return store.query(sql -> Snapshot.countTaken(sql, link.name()));
  }

  public CompletableFuture<Snapshot> take(Actor actor, String label) {
    return take(actor, label, false, transfers::read);
  }

  /** The same at the priority of polls, for work on many devices. */
  public CompletableFuture<Snapshot> takeBetweenPolls(Actor actor, String label) {
    return take(actor, label, false, transfers::readBetweenPolls);
  }

  /** Takes a snapshot and makes it the reference, which ends all drift. */
  public CompletableFuture<Snapshot> acceptPresent(Actor actor) {
    return take(actor, "Accepted as the reference", true, transfers::read)
        .thenCompose(taken -> drift.report().thenApply(done -> taken));
  }

  /** Makes a snapshot the reference. Nothing is written to the device. */
  public CompletableFuture<?> accept(Actor actor, long id) {
    AuditEntry entry =
        audit
            .entry(actor, AuditEntry.Action.REFERENCE, link.name(), "")
            .values(null, "snapshot " + id);
    return completedFuture(actor.may(Role.ENGINEER))
        .thenCompose(
            right -> {
              HostException.require(right);
              return audit.save(
                  List.of(entry.done()), sql -> makeReference(sql, id, false, entry.time()));
            })
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)))
        .thenCompose(stored -> drift.report());
  }

  /** What the device should have: its reference's snapshot, with what was written since. */
  public CompletableFuture<SettingValues> reference() {
    return store
        .query(sql -> new Reference(sql, link.name(), link.present().binding()).values())
        .thenApply(this::ordered);
  }

  static long insertTimed(Sql sql, String device, Instant time, SettingValues values)
      throws SQLException {
    return Snapshot.insert(sql, device, Snapshot.Kind.TIMED, time, Actor.SERVER.user(), "", values);
  }

  private CompletableFuture<Snapshot> take(
      Actor actor,
      String label,
      boolean asReference,
      Supplier<CompletableFuture<SettingValues>> read) {
    AuditEntry entry =
        audit.entry(
            actor,
            asReference ? AuditEntry.Action.REFERENCE : AuditEntry.Action.SNAPSHOT,
            link.name(),
            asReference ? "" : label);
    Status right =
        label.length() > MAX_LABEL
            ? Status.of(Status.Code.INVALID, "a label has at most " + MAX_LABEL + " characters")
            : actor.may(asReference ? Role.ENGINEER : Role.OPERATOR);
    if (!right.isGood()) {
      return audit.refuse(entry, right);
    }
    List<Snapshot> taken = new ArrayList<>();
    return read.get()
        .thenCompose(
            now -> {
              boolean whole =
                  !now.saved().isEmpty()
                      && now.failed().isEmpty()
                      && link.present().binding().replacement() == null;
              return audit
                  .save(
                      sql -> {
                        if (now.saved().isEmpty()) {
                          Snapshot.removeEmpty(
                              sql, link.name()); // the latest says why, and one is enough
                        } else if (!asReference && Snapshot.countTaken(sql, link.name()) >= MAX) {
                          throw new HostException(
                              "the device has " + MAX + " snapshots; delete one first");
                        }
                        long id =
                            Snapshot.insert(
                                sql,
                                link.name(),
                                asReference ? Snapshot.Kind.ACCEPTED : Snapshot.Kind.TAKEN,
                                entry.time(),
                                actor.user(),
                                label,
                                now);
                        if (asReference) {
                          makeReference(sql, id, true, entry.time());
                        }
                        if (whole) {
                          BackupTimes.save(sql, link.name(), entry.time());
                        }
                        taken.add(0, find(sql, id));
                        return List.of(
                            entry
                                .values(null, "snapshot " + id)
                                .ended(
                                    AuditEntry.Outcome.DONE,
                                    now.saved().isEmpty()
                                        ? now.warning()
                                        : now.saved().size()
                                            + " settings saved, "
                                            + now.unread().size()
                                            + " unreadable"));
                      })
                  .thenRun(
                      () -> {
                        if (whole) {
                          backedUp.accept(taken.get(0).time());
                        }
                      });
            })
        .thenApply(stored -> taken.get(0))
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)));
  }

  private long makeReference(Sql sql, long id, boolean isPresent, Instant time)
      throws SQLException {
    Binding binding = link.present().binding();
    SettingValues values = find(sql, id).values(sql);
    DeviceIdentity identity = binding.identity();
    if (identity != null) {
      values.requireProduct(identity.vendorId(), identity.productCode());
    }
    if (values.saved().isEmpty()) {
      throw new HostException("it cannot be the reference, since " + values.warning());
    }
    if (isPresent && binding.replacement() != null) {
      throw new HostException("the device was replaced; accept the new one first");
    }
    new Reference(sql, link.name(), binding).replace(id, values, isPresent, true, time);
    return id;
  }

  /** In the order of a backup. */
  public CompletableFuture<SettingValues> values(long id) {
    return store.query(sql -> find(sql, id).values(sql)).thenApply(this::ordered);
  }

  private SettingValues ordered(SettingValues values) {
    return values.orderedAs(
        SettingRules.saved(link.present().binding()).stream().map(Variable::name).toList());
  }

  public CompletableFuture<?> delete(Actor actor, long id) {
    AuditEntry entry =
        audit
            .entry(actor, AuditEntry.Action.SNAPSHOT, link.name(), "")
            .values("snapshot " + id, null);
    Status right = actor.may(Role.ENGINEER);
    return right.isGood()
        ? audit.save(
            List.of(entry.ended(AuditEntry.Outcome.DONE, "deleted")),
            sql -> {
              Snapshot snapshot = find(sql, id);
              if (snapshot.reference()) {
                throw new HostException(
                    "this snapshot is the reference; make another one the reference first");
              }
              return snapshot.delete(sql);
            })
        : audit.refuse(entry, right);
  }

  private Snapshot find(Sql sql, long id) throws SQLException {
    return Snapshot.of(sql, link.name()).stream()
        .filter(each -> each.id() == id)
        .findFirst()
        .orElseThrow(
            () -> new HostException(Status.Code.NOT_FOUND, link.name() + " has no snapshot " + id));
  }
}
