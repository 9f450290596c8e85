package io.nameplate.nodesets;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The official NodeSet files, read with the test server's namespace indexes. */
final class NodeSetFiles {
  /** A reference in its forward direction. */
  record Edge(NodeId source, NodeId type, NodeId target) {
    static Edge of(NodeId node, NodeId type, NodeId other, boolean forward) {
      return forward ? new Edge(node, type, other) : new Edge(other, type, node);
    }
  }

  /** A node's element, with its file's namespaces and aliases. */
  record Entry(Element xml, List<Integer> namespaces, Map<String, String> aliases) {
    NodeId id(String text) {
      NodeId local = NodeId.parse(aliases.getOrDefault(text.strip(), text.strip()));
      return local.withNamespaceIndex(
          UShort.valueOf(namespaces.get(local.getNamespaceIndex().intValue())));
    }

    QualifiedName name(String text) {
      return text.matches("\\d:.*")
          ? new QualifiedName(namespaces.get(text.charAt(0) - '0'), text.substring(2))
          : new QualifiedName(0, text);
    }
  }

  final Map<NodeId, Entry> nodes = new HashMap<>();
  final Set<Edge> edges = new HashSet<>();

  NodeSetFiles(String... models) throws Exception {
    var factory = DocumentBuilderFactory.newInstance();
    factory.setNamespaceAware(true);
    for (String model : models) {
      read(
          factory
              .newDocumentBuilder()
              .parse(TestServer.reference("Opc.Ua." + model + ".NodeSet2.xml").toFile())
              .getDocumentElement());
    }
  }

  private void read(Element root) {
    List<Integer> namespaces = new ArrayList<>(List.of(0));
    all(root, "Uri")
        .forEach(
            uri ->
                namespaces.add(
                    TestServer.SERVER
                        .getNamespaceTable()
                        .getIndex(uri.getTextContent())
                        .intValue()));
    Map<String, String> aliases = new HashMap<>();
    all(root, "Alias")
        .forEach(alias -> aliases.put(alias.getAttribute("Alias"), alias.getTextContent()));
    for (Element xml : all(root, "*")) {
      if (xml.hasAttribute("NodeId")) {
        var entry = new Entry(xml, namespaces, aliases);
        NodeId id = entry.id(xml.getAttribute("NodeId"));
        nodes.put(id, entry);
        for (Element reference : all(xml, "Reference")) {
          edges.add(
              Edge.of(
                  id,
                  entry.id(reference.getAttribute("ReferenceType")),
                  entry.id(reference.getTextContent()),
                  !reference.getAttribute("IsForward").equals("false")));
        }
      }
    }
  }

  static List<Element> all(Element parent, String name) {
    NodeList list = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, list.getLength()).mapToObj(i -> (Element) list.item(i)).toList();
  }

  static String text(Element parent, String name) {
    return all(parent, name).stream()
        .map(found -> found.getTextContent().strip())
        .findFirst()
        .orElse(null);
  }

  static String attribute(Element xml, String name, String fallback) {
    return xml.hasAttribute(name) ? xml.getAttribute(name) : fallback;
  }
}
