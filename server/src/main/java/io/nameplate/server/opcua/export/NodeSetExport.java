package io.nameplate.server.opcua.export;

import static java.util.Objects.requireNonNull;

import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Description;
import io.nameplate.server.enip.opcua.DirectAccessNodes;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.event.AuditEvents;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.event.HealthAlarms;
import io.nameplate.server.opcua.feature.DeviceFeatures;
import io.nameplate.server.opcua.feature.HealthNodes;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.Historized;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.AttributeReader;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** The types of some descriptions as a NodeSet2 document (OPC 10000-6, annex F). */
public final class NodeSetExport {
  private static final SessionView VIEWER = new SessionView(Languages.DEFAULT, Role.ADMINISTRATOR);

  private final OpcUaServer server;
  private final VirtualNodes nodes;
  private final Attributes attributes;
  private final References references;

  /** Builds the address space as the real server does, in one that never listens. */
  private NodeSetExport(Plant plant, OpcUaServer server) {
    this.server = server;
    server.getNamespaceTable().add(VirtualNodes.URI);
    TypeModels types = TypeModels.install(server);
    nodes = new VirtualNodes(plant, types);
    attributes = new Attributes(types, nodes, Historized.NONE);
    references = new References(plant, types, nodes);

    Events events = new Events(server, session -> VIEWER);
    DeviceFeatures.install(
        plant,
        types,
        nodes,
        new HealthNodes(
            plant,
            types,
            new HealthAlarms(plant, types, events),
            new AuditEvents(plant, events, types, "")),
        new DirectAccessNodes(plant, types),
        ending -> {},
        server);
  }

  /** The descriptions must be among the plant's. */
  public static String of(Plant plant, List<Description> descriptions) {
    OpcUaServer server =
        new OpcUaServer(
            OpcUaServerConfig.builder()
                .setApplicationUri("urn:nameplate:export")
                .setCertificateManager(
                    new DefaultCertificateManager(new MemoryCertificateQuarantine()))
                .build(),
            profile -> null);
    return new NodeSetExport(plant, server).write(descriptions);
  }

  private String write(List<Description> descriptions) {
    NodeSetXml xml = new NodeSetXml(server.getNamespaceTable());
    Deque<NodeId> waiting = new ArrayDeque<>();
    descriptions.forEach(each -> waiting.add(VirtualNode.id(VirtualNodes.TYPE + each.id())));
    Set<NodeId> written = new HashSet<>();
    while (!waiting.isEmpty()) {
      NodeId id = waiting.remove();
      if (written.add(id)) {
        for (Reference reference : add(xml, id)) {
          NodeId target =
              reference.getTargetNodeId().toNodeId(server.getNamespaceTable()).orElseThrow();
          if (isOurs(target)) {
            waiting.add(target);
          }
        }
      }
    }
    return xml.text(this::metadata);
  }

  /** Nobody else publishes Nameplate's own types, so those that are used go into the file too. */
  private boolean isOurs(NodeId id) {
    return VirtualNodes.isVirtual(id)
        || Model.NAMEPLATE.uri().equals(server.getNamespaceTable().get(id.getNamespaceIndex()));
  }

  private List<Reference> add(NodeSetXml xml, NodeId id) {
    Function<AttributeId, DataValue> read;
    List<Reference> links;
    if (VirtualNodes.isVirtual(id)) {
      VirtualNode node = requireNonNull(nodes.find(id));

      read =
          attribute ->
              attributes.read(
                  node,
                  new ReadValueId(id, attribute.uid(), null, QualifiedName.NULL_VALUE),
                  VIEWER);
      links = references.of(node);
    } else {
      UaNode node = server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
      read =
          attribute ->
              AttributeReader.readAttribute(
                  AccessContext.INTERNAL,
                  node,
                  attribute,
                  TimestampsToReturn.Neither,
                  null,
                  QualifiedName.NULL_VALUE);
      // The type dictionary is the running server's own.
      links =
          node.getReferences().stream()
              .filter(link -> !link.getReferenceTypeId().equals(NodeIds.HasDescription))
              .toList();
    }
    xml.add(attribute -> read.apply(attribute).value().value(), links);
    return links;
  }

  /** A property of a model's NamespaceMetadata object. */
  private @Nullable Object metadata(String uri, String property) {
    return server
        .getAddressSpaceManager()
        .getManagedNode(NodeIds.Server_Namespaces)
        .orElseThrow()
        .findNode(new QualifiedName(requireNonNull(server.getNamespaceTable().getIndex(uri)), uri))
        .flatMap(model -> model.findNode(new QualifiedName(0, property)))
        .map(node -> ((UaVariableNode) node).getValue().value().value())
        .orElse(null);
  }
}
