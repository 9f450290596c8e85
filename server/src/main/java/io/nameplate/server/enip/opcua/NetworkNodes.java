package io.nameplate.server.enip.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.model.Label;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.fdi.TopologyScan;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;

/** The EtherNet/IP network, and the connection point of each device in it. */
public final class NetworkNodes implements DeviceFeature {
  static final String NETWORK = "network:EtherNetIP";
  private static final String CONNECTION_POINT = "ConnectionPoint";

  private final TypeModels types;

  public NetworkNodes(TypeModels types) {
    this.types = types;
  }

  static void install(Plant plant, TypeModels types, VirtualNodes nodes) {
    nodes.addOwn(
        new VirtualNodes.Own(
            NETWORK,
            network(types, plant, nodes),
            List.of(types.id(Di.NETWORK_SET), types.id(Di.DEVICE_TOPOLOGY))));
  }

  @Override
  public void addTo(DeviceTemplate template) {
    if (!template.isEtherNetIp()) {
      return;
    }
    NodeSpec point =
        template
            .root()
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

  private static NodeSpec network(TypeModels types, Plant plant, VirtualNodes nodes) {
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
                        .filter(TopologyScan::isEtherNetIp)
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
