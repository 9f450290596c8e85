package io.nameplate.packages.fdix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds a container. The same parts give the same bytes, so that builds can be compared. */
public final class ContainerWriter {
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final Map<String, Container.Part> parts = new LinkedHashMap<>();
  private final Map<String, List<Container.Relationship>> relationships = new LinkedHashMap<>();

  /** A part's name or a target as a URI path. */
  static String encode(String name) {
    try {
      return new URI(null, null, name, null).toASCIIString();
    } catch (URISyntaxException invalid) {
      throw new RefusedException(name + " cannot be the name of a part");
    }
  }

  /** Text as XML holds it. */
  public static String escape(String text) {
    return PackageXml.escape(text);
  }

  public ContainerWriter add(String name, String contentType, byte[] content) {
    parts.put(name, new Container.Part(name, contentType, Bytes.copyOf(content)));
    return this;
  }

  public ContainerWriter addIfAbsent(String name, String contentType, byte[] content) {
    return parts.keySet().stream().anyMatch(name::equalsIgnoreCase)
        ? this
        : add(name, contentType, content);
  }

  public ContainerWriter addCatalog(String name, String relationshipType, String xml) {
    return add(name, Catalog.CONTENT_TYPE, (PackageXml.DECLARATION + xml).getBytes(UTF_8))
        .relate(Container.ROOT, "rIdCatalog", relationshipType, name);
  }

  public ContainerWriter relate(String source, String id, String type, String target) {
    List<Container.Relationship> all =
        relationships.computeIfAbsent(source, key -> new ArrayList<>());
    all.add(new Container.Relationship(id, type, target));
    String xml =
        all.stream()
            .map(
                each ->
                    "  <Relationship Id=\"%s\" Type=\"%s\" Target=\"%s\"/>\n"
                        .formatted(
                            escape(each.id()),
                            escape(each.type()),
                            escape(encode(requireNonNull(each.target())))))
            .collect(
                joining(
                    "",
                    PackageXml.DECLARATION
                        + "<Relationships xmlns=\""
                        + Container.RELATIONSHIPS_NAMESPACE
                        + "\">\n",
                    "</Relationships>\n"));
    return add(
        Container.relationshipsPart(source), Container.RELATIONSHIPS_TYPE, xml.getBytes(UTF_8));
  }

  List<Container.Part> parts() {
    return List.copyOf(parts.values());
  }

  public byte[] toBytes() {
    String types =
        parts.values().stream()
            .filter(part -> !part.contentType().equals(Container.RELATIONSHIPS_TYPE))
            .map(
                part ->
                    "  <Override PartName=\"%s\" ContentType=\"%s\"/>\n"
                        .formatted(escape(encode(part.name())), escape(part.contentType())))
            .collect(
                joining(
                    "",
                    PackageXml.DECLARATION
                        + "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n  <Default Extension=\"rels\" ContentType=\""
                        + Container.RELATIONSHIPS_TYPE
                        + "\"/>\n",
                    "</Types>\n"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      write(zip, Container.CONTENT_TYPES, types.getBytes(UTF_8));
      for (Container.Part part : parts.values()) {
        write(zip, encode(part.name()).substring(1), part.content().toArray());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  private static void write(ZipOutputStream zip, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(ENTRY_TIME);
    zip.putNextEntry(entry);
    zip.write(content);
  }
}
