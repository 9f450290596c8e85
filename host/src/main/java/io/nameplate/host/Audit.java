package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.Sql;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The audit trail: who did what, through which door, and how it ended. */
public final class Audit {
  private static final Logger log = LoggerFactory.getLogger(Audit.class);

  private final Plant plant;
  private final Duration maxAge;
  private final int maxEntries;

  Audit(Plant plant, Duration maxAge, int maxEntries) {
    this.plant = plant;
    this.maxAge = maxAge;
    this.maxEntries = maxEntries;
  }

  /** The entries that an actor may see, newest first. This waits for the database. */
  public List<AuditEntry> find(Actor actor, AuditQuery query) {
    return plant.store().read(sql -> AuditTable.find(sql, query, actor.role()));
  }

  /** Adds a user's own words, about a device or, with an empty name, about none. */
  public CompletableFuture<Status> message(Actor actor, String device, String text) {
    Status right = actor.may(Role.OPERATOR);
    AuditEntry entry = entry(actor, AuditEntry.Action.MESSAGE, device, "");
    return right.isGood()
        ? save(List.of(entry.ended(AuditEntry.Outcome.DONE, text)), sql -> 0)
            .handle((done, failure) -> failure == null ? right : HostException.statusOf(failure))
        : end(entry, right);
  }

  /** A pending entry, which is not stored yet. */
  public AuditEntry entry(Actor actor, AuditEntry.Action action, String device, String subject) {
    return new AuditEntry(
        0,
        plant.clock().instant(),
        actor.user(),
        actor.door(),
        action,
        device,
        subject,
        null,
        null,
        AuditEntry.Outcome.PENDING,
        "");
  }

  /** Stores how something ended, and hands that status on. The future never fails. */
  public CompletableFuture<Status> end(AuditEntry entry, Status status) {
    return record(List.of(entry.ended(status))).thenApply(done -> status);
  }

  /** Tells the listeners of an entry that a door has stored itself, with a change of its own. */
  public void announce(AuditEntry stored) {
    plant.tell(listener -> listener.audited(stored));
  }

  /** Stores what has happened and cannot be undone, so a failure can only be logged. */
  CompletableFuture<?> record(List<AuditEntry> entries) {
    return save(entries, sql -> 0)
        .exceptionally(
            failure -> {
              log.error(
                  "{} audit entries were not stored: {}",
                  entries.size(),
                  HostException.statusOf(failure).detail());
              return entries;
            });
  }

  /** Stores entries together with the change that they tell of, or neither. */
  CompletableFuture<List<AuditEntry>> save(List<AuditEntry> entries, Sql.Work<?> change) {
    return save(
        sql -> {
          change.on(sql);
          return entries;
        });
  }

  /** Stores the entries that a change gives, in its transaction. */
  CompletableFuture<List<AuditEntry>> save(Sql.Work<List<AuditEntry>> change) {
    return plant
        .store()
        .change(
            sql -> {
              List<AuditEntry> stored = new ArrayList<>();
              for (AuditEntry entry : change.on(sql)) {
                stored.add(AuditTable.save(sql, entry));
              }
              return stored;
            })
        .thenApply(
            stored -> {
              stored.stream()
                  .filter(entry -> entry.outcome() != AuditEntry.Outcome.PENDING)
                  .forEach(entry -> plant.tell(listener -> listener.audited(entry)));
              return stored;
            });
  }

  /** Records the refusal of a request that answers by a future, and fails that future. */
  <T> CompletableFuture<T> refuse(AuditEntry entry, Status why) {
    return record(List.of(entry.ended(AuditEntry.Outcome.REFUSED, why.detail())))
        .thenCompose(done -> failedFuture(new HostException(why)));
  }

  void prune() {
    plant
        .store()
        .change(sql -> AuditTable.prune(sql, plant.clock().instant().minus(maxAge), maxEntries))
        .exceptionally(
            failure -> {
              log.error(
                  "old audit entries were not removed: {}",
                  HostException.statusOf(failure).detail());
              return 0;
            });
  }

  /** A value as the trail shows it; a secret is never shown. */
  static @Nullable String text(@Nullable Variable variable, @Nullable Value value) {
    return variable == null || value == null || variable.is(Variable.Trait.SECRET)
        ? null
        : ValueText.format(variable.type(), value);
  }

  /**
   * The same for what a user sent. Bytes meant for a block that cannot be written may hold a
   * secret.
   */
  static @Nullable String sent(@Nullable Variable variable, Value value) {
    return value instanceof Value.Octets
            && variable != null
            && !variable.is(Variable.Trait.WRITABLE)
        ? null
        : text(variable, value);
  }
}
