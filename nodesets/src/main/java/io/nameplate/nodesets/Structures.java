package io.nameplate.nodesets;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.core.types.DynamicEnumType;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.sdk.core.types.codec.DynamicCodecFactory;
import org.eclipse.milo.opcua.sdk.core.typetree.DataType;
import org.eclipse.milo.opcua.sdk.core.typetree.DataTypeTree;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.DataTypeCodec;
import org.eclipse.milo.opcua.stack.core.types.DataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.UaEnumeratedType;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.jspecify.annotations.Nullable;

/** The codecs of the declared structures, and their values as plain Java objects. */
final class Structures {
  private final OpcUaServer server;
  private final DataTypeTree tree;

  Structures(OpcUaServer server, List<NodeId> declared) {
    this.server = server;
    this.tree = server.getDataTypeTree();
    for (NodeId id : declared) {
      DataType type = tree.getDataType(id);
      if (type != null
          && type.getDataTypeDefinition() instanceof StructureDefinition
          && !type.isAbstract()) {
        DataTypeCodec codec = DynamicCodecFactory.create(type, tree);
        // The wire uses the static manager, attribute reads and writes the dynamic one.
        for (DataTypeManager manager :
            List.of(server.getStaticDataTypeManager(), server.getDynamicDataTypeManager())) {
          manager.registerType(id, codec, type.getBinaryEncodingId(), null, null);
        }
      }
    }
  }

  UaStructuredType make(NodeId id, Object[] values) {
    DataType type = tree.getDataType(id);
    if (type == null
        || type.isAbstract()
        || !(type.getDataTypeDefinition() instanceof StructureDefinition definition)) {
      throw new IllegalArgumentException(id + " is not a concrete structure");
    }
    StructureField[] fields = Objects.requireNonNull(definition.getFields());
    if (fields.length != values.length) {
      throw new IllegalArgumentException(
          type.getBrowseName().getName()
              + " has "
              + fields.length
              + " fields, not "
              + values.length);
    }
    var members = new LinkedHashMap<String, Object>();
    for (int i = 0; i < fields.length; i++) {
      members.put(
          fields[i].getName(),
          fields[i].getValueRank() == ValueRanks.Scalar
              ? scalar(fields[i], values[i])
              : array(fields[i], values[i]));
    }
    return new DynamicStructType(type, members);
  }

  Map<String, Object> fields(NodeId id, @Nullable Object value) throws UaException {
    Object decoded;
    try {
      decoded =
          value instanceof ExtensionObject encoded
              ? encoded.decode(server.getStaticEncodingContext())
              : value;
    } catch (RuntimeException malformed) {
      throw new UaException(StatusCodes.Bad_TypeMismatch, malformed);
    }
    if (decoded instanceof DynamicStructType structure
        && structure.getDataType().getNodeId().equals(id)) {
      return plainFields(structure);
    }
    throw new UaException(
        StatusCodes.Bad_TypeMismatch, "expected a structure of type " + id.toParseableString());
  }

  private Object array(StructureField field, Object value) {
    if (!(value instanceof List<?> items)) {
      throw new IllegalArgumentException(field.getName() + " needs a List");
    }
    Object array = Array.newInstance(javaClass(field.getDataType()), items.size());
    for (int i = 0; i < items.size(); i++) {
      Array.set(array, i, scalar(field, items.get(i)));
    }
    return array;
  }

  /**
   * A wrong value is refused here, because one that fails in the encoder loses the whole response.
   */
  private Object scalar(StructureField field, Object value) {
    NodeId type = field.getDataType();
    Object held =
        tree.isEnumType(type) && value instanceof Integer number
            ? new DynamicEnumType(Objects.requireNonNull(tree.getDataType(type)), number)
            : value;
    boolean fits =
        held instanceof UaStructuredType structure
            ? structure.getTypeId().toNodeId(server.getNamespaceTable()).equals(Optional.of(type))
            : javaClass(type).isInstance(held);
    if (!fits) {
      throw new IllegalArgumentException(field.getName() + " cannot hold " + value);
    }
    return held;
  }

  private Class<?> javaClass(NodeId type) {
    if (tree.isEnumType(type)) {
      return DynamicEnumType.class;
    }
    return tree.isStructType(type) ? DynamicStructType.class : tree.getBackingClass(type);
  }

  private static Map<String, Object> plainFields(DynamicStructType structure) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (StructureField field :
        Objects.requireNonNull(structure.getDataTypeDefinition().getFields())) {
      Object value = structure.getMembers().get(field.getName());
      if (value != null) {
        fields.put(field.getName(), plain(value));
      } else if (field.getValueRank() != ValueRanks.Scalar) {
        fields.put(field.getName(), List.of());
      }
    }
    return fields;
  }

  private static Object plain(Object value) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(Structures::plain).toList();
    }
    if (value instanceof DynamicStructType structure) {
      return plainFields(structure);
    }
    return value instanceof UaEnumeratedType constant ? constant.getValue() : value;
  }
}
