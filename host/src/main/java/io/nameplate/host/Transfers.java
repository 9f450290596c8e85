package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.packages.Match;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.Identity;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves settings between a device and the host. A request that cannot start fails its future with a
 * {@link HostException}.
 */
public final class Transfers {
  private static final Logger log = LoggerFactory.getLogger(Transfers.class);

  /** So that progress shows, and a user's reads get in between. */
  private static final int READ_AT_ONCE = 200;

  private final Plant plant;
  private final Device device;
  private volatile @Nullable Transfer latest;

  @FunctionalInterface
  private interface Job {
    CompletableFuture<List<Transfer.Result>> run(DeviceLink.Present present, Transfer transfer);
  }

  Transfers(Plant plant, Device device) {
    this.plant = plant;
    this.device = device;
  }

  public Optional<Transfer> latest() {
    return Optional.ofNullable(latest);
  }

  /** The settings that the device has now. */
  public CompletableFuture<SettingValues> read() {
    DeviceLink.Present present = device.link().present();
    Identity unit = present.binding().identity();
    if (present.online() == null || unit == null) {
      return failedFuture(new HostException(present.binding().unreachable()));
    }
    if (present.binding().match().kind() == Match.Kind.GENERIC) {
      return failedFuture(
          new HostException(
              Status.Code.NOT_SUPPORTED,
              "no description fits the device, so its settings are unknown"));
    }
    return read(
            present,
            SettingRules.settings(present.binding()),
            CipChannel.Priority.USER,
            share -> {})
        .thenApply(
            readings -> {
              Map<String, Value> values = new LinkedHashMap<>();
              Map<String, Status> unread = new LinkedHashMap<>();
              readings.forEach(
                  (name, reading) -> {
                    if (SettingRules.isReliable(reading)) {
                      values.put(name, requireNonNull(reading.value()));
                    } else {
                      unread.put(name, reading.status());
                    }
                  });
              return new SettingValues(
                  unit.vendorId(),
                  unit.productCode(),
                  unit.majorRevision(),
                  unit.serialText(),
                  values,
                  unread);
            });
  }

  /** Starts to copy the device's values into its offline values. The actor must have the lock. */
  public CompletableFuture<Transfer> upload(Actor actor) {
    return start(
        actor,
        AuditEntry.Action.UPLOAD,
        "",
        (present, transfer) ->
            read(
                    present,
                    SettingRules.uploaded(present.binding()),
                    CipChannel.Priority.USER,
                    transfer::advance)
                .thenCompose(readings -> device.offline().upload(present.binding(), readings)));
  }

  /** Starts to write the offline values that were set or uploaded. The actor must have the lock. */
  public CompletableFuture<Transfer> download(Actor actor) {
    return start(
        actor,
        AuditEntry.Action.DOWNLOAD,
        "offline values",
        (present, transfer) ->
            device
                .offline()
                .settings()
                .thenCompose(
                    stored ->
                        new Download(device, present, stored.values())
                            .run(actor, "download", transfer)));
  }

  /**
   * Starts to write saved settings. The actor must have the lock.
   *
   * @param source where they come from, for the audit trail
   */
  public CompletableFuture<Transfer> restore(Actor actor, SettingValues saved, String source) {
    return start(
        actor,
        AuditEntry.Action.DOWNLOAD,
        source,
        present -> requireFit(present, saved),
        (present, transfer) ->
            new Download(device, present, saved.values()).run(actor, "restore", transfer));
  }

  /** What {@link #restore} would do now. Nothing is written. */
  public CompletableFuture<List<Transfer.Result>> preview(SettingValues saved) {
    return completedFuture(device.link().present())
        .thenCompose(
            present -> {
              if (present.online() == null) {
                throw new HostException(present.binding().unreachable());
              }
              requireFit(present, saved);
              return new Download(device, present, saved.values()).preview();
            });
  }

