package io.nameplate.server.enip.opcua;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.drivers.NetworkStatus.Addresses;
import io.nameplate.drivers.NetworkStatus.EthernetPort;
import io.nameplate.drivers.NetworkStatus.Neighbour;
import io.nameplate.drivers.NetworkStatus.Ring;
import io.nameplate.drivers.NetworkStatus.RingNode;
import io.nameplate.host.Device;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Statuses;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.transport.channel.DeviceChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * A live device's addresses, ports, ring and neighbours. Ports and neighbours are arrays with an
 * element for each, since all devices of a description share their nodes.
 */
public final class NetworkStatusNodes implements DeviceFeature {
  private static final String NAME = "NetworkStatus";
  private static final Duration USABLE_FOR = Duration.ofSeconds(15);

  private final NetworkSamples samples = new NetworkSamples();

  @Override
  public void addTo(DeviceTemplate template) {
    if (!template.isEtherNetIp()) {
      return;
    }
    // A menu of the same name keeps its NodeId.
    boolean isTaken =
        template.description().model().groups().stream().anyMatch(menu -> menu.name().equals(NAME));
    NodeSpec root =
        folder(template.root(), isTaken ? NAME + "_standard" : NAME).in(NodeSpec.ONLINE);
    address(root, "IpAddress", Addresses::ipAddress);
    address(root, "NetworkMask", Addresses::networkMask);
    address(root, "Gateway", Addresses::gateway);
    address(root, "NameServer", Addresses::nameServer);
    address(root, "SecondNameServer", Addresses::secondNameServer);
    address(root, "DomainName", Addresses::domainName);
    address(root, "HostName", Addresses::hostName);
    address(root, "MacAddress", Addresses::macAddress);
    addPorts(folder(root, "Ports"));
    addRing(folder(root, "Ring"));
    addNeighbours(folder(root, "Neighbours"));
  }

  private void addPorts(NodeSpec parent) {
    Function<NetworkStatus, Optional<List<EthernetPort>>> ports =
        all -> Optional.of(all.ports()).filter(list -> !list.isEmpty());
    numbers(parent, "Number", ports, port -> (long) port.number());
    texts(parent, "Label", ports, EthernetPort::label);
    texts(parent, "MacAddress", ports, EthernetPort::macAddress);
    texts(parent, "Link", ports, port -> either(port.linkUp(), "Up", "Down"));
    numbers(parent, "Speed", ports, EthernetPort::speed);
    texts(parent, "Duplex", ports, port -> either(port.fullDuplex(), "Full", "Half"));
    for (String counter : EthernetPort.COUNTERS) {
      numbers(
          parent,
          Character.toUpperCase(counter.charAt(0)) + counter.substring(1),
          ports,
          port -> port.counters().get(counter));
    }
  }

  private void addRing(NodeSpec parent) {
    Function<NetworkStatus, Optional<Ring>> ring = all -> Optional.ofNullable(all.ring());
    value(parent, "Topology", NodeIds.String, all -> ring.apply(all).map(Ring::topology));
    value(parent, "State", NodeIds.String, all -> ring.apply(all).map(Ring::state));
    value(parent, "Faults", NodeIds.Int64, all -> ring.apply(all).map(Ring::faults));
    ringNode(parent, "Supervisor", all -> ring.apply(all).map(Ring::supervisor));
    ringNode(parent, "LastNodeOnPort1", all -> ring.apply(all).map(Ring::lastNodeOnPort1));
    ringNode(parent, "LastNodeOnPort2", all -> ring.apply(all).map(Ring::lastNodeOnPort2));
  }

