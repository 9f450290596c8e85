package io.nameplate.host.method;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.write.Activity;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteIntent;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Runs an EDD's methods for users. One has its device to itself, apart from reads. */
public final class DeviceMethods {
  private final DeviceLink link;
  private final WriteGate gate;
  private final AuditTrail audit;
  private final Timer timer;

  public DeviceMethods(DeviceLink link, WriteGate gate, AuditTrail audit, Timer timer) {
    this.link = link;
    this.gate = gate;
    this.audit = audit;
    this.timer = timer;
  }

  /** A method's arguments, from their texts by name. Throws {@link HostException}. */
  public List<Value> parse(String name, Map<String, String> texts) {
    List<Method.Parameter> parameters = find(link.present().binding(), name).parameters();
    List<String> names = parameters.stream().map(Method.Parameter::name).toList();
    if (!texts.keySet().equals(Set.copyOf(names))) {
      throw new HostException(name + " takes the arguments " + names);
    }
    try {
      return parameters.stream()
          .map(
              each ->
                  ValueText.parse(
                      Variable.builder(each.name(), each.type()).build(),
                      requireNonNull(texts.get(each.name()))))
          .toList();
    } catch (IllegalArgumentException wrong) {
      throw new HostException(String.valueOf(wrong.getMessage()), wrong);
    }
  }

  /** Starts a method, or fails the future with a {@link HostException}. */
  public CompletableFuture<RunningMethod> start(Actor actor, String name, List<Value> arguments) {
    DeviceLink.Present present = link.present();
    // Arguments stay out of the trail, since one may be a password; what the method writes is in
    // it.
    AuditEntry entry = audit.entry(actor, AuditEntry.Action.METHOD, link.name(), name);
    return completedFuture(present.binding())
        .thenCompose(
            binding -> {
              HostException.require(gate.rules().admit(actor, Role.OPERATOR));
              RunningMethod action = new RunningMethod(actor, find(binding, name), timer);
              Activity activity =
                  new Activity(
                      "the method " + name, actor, true, action::stop, action::activityState);
              CompletableFuture<RunningMethod> started = new CompletableFuture<>();
              gate.run(
                      new WriteIntent(
                          actor, Role.OPERATOR, present, action.method().writes(), activity),
                      turn ->
                          turn.announce(entry)
                              .thenCompose(
                                  pending -> {
                                    CompletableFuture<MethodRun.Result> result =
                                        run(turn, action, arguments, pending);
                                    started.complete(action);
                                    return result;
                                  }))
                  .thenAccept(action::finish)
                  .exceptionally(
                      failure -> {
                        started.completeExceptionally(failure);
                        return null;
                      });
              return started;
            })
        .exceptionallyCompose(failure -> audit.refuse(entry, HostException.statusOf(failure)));
  }

  private CompletableFuture<MethodRun.Result> run(
      WriteGate.Turn turn, RunningMethod action, List<Value> arguments, AuditEntry entry) {
    LiveValues liveValues = turn.intent().liveValues();
    MethodRun run =
        liveValues.executor().run(action.method().name(), arguments, action::show, turn);
    action.started(run);
    // It may have set LOCAL variables, whose cached values must end too.
    return run.result()
        .thenApply(result -> turn.hasSent() ? afterWrites(result) : result)
        .thenCompose(
            result ->
                liveValues.changing(
                    () ->
                        audit
                            .record(List.of(ended(entry, result.status())))
                            .thenApply(stored -> result)));
  }

  /** Once a method has written, no status may say that nothing was sent. */
  private static MethodRun.Result afterWrites(MethodRun.Result result) {
    Status status = result.status();
    Status.Code code =
        switch (status.code()) {
          case ABORTED, DEVICE_ERROR -> status.code();
          case NOT_CONNECTED, NO_COMMUNICATION -> Status.Code.NO_COMMUNICATION;
          default -> Status.Code.METHOD_FAILED;
        };
    return !status.isBad() || code == status.code()
        ? result
        : new MethodRun.Result(
            new Status(code, "carried out in part: " + status.detail(), status.deviceStatus()),
            result.value());
  }

  /** A method that has started may have changed something, so it never counts as refused. */
  private static AuditEntry ended(AuditEntry entry, Status status) {
    AuditEntry ended = entry.ended(status);
    return ended.outcome() == AuditEntry.Outcome.REFUSED
        ? entry.ended(AuditEntry.Outcome.FAILED, status.detail())
        : ended;
  }

  private static Method find(Binding binding, String name) {
    return binding.description().model().methods().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new HostException(
                    Status.Code.UNKNOWN_NAME, "the description has no method " + name));
  }
}
