package io.nameplate.server.opcua.export;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.server.format.XmlText;
import java.util.Base64;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumValueType;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** The values that a type declares, in OPC UA's XML encoding (OPC 10000-6, 5.3). */
final class NodeSetValues {
  static final String SCHEMA = "http://opcfoundation.org/UA/2008/02/Types.xsd";

  private final Function<NodeId, String> ids;

  NodeSetValues(Function<NodeId, String> ids) {
    this.ids = ids;
  }

  void write(Element parent, Object value) {
    if (value instanceof Object[] array) {
      Element list = field(parent, "ListOf" + typeOf(array.getClass().getComponentType()), null);
      Stream.of(array).forEach(item -> write(list, item));
    } else if (value instanceof UaStructuredType structure) {
      Element object = field(parent, "ExtensionObject", null);
      field(
          object,
          "TypeId",
          structure.getXmlEncodingId().toNodeId(new NamespaceTable()).orElseThrow());
      fill(
          field(field(object, "Body", null), structure.getClass().getSimpleName(), null),
          structure);
    } else {
      field(parent, typeOf(value.getClass()), value);
    }
  }

  private static String typeOf(Class<?> type) {
    return UaStructuredType.class.isAssignableFrom(type)
        ? "ExtensionObject"
        : requireNonNull(OpcUaDataType.fromBackingClass(type), type.getName()).name();
  }

  private void fill(Element body, UaStructuredType structure) {
    if (structure instanceof Range range) {
      field(body, "Low", range.getLow());
      field(body, "High", range.getHigh());
    } else if (structure instanceof EUInformation unit) {
      field(body, "NamespaceUri", unit.getNamespaceUri());
      field(body, "UnitId", unit.getUnitId());
      field(body, "DisplayName", unit.getDisplayName());
      field(body, "Description", unit.getDescription());
    } else if (structure instanceof EnumValueType entry) {
      field(body, "Value", entry.getValue());
      field(body, "DisplayName", entry.getDisplayName());
      field(body, "Description", entry.getDescription());
    } else if (structure instanceof Argument argument) {
      field(body, "Name", argument.getName());
      field(body, "DataType", argument.getDataType());
      field(body, "ValueRank", argument.getValueRank());
      Element dimensions = field(body, "ArrayDimensions", null);
      Stream.of(requireNonNullElse(argument.getArrayDimensions(), new UInteger[0]))
          .forEach(length -> write(dimensions, length));
      field(body, "Description", argument.getDescription());
    } else {
      throw new IllegalStateException("no XML encoding for " + structure.getClass().getName());
    }
  }

  private Element field(Element parent, String name, @Nullable Object value) {
    Element element = parent.getOwnerDocument().createElementNS(SCHEMA, "uax:" + name);
    parent.appendChild(element);
    if (value instanceof NodeId id) {
      field(element, "Identifier", ids.apply(id));
    } else if (value instanceof LocalizedText label) {
      if (label.text() != null) {
        field(element, "Locale", label.locale());
        field(element, "Text", label.text());
      }
    } else if (value != null) {
      element.setTextContent(XmlText.legal(text(value)));
    }
    return element;
  }

  private static String text(Object value) {
    if (value instanceof ByteString bytes) {
      return Base64.getEncoder().encodeToString(bytes.bytesOrEmpty());
    }
    if (value instanceof DateTime moment) {
      return moment.getJavaInstant().toString();
    }
    return value instanceof Number ? value.toString().replace("Infinity", "INF") : value.toString();
  }
}
