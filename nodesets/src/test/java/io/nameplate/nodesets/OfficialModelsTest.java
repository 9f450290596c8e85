package io.nameplate.nodesets;

import static io.nameplate.nodesets.NodeSetFiles.all;
import static io.nameplate.nodesets.NodeSetFiles.attribute;
import static io.nameplate.nodesets.NodeSetFiles.text;
import static io.nameplate.nodesets.TestServer.SERVER;
import static io.nameplate.nodesets.TestServer.TYPES;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.nodesets.NodeSetFiles.Edge;
import io.nameplate.nodesets.NodeSetFiles.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaDataTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaReferenceTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.enumerated.IdType;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumValueType;
import org.eclipse.milo.opcua.stack.core.types.structured.StructureDefinition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

/** Holds every node that we declare against the OPC Foundation's files. */
class OfficialModelsTest {
  /** Optional in the metadata, or about encodings that the server does not speak. */
  private static final Set<String> NOT_SERVED =
      Set.of(
          "DefaultRolePermissions",
          "DefaultUserRolePermissions",
          "DefaultAccessRestrictions",
          "Default XML",
          "Default JSON");

  private static NodeSetFiles files;
  private static Map<NodeId, UaNode> declared;

  @BeforeAll
  static void read() throws Exception {
    files = new NodeSetFiles("Di", "Fdi5", "Fdi7");
    declared =
        TestServer.nodes(Model.DI, Model.FDI5, Model.FDI7).stream()
            .collect(Collectors.toMap(UaNode::getNodeId, node -> node));
    assertThat(declared).hasSizeGreaterThan(300);
    assertThat(files.nodes.keySet()).containsAll(declared.keySet());
    moveReceiveDataToTheOutputs();
  }

  /** The one exception: as published, DirectDeviceAccessType.Transfer cannot return its reply. */
  private static void moveReceiveDataToTheOutputs() {
    Element receiveData =
        all(files.nodes.get(TYPES.id(Model.FDI5.id(87))).xml(), "ExtensionObject").get(1);
    Element error =
        all(files.nodes.get(TYPES.id(Model.FDI5.id(88))).xml(), "ExtensionObject").get(0);
    assertThat(text(receiveData, "Name")).isEqualTo("ReceiveData");
    error.getParentNode().insertBefore(receiveData, error);
  }

  @Test
  void attributesAreTheOfficialOnes() {
    assertThat(declared.values())
        .allSatisfy(
            node -> {
              Entry entry = files.nodes.get(node.getNodeId());
              Element xml = entry.xml();
              assertThat("UA" + node.getNodeClass().name()).isEqualTo(xml.getLocalName());
              assertThat(node.getBrowseName())
                  .isEqualTo(entry.name(xml.getAttribute("BrowseName")));
              assertThat(node.getDisplayName().text()).isEqualTo(text(xml, "DisplayName"));
              Map<AttributeId, Object> expected = new EnumMap<>(AttributeId.class);
              expected.put(AttributeId.IsAbstract, xml.getAttribute("IsAbstract").equals("true"));
              expected.put(AttributeId.Symmetric, xml.getAttribute("Symmetric").equals("true"));
              expected.put(AttributeId.DataType, entry.id(attribute(xml, "DataType", "i=24")));
              expected.put(
                  AttributeId.ValueRank, Integer.valueOf(attribute(xml, "ValueRank", "-1")));
              expected.put(
                  AttributeId.AccessLevel, UByte.valueOf(attribute(xml, "AccessLevel", "1")));
              expected.put(
                  AttributeId.EventNotifier, UByte.valueOf(attribute(xml, "EventNotifier", "0")));
              expected.keySet().retainAll(AttributeId.getAttributes(node.getNodeClass()));
              expected.forEach(
                  (id, value) ->
                      assertThat(node.getAttribute(AccessContext.INTERNAL, id))
                          .as("%s of %s", id, node.getNodeId())
                          .isEqualTo(value));
              if (node instanceof UaReferenceTypeNode type) {
                assertThat(type.getInverseName().text()).isEqualTo(text(xml, "InverseName"));
              }
            });
  }

  @Test
  void referencesAreTheOfficialOnesAndEachIsThereOnce() {
    declared.forEach(
        (id, node) -> {
          List<Edge> ours =
              SERVER.getAddressSpaceManager().getManagedReferences(id).stream()
                  .map(
                      reference ->
                          Edge.of(
                              id,
                              reference.getReferenceTypeId(),
                              reference
                                  .getTargetNodeId()
                                  .toNodeId(SERVER.getNamespaceTable())
                                  .orElseThrow(),
                              reference.isForward()))
                  .filter(OfficialModelsTest::betweenOfficialNodes)
                  .toList();
          List<Edge> official =
              files.edges.stream()
                  .filter(edge -> edge.source().equals(id) || edge.target().equals(id))
                  .filter(OfficialModelsTest::betweenOfficialNodes)
                  .toList();
          assertThat(ours)
              .as("%s %s", node.getBrowseName(), id)
              .containsExactlyInAnyOrderElementsOf(official);
        });
  }

