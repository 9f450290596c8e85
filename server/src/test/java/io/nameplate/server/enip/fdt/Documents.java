package io.nameplate.server.enip.fdt;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Reads the XML under test. XPath here ignores namespaces. */
public final class Documents {
  private Documents() {}

  static Path drive(Path folder) throws IOException {
    try (InputStream eds = Documents.class.getResourceAsStream("drive.eds")) {
      return Files.write(folder.resolve("drive.eds"), eds.readAllBytes());
    }
  }

  static Element parse(String xml) throws Exception {
    return DocumentBuilderFactory.newDefaultNSInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(xml)))
        .getDocumentElement();
  }

  /** The text of each node that a path finds; for an element, its name. */
  public static List<String> select(String xml, String path) throws Exception {
    Document plain =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)));
    NodeList found =
        (NodeList)
            XPathFactory.newDefaultInstance()
                .newXPath()
                .evaluate(path, plain, XPathConstants.NODESET);
    return IntStream.range(0, found.getLength())
        .mapToObj(found::item)
        .map(each -> each instanceof Element ? each.getNodeName() : each.getNodeValue())
        .toList();
  }
}
