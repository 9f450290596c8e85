package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Replacement;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.OpenReplacement;
import io.nameplate.host.store.OpenReplacement.Unit;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import io.nameplate.host.write.WriteGate;
import io.nameplate.transport.channel.DeviceIdentity;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a device's replacement: accept, check and finish. The restore between them is an
 * ordinary transfer. A {@code shown} is the {@link Unit#text} of the device that the user saw.
 */
public final class Replacements {
  /** A device that is itself replaced this soon, unfinished, never had settings worth keeping. */
  private static final Duration SAME_JOB = Duration.ofDays(7);

  private final DeviceLink link;
  private final WriteGate gate;
  private final Transfers transfers;
  private final AuditTrail audit;
  private final Store store;
  private final InstantSource clock;
  private final Runnable finished;

  /** The step that is due. */
  public enum Stage {
    NONE,
    ACCEPT,
    RESTORE
  }

  /**
   * How far a replacement has got.
   *
   * @param backup the last good one, if there is any
   * @param laterWrites how many settings of the reference are newer than that snapshot
   * @param finished the record of the last replacement, while no other is under way
   */
  public record Standing(
      Stage stage,
      @Nullable Unit before,
      @Nullable Unit now,
      @Nullable Snapshot backup,
      int laterWrites,
      @Nullable AuditEntry finished) {}

  public Replacements(
      DeviceLink link,
      WriteGate gate,
      Transfers transfers,
      AuditTrail audit,
      Store store,
      InstantSource clock,
      Runnable finished) {
    this.finished = finished;
    this.link = link;
    this.gate = gate;
    this.transfers = transfers;
    this.audit = audit;
    this.store = store;
    this.clock = clock;
  }

  public CompletableFuture<Standing> standing() {
    return store.query(this::standing);
  }

  /** With {@code shown} null, it takes whichever device answers now. */
  public CompletableFuture<Status> accept(Actor actor, @Nullable String shown) {
    Binding binding = link.present().binding();
    Replacement waiting = binding.replacement();
    DeviceIdentity before =
        waiting != null && waiting.before() != null ? waiting.before() : binding.identity();
    DeviceIdentity present = waiting == null ? binding.identity() : waiting.now();
    String wanted = shown != null || present == null ? shown : KnownIdentity.describe(present);
    AuditEntry entry =
        audit
            .entry(actor, AuditEntry.Action.ACCEPT, link.name(), "")
            .values(before == null ? null : KnownIdentity.describe(before), null);
    Status right = gate.rules().admitUnlocked(actor, Role.ENGINEER);
    Status refusal = right.isGood() && present != null ? isShown(present, wanted) : right;
    if (!refusal.isGood()) {
      return audit
          .record(List.of(entry.ended(AuditEntry.Outcome.REFUSED, refusal.detail())))
          .thenApply(stored -> refusal);
    }
    // It lets writes and backups through, so like a write it is recorded first.
    return gate.record(
            List.of(entry), sql -> waiting == null ? 0 : open(sql, binding, waiting, entry))
        .thenCompose(
            pending -> {
              Status status = link.accept(found -> isShown(found, wanted));
              return audit.end(
                  pending.get(0).values(entry.oldValue(), status.isGood() ? wanted : null), status);
            })
        .exceptionallyCompose(failure -> audit.end(entry, HostException.statusOf(failure)));
  }

  /** Reads the accepted device and writes nothing. Fails with a {@link HostException}. */
  public CompletableFuture<ReplacementCheck> check(
      Actor actor, String shown, SettingValues backup) {
    return transfers
        .preview(actor, backup, new DownloadSelection(List.of(), List.of()))
        .thenCompose(
            preview ->
                store.query(
                    sql -> {
                      Instant since = require(sql, shown).accepted();
                      boolean restored =
                          !entries(sql, AuditEntry.Action.DOWNLOAD, since, 1).isEmpty();
                      return ReplacementCheck.of(
                          preview,
                          entries(sql, AuditEntry.Action.WRITE, since, AuditQuery.MAX_LIMIT)
                              .stream()
                              .filter(each -> each.outcome() == AuditEntry.Outcome.DONE)
                              .map(AuditEntry::subject)
                              .collect(toSet()),
                          transfers
                              .latest()
                              .filter(latest -> restored)
                              .map(Transfer::results)
                              .orElse(List.of())
                              .stream()
                              .filter(each -> each.step() == Transfer.Step.SKIPPED)
                              .map(Transfer.Result::name)
                              .collect(toSet()));
                    }));
  }

  /**
   * Checks once more, and ends the replacement with a record of what was found. That is FAILED if a
   * setting still differs. Fails with a {@link HostException}.
   *
   * @param backup null to finish without one
   * @param source the backup's name
   */
  public CompletableFuture<AuditEntry> finish(
      Actor actor, String shown, @Nullable SettingValues backup, String source) {
    AuditEntry entry = audit.entry(actor, AuditEntry.Action.REPLACEMENT, link.name(), source);
    return completedFuture(gate.rules().admitUnlocked(actor, Role.ENGINEER))
        .thenCompose(
            right -> {
              HostException.require(right);
              if (transfers.latest().filter(each -> !each.done().isDone()).isPresent()) {
                throw new HostException("a transfer is still running; finish when it has ended");
              }
              return backup == null
                  ? completedFuture(ReplacementCheck.NONE)
                  : check(actor, shown, backup);
            })
        .thenCompose(
            check ->
                audit.save(
                    sql -> {
                      OpenReplacement open = require(sql, shown);
                      OpenReplacement.remove(sql, link.name());
                      return List.of(
                          entry
                              .values(
                                  open.before() == null ? null : open.before().text(),
                                  open.now().text())
                              .ended(
                                  check.different().isEmpty()
                                      ? AuditEntry.Outcome.DONE
                                      : AuditEntry.Outcome.FAILED,
                                  backup == null
                                      ? "no settings were verified"
                                      : check.summary()
                                          + (backup.warning().isEmpty()
                                              ? ""
                                              : "; in the backup, " + backup.warning())));
                    }))
        .thenApply(
            stored -> {
              finished.run();
              return stored.get(0);
            })
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)));
  }

  private Standing standing(Sql sql) throws SQLException {
    Binding binding = link.present().binding();
    Replacement waiting = binding.replacement();
    OpenReplacement open = waiting == null ? accepted(sql, binding) : continued(sql, waiting);
    if (open != null) {
      return new Standing(
          waiting == null ? Stage.RESTORE : Stage.ACCEPT,
          open.before(),
          open.now(),
          Snapshot.of(sql, link.name()).stream()
              .filter(
                  each ->
                      Objects.equals(open.snapshot(), each.id())
                          && each.isOfProduct(open.now().vendorId(), open.now().productCode()))
              .findFirst()
              .orElse(null),
          0,
          null);
    }
    if (waiting == null) {
      return new Standing(
          Stage.NONE,
          null,
          null,
          null,
          0,
          entries(sql, AuditEntry.Action.REPLACEMENT, null, 100).stream()
              .filter(each -> each.outcome() != AuditEntry.Outcome.REFUSED)
              .findFirst()
              .orElse(null));
    }
    Optional<LastGoodBackup> backup =
        LastGoodBackup.find(sql, link.name(), binding, before(waiting), unit(waiting.now()));
    return new Standing(
        Stage.ACCEPT,
        before(waiting),
        unit(waiting.now()),
        backup.map(LastGoodBackup::snapshot).orElse(null),
        backup.map(each -> each.laterWrites().size()).orElse(0),
        null);
  }

  /** The backup is chosen here, before any can be made of the new device. */
  private int open(Sql sql, Binding binding, Replacement waiting, AuditEntry entry)
      throws SQLException {
    OpenReplacement open = continued(sql, waiting);
    if (open == null) {
      Unit old = before(waiting);
      Unit now = unit(waiting.now());
      LastGoodBackup backup = LastGoodBackup.find(sql, link.name(), binding, old, now).orElse(null);
      open =
          new OpenReplacement(
              old, now, entry.time(), backup == null ? null : backup.keep(sql, entry.user()));
    }
    return open.save(sql, link.name());
  }

  /** The unfinished replacement, with a further device in place of its new one. */
  private @Nullable OpenReplacement continued(Sql sql, Replacement waiting) throws SQLException {
    Instant now = clock.instant();
    return OpenReplacement.of(sql, link.name())
        .filter(
            open ->
                open.now().equals(before(waiting)) && open.accepted().plus(SAME_JOB).isAfter(now))
        .map(open -> new OpenReplacement(open.before(), unit(waiting.now()), now, open.snapshot()))
        .orElse(null);
  }

  private @Nullable OpenReplacement accepted(Sql sql, Binding binding) throws SQLException {
    DeviceIdentity identity = binding.identity();
    return OpenReplacement.of(sql, link.name())
        .filter(open -> identity != null && open.now().equals(unit(identity)))
        .orElse(null);
  }

  private OpenReplacement require(Sql sql, String shown) throws SQLException {
    Binding binding = link.present().binding();
    Replacement waiting = binding.replacement();
    if (waiting != null) {
      HostException.require(isShown(waiting.now(), shown));
      throw new HostException("the new device has not been accepted yet");
    }
    OpenReplacement open = accepted(sql, binding);
    if (open == null) {
      throw new HostException(
          Status.Code.NOT_FOUND, link.name() + " has no unfinished replacement");
    }
    HostException.require(isShown(requireNonNull(binding.identity()), shown));
    return open;
  }

  private List<AuditEntry> entries(
      Sql sql, AuditEntry.Action action, @Nullable Instant from, int limit) throws SQLException {
    return AuditTable.find(
        sql,
        new AuditQuery(link.name(), null, action, from, null, null, Long.MAX_VALUE, limit),
        Role.OBSERVER);
  }

  private static Status isShown(DeviceIdentity found, @Nullable String shown) {
    String text = KnownIdentity.describe(found);
    return shown == null || shown.equals(text)
        ? Status.GOOD
        : Status.of(
            Status.Code.ABORTED, "another device answers than the one that was shown: " + text);
  }

  private static @Nullable Unit before(Replacement waiting) {
    return waiting.before() == null ? null : unit(waiting.before());
  }

  private static Unit unit(DeviceIdentity identity) {
    return new Unit(
        KnownIdentity.describe(identity),
        identity.productName(),
        identity.vendorId(),
        identity.productCode(),
        identity.majorRevision(),
        identity.revisionText(),
        identity.serialText());
  }
}