  @Test
  void noMemberOrSupertypeIsMissing() {
    List<NodeId> needed = new ArrayList<>();
    for (Edge edge : files.edges) {
      if (edge.type().equals(NodeIds.HasSubtype)) {
        if (declared.containsKey(edge.target())) {
          needed.add(edge.source());
        }
      } else if (declared.containsKey(edge.source())
          && !edge.type().equals(NodeIds.HasDescription)
          && !edge.source().equals(TYPES.id(Di.DEVICE_SET))) {
        needed.add(edge.target());
      }
    }
    assertThat(
            needed.stream()
                .filter(id -> !isServed(id))
                .map(id -> files.nodes.get(id).xml().getAttribute("BrowseName")))
        .isSubsetOf(NOT_SERVED);
  }

  @Test
  void valuesAndSignaturesAreTheOfficialOnes() {
    declared.forEach(
        (id, node) -> {
          if (node instanceof UaVariableNode variable) {
            Entry entry = files.nodes.get(id);
            Object value = variable.getValue().value().value();
            List<String> ours =
                (value instanceof Object[] array ? Arrays.stream(array) : Stream.ofNullable(value))
                    .map(OfficialModelsTest::show)
                    .toList();
            assertThat(ours)
                .as("%s %s", node.getBrowseName(), id)
                .isEqualTo(
                    node.getBrowseName().name().equals("IsNamespaceSubset")
                        ? List.of("true")
                        : values(entry));
          }
        });
  }

  @Test
  void definitionsAreTheOfficialOnes() {
    declared.forEach(
        (id, node) -> {
          if (node instanceof UaDataTypeNode type) {
            if (type.getDataTypeDefinition() instanceof StructureDefinition definition) {
              assertThat(
                      Arrays.stream(definition.getFields())
                          .map(
                              field ->
                                  signature(
                                      field.getName(),
                                      field.getDataType(),
                                      field.getValueRank().toString())))
                  .isEqualTo(fields(id));
              assertThat(files.edges)
                  .contains(
                      new Edge(definition.getBaseDataType(), NodeIds.HasSubtype, id),
                      new Edge(id, NodeIds.HasEncoding, definition.getDefaultEncodingId()));
              assertThat(
                      files
                          .nodes
                          .get(definition.getDefaultEncodingId())
                          .xml()
                          .getAttribute("BrowseName"))
                  .isEqualTo("Default Binary");
            } else {
              assertThat(
                      Arrays.stream(((EnumDefinition) type.getDataTypeDefinition()).getFields())
                          .map(field -> field.getValue() + field.getName()))
                  .isEqualTo(
                      all(files.nodes.get(id).xml(), "Field").stream()
                          .map(field -> field.getAttribute("Value") + field.getAttribute("Name"))
                          .toList());
            }
          }
        });
  }

  /** A file lists a structure's own fields only. */
  private static List<String> fields(NodeId id) {
    Entry entry = files.nodes.get(id);
    List<String> fields = new ArrayList<>();
    if (entry != null) {
      files.edges.stream()
          .filter(edge -> edge.type().equals(NodeIds.HasSubtype) && edge.target().equals(id))
          .forEach(edge -> fields.addAll(fields(edge.source())));
      all(entry.xml(), "Field")
          .forEach(
              field ->
                  fields.add(
                      signature(
                          field.getAttribute("Name"),
                          entry.id(field.getAttribute("DataType")),
                          attribute(field, "ValueRank", "-1"))));
    }
    return fields;
  }

  private static List<String> values(Entry entry) {
    List<String> values = new ArrayList<>();
    for (Element xml : all(entry.xml(), "*")) {
      switch (xml.getLocalName()) {
        case "Argument" ->
            values.add(
                signature(
                    text(xml, "Name"), entry.id(text(xml, "Identifier")), text(xml, "ValueRank")));
        case "EnumValueType" -> values.add(text(xml, "Value") + text(xml, "Text"));
        case "LocalizedText" -> values.add(text(xml, "Text"));
        case "QualifiedName" ->
            values.add(
                entry.name(text(xml, "NamespaceIndex") + ":" + text(xml, "Name")).toString());
        case "String", "Int32", "Boolean", "DateTime" -> values.add(xml.getTextContent().strip());
        default -> {}
      }
    }
    return values;
  }

  private static String show(Object value) {
    if (value instanceof Argument argument) {
      return signature(
          argument.getName(), argument.getDataType(), argument.getValueRank().toString());
    }
    if (value instanceof EnumValueType constant) {
      return constant.getValue() + constant.getDisplayName().text();
    }
    if (value instanceof LocalizedText text) {
      return text.text();
    }
    if (value instanceof DateTime time) {
      return time.getJavaInstant().toString();
    }
    return String.valueOf(value instanceof IdType type ? type.getValue() : value);
  }

  private static String signature(String name, NodeId type, String rank) {
    return name + " " + type.toParseableString() + " " + rank;
  }

  private static boolean betweenOfficialNodes(Edge edge) {
    return Stream.of(edge.source(), edge.target())
        .allMatch(id -> declared.containsKey(id) || id.getNamespaceIndex().intValue() == 0);
  }

  private static boolean isServed(NodeId id) {
    return SERVER.getAddressSpaceManager().getManagedNode(id).isPresent();
  }
}