  /** Fails if the link is lost, since half of a device's settings would pass for all of them. */
  static CompletableFuture<Map<String, Reading>> read(
      DeviceLink.Present present,
      List<Variable> variables,
      CipChannel.Priority priority,
      DoubleConsumer progress) {
    Online online = requireNonNull(present.online());
    Map<String, Reading> all = new LinkedHashMap<>();
    CompletableFuture<?> chain = completedFuture(all);
    for (int from = 0; from < variables.size(); from += READ_AT_ONCE) {
      List<String> names =
          variables.subList(from, Math.min(from + READ_AT_ONCE, variables.size())).stream()
              .map(Variable::name)
              .toList();
      chain =
          chain
              .thenCompose(before -> online.fetch(online.executor().plan(names), priority, false))
              .thenAccept(
                  readings -> {
                    for (int i = 0; i < names.size(); i++) {
                      Status status = readings.get(i).status();
                      if (status.code() == Status.Code.NOT_CONNECTED
                          || status.code() == Status.Code.NO_COMMUNICATION
                          || status.code() == Status.Code.OVERLOADED) {
                        throw new HostException(status);
                      }
                      all.put(names.get(i), readings.get(i));
                    }
                    progress.accept((double) all.size() / variables.size());
                  });
    }
    return chain.thenApply(done -> all);
  }

  private static void requireFit(DeviceLink.Present present, SettingValues saved) {
    Identity unit = requireNonNull(present.binding().identity());
    saved.requireProduct(unit.vendorId(), unit.productCode());
    if (saved.majorRevision() != unit.majorRevision()) {
      throw new HostException(
          "the settings are of major revision %d and the device is of %d, in which they may mean something else"
              .formatted(saved.majorRevision(), unit.majorRevision()));
    }
  }

  private CompletableFuture<Transfer> start(
      Actor actor, AuditEntry.Action action, String source, Job job) {
    return start(actor, action, source, present -> {}, job);
  }

  private CompletableFuture<Transfer> start(
      Actor actor,
      AuditEntry.Action action,
      String source,
      Consumer<DeviceLink.Present> check,
      Job job) {
    AuditEntry entry = plant.audit().entry(actor, action, device.name(), source);
    DeviceLink.Present present = device.link().present();
    Transfer transfer = new Transfer();
    Activity activity = new Activity("a transfer", actor, false, transfer::cancel);
    return completedFuture(present)
        .thenCompose(
            now -> {
              HostException.require(device.admit(actor, Role.ENGINEER));
              if (!plant.locks().isHeldBy(device, actor)) {
                throw new HostException(Status.Code.REQUIRES_LOCK, "a transfer needs the lock");
              }
              if (present.online() == null) {
                throw new HostException(present.binding().unreachable());
              }
              check.accept(present);
              HostException.require(
                  action == AuditEntry.Action.DOWNLOAD
                      ? WriteRules.ofDevice(plant, present.binding())
                      : Status.GOOD);
              HostException.require(device.begin(activity));
              return device.writes().inTurn(() -> device.writes().intend(List.of(entry), sql -> 0));
            })
        .thenApply(
            pending -> {
              latest = transfer;
              completedFuture(job)
                  .thenCompose(each -> each.run(present, transfer))
                  .whenComplete(
                      (results, failure) ->
                          finish(transfer, activity, pending.get(0), results, failure));
              return transfer;
            })
        .exceptionallyCompose(
            failure -> {
              device.end(activity);
              return plant.audit().refuse(entry, HostException.statusOf(failure));
            });
  }

  private void finish(
      Transfer transfer,
      Activity activity,
      AuditEntry entry,
      @Nullable List<Transfer.Result> given,
      @Nullable Throwable failure) {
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
                            first.status().cip()))
                .orElse(Status.GOOD);
    String counts =
        results.stream()
            .collect(groupingBy(Transfer.Result::step, TreeMap::new, counting()))
            .entrySet()
            .stream()
            .map(each -> each.getValue() + " " + each.getKey().name().toLowerCase(Locale.ROOT))
            .collect(joining(", "));
    plant
        .audit()
        .record(
            List.of(
                entry
                    .values(null, counts)
                    .ended(
                        status.isGood() ? AuditEntry.Outcome.DONE : AuditEntry.Outcome.FAILED,
                        status.detail())))
        .whenComplete(
            (stored, never) -> {
              device.end(activity);
              transfer.finish(results, status);
            });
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
