package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Role;
import io.nameplate.host.SavedValue;
import io.nameplate.nodesets.Fdi5;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.server.opcua.service.WriteService;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.EditContext;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.jspecify.annotations.Nullable;

/**
 * FDI's EditContext object. A context's nodes are the device's, under the context's id in place of
 * its name.
 */
final class EditContextNodes implements DeviceFeature {
  private static final int MAX_PER_SESSION = 32;
  private static final int INVALID_ID = -1;
  private static final int NOT_FOUND = -2;

  // SelectionFlags.
  private static final int ONLINE_CONTEXT = 1;
  private static final int ONLINE_DEVICE = 2;
  private static final int OFFLINE_CONTEXT = 4;
  private static final int OFFLINE_DEVICE = 8;

  private final TypeModels types;
  private final VirtualNodes nodes;

  EditContextNodes(TypeModels types, VirtualNodes nodes, Sessions.Endings sessions) {
    this.types = types;
    this.nodes = nodes;
    sessions.onEnd(session -> discard(context -> context.session().equals(session)));
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec object =
        template
            .root()
            .object(types.name(Model.FDI5, "EditContext"), types.id(Fdi5.EDIT_CONTEXT_TYPE))
            .addMandatory(types.members(Fdi5.EDIT_CONTEXT_TYPE))
            .in(NodeSpec.OFFLINE);
    object.get("GetEditContext").handledBy(Role.OPERATOR, call -> create(call).now());
    object
        .get("RegisterNodesById")
        .handledBy(Role.OPERATOR, call -> register(call, template.root()).now());
    object
        .get("RegisterNodesByRelativePath")
        .handledBy(Role.OPERATOR, call -> register(call, template.root()).now());
    object.get("Apply").handledBy(Role.OPERATOR, this::apply);
    object.get("Reset").handledBy(Role.OPERATOR, call -> with(call, EditContext::take));
    object
        .get("Discard")
        .handledBy(
            Role.OPERATOR, call -> with(call, context -> discard(each -> each.isWithin(context))));
  }

  /** The edits go too, since a subscription would keep showing them. */
  private void discard(Predicate<EditContext> which) {
    for (EditContext context : nodes.editContexts().values()) {
      if (which.test(context)) {
        nodes.editContexts().remove(context.id());
        context.take();
      }
    }
  }

  private synchronized MethodHandler.Result create(MethodHandler.Call call) {
    Status right = call.actor().may(Role.OPERATOR);
    EditContext parent = contextOf(call);
    if (!right.isGood()) {
      return MethodHandler.Result.of(right);
    }
    if (parent == null && !call.text(0).isEmpty()) {
      return MethodHandler.Result.outputs("", INVALID_ID);
    }
    if (nodes.editContexts().values().stream()
            .filter(each -> each.session().equals(call.actor().session()))
            .count()
        >= MAX_PER_SESSION) {
      return MethodHandler.Result.of(
          Status.of(
              Status.Code.OVERLOADED,
              "a session has at most " + MAX_PER_SESSION + " edit contexts"));
    }
    EditContext context = new EditContext(call.device(), call.actor().session(), parent);
    nodes.editContexts().put(context.id(), context);
    return MethodHandler.Result.outputs(context.id(), 0);
  }

  private MethodHandler.Result register(MethodHandler.Call call, NodeSpec root) {
    EditContext context = contextOf(call);
    if (context == null) {
      return MethodHandler.Result.outputs(
          types.structure(Fdi5.REGISTER_NODES_RESULT, INVALID_ID, List.of()));
    }
    try {
      List<Object> registered =
          types.fieldsOfEach(Fdi5.REGISTRATION_PARAMETERS, call.arguments().get(1).value()).stream()
              .map(asked -> register(context, root, asked))
              .toList();
      return MethodHandler.Result.outputs(
          types.structure(Fdi5.REGISTER_NODES_RESULT, 0, registered));
    } catch (UaException malformed) {
      return MethodHandler.Result.of(StatusCodes.Bad_InvalidArgument);
    }
  }

