package io.nameplate.host;

import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A device's saved settings. A request that is refused fails its future with a {@link
 * HostException}.
 */
public final class Snapshots {
  /** Beyond this a new one is refused, since dropping the oldest could lose the only good one. */
  public static final int MAX = 100;

  private static final int MAX_LABEL = 200;

  private final Plant plant;
  private final Device device;

  Snapshots(Plant plant, Device device) {
    this.plant = plant;
    this.device = device;
  }

  /** Newest first. */
  public CompletableFuture<List<Snapshot>> list() {
    return plant.store().query(sql -> Snapshot.of(sql, device.name()));
  }

  public CompletableFuture<Snapshot> take(Actor actor, String label) {
    AuditEntry entry = plant.audit().entry(actor, AuditEntry.Action.SNAPSHOT, device.name(), label);
    Status right =
        label.length() > MAX_LABEL
            ? Status.of(Status.Code.INVALID, "a label has at most " + MAX_LABEL + " characters")
            : actor.may(Role.OPERATOR);
    if (!right.isGood()) {
      return plant.audit().refuse(entry, right);
    }
    List<Snapshot> taken = new ArrayList<>();
    return device
        .transfers()
        .read()
        .thenCompose(
            now ->
                plant
                    .audit()
                    .save(
                        sql -> {
                          if (Snapshot.of(sql, device.name()).size() >= MAX) {
                            throw new HostException(
                                "the device has " + MAX + " snapshots; delete one first");
                          }
                          taken.add(
                              0,
                              new Snapshot(
                                      0,
                                      device.name(),
                                      entry.time(),
                                      actor.user(),
                                      label,
                                      now.vendorId(),
                                      now.productCode(),
                                      now.majorRevision(),
                                      now.serialNumber())
                                  .insert(sql, now.values()));
                          return List.of(
                              entry
                                  .values(null, "snapshot " + taken.get(0).id())
                                  .ended(
                                      AuditEntry.Outcome.DONE,
                                      now.values().size()
                                          + " settings saved, "
                                          + now.unread().size()
                                          + " unreadable"));
                        }))
        .thenApply(stored -> taken.get(0))
        .exceptionallyCompose(
            failure -> plant.audit().refuse(entry, HostException.statusOf(failure)));
  }

  public CompletableFuture<SettingValues> values(long id) {
    return plant
        .store()
        .query(
            sql -> {
              Snapshot snapshot = find(sql, id);
              return new SettingValues(
                  snapshot.vendorId(),
                  snapshot.productCode(),
                  snapshot.majorRevision(),
                  snapshot.serialNumber(),
                  snapshot.values(sql),
                  Map.of());
            });
  }

  public CompletableFuture<?> delete(Actor actor, long id) {
    AuditEntry entry =
        plant
            .audit()
            .entry(actor, AuditEntry.Action.SNAPSHOT, device.name(), "")
            .values("snapshot " + id, null);
    Status right = actor.may(Role.ENGINEER);
    return right.isGood()
        ? plant
            .audit()
            .save(
                List.of(entry.ended(AuditEntry.Outcome.DONE, "deleted")),
                sql -> find(sql, id).delete(sql))
        : plant.audit().refuse(entry, right);
  }

  private Snapshot find(Sql sql, long id) throws SQLException {
    return Snapshot.of(sql, device.name()).stream()
        .filter(each -> each.id() == id)
        .findFirst()
        .orElseThrow(
            () ->
                new HostException(Status.Code.NOT_FOUND, device.name() + " has no snapshot " + id));
  }
}
