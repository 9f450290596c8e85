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
final class Declared {
  private final Declarations model;
  private final UaNode node;
  private int lastId;

  Declared(Declarations model, UaNode node) {
    this.model = model;
    this.node = node;
    this.lastId = ((UInteger) node.getNodeId().getIdentifier()).intValue();
  }

  Declared object(int id, String name, NodeId type) {
    return member(NodeIds.HasComponent, model.object(id, name, type));
  }

  Declared property(int id, String name, NodeId dataType) {
    return member(NodeIds.HasProperty, model.variable(id, name, dataType, NodeIds.PropertyType));
  }

  Declared variable(int id, String name, NodeId dataType) {
    return variable(id, name, dataType, NodeIds.BaseDataVariableType);
  }

  Declared variable(int id, String name, NodeId dataType, NodeId type) {
    return member(NodeIds.HasComponent, model.variable(id, name, dataType, type));
  }

  Declared method(int id, String name) {
    return member(NodeIds.HasComponent, model.method(id, name));
  }

  Declared member(NodeId referenceType, Declared member) {
    return member
        .below(node.getNodeId(), referenceType)
        .rule(NodeIds.ModellingRule_Mandatory, NodeIds.ModellingRule_MandatoryPlaceholder);
  }

  /** The argument properties take the NodeIds that follow their method's. */
  Declared in(Argument... arguments) {
    return in(lastId + 1, arguments);
  }

  Declared in(int id, Argument... arguments) {
    arguments(id, "UA:InputArguments", arguments);
    return this;
  }

  Declared out(Argument... arguments) {
    arguments(lastId + 1, "UA:OutputArguments", arguments);
    return this;
  }

  Declared arguments(int id, String name, Argument... arguments) {
    lastId = id;
    return property(id, name, NodeIds.Argument).array().value(arguments);
  }

  Declared optional() {
    return noRule().rule(NodeIds.ModellingRule_Optional, NodeIds.ModellingRule_OptionalPlaceholder);
  }

  Declared noRule() {
    node.getNodeManager()
        .getReferences(node.getNodeId(), Reference.HAS_MODELLING_RULE_PREDICATE)
        .forEach(node::removeReference);
    return this;
  }

  Declared array() {
    ((UaVariableNode) node).setValueRank(ValueRanks.OneDimension);
    ((UaVariableNode) node).setArrayDimensions(Declarations.dimensions(ValueRanks.OneDimension));
    return this;
  }

  Declared value(Object value) {
    ((UaVariableNode) node).setValue(new DataValue(new Variant(value)));
    return this;
  }

  Declared describe(String text) {
    node.setDescription(LocalizedText.english(text));
    return this;
  }

  Declared asAbstract() {
    node.setAttribute(AccessContext.INTERNAL, AttributeId.IsAbstract, true);
    return this;
  }

  Declared refers(NodeId referenceType, NodeId target) {
    node.addReference(new Reference(node.getNodeId(), referenceType, target.expanded(), true));
    return this;
  }

  Declared below(NodeId parent, NodeId referenceType) {
    node.addReference(new Reference(node.getNodeId(), referenceType, parent.expanded(), false));
    return this;
  }

  private Declared rule(NodeId plain, NodeId placeholder) {
    return refers(
        NodeIds.HasModellingRule,
        String.valueOf(node.getBrowseName().getName()).startsWith("<") ? placeholder : plain);
  }
}
