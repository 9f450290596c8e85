package io.nameplate.nodesets;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;

/** Collects the fully inherited instance declarations of a type (OPC 10000-3, 6.3.3). */
final class Members {
  private final OpcUaServer server;

  // Each look at PropertyType walks the references to its thousands of instances.
  private final Map<NodeId, List<NodeId>> lineages = new HashMap<>();
  private final Map<NodeId, List<Reference>> forward = new HashMap<>();

  Members(OpcUaServer server) {
    this.server = server;
  }

  List<Member> of(NodeId type) {
    return merge(lineage(type));
  }

  /** One member per browse name. The owners come most specific first, and the first one decides. */
  private List<Member> merge(List<NodeId> owners) {
    Map<QualifiedName, List<Reference>> byName = new LinkedHashMap<>();
    for (NodeId owner : owners) {
      for (Reference reference : forward.computeIfAbsent(owner, this::forwardFrom)) {
        if (isParentOfMember(reference.getReferenceTypeId())) {
          // A server may hang nodes of its own on a type; those are not declarations.
          server
              .getAddressSpaceManager()
              .getManagedNode(reference.getTargetNodeId())
              .filter(this::isDeclaration)
              .ifPresent(
                  node ->
                      byName
                          .computeIfAbsent(node.getBrowseName(), name -> new ArrayList<>())
                          .add(reference));
        }
      }
    }
    return byName.values().stream().map(this::member).toList();
  }

  private List<Reference> forwardFrom(NodeId owner) {
    return server.getAddressSpaceManager().getManagedReferences(owner).stream()
        .filter(Reference::isForward)
        .toList();
  }

  private Member member(List<Reference> declarations) {
    List<NodeId> owners = new ArrayList<>(declarations.stream().map(this::target).toList());
    UaNode node = server.getAddressSpaceManager().getManagedNode(owners.get(0)).orElseThrow();
    NodeId type = follow(node.getNodeId(), Reference.HAS_TYPE_DEFINITION_PREDICATE);
    Member.Rule rule = rule(node);
    // Types nest through their placeholders without end.
    if (type != null && rule != Member.Rule.PLACEHOLDER) {
      owners.addAll(lineages.computeIfAbsent(type, this::lineage));
    }
    UaVariableNode variable = node instanceof UaVariableNode found ? found : null;
    return new Member(
        node.getBrowseName(),
        node.getNodeClass(),
        declarations.get(0).getReferenceTypeId(),
        type,
        variable == null ? null : variable.getDataType(),
        variable == null ? ValueRanks.Scalar : variable.getValueRank(),
        rule,
        node.getNodeId(),
        variable == null ? Variant.NULL_VALUE : valueOf(variable),
        merge(owners));
  }

  private boolean isParentOfMember(NodeId referenceType) {
    return !referenceType.equals(NodeIds.HasSubtype)
        && server.getReferenceTypeTree().isSubtypeOf(referenceType, NodeIds.HierarchicalReferences);
  }

  /** FDI5 gives DeviceHealthDiagnostics no modelling rule, though it is meant for instances. */
  private boolean isDeclaration(UaNode node) {
    return follow(node.getNodeId(), Reference.HAS_MODELLING_RULE_PREDICATE) != null
        || node.getNodeId().equals(TypeModels.id(server, Fdi5.DEVICE_HEALTH_DIAGNOSTICS));
  }

  private Member.Rule rule(UaNode node) {
    NodeId rule = follow(node.getNodeId(), Reference.HAS_MODELLING_RULE_PREDICATE);
    if (rule == null || rule.equals(NodeIds.ModellingRule_Optional)) {
      return Member.Rule.OPTIONAL;
    }
    return rule.equals(NodeIds.ModellingRule_Mandatory)
        ? Member.Rule.MANDATORY
        : Member.Rule.PLACEHOLDER;
  }

  private List<NodeId> lineage(NodeId type) {
    List<NodeId> types = new ArrayList<>();
    for (NodeId next = type; next != null; next = follow(next, Reference.SUBTYPE_OF)) {
      types.add(next);
    }
    return types;
  }

  private @Nullable NodeId follow(NodeId source, Predicate<Reference> kind) {
    return server.getAddressSpaceManager().getManagedReferences(source, kind).stream()
        .findFirst()
        .map(this::target)
        .orElse(null);
  }

  private NodeId target(Reference reference) {
    return reference.getTargetNodeId().toNodeId(server.getNamespaceTable()).orElseThrow();
  }

  /** Milo keeps the arguments of its own methods encoded. */
  private Variant valueOf(UaVariableNode variable) {
    Variant value = variable.getValue().value();
    return variable.getDataType().equals(NodeIds.Argument)
            && value.value() instanceof ExtensionObject[] encoded
        ? new Variant(
            Stream.of(encoded)
                .map(each -> (Argument) each.decode(server.getStaticEncodingContext()))
                .toArray(Argument[]::new))
        : value;
  }
}
