package io.nameplate.server.pair;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.RedundancySupport;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** What OPC UA clients need to choose between the two servers (OPC 10000-4, 6.6.2.4). */
public final class PairNodes {
  private PairNodes() {}

  public static void install(OpcUaServer server, Pair pair) {
    UaNode redundancy = node(server, NodeIds.Server_ServerRedundancy);
    redundancy.removeReference(
        new Reference(
            redundancy.getNodeId(),
            NodeIds.HasTypeDefinition,
            NodeIds.ServerRedundancyType.expanded(),
            true));
    redundancy.addReference(
        new Reference(
            redundancy.getNodeId(),
            NodeIds.HasTypeDefinition,
            NodeIds.NonTransparentRedundancyType.expanded(),
            true));
    UaVariableNode uris =
        new UaVariableNode.UaVariableNodeBuilder(redundancy.getNodeContext())
            .setNodeId(NodeIds.Server_ServerRedundancy_ServerUriArray)
            .setBrowseName(new QualifiedName(0, "ServerUriArray"))
            .setDisplayName(LocalizedText.english("ServerUriArray"))
            .setDataType(NodeIds.String)
            .setValueRank(ValueRanks.OneDimension)
            .setArrayDimensions(new UInteger[] {uint(0)})
            .setTypeDefinition(NodeIds.PropertyType)
            .setAccessLevel(AccessLevel.READ_ONLY)
            .setUserAccessLevel(AccessLevel.READ_ONLY)
            .buildAndAdd();
    redundancy.addReference(
        new Reference(
            redundancy.getNodeId(), NodeIds.HasProperty, uris.getNodeId().expanded(), true));
    give(
        uris,
        () ->
            Stream.of(pair.view().uri(), pair.view().peerUri())
                .filter(each -> !each.isEmpty())
                .toArray(String[]::new));
    give(
        node(server, NodeIds.Server_ServerRedundancy_RedundancySupport),
        () -> RedundancySupport.Hot);
    give(node(server, NodeIds.Server_ServiceLevel), () -> ubyte(pair.serviceLevel()));
  }

  /** Answers FindServers with both servers, and the peer's question with the role. */
  public static FindServersResponse findServers(
      OpcUaServer server, Pair pair, ServiceRequestContext context, FindServersRequest request) {
    Pair.View view = pair.view();
    List<ApplicationDescription> peer =
        view.peerUri().isEmpty()
            ? List.of()
            : List.of(
                new ApplicationDescription(
                    view.peerUri(),
                    server.getConfig().getProductUri(),
                    server.getConfig().getApplicationName(),
                    ApplicationType.Server,
                    null,
                    null,
                    new String[] {view.peer()}));
    DefaultDiscoveryServiceSet milo = new DefaultDiscoveryServiceSet(server, () -> peer);
    if (!Arrays.equals(request.getServerUris(), new String[] {RoleQuery.URI})) {
      return milo.onFindServers(context, request);
    }
    FindServersResponse own =
        milo.onFindServers(
            context,
            new FindServersRequest(
                request.getRequestHeader(),
                request.getEndpointUrl(),
                null,
                new String[] {view.uri()}));
    ResponseHeader header = own.getResponseHeader();
    return new FindServersResponse(
        new ResponseHeader(
            header.getTimestamp(),
            header.getRequestHandle(),
            header.getServiceResult(),
            null,
            null,
            RoleQuery.header(pair.role())),
        own.getServers());
  }

  private static void give(UaNode node, Supplier<Object> value) {
    node.getFilterChain()
        .addFirst(AttributeFilters.getValue(context -> new DataValue(new Variant(value.get()))));
  }

  private static UaNode node(OpcUaServer server, NodeId id) {
    return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }
}
