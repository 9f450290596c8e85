package io.nameplate.packages.fdix;

import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/**
 * A package's catalog. Its schema was not at hand in full, so elements are found by their local
 * names, in any order. Parts are named by the ids of the catalog's relationships.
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
    Element root = PackageXml.parse(part.name(), part.content().toArray()).getDocumentElement();
    if (!"Catalog".equals(root.getLocalName())) {
      throw new RefusedException(
          part.name() + " is not an FDI catalog: its root is " + root.getLocalName());
    }
    List<Element> types = PackageXml.all(root, "DeviceType");
    if (types.size() + PackageXml.all(root, "Interface").size() > FileLimits.DEVICE_TYPES) {
      throw new RefusedException(
          "the catalog has more than the limit of "
              + FileLimits.DEVICE_TYPES
              + " device types and interfaces");
    }
    return new Catalog(
        part.name(),
        PackageXml.text(root, "PackageType"),
        PackageXml.text(root, "Version"),
        PackageXml.text(root, "ManufacturerName"),
        types.stream().map(Catalog::deviceType).toList());
  }

  public boolean isProfile() {
    return packageType.equalsIgnoreCase("Profile");
  }

  private static DeviceType deviceType(Element type) {
    String name =
        PackageXml.children(type, "Name").stream()
            .flatMap(
                each ->
                    Stream.concat(
                        PackageXml.children(each, "value").stream()
                            .sorted(Comparator.comparing(value -> value.hasAttribute("xml:lang"))),
                        Stream.of(each)))
            .findFirst()
            .map(each -> each.getTextContent().strip())
            .orElse("");
    List<Interface> interfaces =
        PackageXml.all(type, "Interface").stream()
            .map(
                each ->
                    new Interface(
                        PackageXml.texts(each, "CommunicationProfile"),
                        PackageXml.text(each, "Manufacturer"),
                        PackageXml.text(each, "DeviceModel"),
                        PackageXml.text(each, "CommunicationRole"),
                        PackageXml.texts(each, "CommunicationProfileSupportFile")))
            .toList();
    return new DeviceType(
        name,
        interfaces,
        PackageXml.text(type, "Edd"),
        PackageXml.texts(type, "DeviceRevision"),
        PackageXml.texts(type, "Image"),
        PackageXml.texts(type, "Document"));
  }
}
