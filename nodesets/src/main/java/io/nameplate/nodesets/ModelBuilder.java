package io.nameplate.nodesets;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.nodes.UaDataTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaReferenceTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.IdType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.StructureType;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.DataTypeDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumValueType;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.jspecify.annotations.Nullable;

/**
 * The words in which a model is declared. Each call adds a node, and its references in both
 * directions.
 *
 * <p>A name belongs to the model being declared unless it starts with another, as in {@code UA:} or
 * {@code DI:}. Members are mandatory unless marked, and a name in angle brackets is a placeholder.
 */
abstract class ModelBuilder {
  private static final LocalizedText NO_TEXT = LocalizedText.NULL_VALUE;
  private static final UInteger READ_ONLY = UInteger.MIN;

  private final UaNodeContext context;
  private final Model model;

  ModelBuilder(UaNodeContext context, Model model) {
    this.context = context;
    this.model = model;
  }

  abstract void declare();

  final NodeId id(ModelId id) {
    return TypeModels.id(context.getServer(), id);
  }

  final NodeId id(int id) {
    return id(model.id(id));
  }

  final QualifiedName name(String name) {
    if (name.startsWith("UA:")) {
      return new QualifiedName(0, name.substring(3));
    }
    Model owner =
        Arrays.stream(Model.values())
            .filter(other -> name.startsWith(other + ":"))
            .findFirst()
            .orElse(model);
    return new QualifiedName(
        TypeModels.index(context.getServer(), owner), name.replaceFirst("^" + owner + ":", ""));
  }

  final NodeDeclaration objectType(ModelId id, String name, NodeId supertype) {
    return add(new UaObjectTypeNode(
            context, id(id), name(name), label(name), NO_TEXT, READ_ONLY, READ_ONLY, false))
        .below(supertype, NodeIds.HasSubtype);
  }

  final NodeDeclaration variableType(
      ModelId id, String name, NodeId supertype, NodeId dataType, int rank) {
    return add(new UaVariableTypeNode(
            context,
            id(id),
            name(name),
            label(name),
            NO_TEXT,
            READ_ONLY,
            READ_ONLY,
            new DataValue(Variant.NULL_VALUE),
            dataType,
            rank,
            dimensions(rank),
            false))
        .below(supertype, NodeIds.HasSubtype);
  }

  /** A reference type with no inverse name is symmetric. */
  final void referenceType(ModelId id, String name, NodeId supertype, @Nullable String inverse) {
    add(new UaReferenceTypeNode(
            context,
            id(id),
            name(name),
            label(name),
            NO_TEXT,
            READ_ONLY,
            READ_ONLY,
            false,
            inverse == null,
            inverse == null ? NO_TEXT : label(inverse)))
        .below(supertype, NodeIds.HasSubtype);
  }

  /** Numbers the names from {@code first}. Only a list that starts at 0 can be EnumStrings. */
  final void enumeration(ModelId id, String name, int property, long first, String... names) {
    EnumField[] fields = new EnumField[names.length];
    Arrays.setAll(fields, i -> new EnumField(first + i, label(names[i]), NO_TEXT, names[i]));
    NodeDeclaration type = dataType(id, name, NodeIds.Enumeration, new EnumDefinition(fields));
    if (first == 0) {
      type.property(property, "UA:EnumStrings", NodeIds.LocalizedText)
          .noRule()
          .array()
          .value(Arrays.stream(names).map(this::label).toArray(LocalizedText[]::new));
    } else {
      type.property(property, "UA:EnumValues", NodeIds.EnumValueType)
          .array()
          .value(
              Arrays.stream(fields)
                  .map(
                      field -> new EnumValueType(field.getValue(), field.getDisplayName(), NO_TEXT))
                  .toArray(EnumValueType[]::new));
    }
  }

