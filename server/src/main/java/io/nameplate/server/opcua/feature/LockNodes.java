package io.nameplate.server.opcua.feature;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.write.Locks;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Fdi5;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;

/** DI's Lock, on the offline and the online device, and FDI's LogAuditTrailMessage. */
final class LockNodes implements DeviceFeature {
  private final Plant plant;
  private final TypeModels types;

  LockNodes(Plant plant, TypeModels types) {
    this.plant = plant;
    this.types = types;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    Locks locks = plant.locks();
    NodeSpec lock =
        template
            .inherit("Lock")
            .in(NodeSpec.INSTANCES)
            .declaredBy(types.members(Di.LOCKING_SERVICES_TYPE));
    lock.get("Locked").showing(device -> locks.holder(device).isPresent());
    lock.get("LockingClient")
        .showing(device -> locks.holder(device).map(Locks.Holder::client).orElse(""));
    lock.get("LockingUser")
        .showing(device -> locks.holder(device).map(Locks.Holder::user).orElse(""));
    lock.get("RemainingLockTime")
        .showing(
            device ->
                locks
                    .holder(device)
                    .map(holder -> (double) holder.remaining().toMillis())
                    .orElse(0.0));
    lock.get("InitLock")
        .handledBy(
            Role.OPERATOR,
            call ->
                locks
                    .init(call.device(), call.actor(), call.text(0))
                    .thenApply(
                        status ->
                            status.code() == Status.Code.NOT_STORED
                                ? MethodHandler.Result.outputs(-2).because(status)
                                : result(status, Status.Code.LOCKED)));
    lock.get("RenewLock")
        .handledBy(
            Role.OPERATOR,
            call ->
                result(locks.renew(call.device(), call.actor()), Status.Code.REQUIRES_LOCK).now());
    lock.get("ExitLock")
        .handledBy(
            Role.OPERATOR,
            call ->
                locks
                    .exit(call.device(), call.actor())
                    .thenApply(status -> result(status, Status.Code.REQUIRES_LOCK)));
    lock.get("BreakLock")
        .handledBy(
            Role.ADMINISTRATOR,
            call ->
                locks
                    .breakLock(call.device(), call.actor())
                    .thenApply(status -> result(status, Status.Code.REQUIRES_LOCK)));

    NodeSpec log =
        template
            .root()
            .method(types.name(Model.FDI5, "LogAuditTrailMessage"))
            .arguments("InputArguments", List.of(NodeSpec.argument("Message", NodeIds.String)))
            .in(NodeSpec.INSTANCES)
            .handledBy(
                Role.OPERATOR,
                call ->
                    plant
                        .audit()
                        .message(call.actor(), call.device().name(), call.text(0))
                        .thenApply(MethodHandler.Result::of));
    log.declarations.add(types.id(Fdi5.LOG_AUDIT_TRAIL_MESSAGE));
  }

  /** DI gives each method one refusal to report as -1; any other is the status of the call. */
  private static MethodHandler.Result result(Status status, Status.Code expected) {
    return status.isGood()
        ? MethodHandler.Result.outputs(0)
        : status.code() == expected
            ? MethodHandler.Result.outputs(-1).because(status)
            : MethodHandler.Result.of(status);
  }
}
