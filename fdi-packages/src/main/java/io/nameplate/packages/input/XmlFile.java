package io.nameplate.packages.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.Bytes;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An XML description that cannot be trusted: it may have no document type, and is bounded in depth
 * and elements. It collects the warnings about itself.
 */
public final class XmlFile {
  private static final int SNIFFED_BYTES = 16_384;
  private static final Pattern START_TAG = Pattern.compile("<([\\w:.-]+)");
  private static final Pattern ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z0-9][\\w.-]*)[\"']");

  /** Editors save in one of these, and leave the declaration as it was. */
  private static final Pattern UNRELIABLE =
      Pattern.compile("(?i)utf-?\\d+.*|iso-?8859-1|latin-?1|windows-1252|(us-)?ascii");

  private final String path;
  private final XmlElement root;
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();

  /** Throws {@link RefusedException} with the line and the cause. */
  public XmlFile(String path, Bytes content) {
    this.path = path;
    String text = decode(content.toArray());
    // Nothing may stand before the declaration, but a pasted file often has blank lines there.
    String document = text.stripLeading();
    int skipped =
        (int) text.chars().limit(text.length() - document.length()).filter(c -> c == '\n').count();
    if (document.isEmpty()) {
      throw new RefusedException("the file is empty");
    }
    // Some transfers pad a file, and old editors end it with Ctrl-Z.
    int end = document.length();
    while (end > 0 && document.charAt(end - 1) <= ' ') {
      end--;
    }
    root = parse(document.substring(0, end), skipped);
  }

  /** Whether the start of a file has a word, in whichever encoding. */
  public static boolean beginsWith(Bytes content, String word) {
    return startOf(content).contains(word);
  }

  /** The local name of the first element; empty if the start of the file has none. */
  public static String rootName(Bytes content) {
    String start = startOf(content);
    Matcher tag = START_TAG.matcher(start);
    return tag.region(Math.max(0, endOfProlog(start)), start.length()).find()
        ? withoutPrefix(tag.group(1))
        : "";
  }

  private static String startOf(Bytes content) {
    return SourceText.decode(
            "", content.slice(0, Math.min(content.size(), SNIFFED_BYTES)).toArray())
        .text();
  }

  public XmlElement root() {
    return root;
  }

  public void warn(XmlElement at, String message) {
    warnings.add(
        warnings.size() < FileLimits.WARNINGS
            ? new Diagnostic(Diagnostic.Severity.WARNING, path, at.line(), 0, message, "")
            : Diagnostic.warning(path, "further warnings are left out"));
  }

  public List<Diagnostic> warnings() {
    return List.copyOf(warnings);
  }

  public RefusedException refuse(XmlElement at, String message) {
    return refuse(at.line(), message);
  }

  private RefusedException refuse(int line, String message) {
    return new RefusedException(
        List.of(new Diagnostic(Diagnostic.Severity.ERROR, path, line, 0, message, "")));
  }

  private String decode(byte[] bytes) {
    Matcher declared =
        ENCODING.matcher(new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1));
    boolean isOther =
        declared.lookingAt()
            && !UNRELIABLE.matcher(declared.group(1)).matches()
            && Charset.isSupported(declared.group(1))
            && new String(bytes, UTF_8).indexOf(0xFFFD) >= 0;
    return (isOther
            ? new SourceText(path, new String(bytes, Charset.forName(declared.group(1))))
            : SourceText.decode(path, bytes))
        .text();
  }

  private XmlElement parse(String document, int linesBefore) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // The parser would search all declared prefixes for each name.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    int doctype = endOfProlog(document);
    if (document.startsWith("<!DOCTYPE", doctype)) {
      throw refuseDoctype(linesBefore + (int) document.substring(0, doctype + 1).lines().count());
    }
    Deque<XmlElement> open =
        new ArrayDeque<>(List.of(new XmlElement("", Map.of(), new ArrayList<>(), 0)));
    try {
      XMLStreamReader in = factory.createXMLStreamReader(new StringReader(document));
      for (int count = 0; in.hasNext(); ) {
        int event = in.next();
        int line = linesBefore + Math.max(1, in.getLocation().getLineNumber());
        if (event == XMLStreamConstants.DTD) {
          throw refuseDoctype(line);
        } else if (event == XMLStreamConstants.START_ELEMENT) {
          if (open.size() > FileLimits.XML_DEPTH) {
            throw refuse(
                line, "elements are nested deeper than the limit of " + FileLimits.XML_DEPTH);
          }
          if (++count > FileLimits.XML_ELEMENTS) {
            throw refuse(
                line, "it has more than the limit of " + FileLimits.XML_ELEMENTS + " elements");
          }
          if (in.getAttributeCount() > FileLimits.XML_ATTRIBUTES) {
            throw refuse(
                line,
                "an element has more than the limit of "
                    + FileLimits.XML_ATTRIBUTES
                    + " attributes");
          }
          XmlElement element =
              new XmlElement(
                  withoutPrefix(in.getLocalName()), attributesOf(in), new ArrayList<>(0), line);
          open.element().children().add(element);
          open.push(element);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        }
      }
    } catch (XMLStreamException invalid) {
      String cause = String.valueOf(invalid.getMessage()).replaceFirst("(?s).*?Message: ", "");
      throw refuse(
          invalid.getLocation() == null
              ? 0
              : linesBefore + Math.max(1, invalid.getLocation().getLineNumber()),
          "it is not valid XML: " + cause);
    }
    return open.element().children().get(0);
  }

  private RefusedException refuseDoctype(int line) {
    return refuse(line, "it has a DOCTYPE; document types and entities are not allowed");
  }

  private static Map<String, String> attributesOf(XMLStreamReader in) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < in.getAttributeCount(); i++) {
      String name = in.getAttributeLocalName(i);
      if (!name.startsWith("xmlns") && !"xmlns".equals(in.getAttributePrefix(i))) {
        attributes.put(withoutPrefix(name), in.getAttributeValue(i));
      }
    }
    return Map.copyOf(attributes);
  }

  /** Where the first markup stands that is neither a comment nor a processing instruction. */
  private static int endOfProlog(String document) {
    int at = document.indexOf('<');
    while (document.startsWith("<!--", at) || document.startsWith("<?", at)) {
      boolean isComment = document.startsWith("<!--", at);
      int end = document.indexOf(isComment ? "-->" : "?>", at + (isComment ? 4 : 2));
      at = end < 0 ? end : document.indexOf('<', end);
    }
    return at;
  }

  private static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }
}