  /** Declares the binary encoding alone, which is the only one that the server speaks. */
  final NodeDeclaration structure(
      ModelId id, String name, NodeId supertype, int encoding, Argument... own) {
    List<StructureField> fields = new ArrayList<>();
    if (context.getNodeManager().get(supertype) instanceof UaDataTypeNode parent
        && parent.getDataTypeDefinition() instanceof StructureDefinition inherited) {
      Collections.addAll(fields, Objects.requireNonNull(inherited.getFields()));
    }
    for (Argument field : own) {
      fields.add(
          new StructureField(
              field.getName(),
              NO_TEXT,
              field.getDataType(),
              field.getValueRank(),
              field.getArrayDimensions(),
              UInteger.MIN,
              false));
    }
    object(encoding, "UA:Default Binary", NodeIds.DataTypeEncodingType)
        .below(id(id), NodeIds.HasEncoding);
    return dataType(
        id,
        name,
        supertype,
        new StructureDefinition(
            id(encoding),
            supertype,
            StructureType.Structure,
            fields.toArray(StructureField[]::new)));
  }

  final NodeDeclaration object(int id, String name, NodeId type) {
    return add(new UaObjectNode(
            context, id(id), name(name), label(name), NO_TEXT, READ_ONLY, READ_ONLY, UByte.MIN))
        .refers(NodeIds.HasTypeDefinition, type);
  }

  final NodeDeclaration variable(int id, String name, NodeId dataType, NodeId type) {
    var node =
        new UaVariableNode(context, id(id), name(name), label(name), NO_TEXT, READ_ONLY, READ_ONLY);
    node.setDataType(dataType);
    node.setValueRank(ValueRanks.Scalar);
    node.setValue(new DataValue(Variant.NULL_VALUE));
    return add(node).refers(NodeIds.HasTypeDefinition, type);
  }

  final NodeDeclaration method(int id, String name) {
    return add(
        new UaMethodNode(
            context, id(id), name(name), label(name), NO_TEXT, READ_ONLY, READ_ONLY, true, true));
  }

  /** The NamespaceMetadata object, whose properties have the NodeIds that follow its own. */
  final void metadata(int id, String version, String date, String staticIds) {
    NodeDeclaration metadata =
        object(id, model.uri(), NodeIds.NamespaceMetadataType)
            .below(NodeIds.Server_Namespaces, NodeIds.HasComponent);
    metadata.property(id + 1, "UA:NamespaceUri", NodeIds.String).noRule().value(model.uri());
    metadata.property(id + 2, "UA:NamespaceVersion", NodeIds.String).noRule().value(version);
    metadata
        .property(id + 3, "UA:NamespacePublicationDate", NodeIds.DateTime)
        .noRule()
        .value(new DateTime(Instant.parse(date + "T00:00:00Z")));
    metadata
        .property(id + 4, "UA:IsNamespaceSubset", NodeIds.Boolean)
        .noRule()
        .value(model != Model.NAMEPLATE);
    metadata
        .property(id + 5, "UA:StaticNodeIdTypes", NodeIds.IdType)
        .noRule()
        .array()
        .value(new IdType[] {IdType.Numeric});
    metadata
        .property(id + 6, "UA:StaticNumericNodeIdRange", NodeIds.NumericRange)
        .noRule()
        .array()
        .value(new String[] {staticIds});
    metadata.property(id + 7, "UA:StaticStringNodeIdPattern", NodeIds.String).noRule().value("");
  }

  /** A scalar argument or field. */
  static Argument one(String name, NodeId type) {
    return new Argument(name, type, ValueRanks.Scalar, null, NO_TEXT);
  }

  /** An argument or field that is an array of any length. */
  static Argument many(String name, NodeId type) {
    return new Argument(
        name, type, ValueRanks.OneDimension, dimensions(ValueRanks.OneDimension), NO_TEXT);
  }

  static UInteger @Nullable [] dimensions(int rank) {
    return rank == ValueRanks.OneDimension ? new UInteger[] {UInteger.MIN} : null;
  }

  private NodeDeclaration dataType(
      ModelId id, String name, NodeId supertype, DataTypeDefinition definition) {
    var node =
        new UaDataTypeNode(
            context, id(id), name(name), label(name), NO_TEXT, READ_ONLY, READ_ONLY, false);
    node.setDataTypeDefinition(definition);
    return add(node).below(supertype, NodeIds.HasSubtype);
  }

  private NodeDeclaration add(UaNode node) {
    if (context.getNodeManager().addNode(node).isPresent()) {
      throw new IllegalStateException(node.getNodeId() + " is declared twice");
    }
    return new NodeDeclaration(this, node);
  }

  private LocalizedText label(String name) {
    return LocalizedText.english(name(name).getName());
  }
}
