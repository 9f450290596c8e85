package io.nameplate.server.format;

import io.nameplate.host.HostException;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * XML from clients, read with no DTD and within limits; and XML for them, in which any text stays
 * text.
 */
public final class XmlText {
  /** The most characters of a document that is read. */
  public static final int MAX_LENGTH = 1 << 20;

  private static final Pattern ILLEGAL =
      Pattern.compile("[^\\t\\n\\r\\x{20}-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private XmlText() {}

  /** The root element, in any namespace. Throws {@link HostException} with the fault. */
  public static Element parse(String text, String... rootNames) {
    if (text.length() > MAX_LENGTH) {
      throw new HostException("an XML document has at most " + MAX_LENGTH + " characters");
    }
    try {
      DocumentBuilder reader = builder();
      reader.setErrorHandler(new DefaultHandler());
      Element root =
          reader
              .parse(new InputSource(new StringReader(text.replaceFirst("^\\x{FEFF}?\\s*", ""))))
              .getDocumentElement();
      if (!List.of(rootNames).contains(root.getLocalName())) {
        throw new HostException(
            "expected the XML element "
                + String.join(" or ", rootNames)
                + ", found "
                + root.getLocalName());
      }
      return root;
    } catch (SAXException | IOException malformed) {
      throw new HostException("the XML is not usable: " + malformed.getMessage(), malformed);
    }
  }

  public static List<Element> children(Element parent) {
    List<Element> children = new ArrayList<>();
    for (org.w3c.dom.Node child = parent.getFirstChild();
        child != null;
        child = child.getNextSibling()) {
      if (child instanceof Element element) {
        children.add(element);
      }
    }
    return children;
  }

  /**
   * Starts a document. Attributes are names and values in turn; one whose value is null is left
   * out.
   */
  public static Element root(
      @Nullable String namespace, String name, @Nullable Object... attributes) {
    Document document = builder().newDocument();
    return with(
        (Element) document.appendChild(document.createElementNS(namespace, name)), attributes);
  }

  /** Adds an element in its parent's namespace, and gives it. */
  public static Element add(Element parent, String name, @Nullable Object... attributes) {
    return with(
        (Element)
            parent.appendChild(
                parent.getOwnerDocument().createElementNS(parent.getNamespaceURI(), name)),
        attributes);
  }

  public static Element addText(
      Element parent, String name, String text, @Nullable Object... attributes) {
    Element element = add(parent, name, attributes);
    element.setTextContent(legal(text));
    return element;
  }

  /** Indented, and with no XML declaration. */
  public static String text(Element root) {
    try {
      Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
      writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
      writer.setOutputProperty(OutputKeys.INDENT, "yes");
      writer.setOutputProperty("{http://xml.apache.org/xslt}indent-amount", "2");
      StringWriter out = new StringWriter();
      writer.transform(new DOMSource(root), new StreamResult(out));
      return out.toString();
    } catch (TransformerException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static Element with(Element element, @Nullable Object[] attributes) {
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      if (value != null) {
        element.setAttribute(String.valueOf(attributes[i]), legal(value.toString()));
      }
    }
    return element;
  }

  /** The text with a mark in place of each character that XML cannot hold. */
  public static String legal(String text) {
    return ILLEGAL.matcher(text).replaceAll("\uFFFD");
  }

  private static DocumentBuilder builder() {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "64");
      return factory.newDocumentBuilder();
    } catch (ParserConfigurationException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
