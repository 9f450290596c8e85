package io.nameplate.host.audit;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.TimeQuery;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The audit trail: who did what, through which front end, and how it ended. */
public final class AuditTrail {
  private static final Logger log = LoggerFactory.getLogger(AuditTrail.class);

  private final Store store;
  private final InstantSource clock;
  private final Consumer<AuditEntry> listener;
  private final Duration maxAge;
  private final int maxEntries;

  /** The entries of this process that are stored and have no outcome yet. */
  private final Map<Long, AuditEntry> pending = new ConcurrentHashMap<>();

  public AuditTrail(
      Store store,
      InstantSource clock,
      Consumer<AuditEntry> listener,
      Duration maxAge,
      int maxEntries) {
    this.store = store;
    this.clock = clock;
    this.listener = listener;
    this.maxAge = maxAge;
    this.maxEntries = maxEntries;
  }

  /** The entries that an actor may see, newest first. This waits for the database. */
  public List<AuditEntry> find(Actor actor, AuditQuery query) {
    return store.read(sql -> AuditTable.find(sql, query, actor.role()));
  }

  /** A page of all entries, of which the caller leaves out those that its user may not see. */
  public List<AuditEntry> page(TimeQuery query) {
    return store.read(sql -> AuditTable.page(sql, query));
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
        clock.instant(),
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

  /** The same for several, each with its status. */
  public CompletableFuture<List<Status>> end(List<AuditEntry> entries, List<Status> statuses) {
    return entries.isEmpty()
        ? completedFuture(statuses)
        : record(
                IntStream.range(0, entries.size())
                    .mapToObj(i -> entries.get(i).ended(statuses.get(i)))
                    .toList())
            .thenApply(done -> statuses);
  }

  /**
   * Tells the listeners of an entry that a front end has stored itself, with a change of its own.
   */
  public void announce(AuditEntry stored) {
    listener.accept(stored);
  }

  /** Stores what has happened and cannot be undone, so a failure can only be logged. */
  public CompletableFuture<?> record(List<AuditEntry> entries) {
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
  public CompletableFuture<List<AuditEntry>> save(List<AuditEntry> entries, Sql.Work<?> change) {
    return save(
        sql -> {
          change.on(sql);
          return entries;
        });
  }

  /** Stores the entries that a change gives, in its transaction. */
  public CompletableFuture<List<AuditEntry>> save(Sql.Work<List<AuditEntry>> change) {
    return store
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
              for (AuditEntry entry : stored) {
                if (entry.outcome() == AuditEntry.Outcome.PENDING) {
                  pending.put(entry.id(), entry);
                } else {
                  pending.remove(entry.id());
                  announce(entry);
                }
              }
              return stored;
            });
  }

  /** Records the refusal of a request that answers by a future, and fails that future. */
  public <T> CompletableFuture<T> refuse(AuditEntry entry, Status why) {
    return record(List.of(entry.ended(AuditEntry.Outcome.REFUSED, why.detail())))
        .thenCompose(done -> failedFuture(new HostException(why)));
  }

  public void prune() {
    store
        .change(sql -> AuditTable.prune(sql, clock.instant().minus(maxAge), maxEntries))
        .exceptionally(
            failure -> {
              log.error(
                  "old audit entries were not removed: {}",
                  HostException.statusOf(failure).detail());
              return 0;
            });
  }

  /** Ends what is still open, so that PENDING is only ever left by a crash. */
  public void close() {
    store
        .query(sql -> 0)
        .handle((waited, closed) -> List.copyOf(pending.values()))
        .thenCompose(
            open ->
                end(
                    open,
                    Collections.nCopies(
                        open.size(),
                        Status.of(
                            Status.Code.NO_COMMUNICATION,
                            "the server stopped before it had ended"))))
        .join();
  }

  /** A value as the trail shows it; a secret is never shown. */
  public static @Nullable String text(@Nullable Variable variable, @Nullable Value value) {
    return variable == null || value == null || variable.is(Variable.Trait.SECRET)
        ? null
        : ValueText.format(variable.type(), value);
  }

  /**
   * The same for what a user sent. Bytes meant for a block that cannot be written may hold a
   * secret.
   */
  public static @Nullable String sent(@Nullable Variable variable, Value value) {
    return value instanceof Value.Octets
            && variable != null
            && !variable.is(Variable.Trait.WRITABLE)
        ? null
        : text(variable, value);
  }
}
