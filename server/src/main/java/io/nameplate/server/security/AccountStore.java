package io.nameplate.server.security;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.TokenRow;
import io.nameplate.host.store.UserRow;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The accounts in the database, with a copy in memory for the check that each request needs. */
final class AccountStore implements AutoCloseable {
  private record Grant(Role role, @Nullable Instant expires) {}

  private final Store store;
  private final Consumer<AuditEntry> announce;
  private final InstantSource clock;
  private volatile Map<String, Grant> grants = Map.of();

  AccountStore(Store store, Consumer<AuditEntry> announce, InstantSource clock) {
    this.store = store;
    this.announce = announce;
    this.clock = clock;
  }

  Instant now() {
    return clock.instant();
  }

  <T> T read(Sql.Work<T> query) {
    return store.read(query);
  }

  Optional<Role> roleOf(String credential) {
    Grant grant = grants.get(credential);
    return grant == null || (grant.expires() != null && !now().isBefore(grant.expires()))
        ? Optional.empty()
        : Optional.of(grant.role());
  }

  synchronized void refresh() {
    Map<String, Grant> fresh = new HashMap<>();
    Map<String, Role> roles = new HashMap<>();
    for (UserRow user : read(UserRow::all)) {
      fresh.put(user.stamp(), new Grant(user.role(), null));
      roles.put(user.name(), user.role());
    }
    for (TokenRow token : read(TokenRow::all)) {
      Role owner = roles.get(token.user());
      if (owner != null) {
        fresh.put(
            token.id(),
            new Grant(owner.includes(token.role()) ? token.role() : owner, token.expires()));
      }
    }
    grants = fresh;
  }

  AuditEntry entry(Actor actor, AuditEntry.Action action, String subject, String what) {
    return new AuditEntry(
        0,
        now(),
        actor.user(),
        actor.door(),
        action,
        "",
        subject,
        null,
        null,
        AuditEntry.Outcome.DONE,
        what);
  }

  /** Records and throws the refusal, unless the actor is an administrator. */
  void requireAdministrator(Actor actor, AuditEntry entry) {
    Status right = actor.may(Role.ADMINISTRATOR);
    if (!right.isGood()) {
      record(entry.ended(right));
      throw new HostException(right);
    }
  }

  void record(AuditEntry entry) {
    announce.accept(save(sql -> entry));
  }

  /** Records without waiting, for a caller on one of the network's threads. */
  void note(AuditEntry entry) {
    store
        .change(sql -> AuditTable.save(sql, entry))
        .thenAccept(announce)
        .exceptionally(
            failure -> {
              LoggerFactory.getLogger(AccountStore.class)
                  .error(
                      "an audit entry was not stored: {}",
                      HostException.statusOf(failure).detail());
              return null;
            });
  }

  /** Makes a change together with the audit entry that it gives, or neither. */
  void change(Sql.Work<AuditEntry> change) {
    AuditEntry stored = save(change);
    refresh();
    announce.accept(stored);
  }

  private AuditEntry save(Sql.Work<AuditEntry> change) {
    try {
      return store.change(sql -> AuditTable.save(sql, change.on(sql))).join();
    } catch (CompletionException failure) {
      throw new HostException(HostException.statusOf(failure));
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
