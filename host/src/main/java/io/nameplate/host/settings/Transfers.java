package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.write.Activity;
import io.nameplate.host.write.Locks;
import io.nameplate.host.write.ParameterWrites;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteIntent;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves settings between a device and the host. A request that cannot start fails its future with a
 * {@link HostException}.
 */
public final class Transfers {
  private static final Logger log = LoggerFactory.getLogger(Transfers.class);

  private final DeviceLink link;
  private final WriteGate gate;
  private final ParameterWrites writes;
  private final Locks locks;
  private final OfflineValues offline;
  private final AuditTrail audit;
  private volatile @Nullable Transfer latest;

  private record Ended(List<Transfer.Result> results, Status status) {}

  @FunctionalInterface
  private interface Job {
    CompletableFuture<List<Transfer.Result>> run(WriteGate.Turn turn, Transfer transfer);
  }

  public Transfers(
      DeviceLink link,
      WriteGate gate,
      ParameterWrites writes,
      Locks locks,
      OfflineValues offline,
      AuditTrail audit) {
    this.link = link;
    this.gate = gate;
    this.writes = writes;
    this.locks = locks;
    this.offline = offline;
    this.audit = audit;
  }

  public Optional<Transfer> latest() {
    return Optional.ofNullable(latest);
  }

  /** The settings that the device has now, and its controller's configuration. */
  public CompletableFuture<SettingValues> read() {
    return read(DeviceChannel.Priority.USER);
  }

  /** The same at the priority of polls, for work on many devices. */
  public CompletableFuture<SettingValues> readBetweenPolls() {
    return read(DeviceChannel.Priority.POLL);
  }

  private CompletableFuture<SettingValues> read(DeviceChannel.Priority priority) {
    // What the device is still listing would be missing without a word.
    return link.described().thenCompose(ended -> SettingReads.all(link.present(), priority));
  }

  /** Starts to copy the device's values into its offline values. The actor must have the lock. */
  public CompletableFuture<Transfer> upload(Actor actor) {
    return start(
        actor,
        AuditEntry.Action.UPLOAD,
        "",
        binding ->
            completedFuture(
                (turn, transfer) ->
                    SettingReads.of(
                            turn.intent().liveValues().executor(),
                            SettingRules.uploaded(binding),
                            DeviceChannel.Priority.USER,
                            transfer::advance)
                        .thenCompose(readings -> offline.upload(binding, readings))));
  }

  /** Starts to write the offline values that were set or uploaded. The actor must have the lock. */
  public CompletableFuture<Transfer> download(Actor actor, DownloadSelection selection) {
    return start(
        actor,
        AuditEntry.Action.DOWNLOAD,
        "offline values",
        binding ->
            offline
                .settings()
                .thenApply(stored -> downloadOf(plan(binding, stored, selection), "download")));
  }

  /**
   * Starts to write saved settings. The actor must have the lock.
   *
   * @param source where they come from, for the audit trail
   */
  public CompletableFuture<Transfer> restore(
      Actor actor, SettingValues saved, DownloadSelection selection, String source) {
    return start(
        actor,
        AuditEntry.Action.DOWNLOAD,
        source,
        binding -> completedFuture(downloadOf(plan(binding, saved, selection), "restore")));
  }

  /**
   * What {@link #restore} would write and refuse now, if the actor had the role and took the lock.
   * Nothing is written.
   */
  public CompletableFuture<List<Transfer.Result>> preview(
      Actor actor, SettingValues saved, DownloadSelection selection) {
    return completedFuture(link.present())
        .thenCompose(
            present -> {
              Binding binding = present.binding();
              LiveValues liveValues = present.liveValues();
              if (liveValues == null) {
                throw new HostException(binding.unreachable());
              }
              DownloadPlan plan = plan(binding, saved, selection);
              CommandExecutor device = liveValues.executor().restoring().dryRun();
              return gate.dryRun(actor, present)
                  .thenCompose(
                      sender ->
                          new Download(
                                  plan,
                                  binding.parameters(),
                                  device,
                                  batch -> device.write(batch, sender),
                                  share -> {})
                              .run());
            });
  }

