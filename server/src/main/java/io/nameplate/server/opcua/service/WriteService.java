package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.server.opcua.convert.Variants;
import io.nameplate.server.opcua.event.AuditEvents;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.EditContext;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.AddressSpace;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** The Write service. Each device gets its values in the order of the request. */
public final class WriteService {
  private final OpcUaServer server;
  private final VirtualNodes nodes;
  private final Sessions sessions;
  private final AuditEvents audit;

  /** Where values go: to the offline or the online device, or into an edit context over it. */
  private record Target(Device device, @Nullable EditContext edits, NodeSpec.View view) {}

  /** An assignment that the operation at {@code index} asks for. */
  private record Wanted(int index, Assignment assignment) {}

  public WriteService(
      OpcUaServer server, VirtualNodes nodes, Sessions sessions, AuditEvents audit) {
    this.audit = audit;
    this.sessions = sessions;
    this.server = server;
    this.nodes = nodes;
  }

  CompletableFuture<WriteResponse> write(Session session, WriteRequest request) throws UaException {
    WriteValue[] asked =
        RequestOperations.within(
            request.getNodesToWrite(), server.getConfig().getLimits().getMaxNodesPerWrite());
    StatusCode[] results = new StatusCode[asked.length];
    Diagnostics diagnostics = new Diagnostics(request.getRequestHeader(), asked.length);
    ObjIntConsumer<Status> settle =
        (status, i) -> {
          results[i] = Statuses.of(status);
          diagnostics.explain(i, status);
        };
    Actor actor = sessions.actorOf(session);
    Map<Target, List<Wanted>> byDevice = new LinkedHashMap<>();
    Map<Device, Binding> bindings = new HashMap<>();
    for (int i = 0; i < asked.length; i++) {
      VirtualNode node = nodes.find(asked[i].getNodeId());
      long refusal = node == null ? StatusCodes.Bad_NodeIdUnknown : refusal(node, asked[i]);
      if (node == null || refusal != StatusCodes.Good) {
        results[i] = new StatusCode(refusal);
        continue;
      }
      bindings.computeIfAbsent(node.device(), Device::binding);
      Variable variable = ((ValueSource.Parameter) node.spec().source).variable();
      Value value = Variants.toValue(variable, asked[i].getValue().value());
      if (value != null) {
        byDevice
            .computeIfAbsent(
                new Target(node.device(), node.edits(), node.view()), key -> new ArrayList<>())
            .add(new Wanted(i, new Assignment(variable.name(), value)));
      } else {
        Status right = actor.may(Role.OPERATOR);
        Status ruling =
            !right.isGood()
                ? right
                : node.view() == NodeSpec.View.ONLINE
                    ? node.device().writability(variable.name())
                    : node.device().offline().writability(variable.name());
        settle.accept(
            ruling.isGood()
                ? Status.of(
                    Status.Code.TYPE_MISMATCH, "the parameter is " + ValueText.type(variable))
                : ruling,
            i);
      }
    }
    RequestOperations.delegate(
        asked,
        results,
        WriteValue::getNodeId,
        real -> server.getAccessController().checkWriteAccess(session, real),
        refusal -> refusal,
        real ->
            server
                .getAddressSpaceManager()
                .write(new AddressSpace.WriteContext(server, session), real));
    List<CompletableFuture<?>> pending = new ArrayList<>();
    byDevice.forEach(
        (target, wanted) -> {
          List<Assignment> assignments = wanted.stream().map(Wanted::assignment).toList();
          pending.add(
              RequestOperations.guarded(
                  () ->
                      audit
                          .during(
                              actor,
                              target.device(),
                              assignments,
                              request.getRequestHeader().getAuditEntryId(),
                              () ->
                                  write(
                                      actor,
                                      target.device(),
                                      requireNonNull(bindings.get(target.device())),
                                      target.edits(),
                                      target.view(),
                                      assignments))
                          .thenAccept(
                              statuses ->
                                  IntStream.range(0, wanted.size())
                                      .forEach(
                                          k ->
                                              settle.accept(
                                                  statuses.get(k), wanted.get(k).index()))),
                  () ->
                      wanted.forEach(
                          each ->
                              results[each.index()] =
                                  new StatusCode(StatusCodes.Bad_InternalError))));
        });
    return RequestOperations.all(pending)
        .thenApply(done -> new WriteResponse(diagnostics.header(), results, diagnostics.infos()));
  }

  public static CompletableFuture<List<Status>> write(
      Actor actor,
      Device device,
      Binding plannedFor,
      @Nullable EditContext edits,
      NodeSpec.View view,
      List<Assignment> assignments) {
    if (edits != null) {
      return completedFuture(
          assignments.stream()
              .map(
                  each ->
                      edits.put(
                          actor, plannedFor, new EditContext.Key(view, each.name()), each.value()))
              .toList());
    }
    return view == NodeSpec.View.ONLINE
        ? device.writeAsPlanned(actor, plannedFor, assignments)
        : device.offline().write(actor, plannedFor, assignments);
  }

  /** Timestamps are passed over, since many clients send them unasked. */
  private static long refusal(VirtualNode node, WriteValue write) {
    if (AttributeId.from(write.getAttributeId())
        .filter(AttributeId.getAttributes(node.nodeClass())::contains)
        .isEmpty()) {
      return StatusCodes.Bad_AttributeIdInvalid;
    }
    if (!Attributes.isValue(write.getAttributeId())
        || node.owner() == null
        || !(node.spec().source instanceof ValueSource.Parameter parameter)
        || parameter.presenter() != null) {
      return StatusCodes.Bad_NotWritable;
    }
    String range = write.getIndexRange();
    return (range != null && !range.isEmpty()) || !write.getValue().statusCode().isGood()
        ? StatusCodes.Bad_WriteNotSupported
        : StatusCodes.Good;
  }
}
