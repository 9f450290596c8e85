package io.nameplate.server.opcua.feature;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Comparison;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.SettingValues;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.store.Snapshot;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** Snapshots and comparisons, for which DI and FDI have no methods. */
final class SettingsNodes implements DeviceFeature {
  private final Plant plant;
  private final TypeModels types;

  SettingsNodes(Plant plant, TypeModels types) {
    this.plant = plant;
    this.types = types;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec settings =
        template
            .root()
            .object(types.name(Model.NAMEPLATE, "Settings"), types.id(EtherNetIp.SETTINGS_TYPE))
            .addMandatory(types.members(EtherNetIp.SETTINGS_TYPE))
            .in(NodeSpec.OFFLINE);
    settings
        .get("TakeSnapshot")
        .handledBy(
            Role.OPERATOR,
            call ->
                call.device()
                    .snapshots()
                    .take(call.actor(), call.text(0))
                    .thenApply(
                        taken ->
                            MethodHandler.Result.outputs(uint(taken.id()))
                                .because(Status.of(Status.Code.GOOD, taken.warning()))));
    settings
        .get("DeleteSnapshot")
        .handledBy(
            Role.ENGINEER,
            call ->
                call.device()
                    .snapshots()
                    .delete(call.actor(), call.number(0))
                    .thenApply(done -> MethodHandler.Result.of(Status.GOOD)));
    settings
        .get("ListSnapshots")
        .handledBy(
            Role.OBSERVER,
            call ->
                call.device()
                    .snapshots()
                    .list()
                    .thenApply(
                        all ->
                            MethodHandler.Result.outputs(
                                all.stream().map(each -> uint(each.id())).toArray(UInteger[]::new),
                                all.stream()
                                    .map(each -> new DateTime(each.time()))
                                    .toArray(DateTime[]::new),
                                all.stream().map(Snapshot::user).toArray(String[]::new),
                                all.stream().map(Snapshot::label).toArray(String[]::new))));
    settings
        .get("RestoreSnapshot")
        .handledBy(
            Role.ENGINEER,
            call ->
                TransferNodes.started(
                    call.device()
                        .snapshots()
                        .values(call.number(0))
                        .thenCompose(
                            saved ->
                                call.device()
                                    .transfers()
                                    .restore(
                                        call.actor(),
                                        saved,
                                        DownloadSelection.DEFAULT,
                                        "snapshot " + call.number(0)))));
    settings.get("Compare").handledBy(Role.OBSERVER, this::compare);
  }

  private CompletableFuture<MethodHandler.Result> compare(MethodHandler.Call call) {
    Binding binding = call.device().binding();
    return Comparison.of(plant, call.device(), call.text(0), call.text(1))
        .thenApply(
            compared -> {
              List<SettingValues.Difference> all = compared.different();
              return MethodHandler.Result.outputs(
                      all.stream().map(SettingValues.Difference::name).toArray(String[]::new),
                      all.stream()
                          .map(each -> binding.text(each.name(), each.left()))
                          .toArray(String[]::new),
                      all.stream()
                          .map(each -> binding.text(each.name(), each.right()))
                          .toArray(String[]::new),
                      all.stream().map(SettingValues.Difference::note).toArray(String[]::new))
                  .because(Status.of(Status.Code.GOOD, compared.warning()));
            });
  }
}
