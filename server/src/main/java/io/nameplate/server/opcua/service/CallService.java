package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.AddressSpace;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;

/** The Call service. Calls run one after another, so that a request can lock and then transfer. */
public final class CallService {
  private final OpcUaServer server;
  private final VirtualNodes nodes;
  private final Sessions sessions;

  /** The session of each request that is running, until that session ends. */
  private final Map<Object, String> running = new ConcurrentHashMap<>();

  public CallService(OpcUaServer server, VirtualNodes nodes, Sessions sessions) {
    this.sessions = sessions;
    sessions.onEnd(ended -> running.values().removeIf(ended::equals));
    this.server = server;
    this.nodes = nodes;
  }

  CompletableFuture<CallResponse> call(Session session, CallRequest request) throws UaException {
    CallMethodRequest[] asked =
        RequestOperations.within(
            request.getMethodsToCall(), server.getConfig().getLimits().getMaxNodesPerMethodCall());
    CallMethodResult[] results = new CallMethodResult[asked.length];
    Diagnostics diagnostics = new Diagnostics(request.getRequestHeader(), asked.length);
    RequestOperations.delegate(
        asked,
        results,
        CallMethodRequest::getObjectId,
        real -> server.getAccessController().checkCallAccess(session, real),
        refusal -> failure(refusal.value()),
        real ->
            server
                .getAddressSpaceManager()
                .call(new AddressSpace.CallContext(server, session), real));
    // A call whose turn comes after its user has gone would act with nobody there to stop it.
    Object ticket = new Object();
    running.put(ticket, Sessions.keyOf(session));
    CompletableFuture<?> chain = completedFuture(null);
    for (int index = 0; index < asked.length; index++) {
      int i = index;
      if (VirtualNodes.isVirtual(asked[i].getObjectId())) {
        chain =
            chain.thenCompose(
                before ->
                    RequestOperations.guarded(
                        () ->
                            (running.containsKey(ticket)
                                    ? call(
                                        session,
                                        asked[i],
                                        request.getRequestHeader(),
                                        status -> diagnostics.explain(i, status))
                                    : completedFuture(failure(StatusCodes.Bad_SessionClosed)))
                                .thenAccept(result -> results[i] = result),
                        () -> results[i] = failure(StatusCodes.Bad_InternalError)));
      }
    }
    return chain
        .whenComplete((done, bug) -> running.remove(ticket))
        .thenApply(done -> new CallResponse(diagnostics.header(), results, diagnostics.infos()));
  }

  private CompletableFuture<CallMethodResult> call(
      Session session, CallMethodRequest request, RequestHeader header, Consumer<Status> explain) {
    VirtualNode object = nodes.find(request.getObjectId());
    if (object == null) {
      return completedFuture(failure(StatusCodes.Bad_NodeIdUnknown));
    }
    NodeSpec method =
        Stream.concat(
                Stream.of(object.spec().children, object.spec().organizes),
                object.spec().callsOn.stream().map(part -> part.children))
            .flatMap(List::stream)
            .filter(
                each ->
                    each.handler != null
                        && each.views.contains(object.view())
                        && names(request.getMethodId(), object.at(each)))
            .findFirst()
            .orElse(null);
    if (method == null || object.view() == NodeSpec.View.TYPE || object.edits() != null) {
      return completedFuture(
          failure(method == null ? StatusCodes.Bad_MethodInvalid : StatusCodes.Bad_NotExecutable));
    }
    List<Variant> arguments =
        List.of(requireNonNullElse(request.getInputArguments(), new Variant[0]));
    Argument[] signature = inputsOf(method);
    if (arguments.size() != signature.length) {
      return completedFuture(
          failure(
              arguments.size() < signature.length
                  ? StatusCodes.Bad_ArgumentsMissing
                  : StatusCodes.Bad_TooManyArguments));
    }
    StatusCode[] checks =
        IntStream.range(0, signature.length)
            .mapToObj(
                i ->
                    fits(signature[i], arguments.get(i))
                        ? StatusCode.GOOD
                        : new StatusCode(StatusCodes.Bad_TypeMismatch))
            .toArray(StatusCode[]::new);
    if (Stream.of(checks).anyMatch(StatusCode::isBad)) {
      return completedFuture(
          new CallMethodResult(
              new StatusCode(StatusCodes.Bad_InvalidArgument), checks, null, null));
    }
    MethodHandler.Call call =
        new MethodHandler.Call(
            sessions.actorOf(session),
            Languages.of(session),
            object,
            arguments,
            header.getAuditEntryId());
    return completedFuture(call)
        .thenCompose(requireNonNull(method.handler)::call)
        .exceptionally(failure -> MethodHandler.Result.of(HostException.statusOf(failure)))
        .thenApply(
            result -> {
              explain.accept(result.cause());
              return new CallMethodResult(
                  result.code(), null, null, result.outputs().toArray(Variant[]::new));
            });
  }

  /** A method is called by its own id, or by that of its declaration in the object's type. */
  private static boolean names(NodeId id, VirtualNode method) {
    Device device = method.owner();
    return id.equals(method.id())
        || method.spec().declarations.contains(id)
        || (device != null
            && id.equals(
                VirtualNode.id(
                    VirtualNodes.TYPE
                        + device.binding().description().id()
                        + "/"
                        + method.spec().path)));
  }

  private static Argument[] inputsOf(NodeSpec method) {
    NodeSpec inputs = method.find("InputArguments");
    return inputs != null
            && inputs.source instanceof ValueSource.Fixed fixed
            && fixed.value().apply(Languages.DEFAULT).value() instanceof Argument[] arguments
        ? arguments
        : new Argument[0];
  }

  /** An absent text or array counts as an empty one. */
  private boolean fits(Argument declared, Variant sent) {
    Class<?> backing = server.getDataTypeTree().getBackingClass(declared.getDataType());
    Object value = sent.value();
    if (declared.getValueRank() != ValueRanks.Scalar) {
      return value == null
          || (value instanceof Object[] array
              && Stream.of(array)
                  .allMatch(
                      each ->
                          backing.isInstance(each)
                              || (backing == ExtensionObject.class
                                  && each instanceof UaStructuredType)));
    }
    return value == null
        ? backing == String.class || backing == LocalizedText.class || backing == ByteString.class
        : backing.isInstance(value);
  }

  private static CallMethodResult failure(long code) {
    return new CallMethodResult(new StatusCode(code), null, null, null);
  }
}
