package io.nameplate.packages.cip;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.DiskFolder;
import io.nameplate.packages.Folder;
import io.nameplate.packages.fdix.Catalog;
import io.nameplate.packages.fdix.ContainerWriter;
import io.nameplate.packages.fdix.SigningKey;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Builds an FDI Device Package from an EDS, with a given EDD or one generated from that EDS. */
public final class PackageWriter {
  private static final String RELATIONSHIPS = "http://fdi-cooperation.com/2010/relationships/";

  /** Singular, as IEC 62769-102-2 prints it. */
  private static final String PROTOCOL_SUPPORT =
      "http://fdi-cooperation.com/2010/relationship/attachment-protocol";

  private static final String CATALOG = "/catalog.xml";

  /** A package, with the warnings about its sources and about what its EDD leaves to the EDS. */
  public record Packed(Bytes content, List<Diagnostic> warnings) {}

  private PackageWriter() {}

  /** An unsigned package. Throws {@link RefusedException} if a source is not usable. */
  public static byte[] write(String edsName, byte[] eds, byte @Nullable [] edd) {
    EddSource source =
        edd == null
            ? null
            : new EddSource(
                "", new Folder.File(baseName(edsName) + ".edd", Bytes.copyOf(edd)), Folder.empty());
    return pack(CompiledEds.read(edsName, Bytes.copyOf(eds)), source, null).content().toArray();
  }

  /**
   * Packs files, with whatever the EDD includes. With no {@code edd}, the EDDL file beside the EDS
   * is taken if there is one. Throws {@link RefusedException}, whose diagnostics name their files.
   */
  public static Packed write(Path eds, @Nullable Path edd, @Nullable SigningKey key) {
    DiskFolder folder = new DiskFolder(eds);
    CompiledEds compiledEds =
        blaming(
            eds,
            () ->
                CompiledEds.read(
                    eds.toString(), Bytes.copyOf(folder.bytes(eds, FileLimits.TEXT_BYTES))));
    EddSource source =
        edd == null
            ? blaming(eds, () -> new DescriptionBuilder(eds.toString(), folder).addition())
                .orElse(null)
            : blaming(
                edd,
                () ->
                    new EddSource(
                        edd.getParent() == null ? "" : edd.getParent() + "/",
                        new Folder.File(
                            String.valueOf(edd.getFileName()),
                            Bytes.copyOf(folder.bytes(edd, FileLimits.TEXT_BYTES))),
                        new DiskFolder(edd)));
    return blaming(eds, () -> pack(compiledEds, source, key));
  }

  private static Packed pack(
      CompiledEds compiledEds, @Nullable EddSource source, @Nullable SigningKey key) {
    String name = baseName(compiledEds.file().name());
    DescriptionBuilder builder =
        new DescriptionBuilder(compiledEds.eds().source().name(), Folder.empty());
    builder.model(compiledEds, source, new ContentId());
    String edd = source != null ? source.text() : GeneratedEdd.of(compiledEds, builder::warn);
    Edd.Identification given = source == null ? null : source.compile().identification();
    ContainerWriter out =
        new ContainerWriter()
            .addCatalog(CATALOG, RELATIONSHIPS + "package-catalog", catalog(compiledEds, given))
            .add("/edd/" + name + ".edd", "application/vnd.fdi.package.edd", edd.getBytes(UTF_8))
            .relate(CATALOG, "rIdEdd", RELATIONSHIPS + "edd", "/edd/" + name + ".edd")
            .add(
                "/attachments/" + name + ".eds",
                "text/plain",
                compiledEds.file().content().toArray())
            .relate(CATALOG, "rIdEds", PROTOCOL_SUPPORT, "/attachments/" + name + ".eds");
    if (source != null) {
      source
          .included()
          .forEach(
              (path, content) -> out.addIfAbsent("/edd/" + path, "text/plain", content.toArray()));
    }
    if (key != null) {
      key.sign(out);
    }
    return new Packed(Bytes.copyOf(out.toBytes()), builder.warnings());
  }

  /** The version is the device's revision, then the EDD's or the device's minor, then the EDS's. */
  private static String catalog(CompiledEds compiledEds, Edd.@Nullable Identification edd) {
    Description.Product product = compiledEds.product();
    return String.format(
        Locale.ROOT,
        """
        <fdi:Catalog xmlns:fdi="http://fdi-cooperation.com/2010/package">
          <PackageId>%s</PackageId>
          <PackageType>Device</PackageType>
          <Version>%02d.%02d.%02d</Version>
          <FdiVersionSupported>01.02.00</FdiVersionSupported>
          <ManufacturerName>%s</ManufacturerName>
          <ListOfDeviceTypes>
            <DeviceType>
              <Name><value>%s</value></Name>
              <ClassificationId>UNIVERSAL</ClassificationId>
              <ListOfInterfaces>
                <Interface>
                  <ListOfCommunicationProfiles>
                    <CommunicationProfile>%s</CommunicationProfile>
                  </ListOfCommunicationProfiles>
                  <Version>1.0.0</Version>
                  <Manufacturer>0x%04X</Manufacturer>
                  <DeviceModel>0x%04X</DeviceModel>
                  <CommunicationRole>CLIENT</CommunicationRole>
                  <ListOfCommunicationProfileSupportFiles>
                    <CommunicationProfileSupportFile>rIdEds</CommunicationProfileSupportFile>
                  </ListOfCommunicationProfileSupportFiles>
                </Interface>
              </ListOfInterfaces>
              <Edd>rIdEdd</Edd>
              <ListOfSupportedDeviceRevisions>
                <DeviceRevision>%d.0.0</DeviceRevision>
              </ListOfSupportedDeviceRevisions>
            </DeviceType>
          </ListOfDeviceTypes>
        </fdi:Catalog>
        """,
        UUID.nameUUIDFromBytes(
            (product.vendorId() + "/" + product.productCode() + "/" + product.majorRevision())
                .getBytes(UTF_8)),
        product.majorRevision(),
        edd != null ? edd.ddRevision() : product.minorRevision(),
        compiledEds.version().get(0),
        ContainerWriter.escape(product.vendorName()),
        ContainerWriter.escape(product.productName()),
        Catalog.PROTOCOL,
        product.vendorId(),
        product.productCode(),
        product.majorRevision());
  }

  private static String baseName(String path) {
    String name =
        Folder.fileName(path).replaceFirst("\\.[^.]*$", "").replaceAll("[^A-Za-z0-9_.-]+", "_");
    return name.isEmpty() ? "device" : name;
  }

  private static <T> T blaming(Path file, Supplier<T> work) {
    try {
      return work.get();
    } catch (RefusedException refusal) {
      throw new RefusedException(refusal.diagnostics(file.toString()));
    }
  }
}
