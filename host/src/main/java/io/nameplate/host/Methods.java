package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Runs an EDD's methods for users. One has its device to itself, apart from reads. */
public final class Methods {
  private final Plant plant;
  private final Device device;

  Methods(Plant plant, Device device) {
    this.plant = plant;
    this.device = device;
  }

  /** A method's arguments, from their texts by name. Throws {@link HostException}. */
  public List<Value> parse(String name, Map<String, String> texts) {
    List<Method.Parameter> parameters = find(device.binding(), name).parameters();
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
  public CompletableFuture<Action> start(Actor actor, String name, List<Value> arguments) {
    DeviceLink.Present present = device.link().present();
    AuditEntry entry = plant.audit().entry(actor, AuditEntry.Action.METHOD, device.name(), name);
    return completedFuture(present.binding())
        .thenCompose(
            binding -> {
              HostException.require(device.admit(actor, Role.OPERATOR));
              Method method = find(binding, name);
              Online online = present.online();
              if (online == null) {
                throw new HostException(binding.unreachable());
              }
              HostException.require(
                  method.writes() ? WriteRules.ofDevice(plant, binding) : Status.GOOD);
              Action action = new Action(actor, method);
              Activity activity = new Activity("the method " + name, actor, true, action::abort);
              HostException.require(device.begin(activity));
              // Arguments stay out of the trail, since one may be a password; what the method
              // writes is in it.
              return completedFuture(entry)
                  .thenCompose(
                      intent ->
                          device
                              .writes()
                              .inTurn(() -> device.writes().intend(List.of(intent), sql -> 0)))
                  .thenApply(
                      pending -> {
                        MethodGuard guard = new MethodGuard(plant, device, present, actor);
                        MethodRun run = online.executor().run(name, arguments, action::show, guard);
                        action.started(run);
                        run.result()
                            .thenApply(guard::settle)
                            .thenAccept(
                                result ->
                                    online
                                        .changing(
                                            () ->
                                                plant
                                                    .audit()
                                                    .record(
                                                        List.of(
                                                            ended(
                                                                pending.get(0), result.status()))))
                                        .whenComplete(
                                            (stored, never) -> {
                                              device.end(activity);
                                              action.finish(result);
                                            }));
                        return action;
                      })
                  .whenComplete(
                      (started, failure) -> {
                        if (failure != null) {
                          device.end(activity);
                        }
                      });
            })
        .exceptionallyCompose(
            failure -> plant.audit().refuse(entry, HostException.statusOf(failure)));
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
