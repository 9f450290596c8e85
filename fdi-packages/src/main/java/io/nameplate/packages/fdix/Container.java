package io.nameplate.packages.fdix;

import io.nameplate.packages.input.Archive;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.poi.ooxml.POIXMLException;
import org.apache.poi.openxml4j.exceptions.InvalidFormatException;
import org.apache.poi.openxml4j.exceptions.OpenXML4JRuntimeException;
import org.apache.poi.openxml4j.opc.OPCComplianceFlags;
import org.apache.poi.openxml4j.opc.OPCPackage;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.opc.PackageRelationship;
import org.apache.poi.openxml4j.opc.PackageRelationshipCollection;
import org.apache.poi.openxml4j.opc.TargetMode;
import org.jspecify.annotations.Nullable;

/** A ZIP that follows the Open Packaging Conventions (ISO/IEC 29500-2), held in memory. */
public final class Container {
  /** The source of the package's own relationships. */
  public static final String ROOT = "/";

  static final String CONTENT_TYPES = "[Content_Types].xml";
  static final String RELATIONSHIPS_TYPE =
      "application/vnd.openxmlformats-package.relationships+xml";
  static final String RELATIONSHIPS_NAMESPACE =
      "http://schemas.openxmlformats.org/package/2006/relationships";

  /** {@code name} starts with a slash, and has its percent escapes undone. */
  public record Part(String name, String contentType, Bytes content) {
    public String fileName() {
      return name.substring(name.lastIndexOf('/') + 1);
    }
  }

  /** {@code target} is a part's name, or null for something outside the package. */
  public record Relationship(String id, String type, @Nullable String target) {}

  private final Map<String, Part> parts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, Map<String, Relationship>> relationships =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private Container() {}

  /** Throws {@link RefusedException} for anything but a whole, well-formed container. */
  public static Container open(byte[] zip, Archive archive) {
    Map<String, byte[]> files = archive.unpack(zip, name -> true);
    if (files.keySet().stream().noneMatch(CONTENT_TYPES::equalsIgnoreCase)) {
      throw new RefusedException("this ZIP is not a package: it has no " + CONTENT_TYPES);
    }
    Map<String, byte[]> named = byPartName(files);
    try {
      OPCPackage opc = OPCPackage.open(new StrictEntries(named), OPCComplianceFlags.disableAll());
      try {
        return new Container().fill(opc, named);
      } finally {
        opc.revert();
      }
    } catch (InvalidFormatException
        | OpenXML4JRuntimeException
        | POIXMLException
        | IllegalArgumentException
        | IllegalStateException invalid) {
      throw new RefusedException(
          "the package breaks the Open Packaging Conventions: " + invalid.getMessage());
    }
  }

  /** The name of the part that holds a source's relationships. */
  static String relationshipsPart(String source) {
    int slash = source.lastIndexOf('/') + 1;
    return source.substring(0, slash) + "_rels/" + source.substring(slash) + ".rels";
  }

  public Collection<Part> parts() {
    return Collections.unmodifiableCollection(parts.values());
  }

  /** Names ignore case. */
  public Optional<Part> part(@Nullable String name) {
    return Optional.ofNullable(name).map(parts::get);
  }

  public Collection<Relationship> relationships(String source) {
    return Collections.unmodifiableCollection(
        relationships.getOrDefault(source, Map.of()).values());
  }

  public Optional<Part> target(String source, String id) {
    return Optional.ofNullable(relationships.getOrDefault(source, Map.of()).get(id))
        .flatMap(found -> part(found.target()));
  }

  /** The parts that a source points to with a relationship whose type ends like this. */
  public List<Part> targets(String source, String typeEnd) {
    return relationships(source).stream()
        .filter(each -> each.type().endsWith(typeEnd))
        .flatMap(each -> part(each.target()).stream())
        .distinct()
        .toList();
  }

  /**
   * Takes out the parts that a signature leaves uncovered, so that nothing can come to use them.
   */
  void remove(Collection<String> names) {
    names.forEach(parts::remove);
  }

  private Container fill(OPCPackage opc, Map<String, byte[]> files) throws InvalidFormatException {
    relate(ROOT, opc.getRelationships());
    for (PackagePart part : opc.getParts()) {

      String name = part.getPartName().getURI().getPath();
      // POI makes up core properties for a package that has none.
      byte[] content = files.get(name);
      if (content != null) {
        parts.put(name, new Part(name, part.getContentType(), Bytes.copyOf(content)));
      }
      if (!part.isRelationshipPart()) {
        relate(name, part.getRelationships());
      }
    }
    return this;
  }

  private static Map<String, byte[]> byPartName(Map<String, byte[]> files) {
    Map<String, byte[]> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    files.forEach(
        (path, content) -> {
          if (named.put("/" + StrictEntries.unescape(path), content) != null) {
            throw new RefusedException(
                "the package breaks the Open Packaging Conventions: it holds " + path + " twice");
          }
        });
    return named;
  }

  private void relate(String source, PackageRelationshipCollection all) {
    Map<String, Relationship> byId = new LinkedHashMap<>();
    for (PackageRelationship each : all) {
      String target =
          each.getTargetMode() == TargetMode.EXTERNAL || each.getTargetURI().isAbsolute()
              ? null
              : each.getTargetURI().normalize().getPath();
      byId.put(each.getId(), new Relationship(each.getId(), each.getRelationshipType(), target));
    }
    relationships.put(source, byId);
  }
}
