package io.nameplate.server.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.session.ClientLimits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ServerState;
import org.eclipse.milo.opcua.stack.core.types.structured.SignedSoftwareCertificate;

/** Makes the Server object true. Milo loads all of its optional parts, with nothing behind them. */
public final class ServerObject {
  private static final List<NodeId> ABSENT =
      List.of(
          NodeIds.ServerConfiguration,
          NodeIds.PublishSubscribe,
          NodeIds.ServerLog,
          NodeIds.Server_ServerRedundancy_RedundantServerArray,
          NodeIds.OPCUANamespaceMetadata_DefaultRolePermissions,
          NodeIds.OPCUANamespaceMetadata_DefaultUserRolePermissions,
          NodeIds.OPCUANamespaceMetadata_DefaultAccessRestrictions,
          NodeIds.Server_UrisVersion,
          NodeIds.Server_LocalTime,
          NodeIds.Server_SetSubscriptionDurable,
          NodeIds.Server_RequestServerStateChange);

  private static final Set<NodeId> STATUS =
      Set.of(
          NodeIds.Server_ServerStatus,
          NodeIds.Server_ServerStatus_State,
          NodeIds.Server_ServerStatus_SecondsTillShutdown,
          NodeIds.Server_ServerStatus_ShutdownReason,
          NodeIds.Server_ServiceLevel);
  private static final long STOP_MARGIN_MILLIS = 300;
  private static final long MAX_STOP_MILLIS = 3000;

  private ServerObject() {}

  /**
   * Sets ServerStatus to Shutdown, and waits until the clients that watch it have been told, though
   * only for a few seconds.
   */
  public static void announceStop(OpcUaServer server) {
    long millis = 0;
    for (Subscription subscription : server.getSubscriptions().values()) {
      for (Object item : List.copyOf(subscription.getMonitoredItems().values())) {
        if (item instanceof DataItem value && STATUS.contains(value.getReadValueId().getNodeId())) {
          millis =
              Math.max(
                  millis,
                  (long) (value.getSamplingInterval() + subscription.getPublishingInterval())
                      + STOP_MARGIN_MILLIS);
        }
      }
    }
    millis = Math.min(millis, MAX_STOP_MILLIS);
    set(
        server,
        NodeIds.Server_ServerStatus_ShutdownReason,
        LocalizedText.english("The server was told to stop"));
    set(server, NodeIds.Server_ServerStatus_SecondsTillShutdown, uint((millis + 999) / 1000));
    set(server, NodeIds.Server_ServerStatus_State, ServerState.Shutdown);
    try {
      Thread.sleep(millis);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }

  public static void correct(OpcUaServer server) {
    ABSENT.forEach(
        id -> server.getAddressSpaceManager().getManagedNode(id).ifPresent(UaNode::delete));
    Map<NodeId, Object> values = new HashMap<>(ClientLimits.capabilities());
    values.put(NodeIds.Server_Auditing, true);
    values.put(
        NodeIds.Server_ServerCapabilities_SoftwareCertificates, new SignedSoftwareCertificate[0]);
    values.forEach((id, value) -> set(server, id, value));
  }

  private static void set(OpcUaServer server, NodeId id, Object value) {
    ((UaVariableNode) server.getAddressSpaceManager().getManagedNode(id).orElseThrow())
        .setValue(DataValues.good(value));
  }
}