  private Job downloadOf(DownloadPlan plan, String cause) {
    return (turn, transfer) ->
        new Download(
                plan,
                turn.intent().binding().parameters(),
                turn.intent().liveValues().executor(),
                batch -> writes.restore(turn, batch, cause, plan::ofAction),
                transfer::advance)
            .run();
  }

  private DownloadPlan plan(Binding binding, SettingValues saved, DownloadSelection selection) {
    DeviceIdentity identity = requireNonNull(binding.identity());
    saved.requireProduct(identity.vendorId(), identity.productCode());
    if (saved.majorRevision() != identity.majorRevision()) {
      throw new HostException(
          "the settings are of major revision %d and the device is of %d, in which they may mean something else"
              .formatted(saved.majorRevision(), identity.majorRevision()));
    }
    return new DownloadPlan(binding, link.exclusions(), saved, selection);
  }

  private CompletableFuture<Transfer> start(
      Actor actor,
      AuditEntry.Action action,
      String source,
      Function<Binding, CompletableFuture<Job>> prepare) {
    AuditEntry entry = audit.entry(actor, action, link.name(), source);
    Transfer transfer = new Transfer();
    WriteIntent intent =
        new WriteIntent(
            actor,
            Role.ENGINEER,
            link.present(),
            action == AuditEntry.Action.DOWNLOAD,
            new Activity("a transfer", actor, false, transfer::cancel, transfer::state));
    return completedFuture(intent.binding())
        .thenCompose(
            binding -> {
              HostException.require(gate.rules().admit(actor, Role.ENGINEER));
              if (!locks.isHeldBy(link, actor)) {
                throw new HostException(Status.Code.REQUIRES_LOCK, "a transfer needs the lock");
              }
              HostException.require(gate.rules().admit(intent));
              return prepare.apply(binding);
            })
        .thenCompose(
            job -> {
              CompletableFuture<Transfer> started = new CompletableFuture<>();
              gate.run(
                      intent,
                      turn ->
                          turn.announce(entry)
                              .thenCompose(
                                  pending -> {
                                    latest = transfer;
                                    started.complete(transfer);
                                    return completedFuture(turn)
                                        .thenCompose(own -> job.run(own, transfer))
                                        .handle(
                                            (results, failure) -> end(pending, results, failure))
                                        .thenCompose(ended -> ended);
                                  }))
                  .thenAccept(ended -> transfer.finish(ended.results(), ended.status()))
                  .exceptionally(
                      failure -> {
                        started.completeExceptionally(failure);
                        return null;
                      });
              return started;
            })
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)));
  }

  private CompletableFuture<Ended> end(
      AuditEntry entry, @Nullable List<Transfer.Result> given, @Nullable Throwable failure) {
    List<Transfer.Result> results = requireNonNullElse(given, List.of());
    Status status =
        failure != null
            ? causeOf(failure)
            : results.stream()
                .filter(each -> each.step() == Transfer.Step.FAILED)
                .min(Comparator.comparing(each -> each.status().code() == Status.Code.ABORTED))
                .map(
                    first ->
                        new Status(
                            first.status().code(),
                            first.name() + ": " + first.status().detail(),
                            first.status().deviceStatus()))
                .orElse(Status.GOOD);
    String counts =
        results.stream()
            .collect(groupingBy(Transfer.Result::step, TreeMap::new, counting()))
            .entrySet()
            .stream()
            .map(each -> each.getValue() + " " + each.getKey().name().toLowerCase(Locale.ROOT))
            .collect(joining(", "));
    String heldBack =
        results.stream()
            .filter(each -> each.heldBack() != null)
            .map(Transfer.Result::name)
            .collect(joining(", "));
    return audit
        .record(
            List.of(
                entry
                    .values(null, counts + (heldBack.isEmpty() ? "" : "; held back: " + heldBack))
                    .ended(
                        status.isGood() ? AuditEntry.Outcome.DONE : AuditEntry.Outcome.FAILED,
                        status.detail())))
        .thenApply(stored -> new Ended(results, status));
  }

  private static Status causeOf(Throwable failure) {
    try {
      return HostException.statusOf(failure);
    } catch (CompletionException bug) {
      log.error("a transfer failed", bug);
      return Status.of(Status.Code.ABORTED, "the transfer ended on a fault in Nameplate");
    }
  }
}
