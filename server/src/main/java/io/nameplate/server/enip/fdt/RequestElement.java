package io.nameplate.server.enip.fdt;

import io.nameplate.server.format.XmlText;
import io.nameplate.transport.Bytes;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;

/**
 * An element of a request, read by local names. What the schema lacks is refused, since a misspelt
 * {@code attributeId} would address another thing. Faults are {@link IllegalArgumentException}s.
 */
record RequestElement(Element element) {
  private static final Map<String, List<String>> CONTENT =
      Map.ofEntries(
          content(
              "FDT",
              "ConnectRequest DisconnectRequest DataExchangeRequest SequenceBegin SequenceEnd SequenceStart Abort"),
          content("ConnectRequest", "CIPPath"),
          content("DisconnectRequest", "communicationReference"),
          content(
              "DataExchangeRequest",
              "communicationReference serviceCode CIPObjectAddress CommunicationData"),
          content("SequenceBegin", "communicationReference sequenceTime delayTime"),
          content("SequenceEnd", "communicationReference"),
          content("SequenceStart", "communicationReference"),
          content("Abort", "communicationReference"),
          content("CommunicationData", "byteArray"),
          content("CIPObjectAddress", "CIPObjectId CIPSymbolicAddress HexAddress"),
          content("CIPObjectId", "classId instanceId attributeId"),
          content("CIPSymbolicAddress", "symbolicAddress"),
          content("HexAddress", "ePath"),
          content("CIPPath", "RoutingPath CIPNodeID"),
          content("RoutingPath", "Segment"),
          content("Segment", "portNumber LinkAddress Segment"),
          content("LinkAddress", "CIPNodeID"),
          content("CIPNodeID", "ExtendedIdentifier ShortIdentifier"),
          content("ExtendedIdentifier", "extendedIdentifier"),
          content("ShortIdentifier", "shortIdentifier"));

  /** The one element of an {@code FDT} document. */
  static RequestElement of(String document) {
    RequestElement root = new RequestElement(XmlText.parse(document, "FDT"));
    root.check();
    return root.only();
  }

  String name() {
    return element.getLocalName();
  }

  RequestElement only() {
    List<Element> children = XmlText.children(element);
    if (children.size() != 1) {
      throw new IllegalArgumentException(name() + " needs exactly one element");
    }
    return new RequestElement(children.get(0));
  }

  Optional<RequestElement> find(String child) {
    return XmlText.children(element).stream()
        .map(RequestElement::new)
        .filter(each -> each.name().equals(child))
        .findFirst();
  }

  RequestElement get(String child) {
    return find(child).orElseThrow(() -> new IllegalArgumentException(name() + " needs " + child));
  }

  boolean has(String attribute) {
    return attributes().anyMatch(each -> each.getLocalName().equals(attribute));
  }

  String text(String attribute) {
    return attributes()
        .filter(each -> each.getLocalName().equals(attribute))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name() + " needs " + attribute))
        .getValue()
        .strip();
  }

  long number(String attribute, long most) {
    String text = text(attribute);
    if (!text.matches("\\d{1,15}") || Long.parseLong(text) > most) {
      throw new IllegalArgumentException(attribute + " is a decimal number from 0 to " + most);
    }
    return Long.parseLong(text);
  }

  Bytes bytes(String attribute) {
    String text = text(attribute);
    try {
      return Bytes.hex(text);
    } catch (IllegalArgumentException notHex) {
      throw new IllegalArgumentException(attribute + " is pairs of hexadecimal digits", notHex);
    }
  }

  private void check() {
    List<String> allowed = CONTENT.getOrDefault(name(), List.of());
    Set<String> seen = new HashSet<>();
    List<Element> children = XmlText.children(element);
    Stream.concat(attributes(), children.stream())
        .forEach(
            part -> {
              String name = part.getLocalName();
              boolean known =
                  allowed.contains(name) && (part instanceof Element) == CONTENT.containsKey(name);
              if (!(known || name.equals("nodeId")) || !seen.add(name)) {
                throw new IllegalArgumentException(
                    name() + " cannot have " + (known ? "a second " : "") + name);
              }
            });
    children.forEach(child -> new RequestElement(child).check());
    if (!element.getTextContent().isBlank()) {
      throw new IllegalArgumentException(name() + " cannot have text");
    }
  }

  private Stream<Attr> attributes() {
    NamedNodeMap all = element.getAttributes();
    return IntStream.range(0, all.getLength())
        .mapToObj(i -> (Attr) all.item(i))
        .filter(each -> !XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(each.getNamespaceURI()));
  }

  private static Map.Entry<String, List<String>> content(String element, String names) {
    return Map.entry(element, List.of(names.split(" ")));
  }
}