  private Object register(EditContext context, NodeSpec root, Map<String, Object> asked) {
    RelativePathElement[] steps =
        asked.get("Path") instanceof RelativePath path
            ? requireNonNullElse(path.getElements(), new RelativePathElement[0])
            : new RelativePathElement[0];
    NodeSpec found = root;
    for (RelativePathElement step : steps) {
      found =
          found == null
              ? null
              : Stream.concat(found.children.stream(), found.organizes.stream())
                  .filter(each -> each.browseName.equals(step.getTargetName()))
                  .findFirst()
                  .orElse(null);
    }
    NodeSpec spec = found;
    long flags = ((Number) requireNonNull(asked.get("SelectionFlags"))).longValue();
    IntFunction<NodeId> id =
        flag -> {
          NodeSpec.View view =
              (flag & (ONLINE_CONTEXT | ONLINE_DEVICE)) != 0
                  ? NodeSpec.View.ONLINE
                  : NodeSpec.View.OFFLINE;
          String start =
              (flag & (ONLINE_CONTEXT | OFFLINE_CONTEXT)) != 0
                  ? context.id()
                  : context.device().name();
          return spec == null || (flags & flag) == 0 || !spec.views.contains(view)
              ? NodeId.NULL_VALUE
              : new VirtualNode(start, view, null, spec).id();
        };
    return types.structure(
        Fdi5.REGISTERED_NODE,
        spec == null ? NOT_FOUND : 0,
        id.apply(ONLINE_CONTEXT),
        id.apply(ONLINE_DEVICE),
        id.apply(OFFLINE_CONTEXT),
        id.apply(OFFLINE_DEVICE));
  }

  private CompletableFuture<MethodHandler.Result> apply(MethodHandler.Call call) {
    EditContext context = contextOf(call);
    if (context == null) {
      return MethodHandler.Result.outputs(types.structure(Fdi5.APPLY_RESULT, INVALID_ID, List.of()))
          .now();
    }
    Map<EditContext.Key, SavedValue> edits = context.take();
    return apply(call.actor(), context, edits, NodeSpec.View.OFFLINE)
        .thenCompose(
            offline ->
                apply(call.actor(), context, edits, NodeSpec.View.ONLINE)
                    .thenApply(
                        online ->
                            MethodHandler.Result.outputs(
                                types.structure(
                                    Fdi5.APPLY_RESULT,
                                    0,
                                    Stream.concat(offline.stream(), online.stream()).toList()))));
  }

  /**
   * Hands the offline or the online edits to the parent or the device, and gives an incident for
   * each that fails.
   */
  private CompletableFuture<List<Object>> apply(
      Actor actor,
      EditContext context,
      Map<EditContext.Key, SavedValue> edits,
      NodeSpec.View view) {
    Binding binding = context.device().binding();
    Map<String, Status> statuses = new LinkedHashMap<>();
    List<Assignment> assignments = new ArrayList<>();
    edits.forEach(
        (key, edit) -> {
          if (key.view() == view) {
            Status fit = edit.fits(binding, key.name());
            statuses.put(key.name(), fit);
            if (fit.isGood()) {
              assignments.add(new Assignment(key.name(), edit.value()));
            }
          }
        });
    CompletableFuture<List<Status>> applied =
        assignments.isEmpty()
            ? completedFuture(List.of())
            : WriteService.write(
                actor, context.device(), binding, context.parent(), view, assignments);
    String set =
        context.id()
            + (view == NodeSpec.View.ONLINE ? "/" + VirtualNode.ONLINE : "")
            + "/ParameterSet/";
    return applied.thenApply(
        outcomes -> {
          IntStream.range(0, outcomes.size())
              .forEach(i -> statuses.put(assignments.get(i).name(), outcomes.get(i)));
          return statuses.entrySet().stream()
              .filter(each -> !each.getValue().isGood())
              .<Object>map(
                  each ->
                      types.structure(
                          Fdi5.TRANSFER_INCIDENT,
                          VirtualNode.id(set + each.getKey()),
                          Statuses.of(each.getValue()),
                          Diagnostics.saying(each.getValue().detail())))
              .toList();
        });
  }

  private CompletableFuture<MethodHandler.Result> with(
      MethodHandler.Call call, Consumer<EditContext> action) {
    EditContext context = contextOf(call);
    if (context != null) {
      action.accept(context);
    }
    return MethodHandler.Result.outputs(context == null ? INVALID_ID : 0).now();
  }

  private @Nullable EditContext contextOf(MethodHandler.Call call) {
    EditContext context = nodes.editContexts().get(call.text(0));
    return context != null
            && context.device() == call.device()
            && context.session().equals(call.actor().session())
        ? context
        : null;
  }
}
