package io.nameplate.server.opcua.session;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.config.SecurityOptions;
import io.netty.channel.Channel;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How much clients may ask of the server. Milo enforces most of it, and publishes it. */
public final class ClientLimits implements OpcUaServerConfigLimits {
  public static final double MIN_SAMPLING_MS = 50;

  static final int MESSAGE_BYTES = 4 << 20;
  private static final int CHUNK_BYTES = EncodingLimits.DEFAULT_MAX_CHUNK_SIZE;

  /** Enough chunks for a whole message from a client with the smallest buffer. */
  static final EncodingLimits MESSAGES =
      new EncodingLimits(
          CHUNK_BYTES,
          MESSAGE_BYTES / 8000,
          MESSAGE_BYTES,
          EncodingLimits.DEFAULT_MAX_RECURSION_DEPTH);

  /** Milo allocates an item's whole queue at once. */
  public static final int QUEUED_VALUES = 1000;

  public static final int QUEUED_EVENTS = 10_000;

  private static final Logger log = LoggerFactory.getLogger(ClientLimits.class);

  static {
    // Milo's four a second would turn away a DCS that opens its sessions together.
    org.eclipse.milo.opcua.stack.core.Stack.ConnectionLimits.RATE_LIMIT_MAX_ATTEMPTS = 50;
  }

  private final SecurityOptions.Limits chosen;
  private final AtomicInteger connections = new AtomicInteger();
  private final AtomicBoolean full = new AtomicBoolean();

  public ClientLimits(SecurityOptions.Limits chosen) {
    this.chosen = chosen;
  }

  @Override
  public UInteger getMaxSessions() {
    return uint(chosen.sessions());
  }

  @Override
  public UInteger getMaxSubscriptions() {
    return uint(chosen.subscriptions());
  }

  @Override
  public UInteger getMaxSubscriptionsPerSession() {
    return getMaxSubscriptions();
  }

  @Override
  public UInteger getMaxMonitoredItems() {
    return uint(chosen.monitoredItems());
  }

  @Override
  public UInteger getMaxMonitoredItemsPerSession() {
    return getMaxMonitoredItems();
  }

  @Override
  public Double getMinSupportedSampleRate() {
    return MIN_SAMPLING_MS;
  }

  /** A transport that closes each connection beyond the limit at once. */
  public OpcTcpServerTransport transport() {
    return new OpcTcpServerTransport(
        OpcTcpServerTransportConfig.newBuilder()
            .setChannelPipelineCustomizer(
                pipeline -> {
                  MessageSizes.noteHello(pipeline.channel());
                  count(pipeline.channel());
                })
            .build());
  }

  /** Those of the ServerCapabilities that Milo leaves out or overstates. */
  public static Map<NodeId, Object> capabilities() {
    return Map.of(
        NodeIds.Server_ServerCapabilities_ServerProfileArray,
        Endpoints.profiles(),
        NodeIds.Server_ServerCapabilities_MaxMonitoredItemsQueueSize,
        uint(QUEUED_VALUES));
  }

  private void count(Channel channel) {
    boolean over = connections.incrementAndGet() > chosen.connections();
    channel.closeFuture().addListener(closed -> connections.decrementAndGet());
    if (!full.getAndSet(over) && over) {
      log.warn(
          "OPC UA clients are turned away: {} connections are open (security.limits.connections)",
          chosen.connections());
    }
    if (over) {
      channel.close();
    }
  }
}
