package io.nameplate.server.opcua.service;

import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.session.ClientLimits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.SignedSoftwareCertificate;

/** Makes the Server object true. Milo loads all of its optional parts, with nothing behind them. */
public final class ServerObject {
  private static final List<NodeId> ABSENT =
      List.of(
          NodeIds.HistoryServerCapabilities,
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

  private ServerObject() {}

  public static void correct(OpcUaServer server) {
    ABSENT.forEach(
        id -> server.getAddressSpaceManager().getManagedNode(id).ifPresent(UaNode::delete));
    Map<NodeId, Object> values = new HashMap<>(ClientLimits.capabilities());
    values.put(NodeIds.Server_Auditing, true);
    values.put(
        NodeIds.Server_ServerCapabilities_SoftwareCertificates, new SignedSoftwareCertificate[0]);
    values.forEach(
        (id, value) ->
            ((UaVariableNode) server.getAddressSpaceManager().getManagedNode(id).orElseThrow())
                .setValue(DataValues.good(value)));
  }
}
