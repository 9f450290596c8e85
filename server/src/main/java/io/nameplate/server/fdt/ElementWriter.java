package io.nameplate.server.fdt;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.server.format.XmlText;
import io.nameplate.transport.Bytes;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * An element being written. A name may have the prefix {@code cip:}, {@code fdt:} or {@code
 * fdtpar:}.
 */
public record ElementWriter(Element element, String namespace) {

  public static final String OWN = "urn:nameplate:fdt";
  private static final Map<String, String> PREFIXES =
      new TreeMap<>(
          Map.of(
              "cip",
              "x-schema:DTMCIPDataTypeSchema.xml",
              "fdt",
              "x-schema:FDTDataTypesSchema.xml",
              "fdtpar",
              "x-schema:DTMParameterSchema.xml"));

  public static ElementWriter root(String namespace, String name) {
    return new ElementWriter(declaring(XmlText.root(namespace, name), namespace), namespace);
  }

  /** Our own root for several elements, each of which FDT has as a document by itself. */
  public static ElementWriter list(String namespace) {
    return new ElementWriter(declaring(XmlText.root(OWN, "List"), namespace), namespace);
  }

  /** Attributes are names and values in turn. One whose value is null is left out. */
  public ElementWriter add(String name, @Nullable Object... attributes) {
    Element child =
        element
            .getOwnerDocument()
            .createElementNS(requireNonNullElse(namespaceOf(name), namespace), name);
    element.appendChild(child);
    return new ElementWriter(child, namespace).set(attributes);
  }

  /** Gives this element attributes, as {@link #add} takes them. */
  public ElementWriter set(@Nullable Object... attributes) {
    for (int i = 0; i < attributes.length; i += 2) {
      String key = String.valueOf(attributes[i]);
      Object value = attributes[i + 1];
      if (value != null) {
        element.setAttributeNS(namespaceOf(key), key, text(value));
      }
    }
    return this;
  }

  /** The whole document. */
  public String text() {
    return XmlText.text(element.getOwnerDocument().getDocumentElement());
  }

  private static String text(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    return value instanceof Bytes bytes
        ? HexFormat.of().withUpperCase().formatHex(bytes.toArray())
        : XmlText.legal(value.toString());
  }

  private static @Nullable String namespaceOf(String name) {
    return PREFIXES.get(name.substring(0, Math.max(0, name.indexOf(':'))));
  }

  /** Our own documents use only {@code fdt:}. */
  private static Element declaring(Element root, String namespace) {
    PREFIXES.forEach(
        (prefix, uri) -> {
          if (prefix.equals("fdt") || !namespace.startsWith(OWN)) {
            root.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns:" + prefix, uri);
          }
        });
    return root;
  }
}
