package io.nameplate.host.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.PairRow;
import io.nameplate.host.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether this server is the one of a redundant pair that may change devices. */
public final class PairRole {
  private static final Logger log = LoggerFactory.getLogger(PairRole.class);

  /** A write waits for a new answer of the peer if the last is older, as after a suspension. */
  private static final Duration FRESH = Duration.ofSeconds(5);

  private static final Duration HANDOVER_PAUSE = Duration.ofMillis(250);
  private static final int HANDOVER_TRIES = 20;
  private static final Status STANDBY =
      Status.of(
          Status.Code.NOT_WRITABLE,
          "this server is the standby of its pair; write through the primary, or promote this one");
  private static final Status HANDING_OVER =
      Status.of(Status.Code.NOT_WRITABLE, "the other server of the pair has not yet stepped down");

  private final Options options;
  private final AuditTrail audit;
  private final InstantSource clock;
  private volatile PairRow row;
  private volatile PeerAnswer peer = PeerAnswer.silent("not asked yet");
  private volatile Instant askedAt = Instant.EPOCH;
  private CompletableFuture<?> asking = completedFuture(null);

  /** {@code peer} asks the other server, within a few seconds; its future never fails. */
  public record Options(boolean primary, Supplier<CompletableFuture<PeerAnswer>> peer) {}

  public PairRole(Options options, Store store, AuditTrail audit, InstantSource clock) {
    this.options = options;
    this.audit = audit;
    this.clock = clock;
    row = store.read(sql -> PairRow.load(sql, options.primary()));
  }

  public boolean isPrimary() {
    return row.isPrimary();
  }

  public long term() {
    return row.term();
  }

  /** The latest answer. */
  public PeerAnswer peer() {
    return peer;
  }

  /** Asks the peer now, and steps down if it has been promoted. The future never fails. */
  public synchronized CompletableFuture<?> check() {
    if (asking.isDone()) {
      Instant began = clock.instant();
      asking =
          options
              .peer()
              .get()
              .thenCompose(
                  answer -> {
                    take(answer, began);
                    return store();
                  });
    }
    return asking.copy();
  }

  /** Keeps up with a promotion by a command, and with the peer. To be called every second. */
  public void follow() {
    store();
    check();
  }

  /** Makes this server the primary. Without {@code force}, not while the peer answers as that. */
  public CompletableFuture<Status> promote(Actor actor, boolean force) {
    AuditEntry entry =
        audit
            .entry(actor, AuditEntry.Action.ROLE, "", force ? "forced" : "")
            .values(word(row), "primary");
    Status right = actor.may(Role.ADMINISTRATOR);
    if (!right.isGood()) {
      return audit.end(entry, right);
    }
    // The first may have been under way, and be out of date.
    return check()
        .thenCompose(earlier -> check())
        .thenCompose(
            asked -> {
              if (!force
                  && (peer.state() == PeerAnswer.State.PRIMARY
                      || peer.state() == PeerAnswer.State.UNPAIRED)) {
                return audit.end(
                    entry,
                    Status.of(
                        Status.Code.INVALID,
                        "the other server answers as the primary; stop it first, or force the promotion"));
              }
              // The time outranks a term that a server with a new data folder has never seen.
              PairRow promoted =
                  row.with(Math.max(Math.max(row.term(), row.peerTerm()) + 1, clock.millis()), 0);
              return audit
                  .save(
                      List.of(entry.done()),
                      sql -> PairRow.load(sql, options.primary()).with(promoted).save(sql))
                  .thenCompose(
                      stored -> {
                        merge(promoted);
                        return handover(HANDOVER_TRIES);
                      });
            })
        .exceptionallyCompose(failure -> audit.end(entry, HostException.statusOf(failure)));
  }

  /** Good, or why nothing may be written now. */
  Status ofWrite() {
    return !isPrimary() ? STANDBY : isHandingOver() ? HANDING_OVER : Status.GOOD;
  }

  /** Completes once the peer has lately been asked. */
  CompletableFuture<?> confirmed() {
    return isFresh()
        ? completedFuture(null)
        : check()
            .thenCompose(
                earlier -> isFresh() ? completedFuture(null) : check().thenApply(done -> null));
  }

  private boolean isFresh() {
    return Duration.between(askedAt, clock.instant()).abs().compareTo(FRESH) < 0;
  }

  private boolean isHandingOver() {
    PeerAnswer now = peer;
    return now.state() == PeerAnswer.State.PRIMARY && now.term() < row.term();
  }

  private CompletableFuture<Status> handover(int tries) {
    return !isHandingOver() || tries == 0
        ? completedFuture(
            isHandingOver()
                ? Status.of(
                    Status.Code.INVALID,
                    "promoted, but "
                        + HANDING_OVER.detail()
                        + ", so writes are refused until it does or stops")
                : Status.GOOD)
        : CompletableFuture.runAsync(
                () -> {},
                CompletableFuture.delayedExecutor(HANDOVER_PAUSE.toMillis(), TimeUnit.MILLISECONDS))
            .thenCompose(paused -> check())
            .thenCompose(asked -> handover(tries - 1));
  }

  /** It steps down before that is stored, so that a full disk cannot keep it writing. */
  private void take(PeerAnswer answer, Instant began) {
    if (answer.state() == PeerAnswer.State.PRIMARY) {
      merge(row.with(-1, answer.term()));
    }
    peer = answer;
    askedAt = began;
  }

  private synchronized void merge(PairRow other) {
    PairRow before = row;
    row = before.with(other);
    if (before.isPrimary() != row.isPrimary()) {
      log.warn("This server is now the {} of its pair", word(row));
    }
  }

  private CompletableFuture<?> store() {
    return audit
        .save(
            sql -> {
              PairRow stored = PairRow.load(sql, options.primary());
              merge(stored);
              PairRow now = row;
              now.save(sql);
              return stored.isPrimary() && !now.isPrimary()
                  ? List.of(
                      audit
                          .entry(Actor.SERVER, AuditEntry.Action.ROLE, "", "")
                          .values(word(stored), word(now))
                          .ended(AuditEntry.Outcome.DONE, "the other server was promoted"))
                  : List.of();
            })
        .exceptionally(
            failure -> {
              log.debug("the role was not stored: {}", HostException.statusOf(failure).detail());
              return List.of();
            });
  }

  private static String word(PairRow row) {
    return row.isPrimary() ? "primary" : "standby";
  }
}
