package io.nameplate.packages.fdix;

import io.nameplate.packages.input.Limits;
import io.nameplate.packages.input.RefusedException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/**
 * A package's catalog. Its schema is not public, so elements are found by their local names, in any
 * order. Parts are named by the ids of the catalog's relationships.
 *
 * @param part the name of the part that holds it
 */
public record Catalog(
    String part,
    String packageType,
    String version,
    String manufacturer,
    List<DeviceType> deviceTypes) {
  public static final String PROTOCOL = "urn:fdipsd:EtherNetIP";

  static final String CONTENT_TYPE = "application/vnd.fdi.package.catalog+xml";

  public record DeviceType(
      String name,
      List<Interface> interfaces,
      String edd,
      List<String> revisions,
      List<String> images,
      List<String> documents) {}

  public record Interface(
      List<String> profiles,
      String manufacturer,
      String deviceModel,
      String role,
      List<String> supportFiles) {
    /** Whether this is how a host reaches the device over EtherNet/IP. */
    public boolean isEtherNetIp() {
      return !role.equalsIgnoreCase("SERVER")
          && (profiles.isEmpty()
              || profiles.stream()
                  .map(each -> each.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                  .anyMatch(each -> each.contains("ethernetip") || each.endsWith("eip")));
    }
  }

  /** Finds the catalog by its relationship, else by its media type, else by its file name. */
  public static Catalog of(Container container) {
    List<Container.Part> found = container.targets(Container.ROOT, "/package-catalog");
    if (found.isEmpty()) {
      found =
          container.parts().stream()
              .filter(part -> part.contentType().equalsIgnoreCase(CONTENT_TYPE))
              .toList();
    }
    if (found.isEmpty()) {
      found =
          container.parts().stream()
              .filter(part -> part.fileName().equalsIgnoreCase("catalog.xml"))
              .toList();
    }
    if (found.size() != 1) {
      throw new RefusedException("an FDI package has one catalog, and this has " + found.size());
    }
    Container.Part part = found.get(0);
    Element root = Xml.parse(part.name(), part.content().toArray()).getDocumentElement();
    if (!"Catalog".equals(root.getLocalName())) {
      throw new RefusedException(
          part.name() + " is not an FDI catalog: its root is " + root.getLocalName());
    }
    List<Element> types = Xml.all(root, "DeviceType");
    if (types.size() + Xml.all(root, "Interface").size() > Limits.DEVICE_TYPES) {
      throw new RefusedException(
          "the catalog has more than the limit of "
              + Limits.DEVICE_TYPES
              + " device types and interfaces");
    }
    return new Catalog(
        part.name(),
        Xml.text(root, "PackageType"),
        Xml.text(root, "Version"),
        Xml.text(root, "ManufacturerName"),
        types.stream().map(Catalog::deviceType).toList());
  }

  public boolean isProfile() {
    return packageType.equalsIgnoreCase("Profile");
  }

  private static DeviceType deviceType(Element type) {
    String name =
        Xml.children(type, "Name").stream()
            .flatMap(
                each ->
                    Stream.concat(
                        Xml.children(each, "value").stream()
                            .sorted(Comparator.comparing(value -> value.hasAttribute("xml:lang"))),
                        Stream.of(each)))
            .findFirst()
            .map(each -> each.getTextContent().strip())
            .orElse("");
    List<Interface> interfaces =
        Xml.all(type, "Interface").stream()
            .map(
                each ->
                    new Interface(
                        Xml.texts(each, "CommunicationProfile"),
                        Xml.text(each, "Manufacturer"),
                        Xml.text(each, "DeviceModel"),
                        Xml.text(each, "CommunicationRole"),
                        Xml.texts(each, "CommunicationProfileSupportFile")))
            .toList();
    return new DeviceType(
        name,
        interfaces,
        Xml.text(type, "Edd"),
        Xml.texts(type, "DeviceRevision"),
        Xml.texts(type, "Image"),
        Xml.texts(type, "Document"));
  }
}
