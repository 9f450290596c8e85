package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;

/** A device's Link object: how its connection is doing. */
final class LinkNodes implements DeviceFeature {
  private final TypeModels types;

  LinkNodes(TypeModels types) {
    this.types = types;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec link =
        template
            .root()
            .object(types.name(Model.NAMEPLATE, "Link"), types.id(EtherNetIp.LINK_TYPE))
            .addMandatory(types.members(EtherNetIp.LINK_TYPE))
            .in(NodeSpec.OFFLINE);
    link.get("State").showing(each -> each.binding().state().toString());
    link.get("Address").showing(each -> each.settings().location());
    link.get("Description")
        .showing(each -> requireNonNullElse(each.binding().match().fileName(), ""));
    link.get("Match").showing(each -> each.binding().match().kind().toString());
    link.get("Requests").showing(each -> ulong(each.statistics().requests()));
    link.get("Errors").showing(each -> ulong(each.statistics().errors()));
    link.get("RoundTripTime").showing(each -> each.statistics().roundTrip().toNanos() / 1e6);
    link.get("LastError")
        .showing(
            each ->
                each.binding().problem().isEmpty()
                    ? each.statistics().lastError()
                    : each.binding().problem());
    link.get("SetAside").showing(each -> String.join("\n", each.statistics().setAside()));
    link.get("PollLoad").showing(Device::pollLoad);
    link.get("SelfDescription").showing(each -> each.selfDescription().state().toString());
    link.get("SelfDescriptionProgress").showing(each -> ubyte(each.selfDescription().percent()));
    link.get("SelfDescriptionError").showing(each -> each.selfDescription().problem());
    link.get("CyclicState").showing(each -> each.cyclic().state().toString());
    link.get("CyclicConnection").showing(each -> each.cyclic().connection());
    link.get("CyclicInterval").showing(each -> each.cyclic().interval().toNanos() / 1e6);
    link.get("CyclicLastError").showing(each -> each.cyclic().lastError());
    link.get("CyclicPackets").showing(each -> ulong(each.cyclic().packets()));
    link.get("CyclicLost").showing(each -> ulong(each.cyclic().lost()));
    link.get("CyclicRejected").showing(each -> ulong(each.cyclic().rejected()));
    link.get("AcceptDevice")
        .handledBy(
            Role.ENGINEER,
            call ->
                call.device()
                    .acceptPresentDevice(call.actor())
                    .thenApply(MethodHandler.Result::of));
  }
}
