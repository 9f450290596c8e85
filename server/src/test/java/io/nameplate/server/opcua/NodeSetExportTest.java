package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.host.Plant;
import io.nameplate.server.format.XmlText;
import io.nameplate.server.opcua.export.NodeSetExport;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class NodeSetExportTest extends OnRig {
  private static final Path SHARED = Path.of(System.getProperty("nameplate.shared", "shared"));

  private static String export(Path... files) {
    try (Plant plant = Plant.builder().packages(List.of(files)).open()) {
      return NodeSetExport.of(plant, plant.descriptions().packages().descriptions());
    }
  }

  private static List<Element> all(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  private static Element node(Element set, String end) {
    return XmlText.children(set).stream()
        .filter(each -> each.getAttribute("NodeId").endsWith(end))
        .findFirst()
        .orElseThrow();
  }

  private NodeId onServer(Element set, String text) {
    NodeId id = NodeId.parse(text);
    int index = id.getNamespaceIndex().intValue();
    return index == 0
        ? id
        : id.withNamespaceIndex(
            rig.client
                .getNamespaceTable()
                .getIndex(all(set, "Uri").get(index - 1).getTextContent()));
  }

  @Test
  void theFileHasTheNodesAndReferencesThatAClientFindsOnTheServer() throws Exception {
    Element set =
        XmlText.parse(export(Path.of(Rig.class.getResource("analyser.edd").toURI())), "UANodeSet");
    Map<NodeId, Element> exported = new HashMap<>();
    XmlText.children(set).stream()
        .filter(each -> each.hasAttribute("NodeId"))
        .forEach(each -> exported.put(onServer(set, each.getAttribute("NodeId")), each));
    Deque<NodeId> waiting = new ArrayDeque<>(rig.targets(Rig.id("AT1"), NodeIds.HasTypeDefinition));
    Set<NodeId> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      NodeId id = waiting.remove();
      seen.add(id);
      assertThat(exported).containsKey(id);
      Element node = exported.get(id);
      assertThat(node.getAttribute("BrowseName").replaceFirst("^\\d+:", ""))
          .isEqualTo(
              ((QualifiedName) Rig.attribute(rig.client, id, AttributeId.BrowseName)).name());
      if (node.getLocalName().equals("UAVariable")) {
        assertThat(onServer(set, node.getAttribute("DataType")))
            .isEqualTo(Rig.attribute(rig.client, id, AttributeId.DataType));
        assertThat(node.getAttribute("AccessLevel"))
            .isEqualTo(Rig.attribute(rig.client, id, AttributeId.AccessLevel).toString());
      }
      assertThat(
              all(node, "Reference").stream()
                  .map(
                      each ->
                          List.of(
                              onServer(set, each.getAttribute("ReferenceType")),
                              !each.hasAttribute("IsForward"),
                              onServer(set, each.getTextContent())))
                  .toList())
          .containsExactlyInAnyOrderElementsOf(
              rig.browse(id, NodeIds.References, BrowseDirection.Both).stream()
                  .map(
                      each ->
                          List.of(each.getReferenceTypeId(), each.getIsForward(), rig.target(each)))
                  .toList());
      waiting.addAll(rig.targets(id, NodeIds.Aggregates));
    }
    assertThat(exported.keySet())
        .filteredOn(VirtualNodes::isVirtual)
        .hasSizeGreaterThan(20)
        .containsExactlyInAnyOrderElementsOf(seen);
  }

  @Test
  void defaultsUnitsRangesAndOurOwnTypesAreInTheFile() {
    Element set =
        XmlText.parse(export(Path.of("../examples/demo/coriolis-cm200.edd")), "UANodeSet");
    assertThat(all(node(set, "/ParameterSet/damping"), "Float"))
        .extracting(Element::getTextContent)
        .containsExactly("1.0");
    Element range = node(set, "/damping/EURange");
    // Range_Encoding_DefaultXml
    assertThat(all(range, "Identifier").get(0).getTextContent()).isEqualTo("i=885");
    assertThat(all(range, "High").get(0).getTextContent()).isEqualTo("60.0");
    // UNECE's SEC, as three bytes
    assertThat(all(node(set, "/damping/EngineeringUnits"), "UnitId").get(0).getTextContent())
        .isEqualTo("5457219");
    assertThat(all(node(set, "/ParameterSet/service_password"), "Value")).isEmpty();
    assertThat(all(set, "UAObjectType"))
        .anyMatch(type -> type.getAttribute("BrowseName").endsWith(":EddActionType"));
  }

  @Test
  void theDemoAndRealDevicesAreValidAgainstTheOfficialSchema() throws Exception {
    Path xsd = SHARED.resolve("nodesets/UANodeSet.xsd");
    assumeTrue(Files.exists(xsd), "UANodeSet.xsd is not at hand");
    Schema schema = SchemaFactory.newDefaultInstance().newSchema(xsd.toFile());
    List<Path> files = new ArrayList<>(List.of(Path.of("../examples/demo")));
    try (Stream<Path> real = Files.walk(SHARED.resolve("eds"))) {
      real.filter(file -> file.toString().endsWith(".eds") && file.toFile().length() < 20_000)
          .forEach(files::add);
    }
    String xml = export(files.toArray(Path[]::new));
    assertThatCode(() -> schema.newValidator().validate(new StreamSource(new StringReader(xml))))
        .doesNotThrowAnyException();
  }
}
