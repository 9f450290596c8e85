package io.nameplate.packages;

import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.zip;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.packages.cip.PackageWriter;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Packages put together as text, with nothing of {@link PackageWriter}. */
final class Packages {
  static final String CATALOG = "meta/list.xml";
  static final String EDD = "parts/edd";
  static final String EDS = "parts/eds";
  static final String LIMIT = eddl("limit", "TYPE UNSIGNED_INTEGER(1);", 100, 1, 9);
  static final byte[] BINARY = {0x7F, 0x3F, 0x5F, 0x77, 0, 1, 2};

  private static final String OPC = "http://schemas.openxmlformats.org/package/2006/";
  private static final String FDI = "http://fdi-cooperation.com/2010/";

  private Packages() {}

  /** The valve at revision 2, with an EDD, an EDS, an image, a manual and a UI plug-in. */
  static Map<String, byte[]> valvePackage() {
    return files("Device", "02.01.00", deviceType("0x04D2", "0x0007", "eds", "2.0.0"));
  }

  /** Each name in {@code support} is a part's file name and the id of its relationship. */
  static String deviceType(String vendor, String model, String support, String... revisions) {
    return """
        <DeviceType><Name><value xml:lang="de">Ventil</value><value>Valve</value></Name>
          <ListOfInterfaces><Interface>
            <CommunicationProfile>urn:fdipsd:EtherNetIP</CommunicationProfile>
            <Manufacturer>%s</Manufacturer><DeviceModel>%s</DeviceModel>
            <CommunicationRole>CLIENT</CommunicationRole>%s
          </Interface></ListOfInterfaces>
          <Edd>edd</Edd><ListOfSupportedDeviceRevisions>%s</ListOfSupportedDeviceRevisions>
          <ListOfImages><Image>image</Image></ListOfImages>
          <ListOfDocuments><Document>manual</Document></ListOfDocuments>
        </DeviceType>
        """
        .formatted(
            vendor,
            model,
            elements("CommunicationProfileSupportFile", support.split(" ", -1)),
            elements("DeviceRevision", revisions));
  }

  /**
   * Beside the valve's EDS there are {@code eds3}, of revision 3, and {@code eds8}, of product 8.
   */
  static Map<String, byte[]> files(String type, String version, String... deviceTypes) {
    Map<String, byte[]> files = new TreeMap<>();
    files.put(
        "[Content_Types].xml",
        bytes(
            """
        <Types xmlns="%scontent-types">
          <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
          <Default Extension="xml" ContentType="application/vnd.fdi.package.catalog+xml"/>
          <Default Extension="png" ContentType="image/png"/>
          <Default Extension="pdf" ContentType="application/pdf"/>
          <Default Extension="uip" ContentType="application/vnd.fdi.package.uip"/>
          <Default Extension="h" ContentType="text/plain"/>
          <Override PartName="/parts/edd" ContentType="application/vnd.fdi.package.edd"/>
          <Override PartName="/parts/eds" ContentType="text/plain"/>
          <Override PartName="/parts/eds3" ContentType="text/plain"/>
          <Override PartName="/parts/eds8" ContentType="text/plain"/>
        </Types>"""
                .formatted(OPC)));
    files.put(
        "_rels/.rels", relationships("catalog package-catalog " + CATALOG, "uip uip /trend.uip"));
    files.put(
        CATALOG,
        bytes(
            """
        <f:Catalog xmlns:f="%spackage"><PackageType>%s</PackageType><Version>%s</Version>
          <ManufacturerName>Example</ManufacturerName><ListOfDeviceTypes>%s</ListOfDeviceTypes>
        </f:Catalog>"""
                .formatted(FDI, type, version, String.join("", deviceTypes))));
    files.put(
        "meta/_rels/list.xml.rels",
        relationships(
            "edd edd ../parts/edd",
            "eds attachment /parts/EDS",
            "eds3 attachment /parts/eds3",
            "eds8 attachment /parts/eds8",
            "image attachment-image front.png",
            "manual attachment-documentation user%20manual.pdf"));
    files.put(EDD, bytes(LIMIT));
    files.put(EDS, bytes(VALVE));
    files.put(EDS + 3, bytes(VALVE.replace("MajRev = 2", "MajRev = 3")));
    files.put(EDS + 8, bytes(VALVE.replace("ProdCode = 7", "ProdCode = 8")));
    files.put("meta/front.png", bytes("image"));
    files.put("meta/user%20manual.pdf", bytes("manual"));
    files.put("trend.uip", bytes("plug-in"));
    return files;
  }

  static Map<String, byte[]> with(Map<String, byte[]> files, String name, byte[] content) {
    files.put(name, content);
    return files;
  }

  static Map<String, byte[]> without(Map<String, byte[]> files, String name) {
    assertThat(files.remove(name)).isNotNull();
    return files;
  }

  static LoadResult open(Map<String, byte[]> files) {
    return loadResult("a.fdix", zip(files));
  }

  /** Each is an id, the end of a type and a target. */
  private static byte[] relationships(String... all) {
    return bytes(
        Stream.of(all)
            .map(each -> each.split(" ", 3))
            .map(
                each ->
                    "<Relationship Id=\"%s\" Type=\"%srelationships/%s\" Target=\"%s\"/>"
                        .formatted(each[0], FDI, each[1], each[2]))
            .collect(
                joining(
                    "", "<Relationships xmlns=\"" + OPC + "relationships\">", "</Relationships>")));
  }

  private static String elements(String name, String... texts) {
    return Stream.of(texts).map(text -> "<%s>%s</%1$s>".formatted(name, text)).collect(joining());
  }
}
