package io.nameplate.server.opcua.feature;

import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/** DI's Transfer object (OPC 10000-100, 6.4). */
final class TransferNodes implements DeviceFeature {
  private static final int NOT_LOCKED = -1;
  private static final int NOT_ONLINE = -2;
  private static final int INVALID_ID = -1;
  private static final int DEVICE_ERROR = -3;
  private static final int MAX_RESULTS = 1000;

  private final TypeModels types;

  /**
   * For each transfer and session, the position in its results at which each numbered batch ended.
   */
  private final Map<Transfer, Map<String, List<Integer>>> batchEnds = new WeakHashMap<>();

  TransferNodes(TypeModels types, Sessions.Endings sessions) {
    this.types = types;
    sessions.onEnd(this::forget);
  }

  private synchronized void forget(String session) {
    batchEnds.values().forEach(bySession -> bySession.remove(session));
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec transfer =
        template
            .root()
            .object(types.name(Model.DI, "Transfer"), types.id(Di.TRANSFER_SERVICES_TYPE))
            .addMandatory(types.members(Di.TRANSFER_SERVICES_TYPE))
            .in(NodeSpec.OFFLINE);
    transfer
        .get("TransferToDevice")
        .handledBy(
            Role.ENGINEER,
            call ->
                started(
                    call.device().transfers().download(call.actor(), DownloadSelection.DEFAULT)));
    transfer
        .get("TransferFromDevice")
        .handledBy(Role.ENGINEER, call -> started(call.device().transfers().upload(call.actor())));
    transfer.get("FetchTransferResultData").handledBy(Role.OBSERVER, call -> fetch(call).now());
  }

  /** The TransferID and the InitTransferStatus. */
  static CompletableFuture<MethodHandler.Result> started(CompletableFuture<Transfer> start) {
    return start.handle(
        (transfer, failure) -> {
          if (failure == null) {
            return MethodHandler.Result.outputs(transfer.id(), 0);
          }
          Status status = HostException.statusOf(failure);
          return switch (status.code()) {
            case LOCKED, REQUIRES_LOCK ->
                MethodHandler.Result.outputs(0, NOT_LOCKED).because(status);
            case NOT_CONNECTED -> MethodHandler.Result.outputs(0, NOT_ONLINE).because(status);
            default -> MethodHandler.Result.of(status);
          };
        });
  }

  /** A batch is given again until its number is acknowledged. */
  private synchronized MethodHandler.Result fetch(MethodHandler.Call call) {
    Transfer transfer =
        call.device().transfers().latest().filter(each -> each.id() == call.number(0)).orElse(null);
    if (transfer == null) {
      return error(INVALID_ID, "this is not the device's latest transfer");
    }
    List<Integer> ends =
        batchEnds
            .computeIfAbsent(transfer, key -> new HashMap<>())
            .computeIfAbsent(call.actor().session(), key -> new ArrayList<>(List.of(0)));
    int acknowledged = (int) call.number(1);
    if (acknowledged < 0 || acknowledged >= ends.size() || call.number(2) < 0) {
      return MethodHandler.Result.of(StatusCodes.Bad_InvalidArgument);
    }
    Status outcome = transfer.done().getNow(null);
    if (outcome == null) {
      return batch(acknowledged, false, List.of());
    }
    List<Transfer.Result> results = transfer.results();
    if (results.isEmpty() && outcome.isBad()) {
      return error(DEVICE_ERROR, outcome.detail());
    }
    long most = call.number(2) == 0 ? MAX_RESULTS : Math.min(call.number(2), MAX_RESULTS);
    List<Object> given = new ArrayList<>();
    int next = ends.get(acknowledged);
    for (; next < results.size() && given.size() < most; next++) {
      if (!call.flag(3) || results.get(next).status().isBad()) {
        given.add(parameter(results.get(next)));
      }
    }
    ends.subList(acknowledged + 1, ends.size()).clear();
    if (next > ends.get(acknowledged)) {
      ends.add(next);
    }
    return batch(ends.size() - 1, next == results.size(), given);
  }

  private Object parameter(Transfer.Result result) {
    List<QualifiedName> path =
        Stream.concat(
                Stream.of(types.name(Model.DI, "ParameterSet")),
                Stream.of(result.name().split("/", -1)).map(VirtualNodes::name))
            .toList();
    String detail = result.status().detail();
    return types.structure(
        Di.PARAMETER_RESULT_DATA_TYPE,
        path,
        Statuses.of(result.status()),
        Diagnostics.saying(
            result.step().name().toLowerCase(Locale.ROOT)
                + (detail.isEmpty() ? "" : ": " + detail)));
  }

  private MethodHandler.Result batch(int number, boolean last, List<Object> results) {
    return MethodHandler.Result.outputs(
        types.structure(Di.TRANSFER_RESULT_DATA_DATA_TYPE, number, last, results));
  }

  private MethodHandler.Result error(int status, String why) {
    return MethodHandler.Result.outputs(
        types.structure(Di.TRANSFER_RESULT_ERROR_DATA_TYPE, status, Diagnostics.saying(why)));
  }
}
