package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Method;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Fdi5;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.server.opcua.convert.Variants;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * An EDD's methods: all of them through FDI's ActionSet, and those that ask nothing in MethodSet
 * too.
 */
final class MethodNodes implements DeviceFeature {
  static final String PLAIN = "MethodSet";
  static final String ACTIONS = "ActionSet";

  private static final int LOCK_REQUIRED = -1;
  private static final int UNKNOWN_ACTION = -2;
  private static final int INVALID_ACTION = -1;
  private static final int INVALID_RESPONSE = -2;

  /** How long the node of an action that has ended stays, for a client to read its result. */
  private static final Duration LINGER = Duration.ofMinutes(2);

  private final TypeModels types;
  private final VirtualNodes nodes;
  private final ScheduledExecutorService timer;
  private final Map<NodeId, RunningMethod> actions = new ConcurrentHashMap<>();

  MethodNodes(TypeModels types, VirtualNodes nodes, ScheduledExecutorService timer) {
    this.types = types;
    this.nodes = nodes;
    this.timer = timer;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    List<Method> methods = template.description().model().methods();
    if (methods.isEmpty()) {
      return;
    }
    NodeSpec plain = template.inherit(PLAIN).in(NodeSpec.ONLINE_AND_TYPE);
    NodeSpec set =
        template
            .root()
            .object(types.name(Model.FDI5, ACTIONS), types.id(Fdi5.ACTION_SERVICE_TYPE))
            .addMandatory(types.members(Fdi5.ACTION_SERVICE_TYPE))
            .in(NodeSpec.ONLINE_AND_TYPE);
    set.get("InvokeAction").handledBy(Role.OPERATOR, this::invoke);
    set.get("RespondAction").handledBy(Role.OPERATOR, call -> respond(call).now());
    set.get("AbortAction").handledBy(Role.OPERATOR, call -> abort(call).now());
    for (Method method : methods) {
      String name = set.find(method.name()) == null ? method.name() : method.name() + "_action";
      NodeSpec shown =
          set.object(VirtualNodes.name(name), types.id(EtherNetIp.EDD_ACTION_TYPE))
              .labelled(method.label(), method.help());
      if (!method.asksUser()) {
        shown = addPlain(plain, method);
      }
      template.offerInMenus(method.name(), shown);
    }
  }

  private static NodeSpec addPlain(NodeSpec set, Method method) {
    DataType result = method.result();
    return set.method(VirtualNodes.name(method.name()))
        .labelled(method.label(), method.help())
        .arguments(
            "InputArguments",
            method.parameters().stream()
                .map(each -> NodeSpec.argument(each.name(), Variants.dataType(each.type())))
                .toList())
        .arguments(
            "OutputArguments",
            result == null
                ? List.of()
                : List.of(NodeSpec.argument("Result", Variants.dataType(result))))
        .handledBy(
            Role.OPERATOR,
            call -> {
              List<Value> arguments = new ArrayList<>();
              for (int i = 0; i < method.parameters().size(); i++) {
                Value value =
                    Variants.toValue(
                        method.parameters().get(i).type(), call.arguments().get(i).value());
                if (value == null) {
                  return MethodHandler.Result.of(StatusCodes.Bad_InvalidArgument).now();
                }
                arguments.add(value);
              }
              return call.device()
                  .methods()
                  .start(call.actor(), method.name(), arguments)
                  .thenCompose(RunningMethod::done)
                  .thenApply(
                      ended ->
                          new MethodHandler.Result(
                              Statuses.of(ended.status()),
                              ended.status(),
                              result == null || ended.value() == null
                                  ? List.of()
                                  : List.of(Variants.of(result, ended.value()))));
            });
  }

  private CompletableFuture<MethodHandler.Result> invoke(MethodHandler.Call call) {
    return completedFuture(call.device().methods())
        .thenCompose(
            methods ->
                methods.start(
                    call.actor(),
                    call.text(0),
                    methods.parse(call.text(0), ActionXml.arguments(call.text(1)))))
        .handle(
            (action, failure) -> {
              if (failure == null) {
                return MethodHandler.Result.outputs(publish(action), 0);
              }
              Status status = HostException.statusOf(failure);
              return switch (status.code()) {
                case REQUIRES_LOCK ->
                    MethodHandler.Result.outputs(NodeId.NULL_VALUE, LOCK_REQUIRED).because(status);
                case UNKNOWN_NAME ->
                    MethodHandler.Result.outputs(NodeId.NULL_VALUE, UNKNOWN_ACTION).because(status);
                default -> MethodHandler.Result.of(status);
              };
            });
  }

  private NodeId publish(RunningMethod action) {
    String root = "action:" + UUID.randomUUID();
    NodeSpec spec =
        NodeSpec.rootVariable(VirtualNodes.name(action.method().name()), NodeIds.String)
            .from(
                new ValueSource.Computed(
                    (node, languages) -> DataValues.good(ActionXml.of(action, languages))));
    nodes.addOwn(new VirtualNodes.Own(root, spec, List.of()));
    actions.put(VirtualNode.id(root), action);
    action
        .done()
        .thenRun(
            () ->
                timer.schedule(
                    () -> {
                      nodes.removeOwn(root);
                      actions.remove(VirtualNode.id(root));
                    },
                    LINGER.toSeconds(),
                    TimeUnit.SECONDS));
    return VirtualNode.id(root);
  }

  private MethodHandler.Result respond(MethodHandler.Call call) {
    RunningMethod action = actionOf(call);
    if (action == null) {
      return MethodHandler.Result.outputs(INVALID_ACTION);
    }
    Status status;
    try {
      ActionXml.Response response = ActionXml.response(call.text(1), action.state());
      status = action.respond(call.actor(), response.question(), response.text());
    } catch (HostException malformed) {
      status = malformed.status();
    }
    return status.code() == Status.Code.DENIED
        ? MethodHandler.Result.of(status)
        : MethodHandler.Result.outputs(status.isGood() ? 0 : INVALID_RESPONSE).because(status);
  }

  private MethodHandler.Result abort(MethodHandler.Call call) {
    RunningMethod action = actionOf(call);
    if (action == null) {
      return MethodHandler.Result.outputs(INVALID_ACTION);
    }
    Status status = action.abort(call.actor());
    return status.isGood() ? MethodHandler.Result.outputs(0) : MethodHandler.Result.of(status);
  }

  private @Nullable RunningMethod actionOf(MethodHandler.Call call) {
    RunningMethod action = actions.get((NodeId) requireNonNull(call.arguments().get(0).value()));
    return action == null || action.done().isDone() ? null : action;
  }
}
