package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.exec.WriteGuard;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Holds each write of a user's method, or of a write's actions, to the same rules and audit as any
 * other.
 */
final class MethodGuard implements WriteGuard {
  private final Plant plant;
  private final Device device;
  private final DeviceLink.Present present;
  private final Actor actor;

  // A device has one writer at a time, so one attempt is open at most.
  private volatile CompletableFuture<Status> outcome = new CompletableFuture<>();

  private volatile boolean hasSent;

  MethodGuard(Plant plant, Device device, DeviceLink.Present present, Actor actor) {
    this.plant = plant;
    this.device = device;
    this.present = present;
    this.actor = actor;
  }

  @Override
  public Status permit(Attempt attempt) {
    Header header = attempt.command().header();
    boolean output = present.binding().parameters().touchesOutputs(attempt.command());
    return output && !device.settings().writeOutputs()
        ? WriteRules.OUTPUT
        : new RawRules(
                present.binding(), new CipRequest(header.service(), header.path(), Bytes.EMPTY))
            .checkWrite(plant, device.settings());
  }

  @Override
  public CompletableFuture<Status> prepare(Attempt attempt) {
    Binding binding = present.binding();
    Online online = requireNonNull(present.online());
    List<String> names =
        attempt.variables().stream().filter(attempt.values()::containsKey).toList();
    List<String> settings = SettingRules.touchedBy(binding, names);
    return online
        .read(names, 0)
        .thenCompose(
            old -> {
              List<AuditEntry> entries = new ArrayList<>();
              for (int i = 0; i < names.size(); i++) {
                Variable variable = binding.parameters().find(names.get(i));
                entries.add(
                    entry(attempt, names.get(i))
                        .values(
                            Audit.text(variable, old.get(i).value()),
                            Audit.text(variable, attempt.values().get(names.get(i)))));
              }
              return device
                  .writes()
                  .intend(
                      entries.isEmpty()
                          ? List.of(entry(attempt, "command " + attempt.command().name()))
                          : entries,
                      sql -> Drift.forget(sql, device, binding, settings));
            })
        .handle(
            (pending, failure) -> {
              if (failure != null) {
                return HostException.statusOf(failure);
              }
              CompletableFuture<Status> sent = new CompletableFuture<>();
              outcome = sent;
              online.changing(() -> sent);
              sent.thenCompose(
                      status ->
                          plant
                              .audit()
                              .record(pending.stream().map(entry -> entry.ended(status)).toList()))
                  .thenRun(() -> plant.drift().learn(device, present, settings));
              return Status.GOOD;
            });
  }

  @Override
  public void ended(Attempt attempt, Status status) {
    if (!status.isBad()
        || status.code() == Status.Code.NO_COMMUNICATION
        || status.code() == Status.Code.DEVICE_ERROR) {
      hasSent = true;
    }
    outcome.complete(status);
  }

  /** How a method ended. Once it has written, no status may say that nothing was sent. */
  MethodRun.Result settle(MethodRun.Result result) {
    Status status = result.status();
    if (!hasSent || !status.isBad()) {
      return result;
    }
    Status.Code code =
        switch (status.code()) {
          case ABORTED, DEVICE_ERROR -> status.code();
          case NOT_CONNECTED, NO_COMMUNICATION -> Status.Code.NO_COMMUNICATION;
          default -> Status.Code.METHOD_FAILED;
        };
    return code == status.code()
        ? result
        : new MethodRun.Result(
            new Status(code, "carried out in part: " + status.detail(), status.cip()),
            result.value());
  }

  private AuditEntry entry(Attempt attempt, String subject) {
    return plant
        .audit()
        .entry(actor, AuditEntry.Action.WRITE, device.name(), subject)
        .ended(AuditEntry.Outcome.PENDING, "method " + attempt.method());
  }
}
