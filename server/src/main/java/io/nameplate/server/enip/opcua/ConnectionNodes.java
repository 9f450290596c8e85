package io.nameplate.server.enip.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.edd.model.Label;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.fdt.BusCategory;
import io.nameplate.packages.fdt.Channel;
import io.nameplate.packages.fdt.CipConnection;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.TypedNodes;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/**
 * A device's Communication object: the FDT view of its EDS. What the file does not say has no node.
 */
public final class ConnectionNodes implements DeviceFeature {
  private final TypeModels types;
  private final TypedNodes nodes;

  public ConnectionNodes(TypeModels types) {
    this.types = types;
    nodes = new TypedNodes(types);
  }

  @Override
  public void addTo(DeviceTemplate template) {
    if (!template.isEtherNetIp()) {
      return;
    }
    Communication all = FdtView.of(template.description()).communication();
    NodeSpec root =
        nodes.typed(
            template.root(),
            types.name(Model.NAMEPLATE, "Communication"),
            EtherNetIp.COMMUNICATION_TYPE);
    Communication.Capacity capacity = all.capacity();
    nodes.values(
        root,
        EtherNetIp.COMMUNICATION_TYPE,
        "BusCategories",
        all.busCategories().stream().map(BusCategory::protocolId).toArray(UUID[]::new),
        "BusCategoryNames",
        all.busCategories().stream().map(BusCategory::protocolName).toArray(String[]::new),
        "MaxCIPConnections",
        count(capacity.maxCipConnections()),
        "MaxIOConnections",
        count(capacity.maxIoConnections()),
        "MaxEMConnections",
        count(capacity.maxEmConnections()),
        "MaxSafetyConnections",
        count(capacity.maxSafetyConnections()),
        "MaxSafetyInputConnections",
        count(capacity.maxSafetyInputConnections()),
        "MaxSafetyOutputConnections",
        count(capacity.maxSafetyOutputConnections()));
    root.get("CurrentConnection")
        .showing(device -> requireNonNullElse(device.settings().connection(), ""));
    all.connections().forEach(each -> connection(root.get("Connections"), each));
    all.masterSlaveConnections()
        .forEach(
            each ->
                nodes.values(
                    nodes.typed(
                        root.get("Connections"),
                        VirtualNodes.name(each.kind().name()),
                        EtherNetIp.MASTER_SLAVE_CONNECTION_TYPE),
                    EtherNetIp.MASTER_SLAVE_CONNECTION_TYPE,
                    "IsDefault",
                    each.byDefault(),
                    "ProducedSize",
                    count(each.producedSize()),
                    "ConsumedSize",
                    count(each.consumedSize()),
                    "ProducedPath",
                    each.producedPath(),
                    "ConsumedPath",
                    each.consumedPath()));
    all.channels()
        .forEach(
            each ->
                channel(
                    root.get("Channels"), each, template.root().find("ParameterSet/" + each.id())));
    root.in(NodeSpec.INSTANCES);
  }

  private void connection(NodeSpec parent, CipConnection connection) {
    NodeSpec node =
        nodes
            .typed(parent, VirtualNodes.name(connection.id()), EtherNetIp.CONNECTION_TYPE)
            .labelled(Label.of(connection.name()), Label.of(connection.help()));
    nodes.values(
        node,
        EtherNetIp.CONNECTION_TYPE,
        "Path",
        connection.path(),
        "TransportClasses",
        connection.transportClasses().stream().map(UInteger::valueOf).toArray(UInteger[]::new),
        "Triggers",
        names(connection.triggers()),
        "TransportTypes",
        names(connection.transportTypes()),
        "Server",
        connection.server());
    CipConnection.Safety safety = connection.safety();
    if (safety != null) {
      nodes.values(
          node,
          EtherNetIp.CONNECTION_TYPE,
          "Safety",
          safety.input() ? "INPUT" : "OUTPUT",
          "Async",
          count(safety.async()),
          "MaxConsumerNumber",
          count(safety.maxConsumerNumber()));
    }
    direction(node.get("OriginatorToTarget"), connection.originatorToTarget());
    direction(node.get("TargetToOriginator"), connection.targetToOriginator());
    Optional.ofNullable(connection.config1())
        .ifPresent(
            data -> data(node.add(nodes.member(EtherNetIp.CONNECTION_TYPE, "Config1")), data));
    Optional.ofNullable(connection.config2())
        .ifPresent(
            data -> data(node.add(nodes.member(EtherNetIp.CONNECTION_TYPE, "Config2")), data));
  }

  private void direction(NodeSpec node, CipConnection.Direction way) {
    data(node, way.data());
    setting(node, EtherNetIp.CONNECTION_DATA_TYPE, "Rpi", way.rpi());
    nodes.values(
        node,
        EtherNetIp.CONNECTION_DATA_TYPE,
        "RealTimeFormat",
        uint(way.realTimeFormat()),
        "SizeTypes",
        names(way.sizeTypes()),
        "ConnectionTypes",
        names(way.connectionTypes()),
        "Priorities",
        names(way.priorities()));
  }

  private void data(NodeSpec node, CipConnection.Data data) {
    setting(node, EtherNetIp.CONNECTION_DATA_TYPE, "Size", data.size());
    nodes.values(
        node, EtherNetIp.CONNECTION_DATA_TYPE, "Format", data.format(), "Channel", data.channel());
  }

  private void channel(NodeSpec parent, Channel channel, @Nullable NodeSpec bytes) {
    NodeSpec node =
        nodes
            .typed(parent, VirtualNodes.name(channel.id()), EtherNetIp.CHANNEL_TYPE)
            .labelled(Label.of(channel.name()), Label.NONE);
    nodes.values(
        node,
        EtherNetIp.CHANNEL_TYPE,
        "Use",
        channel.use().name(),
        "SemanticId",
        channel.semanticId(),
        "Certain",
        channel.certain());
    setting(node, EtherNetIp.CHANNEL_TYPE, "Size", channel.size());
    node.get("Members")
        .from(
            new ValueSource.Fixed(
                languages ->
                    new Variant(
                        channel.members().stream()
                            .filter(each -> each.constant() == null)
                            .map(
                                each ->
                                    types.structure(
                                        EtherNetIp.CHANNEL_MEMBER,
                                        each.name(),
                                        each.label(),
                                        requireNonNullElse(each.position(), -1),
                                        requireNonNullElse(each.size(), -1),
                                        each.dataType(),
                                        requireNonNullElse(each.factor(), Double.NaN),
                                        requireNonNullElse(each.offset(), Double.NaN),
                                        each.unit(),
                                        each.semanticId()))
                            .toArray(UaStructuredType[]::new))));
    Optional.ofNullable(bytes).ifPresent(node::organize);
  }

  private void setting(
      NodeSpec node, ModelId type, String name, CipConnection.@Nullable Setting setting) {
    if (setting != null) {
      nodes.values(
          node,
          type,
          name,
          count(setting.usual()),
          "Min" + name,
          count(setting.min()),
          "Max" + name,
          count(setting.max()));
    }
  }

  private static String[] names(List<? extends Enum<?>> constants) {
    return constants.stream().map(Enum::name).toArray(String[]::new);
  }

  private static @Nullable UInteger count(@Nullable Long number) {
    return number == null ? null : uint(number);
  }
}
