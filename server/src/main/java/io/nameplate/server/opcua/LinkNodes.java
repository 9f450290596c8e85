package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.nameplate.edd.model.Label;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;

/** How a device is reached: its Link object, its connection point, and the network behind that. */
final class LinkNodes {
  static final String NETWORK = "network:EtherNetIP";
  private static final String CONNECTION_POINT = "ConnectionPoint";

  private LinkNodes() {}

  static void add(TypeModels types, NodeSpec device) {
    NodeSpec link =
        device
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
    link.get("PollLoad").showing(Device::pollLoad);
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
                call.device().acceptPresentUnit(call.actor()).thenApply(MethodHandler.Result::of));

    NodeSpec point =
        device
            .object(
                types.name(Model.NAMEPLATE, CONNECTION_POINT),
                types.id(EtherNetIp.CONNECTION_POINT_TYPE))
            .addMandatory(types.members(EtherNetIp.CONNECTION_POINT_TYPE));
    addProtocol(types, point);
    point.in(NodeSpec.OFFLINE);
    point
        .get("NetworkAddress")
        .organize(
            point
                .get("Address")
                .showing(each -> ByteString.of(each.settings().location().getBytes(UTF_8))));
    point.outside =
        node ->
            List.of(
                References.forward(node.id(), types.id(Di.CONNECTS_TO), VirtualNode.id(NETWORK)));
  }

  static NodeSpec network(TypeModels types, Plant plant, VirtualNodes nodes) {
    NodeSpec network =
        NodeSpec.root(VirtualNodes.name("EtherNetIP"), types.id(Di.NETWORK_TYPE))
            .labelled(Label.of("EtherNet/IP"), Label.NONE);
    addProtocol(types, network);
    // ConnectsTo is symmetric, so it points forward from both ends.
    network.outside =
        node ->
            Stream.concat(
                    CommunicationNodes.devices(nodes).stream()
                        .map(
                            parent ->
                                References.forward(
                                    node.id(), types.id(Di.CONNECTS_TO_PARENT), parent)),
                    plant.devices().stream()
                        .map(
                            device ->
                                References.forward(
                                    node.id(),
                                    types.id(Di.CONNECTS_TO),
                                    VirtualNode.id(device.name() + "/" + CONNECTION_POINT))))
                .toList();
    return network;
  }

  private static void addProtocol(TypeModels types, NodeSpec parent) {
    parent
        .object(types.name(Model.NAMEPLATE, "Protocol"), types.id(EtherNetIp.PROTOCOL_TYPE))
        .addMandatory(types.members(EtherNetIp.PROTOCOL_TYPE));
  }
}
