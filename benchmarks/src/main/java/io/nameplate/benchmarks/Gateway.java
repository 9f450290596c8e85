package io.nameplate.benchmarks;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.DeviceAddress;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.jspecify.annotations.Nullable;

/**
 * The baseline: Milo with a real node for each tag, its {@link SubscriptionModel}, and a request
 * for each parameter. It asks all devices at once, over Nameplate's own sessions, which is kinder
 * to it than the blocking driver that is usual.
 */
public final class Gateway extends ManagedNamespaceWithLifecycle {
  private final SubscriptionModel subscriptions;
  private final Map<NodeId, Point> points = new HashMap<>();
  private final Map<DeviceAddress, Driver> drivers = new HashMap<>();
  private final EnipNetwork network = new EnipNetwork();

  private record Point(GatewayTag tag, CipRequest request, UaVariableNode node, Driver driver) {}

  private static final class Driver implements Link.Listener {
    private volatile @Nullable DeviceChannel channel;

    @Override
    public void connected(DeviceIdentity identity, DeviceChannel opened) {
      channel = opened;
    }

    @Override
    public void disconnected(String reason) {
      channel = null;
    }

    CompletableFuture<Outcome> send(CipRequest request) {
      DeviceChannel open = channel;
      return open == null
          ? completedFuture(new Outcome.Failed(DeviceChannel.Failure.NOT_CONNECTED, ""))
          : open.write(request);
    }
  }

  private Gateway(OpcUaServer server) {
    super(server, "urn:nameplate:baseline");
    subscriptions = new SubscriptionModel(server, this);
    getLifecycleManager().addLifecycle(subscriptions);
  }

  /** Takes {@code gateway} or {@code memory}, a tag list and a port; ends with its input. */
  public static void main(String[] arguments) throws IOException {
    EndpointConfig endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress("127.0.0.1")
            .setHostname("127.0.0.1")
            .setBindPort(Integer.parseInt(arguments[2]))
            .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
            .build();
    OpcUaServer server =
        new OpcUaServer(
            OpcUaServerConfig.builder()
                .setApplicationUri("urn:nameplate:benchmark")
                .setEndpoints(Set.of(endpoint))
                .setCertificateManager(
                    new DefaultCertificateManager(new MemoryCertificateQuarantine()))
                .build(),
            profile -> new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder().build()));
    Gateway gateway = new Gateway(server);
    for (String line : Files.readAllLines(Path.of(arguments[1]))) {
      gateway.add(GatewayTag.parse(line), arguments[0].equals("gateway"));
    }
    gateway.startup();
    server.startup().join();
    System.out.println(endpoint.getEndpointUrl());
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  private void add(GatewayTag tag, boolean live) {
    UaVariableNode node =
        new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
            .setNodeId(tag.nodeId())
            .setBrowseName(newQualifiedName(tag.name()))
            .setDisplayName(LocalizedText.english(tag.name()))
            .setDataType(NodeIds.BaseDataType)
            .setTypeDefinition(NodeIds.BaseDataVariableType)
            .setValue(new DataValue(new Variant(ulong(ValueStamp.now() & 0xFFFF_FFFFL))))
            .buildAndAdd();
    if (live) {
      points.put(
          tag.nodeId(),
          new Point(
              tag,
              CipRequest.get(tag.path()),
              node,
              drivers.computeIfAbsent(tag.address(), this::connect)));
    }
  }

  private Driver connect(DeviceAddress address) {
    Driver driver = new Driver();
    network.open(address, Route.DIRECT, LinkOptions.DEFAULT, driver);
    return driver;
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> asked) {
    if (!points.isEmpty()) {
      refresh(asked);
    }
    return super.read(context, maxAge, timestamps, asked);
  }

  private void refresh(List<ReadValueId> asked) {
    Map<Driver, CompletableFuture<?>> chains = new HashMap<>();
    for (ReadValueId each : asked) {
      Point point =
          AttributeId.Value.isEqual(each.getAttributeId()) ? points.get(each.getNodeId()) : null;
      if (point != null) {
        chains.put(
            point.driver,
            chains
                .getOrDefault(point.driver, completedFuture(null))
                .thenCompose(previous -> point.driver.send(point.request))
                .thenAccept(outcome -> point.node.setValue(decode(point.tag, outcome))));
      }
    }
    chains.values().forEach(CompletableFuture::join);
  }

  private static DataValue decode(GatewayTag tag, Outcome outcome) {
    if (!(outcome instanceof Outcome.Answered answered)
        || !CipReply.of(answered).status().isSuccess()) {
      return new DataValue(StatusCodes.Bad_CommunicationError);
    }
    Bytes data = answered.reply().data();
    return new DataValue(
        new Variant(
            tag.bits() == 0
                ? ByteString.of(data.toArray())
                : ulong(data.bits(tag.offset(), tag.bits()))));
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    subscriptions.onDataItemsCreated(items);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    subscriptions.onDataItemsModified(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    subscriptions.onDataItemsDeleted(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    subscriptions.onMonitoringModeChanged(items);
  }
}
