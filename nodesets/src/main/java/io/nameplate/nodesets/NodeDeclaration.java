package io.nameplate.nodesets;

import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;

/** A node being declared. A call that adds a member returns the member; any other returns this. */
final class NodeDeclaration {
  private final ModelBuilder model;
  private final UaNode node;
  private int lastId;

  NodeDeclaration(ModelBuilder model, UaNode node) {
    this.model = model;
    this.node = node;
    this.lastId = ((UInteger) node.getNodeId().getIdentifier()).intValue();
  }

  NodeDeclaration object(int id, String name, NodeId type) {
    return member(NodeIds.HasComponent, model.object(id, name, type));
  }

  NodeDeclaration property(int id, String name, NodeId dataType) {
    return member(NodeIds.HasProperty, model.variable(id, name, dataType, NodeIds.PropertyType));
  }

  NodeDeclaration variable(int id, String name, NodeId dataType) {
    return variable(id, name, dataType, NodeIds.BaseDataVariableType);
  }

  NodeDeclaration variable(int id, String name, NodeId dataType, NodeId type) {
    return member(NodeIds.HasComponent, model.variable(id, name, dataType, type));
  }

  NodeDeclaration method(int id, String name) {
    return member(NodeIds.HasComponent, model.method(id, name));
  }

  NodeDeclaration member(NodeId referenceType, NodeDeclaration member) {
    return member
        .below(node.getNodeId(), referenceType)
        .rule(NodeIds.ModellingRule_Mandatory, NodeIds.ModellingRule_MandatoryPlaceholder);
  }

  /** The argument properties take the NodeIds that follow their method's. */
  NodeDeclaration in(Argument... arguments) {
    return in(lastId + 1, arguments);
  }

  NodeDeclaration in(int id, Argument... arguments) {
    arguments(id, "UA:InputArguments", arguments);
    return this;
  }

  NodeDeclaration out(Argument... arguments) {
    arguments(lastId + 1, "UA:OutputArguments", arguments);
    return this;
  }

  NodeDeclaration arguments(int id, String name, Argument... arguments) {
    lastId = id;
    return property(id, name, NodeIds.Argument).array().value(arguments);
  }

  NodeDeclaration optional() {
    return noRule().rule(NodeIds.ModellingRule_Optional, NodeIds.ModellingRule_OptionalPlaceholder);
  }

  NodeDeclaration noRule() {
    node.getNodeManager()
        .getReferences(node.getNodeId(), Reference.HAS_MODELLING_RULE_PREDICATE)
        .forEach(node::removeReference);
    return this;
  }

  NodeDeclaration array() {
    ((UaVariableNode) node).setValueRank(ValueRanks.OneDimension);
    ((UaVariableNode) node).setArrayDimensions(ModelBuilder.dimensions(ValueRanks.OneDimension));
    return this;
  }

  NodeDeclaration value(Object value) {
    ((UaVariableNode) node).setValue(new DataValue(new Variant(value)));
    return this;
  }

  NodeDeclaration describe(String text) {
    node.setDescription(LocalizedText.english(text));
    return this;
  }

  NodeDeclaration asAbstract() {
    node.setAttribute(AccessContext.INTERNAL, AttributeId.IsAbstract, true);
    return this;
  }

  NodeDeclaration refers(NodeId referenceType, NodeId target) {
    node.addReference(new Reference(node.getNodeId(), referenceType, target.expanded(), true));
    return this;
  }

  NodeDeclaration below(NodeId parent, NodeId referenceType) {
    node.addReference(new Reference(node.getNodeId(), referenceType, parent.expanded(), false));
    return this;
  }

  private NodeDeclaration rule(NodeId plain, NodeId placeholder) {
    return refers(
        NodeIds.HasModellingRule,
        String.valueOf(node.getBrowseName().getName()).startsWith("<") ? placeholder : plain);
  }
}
