package io.nameplate.host.settings;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A device's saved settings. A request that is refused fails its future with a {@link
 * HostException}.
 */
public final class Snapshots {
  /** Beyond this a new one is refused, since dropping the oldest could lose the only good one. */
  public static final int MAX = 100;

  private static final int MAX_LABEL = 200;

  private final DeviceLink link;
  private final Transfers transfers;
  private final AuditTrail audit;
  private final Store store;

  public Snapshots(DeviceLink link, Transfers transfers, AuditTrail audit, Store store) {
    this.link = link;
    this.transfers = transfers;
    this.audit = audit;
    this.store = store;
  }

  /** Newest first. */
  public CompletableFuture<List<Snapshot>> list() {
    return store.query(sql -> Snapshot.of(sql, link.name()));
  }

  public CompletableFuture<Snapshot> take(Actor actor, String label) {
    AuditEntry entry = audit.entry(actor, AuditEntry.Action.SNAPSHOT, link.name(), label);
    Status right =
        label.length() > MAX_LABEL
            ? Status.of(Status.Code.INVALID, "a label has at most " + MAX_LABEL + " characters")
            : actor.may(Role.OPERATOR);
    if (!right.isGood()) {
      return audit.refuse(entry, right);
    }
    List<Snapshot> taken = new ArrayList<>();
    return transfers
        .read()
        .thenCompose(
            now ->
                audit.save(
                    sql -> {
                      if (Snapshot.of(sql, link.name()).size() >= MAX) {
                        throw new HostException(
                            "the device has " + MAX + " snapshots; delete one first");
                      }
                      taken.add(
                          0,
                          find(
                              sql,
                              Snapshot.insert(
                                  sql, link.name(), entry.time(), actor.user(), label, now)));
                      return List.of(
                          entry
                              .values(null, "snapshot " + taken.get(0).id())
                              .ended(
                                  AuditEntry.Outcome.DONE,
                                  now.saved().isEmpty()
                                      ? now.warning()
                                      : now.saved().size()
                                          + " settings saved, "
                                          + now.unread().size()
                                          + " unreadable"));
                    }))
        .thenApply(stored -> taken.get(0))
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)));
  }

  /** In the order of a backup. */
  public CompletableFuture<SettingValues> values(long id) {
    return store
        .query(sql -> find(sql, id).values(sql))
        .thenApply(
            values ->
                values.orderedAs(
                    SettingRules.saved(link.present().binding()).stream()
                        .map(Variable::name)
                        .toList()));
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
            sql -> find(sql, id).delete(sql))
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