  private void addNeighbours(NodeSpec parent) {
    Function<NetworkStatus, Optional<List<Neighbour>>> table =
        all -> Optional.ofNullable(all.neighbours());
    numbers(parent, "Port", table, Neighbour::port);
    texts(parent, "MacAddress", table, Neighbour::macAddress);
    texts(parent, "PortLabel", table, Neighbour::portLabel);
    texts(parent, "IpAddresses", table, each -> String.join(" ", each.ipAddresses()));
    numbers(
        parent,
        "VendorId",
        table,
        each -> identity(each).map(its -> (long) its.vendorId()).orElse(null));
    numbers(
        parent,
        "ProductCode",
        table,
        each -> identity(each).map(its -> (long) its.productCode()).orElse(null));
    texts(
        parent,
        "SerialNumber",
        table,
        each -> identity(each).map(NetworkStatus.NeighbourIdentity::serialNumber).orElse(null));
  }

  private static Optional<NetworkStatus.NeighbourIdentity> identity(Neighbour neighbour) {
    return Optional.ofNullable(neighbour.identity());
  }

  private void address(NodeSpec parent, String name, Function<Addresses, @Nullable String> part) {
    value(parent, name, NodeIds.String, all -> Optional.ofNullable(part.apply(all.addresses())));
  }

  private void ringNode(
      NodeSpec parent, String name, Function<NetworkStatus, Optional<RingNode>> node) {
    value(
        parent,
        name + "IpAddress",
        NodeIds.String,
        all -> node.apply(all).map(RingNode::ipAddress));
    value(
        parent,
        name + "MacAddress",
        NodeIds.String,
        all -> node.apply(all).map(RingNode::macAddress));
  }

  private <T> void texts(
      NodeSpec parent,
      String name,
      Function<NetworkStatus, Optional<List<T>>> rows,
      Function<T, @Nullable String> cell) {
    value(
            parent,
            name,
            NodeIds.String,
            all ->
                rows.apply(all)
                    .map(
                        list ->
                            list.stream()
                                .map(row -> requireNonNullElse(cell.apply(row), ""))
                                .toArray(String[]::new)))
        .array();
  }

  private <T> void numbers(
      NodeSpec parent,
      String name,
      Function<NetworkStatus, Optional<List<T>>> rows,
      Function<T, @Nullable Long> cell) {
    value(
            parent,
            name,
            NodeIds.Int64,
            all ->
                rows.apply(all)
                    .map(
                        list ->
                            list.stream()
                                .map(row -> requireNonNullElse(cell.apply(row), -1L))
                                .toArray(Long[]::new)))
        .array();
  }

  private NodeSpec value(
      NodeSpec parent, String name, NodeId type, Function<NetworkStatus, Optional<?>> part) {
    NodeSpec node =
        parent
            .variable(VirtualNodes.name(name), type)
            .from(new ValueSource.Computed((virtual, languages) -> shown(virtual.device(), part)));
    node.refresh = samples::refresh;
    return node;
  }

  private DataValue shown(Device device, Function<NetworkStatus, Optional<?>> part) {
    DeviceChannel channel = device.channel().orElse(null);
    if (channel == null) {
      return DataValues.bad(StatusCodes.Bad_NotConnected);
    }
    NetworkSamples.Sample sample = samples.latest(device, channel);
    if (sample == null) {
      return DataValues.bad(StatusCodes.Bad_WaitingForInitialData);
    }
    NetworkStatus network = sample.network();
    if (network == null) {
      return DataValues.bad(Statuses.of(sample.status()).getValue());
    }
    StatusCode quality =
        sample.time().plus(USABLE_FOR).isBefore(Instant.now())
            ? new StatusCode(StatusCodes.Uncertain_LastUsableValue)
            : StatusCode.GOOD;
    return part.apply(network)
        .map(value -> new DataValue(new Variant(value), quality, new DateTime(sample.time()), null))
        .orElseGet(() -> DataValues.bad(StatusCodes.Bad_NoData));
  }

  private static @Nullable String either(@Nullable Boolean flag, String set, String clear) {
    return flag == null ? null : flag ? set : clear;
  }

  private static NodeSpec folder(NodeSpec parent, String name) {
    return parent.object(VirtualNodes.name(name), NodeIds.BaseObjectType);
  }
}
