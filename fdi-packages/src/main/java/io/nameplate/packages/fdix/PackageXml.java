package io.nameplate.packages.fdix;

import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * XML that cannot be trusted: no document type, hence no entities, and bounded in size and depth.
 */
final class PackageXml {
  static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

  private PackageXml() {}

  static Document parse(String part, byte[] bytes) {
    FileLimits.checkSize(part, bytes.length, FileLimits.XML_BYTES);
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", FileLimits.XML_DEPTH);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler()); // the default one prints
      return builder.parse(new ByteArrayInputStream(bytes));
    } catch (SAXException | IOException invalid) {
      String cause = String.valueOf(invalid.getMessage());
      if (cause.contains("disallow-doctype-decl")) {
        throw new RefusedException(
            part + " has a DOCTYPE; document types and entities are not allowed");
      }
      String line = invalid instanceof SAXParseException at ? " at line " + at.getLineNumber() : "";
      throw new RefusedException(part + " is not valid XML" + line + ": " + cause);
    } catch (ParserConfigurationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** The elements at any depth with this local name, in any namespace. */
  static List<Element> all(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  static List<Element> children(Element parent, String name) {
    List<Element> found = new ArrayList<>();
    for (Node node = parent.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child && name.equals(child.getLocalName())) {
        found.add(child);
      }
    }
    return found;
  }

  /** The text of the first child with this name; empty if there is none. */
  static String text(Element parent, String name) {
    return children(parent, name).stream()
        .findFirst()
        .map(child -> child.getTextContent().strip())
        .orElse("");
  }

  static List<String> texts(Element parent, String name) {
    return all(parent, name).stream()
        .map(each -> each.getTextContent().strip())
        .filter(text -> !text.isEmpty())
        .toList();
  }

  /** Text for an element or an attribute, less the characters that XML cannot hold. */
  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\x00-\\x1F\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }
}
