package io.nameplate.server.enip.opcua;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.nodesets.Fdi5;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.fdi.GenericTransfer;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * FDI's DirectDeviceAccess. It belongs to the owner of the device's lock, and ends with that lock.
 */
public final class DirectAccessNodes implements DeviceFeature, Plant.Listener {
  private static final int INIT_LOCK_REQUIRED = -2;
  private static final int INIT_INVALID_STATE = -3;
  private static final int INVALID_STATE = -1;
  private static final int INVALID_CONTENT = -2;
  private static final int INVALID_RESPONSE = -3;
  private static final Status NOT_BEGUN =
      Status.of(Status.Code.INVALID, "direct access needs the device's lock and InitDirectAccess");

  private final Plant plant;
  private final TypeModels types;

  /** The session that has direct access, by the device's name. */
  private final Map<String, String> owners = new ConcurrentHashMap<>();

  public DirectAccessNodes(Plant plant, TypeModels types) {
    this.plant = plant;
    this.types = types;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    if (!template.isEtherNetIp()) {
      return;
    }
    NodeSpec access =
        template
            .root()
            .object(
                types.name(Model.FDI5, "DirectDeviceAccess"),
                types.id(Fdi5.DIRECT_DEVICE_ACCESS_TYPE))
            .addMandatory(types.members(Fdi5.DIRECT_DEVICE_ACCESS_TYPE))
            .in(NodeSpec.INSTANCES);
    access.get("InitDirectAccess").handledBy(Role.ENGINEER, this::init);
    access.get("Transfer").handledBy(Role.ENGINEER, this::transfer);
    access.get("EndDirectAccess").handledBy(Role.ENGINEER, this::end);
  }

  @Override
  public void audited(AuditEntry entry) {
    if (entry.outcome() == AuditEntry.Outcome.DONE
        && (entry.action() == AuditEntry.Action.UNLOCK
            || entry.action() == AuditEntry.Action.BREAK_LOCK)) {
      owners.remove(entry.device());
    }
  }

  private CompletableFuture<MethodHandler.Result> init(MethodHandler.Call call) {
    Actor actor = call.actor();
    HostException.require(actor.may(Role.ENGINEER));
    Status lock = plant.locks().renew(call.device(), actor);
    if (!lock.isGood()) {
      return MethodHandler.Result.outputs(INIT_LOCK_REQUIRED).because(lock).now();
    }
    String name = call.device().name();
    if (actor.session().equals(owners.put(name, actor.session()))) {
      return MethodHandler.Result.outputs(INIT_INVALID_STATE)
          .because(Status.of(Status.Code.INVALID, "direct access has begun already"))
          .now();
    }
    return plant
        .audit()
        .message(actor, name, "direct access: " + call.text(0))
        .thenApply(
            stored -> {
              if (stored.isGood()) {
                return MethodHandler.Result.outputs(0);
              }
              owners.remove(name, actor.session());
              return MethodHandler.Result.of(stored);
            });
  }

  private CompletableFuture<MethodHandler.Result> transfer(MethodHandler.Call call) {
    if (!hasBegun(call)) {
      return MethodHandler.Result.outputs("", INVALID_STATE).because(NOT_BEGUN).now();
    }
    GenericTransfer transfer;
    try {
      transfer = GenericTransfer.ofXml(call.text(0));
    } catch (IllegalArgumentException fault) {
      return MethodHandler.Result.outputs("", INVALID_CONTENT)
          .because(RelationMethods.invalid(fault.getMessage()))
          .now();
    }
    return transfer
        .send(call.actor(), call.device())
        .thenApply(
            answer ->
                answer.misfit() == null
                    ? MethodHandler.Result.outputs(GenericTransfer.toXml(answer), 0)
                    : MethodHandler.Result.outputs(GenericTransfer.toXml(answer), INVALID_RESPONSE)
                        .because(RelationMethods.invalid(answer.misfit())));
  }

  private CompletableFuture<MethodHandler.Result> end(MethodHandler.Call call) {
    if (!hasBegun(call)) {
      return MethodHandler.Result.outputs(INVALID_STATE).because(NOT_BEGUN).now();
    }
    owners.remove(call.device().name(), call.actor().session());
    if (call.flag(0)) {
      call.device().raw().invalidateCache();
    }
    return MethodHandler.Result.outputs(0).now();
  }

  private boolean hasBegun(MethodHandler.Call call) {
    return call.actor().session().equals(owners.get(call.device().name()))
        && plant.locks().renew(call.device(), call.actor()).isGood();
  }
}
