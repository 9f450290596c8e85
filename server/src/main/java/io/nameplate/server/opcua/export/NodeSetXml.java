package io.nameplate.server.opcua.export;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.nodesets.Model;
import io.nameplate.server.format.XmlText;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.util.Namespaces;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Writes nodes in the form of UANodeSet.xsd. */
final class NodeSetXml {
  private static final String SCHEMA = "http://opcfoundation.org/UA/2011/03/UANodeSet.xsd";

  private final Element root = XmlText.root(SCHEMA, "UANodeSet");
  private final Element uris = XmlText.add(root, "NamespaceUris");
  private final Element models = XmlText.add(root, "Models");
  private final NamespaceTable server;
  private final NodeSetValues values = new NodeSetValues(this::text);

  /** The file's own table, of the namespaces that it uses. */
  private final NamespaceTable file = new NamespaceTable();

  private final Set<String> defined = new LinkedHashSet<>();

  NodeSetXml(NamespaceTable server) {
    this.server = server;
    root.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns:uax", NodeSetValues.SCHEMA);
    file.add(VirtualNodes.URI);
  }

  /** {@code node} gives null for an attribute that the node does not have. */
  void add(Function<AttributeId, @Nullable Object> node, List<Reference> references) {
    NodeId id = (NodeId) requireNonNull(node.apply(AttributeId.NodeId));
    NodeClass kind = (NodeClass) requireNonNull(node.apply(AttributeId.NodeClass));
    QualifiedName name = (QualifiedName) requireNonNull(node.apply(AttributeId.BrowseName));
    defined.add(uriOf(id.getNamespaceIndex()));
    Element element =
        XmlText.add(root, "UA" + kind.name(), "NodeId", text(id), "BrowseName", text(name));
    for (AttributeId attribute :
        List.of(
            AttributeId.IsAbstract,
            AttributeId.Executable,
            AttributeId.DataType,
            AttributeId.ValueRank,
            AttributeId.ArrayDimensions,
            AttributeId.AccessLevel,
            AttributeId.UserAccessLevel,
            AttributeId.MinimumSamplingInterval)) {
      Object value = node.apply(attribute);
      if (value != null) {
        element.setAttribute(attribute.name(), text(value));
      }
    }
    for (AttributeId attribute : List.of(AttributeId.DisplayName, AttributeId.Description)) {
      if (node.apply(attribute) instanceof LocalizedText label && label.text() != null) {
        XmlText.addText(element, attribute.name(), label.text(), "Locale", label.locale());
      }
    }
    Element list = XmlText.add(element, "References");
    for (Reference reference : references) {
      String target = text(reference.getTargetNodeId().toNodeId(server).orElseThrow());
      NodeId type = reference.getReferenceTypeId();
      XmlText.addText(
          list,
          "Reference",
          target,
          "ReferenceType",
          text(type),
          "IsForward",
          reference.isForward() ? null : false);
      if (reference.isInverse()
          && (type.equals(NodeIds.HasComponent) || type.equals(NodeIds.HasProperty))) {
        element.setAttribute("ParentNodeId", target);
      }
    }
    Object value = node.apply(AttributeId.Value);
    if (value != null) {
      values.write(XmlText.add(element, "Value"), value);
    }
  }

  /** Ends the document. {@code metadata} gives a namespace's property by its name, or null. */
  String text(BiFunction<String, String, @Nullable Object> metadata) {
    List<String> used = List.of(file.toArray());
    used.stream().skip(1).forEach(uri -> XmlText.addText(uris, "Uri", uri));
    // A model needs all that the file only refers to, and those that are declared before it.
    List<String> needed =
        new ArrayList<>(used.stream().filter(uri -> !defined.contains(uri)).toList());
    for (String uri :
        defined.stream().sorted(Comparator.comparing(VirtualNodes.URI::equals)).toList()) {
      Element model = addModel(models, "Model", uri, metadata);
      needed.forEach(other -> addModel(model, "RequiredModel", other, metadata));
      needed.add(uri);
    }
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + XmlText.text(root);
  }

  private static Element addModel(
      Element parent,
      String name,
      String uri,
      BiFunction<String, String, @Nullable Object> metadata) {
    // No type needs the server's own version of the base model, and tools refuse one newer than
    // theirs.
    if (uri.equals(Namespaces.OPC_UA)) {
      return XmlText.add(
          parent,
          name,
          "ModelUri",
          uri,
          "Version",
          "1.04.3",
          "PublicationDate",
          "2019-09-09T00:00:00Z");
    }
    String versioned = uri.equals(VirtualNodes.URI) ? Model.NAMEPLATE.uri() : uri;
    return XmlText.add(
        parent,
        name,
        "ModelUri",
        uri,
        "Version",
        metadata.apply(versioned, "NamespaceVersion"),
        "PublicationDate",
        metadata.apply(versioned, "NamespacePublicationDate") instanceof DateTime date
            ? date.getJavaInstant()
            : null);
  }

  private String text(Object value) {
    if (value instanceof NodeId id) {
      return id.withNamespaceIndex(indexOf(id.getNamespaceIndex())).toParseableString();
    }
    if (value instanceof QualifiedName name) {
      return indexOf(name.namespaceIndex()).intValue() == 0
          ? String.valueOf(name.name())
          : indexOf(name.namespaceIndex()) + ":" + name.name();
    }
    return value instanceof Object[] array
        ? Stream.of(array).map(String::valueOf).collect(joining(","))
        : value.toString();
  }

  private UShort indexOf(UShort onServer) {
    return file.add(uriOf(onServer));
  }

  private String uriOf(UShort onServer) {
    return requireNonNull(server.get(onServer));
  }
}
