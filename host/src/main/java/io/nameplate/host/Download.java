package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.Validation;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.cip.CipChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Brings a device's settings to wanted values. Only those that differ are written, each at most
 * once. One setting can unlock or change another, so all are read again after each pass; the last
 * reading is the verification.
 */
final class Download {
  private static final int MAX_PASSES = 4;
  private static final Status NOT_TRIED =
      Status.of(Status.Code.ABORTED, "not written, since the download had stopped");

  private final Device device;
  private final DeviceLink.Present present;
  private final Map<String, Value> wanted;
  private final Set<String> excluded = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Variable> settings = new ArrayList<>();
  private final List<Transfer.Result> leftOut = new ArrayList<>();
  private final Map<String, Status> sent = new HashMap<>();
  private final Map<String, Status> refused = new HashMap<>();
  private Map<String, Reading> before = Map.of();
  private boolean stopped;

  Download(Device device, DeviceLink.Present present, Map<String, Value> wanted) {
    this.device = device;
    this.present = present;
    this.wanted = wanted;
    Parameters parameters = present.binding().parameters();
    excluded.addAll(device.settings().exclude());
    excluded.addAll(
        parameters.all().stream()
            .map(Variable::name)
            .filter(excluded::contains)
            .flatMap(name -> SettingRules.namedBy(parameters, name).stream())
            .toList());
    Set<String> rest = new LinkedHashSet<>(wanted.keySet());
    for (Variable setting : SettingRules.settings(present.binding())) {
      if (!isExcluded(setting.name()) && rest.remove(setting.name())) {
        settings.add(setting);
      }
    }
    for (String name : rest) {
      Variable variable = parameters.find(name);
      String why =
          variable == null
              ? null
              : isExcluded(name)
                  ? "it is excluded"
                  : SettingRules.whyNoSetting(present.binding(), variable);
      leftOut.add(
          variable == null
              ? new Transfer.Result(
                  name,
                  Transfer.Step.FAILED,
                  Status.of(Status.Code.UNKNOWN_NAME, "the description has no such parameter"),
                  null,
                  wanted.get(name))
              : new Transfer.Result(
                  name,
                  Transfer.Step.SKIPPED,
                  Status.of(
                      Status.Code.GOOD, requireNonNullElse(why, "it is not in the download menu")),
                  null,
                  variable.is(Variable.Trait.SECRET) ? null : wanted.get(name)));
    }
  }

  CompletableFuture<List<Transfer.Result>> preview() {
    return read()
        .thenApply(
            now -> {
              before = now;
              return results(
                  setting -> {
                    Status valid = Validation.check(setting, wanted(setting));
                    return !differs(setting, now)
                        ? unsent(setting, now)
                        : result(
                            setting,
                            valid.isGood() ? Transfer.Step.DIFFERS : Transfer.Step.FAILED,
                            valid);
                  });
            });
  }

  CompletableFuture<List<Transfer.Result>> run(Actor actor, String cause, Transfer transfer) {
    Supplier<Status> gate =
        () ->
            transfer.isCancelled()
                ? Status.of(Status.Code.ABORTED, "the download was stopped")
                : Status.GOOD;
    Function<List<Assignment>, CompletableFuture<List<Status>>> write =
        batch -> device.writes().write(actor, present, batch, cause, gate);
    return read()
        .thenCompose(
            now -> {
              before = now;
              return pass(1, now, write, transfer);
            })
        .thenApply(
            now ->
                results(
                    setting ->
                        sent.containsKey(setting.name())
                            ? verified(setting, now)
                            : unsent(setting, now)));
  }

  private CompletableFuture<Map<String, Reading>> pass(
      int number,
      Map<String, Reading> now,
      Function<List<Assignment>, CompletableFuture<List<Status>>> write,
      Transfer transfer) {
    List<List<Assignment>> batches =
        batches(
            settings.stream()
                .filter(each -> !sent.containsKey(each.name()) && differs(each, now))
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
                                transfer.advance(share);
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
                                    : pass(number + 1, later, write, transfer))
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
          stopped |= status.isBad();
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
      if (last == null
          || !present.binding().parameters().areWrittenTogether(last, setting.name())) {
        batches.add(new ArrayList<>());
      }
      batches.get(batches.size() - 1).add(new Assignment(setting.name(), wanted(setting)));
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
                "written, but the device holds " + Audit.text(setting, reading.value())))
        : result(setting, Transfer.Step.WRITTEN, Status.GOOD);
  }

  private Transfer.Result unsent(Variable setting, Map<String, Reading> now) {
    Reading reading = requireNonNull(now.get(setting.name()));
    Status status = reading.status();
    if (status.code() == Status.Code.NOT_READABLE) {
      return result(setting, Transfer.Step.SKIPPED, Status.of(Status.Code.GOOD, status.detail()));
    }
    if (!SettingRules.isReliable(reading)) {
      return result(
          setting,
          Transfer.Step.FAILED,
          new Status(
              status.isBad() ? status.code() : Status.Code.MALFORMED,
              "not written, since its present value is unknown: " + status.detail(),
              status.cip()));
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
    return SettingRules.isReliable(reading) && !wanted(setting).equals(reading.value());
  }

  private Transfer.Result result(Variable setting, Transfer.Step step, Status status) {
    return new Transfer.Result(
        setting.name(),
        step,
        status,
        requireNonNull(before.get(setting.name())).value(),
        wanted(setting));
  }

  private List<Transfer.Result> results(Function<Variable, Transfer.Result> result) {
    return Stream.concat(settings.stream().map(result), leftOut.stream()).toList();
  }

  private Value wanted(Variable setting) {
    return requireNonNull(wanted.get(setting.name()));
  }

  private CompletableFuture<Map<String, Reading>> read() {
    return Transfers.read(present, settings, CipChannel.Priority.USER, share -> {});
  }

  /** In any letter case and by any of its names, since a slip here would let a command through. */
  private boolean isExcluded(String name) {
    String root = name.split("/", 2)[0];
    return excluded.contains(name) || excluded.contains(root);
  }
}
