package io.nameplate.nodesets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.StringWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.core.typetree.DataType;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureField;
import org.eclipse.milo.opcua.stack.core.util.Namespaces;

/**
 * Each model's binary type dictionary (OPC 10000-5 of release 1.03, annex C), by which clients
 * older than 1.04 decode its structures. They hold only the served types, so their ids are our own.
 */
final class TypeDictionaries extends ModelBuilder {
  private static final String SCHEMA = "http://opcfoundation.org/BinarySchema/";

  /** A model's dictionary has the ids from here, plus this many for each model before it. */
  private static final int FIRST_ID = 60_000;

  private static final int IDS_PER_MODEL = 100;

  private final UaNodeContext context;
  private final List<NodeId> declared;

  TypeDictionaries(UaNodeContext context, List<NodeId> declared) {
    super(context, Model.NAMEPLATE);
    this.context = context;
    this.declared = declared;
  }

  @Override
  void declare() {
    int first = FIRST_ID;
    for (Model model : Model.values()) {
      declare(model, first);
      first += IDS_PER_MODEL;
    }
  }

  private void declare(Model model, int first) {
    List<DataType> types =
        declared.stream()
            .filter(
                id -> id.getNamespaceIndex().equals(TypeModels.index(context.getServer(), model)))
            .sorted(Comparator.comparing(id -> (UInteger) id.getIdentifier()))
            .map(context.getServer().getDataTypeTree()::getDataType)
            .filter(Objects::nonNull)
            .toList();
    NodeDeclaration dictionary =
        variable(
                first,
                model + ":TypeDictionary",
                NodeIds.ByteString,
                NodeIds.DataTypeDictionaryType)
            .below(NodeIds.OPCBinarySchema_TypeSystem, NodeIds.HasComponent)
            .value(ByteString.of(text(model, types).getBytes(UTF_8)));
    dictionary.property(first + 1, "UA:NamespaceUri", NodeIds.String).noRule().value(model.uri());
    int next = first + 2;
    for (DataType type : types) {
      if (type.getDataTypeDefinition() instanceof StructureDefinition definition) {
        dictionary
            .variable(
                next++, model + ":" + nameOf(type), NodeIds.String, NodeIds.DataTypeDescriptionType)
            .noRule()
            .value(nameOf(type))
            .below(definition.getDefaultEncodingId(), NodeIds.HasDescription);
      }
    }
  }

  private String text(Model model, List<DataType> types) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartElement("opc", "TypeDictionary", SCHEMA);
      xml.writeNamespace("opc", SCHEMA);
      xml.writeNamespace("ua", Namespaces.OPC_UA);
      xml.writeNamespace("tns", model.uri());
      xml.writeAttribute("DefaultByteOrder", "LittleEndian");
      xml.writeAttribute("TargetNamespace", model.uri());
      xml.writeEmptyElement(SCHEMA, "Import");
      xml.writeAttribute("Namespace", Namespaces.OPC_UA);
      for (DataType type : types) {
        if (type.getDataTypeDefinition() instanceof StructureDefinition definition) {
          writeStructure(xml, nameOf(type), definition);
        } else if (type.getDataTypeDefinition() instanceof EnumDefinition definition) {
          writeEnumeration(xml, nameOf(type), definition);
        }
      }
      xml.writeEndElement();
      xml.close();
    } catch (XMLStreamException bug) {
      throw new IllegalStateException(bug);
    }
    return text.toString();
  }

  /** The fields include the inherited ones, and none is optional. */
  private void writeStructure(XMLStreamWriter xml, String name, StructureDefinition definition)
      throws XMLStreamException {
    xml.writeStartElement(SCHEMA, "StructuredType");
    xml.writeAttribute("Name", name);
    xml.writeAttribute("BaseType", "ua:ExtensionObject");
    for (StructureField field : requireNonNull(definition.getFields())) {
      boolean array = field.getValueRank() != ValueRanks.Scalar;
      if (array) {
        xml.writeEmptyElement(SCHEMA, "Field");
        xml.writeAttribute("Name", "NoOf" + field.getName());
        xml.writeAttribute("TypeName", "opc:Int32");
      }
      xml.writeEmptyElement(SCHEMA, "Field");
      xml.writeAttribute("Name", field.getName());
      xml.writeAttribute("TypeName", typeName(field.getDataType()));
      if (array) {
        xml.writeAttribute("LengthField", "NoOf" + field.getName());
      }
    }
    xml.writeEndElement();
  }

  private static void writeEnumeration(XMLStreamWriter xml, String name, EnumDefinition definition)
      throws XMLStreamException {
    xml.writeStartElement(SCHEMA, "EnumeratedType");
    xml.writeAttribute("Name", name);
    xml.writeAttribute("LengthInBits", "32");
    for (EnumField field : requireNonNull(definition.getFields())) {
      xml.writeEmptyElement(SCHEMA, "EnumeratedValue");
      xml.writeAttribute("Name", field.getName());
      xml.writeAttribute("Value", field.getValue().toString());
    }
    xml.writeEndElement();
  }

  /** No structure has a field of another model's type. The schema's own types end at ByteString. */
  private String typeName(NodeId id) {
    String name = nameOf(requireNonNull(context.getServer().getDataTypeTree().getDataType(id)));
    if (id.getNamespaceIndex().intValue() != 0) {
      return "tns:" + name;
    }
    int number = ((UInteger) id.getIdentifier()).intValue();
    return (number <= OpcUaDataType.ByteString.getTypeId() ? "opc:" : "ua:") + name;
  }

  private static String nameOf(DataType type) {
    return requireNonNull(type.getBrowseName().name());
  }
}
