package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Brings a device's settings to wanted values. Only those that differ are written, each at most
 * once. One setting can unlock or change another, so all are read again after each pass; the last
 * reading is the verification. A dry run takes the very same steps, with writes that do not leave.
 */
final class Download {
  private static final int MAX_PASSES = 4;
  private static final Status NOT_TRIED =
      Status.of(Status.Code.ABORTED, "not written, since the download had stopped");

  private final DownloadPlan plan;
  private final Parameters parameters;
  private final CommandExecutor device;
  private final Function<List<Assignment>, CompletableFuture<List<Status>>> write;
  private final DoubleConsumer progress;
  private final boolean dryRun;
  private final Map<String, Status> sent = new HashMap<>();
  private final Map<String, Status> refused = new HashMap<>();
  private Map<String, Reading> before = Map.of();
  private boolean stopped;

  Download(
      DownloadPlan plan,
      Parameters parameters,
      CommandExecutor device,
      Function<List<Assignment>, CompletableFuture<List<Status>>> write,
      DoubleConsumer progress) {
    this.plan = plan;
    this.parameters = parameters;
    this.device = device;
    this.write = write;
    this.progress = progress;
    this.dryRun = device.isDryRun();
  }

  CompletableFuture<List<Transfer.Result>> run() {
    return read()
        .thenCompose(
            now -> {
              before = now;
              return pass(1, now);
            })
        .thenApply(
            now ->
                Stream.concat(
                        plan.compared().stream()
                            .map(
                                setting ->
                                    sent.containsKey(setting.name())
                                        ? verified(setting, now)
                                        : unsent(setting, now)),
                        plan.leftOut().stream())
                    .toList());
  }

  private CompletableFuture<Map<String, Reading>> pass(int number, Map<String, Reading> now) {
    List<List<Assignment>> batches =
        batches(
            plan.compared().stream()
                .filter(
                    each ->
                        plan.holdOn(each) == null
                            && !sent.containsKey(each.name())
                            && differs(each, now))
                .toList());
    int sentBefore = sent.size();
    CompletableFuture<?> chain = completedFuture(null);
    for (int i = 0; i < batches.size(); i++) {
      List<Assignment> batch = batches.get(i);
      double share = 0.1 + 0.8 * (i + 1) / batches.size();
      chain =
          chain.thenCompose(
              done ->
                  stopped
                      ? completedFuture(null)
                      : write
                          .apply(batch)
                          .thenAccept(
                              statuses -> {
                                note(batch, statuses);
                                progress.accept(share);
                              }));
    }
    return chain.thenCompose(
        done ->
            sent.size() == sentBefore
                ? completedFuture(now)
                : read()
                    .handle(
                        (later, lost) ->
                            lost != null
                                ? completedFuture(unknown(now, HostException.statusOf(lost)))
                                : stopped || number == MAX_PASSES
                                    ? completedFuture(later)
                                    : pass(number + 1, later))
                    .thenCompose(next -> next));
  }

  /**
   * What the description refuses may be allowed after other writes; any other failure ends the
   * download.
   */
  private void note(List<Assignment> batch, List<Status> statuses) {
    for (int i = 0; i < batch.size(); i++) {
      Status status = statuses.get(i);
      switch (status.code()) {
        case NOT_WRITABLE, OUT_OF_RANGE, TYPE_MISMATCH -> refused.put(batch.get(i).name(), status);
        default -> {
          sent.put(batch.get(i).name(), status);
          stopped |= status.isBad() && !dryRun;
        }
      }
    }
  }

  /**
   * Neighbours that share a command go together, so that the device never holds half of the change.
   */
  private List<List<Assignment>> batches(List<Variable> differing) {
    List<List<Assignment>> batches = new ArrayList<>();
    String last = null;
    for (Variable setting : differing) {
      if (last == null || !parameters.areWrittenTogether(last, setting.name())) {
        batches.add(new ArrayList<>());
      }
      batches.get(batches.size() - 1).add(new Assignment(setting.name(), plan.wanted(setting)));
      last = setting.name();
    }
    return batches;
  }

  private Transfer.Result verified(Variable setting, Map<String, Reading> now) {
    Status status = requireNonNull(sent.get(setting.name()));
    Reading reading = requireNonNull(now.get(setting.name()));
    if (status.isBad()) {
      return result(setting, Transfer.Step.FAILED, status);
    }
    if (dryRun) {
      return result(setting, Transfer.Step.DIFFERS, Status.GOOD);
    }
    if (!SettingRules.isReliable(reading)) {
      return result(
          setting,
          Transfer.Step.FAILED,
          Status.of(
              Status.Code.NOT_VERIFIED,
              "written, but not read back: " + reading.status().detail()));
    }
    return differs(setting, now)
        ? result(
            setting,
            Transfer.Step.FAILED,
            Status.of(
                Status.Code.NOT_VERIFIED,
                "written, but the device holds " + AuditTrail.text(setting, reading.value())))
        : result(setting, Transfer.Step.WRITTEN, status);
  }

  private Transfer.Result unsent(Variable setting, Map<String, Reading> now) {
    Reading reading = requireNonNull(now.get(setting.name()));
    Status status = reading.status();
    DownloadPlan.Hold hold = plan.holdOn(setting);
    if (status.code() == Status.Code.NOT_READABLE
        || (hold != null && !SettingRules.isReliable(reading))) {
      return result(setting, Transfer.Step.SKIPPED, Status.of(Status.Code.GOOD, status.detail()));
    }
    if (!SettingRules.isReliable(reading)) {
      return result(
          setting,
          Transfer.Step.FAILED,
          new Status(
              status.isBad() ? status.code() : Status.Code.MALFORMED,
              "not written, since its present value is unknown: " + status.detail(),
              status.deviceStatus()));
    }
    if (hold != null && differs(setting, now)) {
      return new Transfer.Result(
          setting.name(),
          Transfer.Step.SKIPPED,
          Status.of(Status.Code.GOOD, "held back, since " + hold.reason()),
          reading.value(),
          plan.wanted(setting),
          hold.effect());
    }
    return differs(setting, now)
        ? result(setting, Transfer.Step.FAILED, refused.getOrDefault(setting.name(), NOT_TRIED))
        : result(setting, Transfer.Step.UNCHANGED, Status.GOOD);
  }

  /** After a lost link, nothing is known of what was written. */
  private Map<String, Reading> unknown(Map<String, Reading> last, Status why) {
    Map<String, Reading> readings = new HashMap<>(last);
    readings.replaceAll(
        (name, reading) -> sent.containsKey(name) ? Reading.bad(why, reading.time()) : reading);
    return readings;
  }

  private boolean differs(Variable setting, Map<String, Reading> now) {
    Reading reading = requireNonNull(now.get(setting.name()));
    return SettingRules.isReliable(reading) && plan.differs(setting, reading.value());
  }

  private Transfer.Result result(Variable setting, Transfer.Step step, Status status) {
    return new Transfer.Result(
        setting.name(),
        step,
        status,
        requireNonNull(before.get(setting.name())).value(),
        plan.wanted(setting));
  }

  private CompletableFuture<Map<String, Reading>> read() {
    return SettingReads.of(device, plan.compared(), DeviceChannel.Priority.USER);
  }
}
