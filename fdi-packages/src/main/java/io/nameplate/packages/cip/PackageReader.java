package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.ArchiveFolder;
import io.nameplate.packages.Attachment;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.Folder;
import io.nameplate.packages.ReadOptions;
import io.nameplate.packages.eds.EdsFile;
import io.nameplate.packages.fdix.Catalog;
import io.nameplate.packages.fdix.Container;
import io.nameplate.packages.fdix.Container.Part;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.fdix.Signatures;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a description for each EtherNet/IP device type of a package, and each EDS that it has. */
final class PackageReader {
  private final DescriptionBuilder builder;
  private final Container container;
  private final Signature signature;
  private final ReadOptions options;
  private final Catalog catalog;
  private final Map<String, Bytes> files = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, CompiledEds> compiledEdss = new HashMap<>();
  private final Map<String, Optional<EddSource>> edds = new HashMap<>();
  private final String contentHash;
  private long served;

  PackageReader(DescriptionBuilder builder, Container container, ReadOptions options) {
    this.builder = builder;
    this.container = container;
    this.options = options;
    this.signature = Signatures.verify(container, options.trustFolder());
    if (signature.state() != Signature.State.TRUSTED) {
      String state =
          signature.state() == Signature.State.UNSIGNED
              ? "the package is not signed"
              : "the package's signer is not trusted: " + signature.detail();
      if (options.policy() == ReadOptions.Policy.REFUSE) {
        throw new RefusedException(state + "; only packages from trusted signers are accepted");
      }
      if (signature.state() == Signature.State.UNTRUSTED || options.trustFolder() != null) {
        builder.warn(state);
      }
    }
    this.catalog = Catalog.of(container);
    container.parts().forEach(part -> files.put(part.name(), part.content()));
    // Signing a package changes none of its descriptions.
    ContentId id = new ContentId().add(requireNonNull(files.get(catalog.part())).toArray());
    container.relationships(catalog.part()).stream()
        .flatMap(each -> container.part(each.target()).stream())
        .distinct()
        .forEach(part -> id.add(part.content().toArray()));
    plugIns().forEach(each -> id.add(each.content().toArray()));
    this.contentHash = id.hash();
  }

  List<Description> read() {
    List<Description> descriptions = new ArrayList<>();
    Set<String> others = new TreeSet<>();
    for (Catalog.DeviceType type : catalog.deviceTypes()) {
      Set<List<String>> products = new HashSet<>();
      for (Catalog.Interface each : type.interfaces()) {
        if (!each.isEtherNetIp()) {
          others.addAll(each.profiles());
        } else if (products.add(List.of(each.manufacturer(), each.deviceModel()))) {
          describe(type, each, descriptions);
        }
      }
      if (products.isEmpty()) {
        builder.warn(
            "the device type '"
                + type.name()
                + "' has no EtherNet/IP interface, and is passed over");
      }
    }
    if (descriptions.isEmpty()) {
      throw new RefusedException(
          "this %s package describes no EtherNet/IP device%s"
              .formatted(
                  catalog.packageType().isEmpty() ? "FDI" : catalog.packageType(),
                  others.isEmpty() ? "" : "; it is for " + String.join(", ", others)));
    }
    return descriptions;
  }

  private void describe(
      Catalog.DeviceType type, Catalog.Interface face, List<Description> descriptions) {
    List<CompiledEds> attached = compiledEdss(face);
    EddSource edd = edds.computeIfAbsent(type.edd(), this::edd).orElse(null);
    Integer vendor = number(face.manufacturer(), "Manufacturer");
    Integer model = number(face.deviceModel(), "DeviceModel");
    if (attached.isEmpty() && edd == null) {
      throw new RefusedException(
          "the device type '"
              + type.name()
              + "' has no EDS, and no EDD that can be read. Binary EDDs have no public specification; put EDDL source of the same base name beside the package");
    }
    if (catalog.isProfile()) {
      Description.Product product =
          new Description.Product(
              DeviceIdentity.DEFAULT_PROTOCOL,
              requireNonNullElse(vendor, 0),
              model,
              0,
              0,
              0,
              catalog.manufacturer(),
              type.name(),
              false);
      descriptions.add(
          description(
              type,
              face,
              product,
              Set.of(),
              attached.isEmpty() ? null : attached.get(0),
              edd,
              descriptions.size()));
      return;
    }
    List<CompiledEds> fitting =
        attached.stream()
            .filter(
                each ->
                    (vendor == null || vendor == each.product().vendorId())
                        && (model == null || model == each.product().productCode()))
            .toList();
    if (fitting.isEmpty() && !attached.isEmpty()) {
      throw new RefusedException(
          "the catalog lists vendor %s, product %s, but %s is for vendor %d, product %d"
              .formatted(
                  vendor,
                  model,
                  attached.get(0).file().name(),
                  attached.get(0).product().vendorId(),
                  attached.get(0).product().productCode()));
    }
    Set<Integer> revisions =
        type.revisions().stream()
            .filter(each -> !each.startsWith("*"))
            .map(each -> CompiledEds.version(each).get(0))
            .collect(Collectors.toCollection(TreeSet::new));
    if (fitting.isEmpty()) {
      descriptions.add(
          withoutEds(
              type, face, vendor, model, revisions, requireNonNull(edd), descriptions.size()));
      return;
    }
    if (revisions.isEmpty()) {
      fitting.forEach(each -> revisions.add(each.product().majorRevision()));
    }
    Map<Integer, Set<Integer>> bySheet = new TreeMap<>();
    revisions.forEach(
        revision ->
            bySheet
                .computeIfAbsent(sheetFor(revision, fitting), key -> new TreeSet<>())
                .add(revision));
    bySheet.forEach(
        (index, listed) -> {
          CompiledEds compiledEds = fitting.get(index);
          if (!listed.contains(compiledEds.product().majorRevision())) {
            builder.warn(
                "the catalog lists revision "
                    + listed
                    + ", but "
                    + compiledEds.file().name()
                    + " is for revision "
                    + compiledEds.product().majorRevision());
          }
          descriptions.add(
              description(
                  type,
                  face,
                  compiledEds.product(),
                  listed,
                  compiledEds,
                  edd,
                  descriptions.size()));
        });
  }

  /** The newest EDS of a revision, else of the nearest below it, else the nearest above. */
  private static int sheetFor(int revision, List<CompiledEds> compiledEdss) {
    Function<Integer, Description.Product> product = index -> compiledEdss.get(index).product();
    return IntStream.range(0, compiledEdss.size())
        .boxed()
        .min(
            Comparator.comparing((Integer index) -> product.apply(index).majorRevision() > revision)
                .thenComparing(index -> Math.abs(product.apply(index).majorRevision() - revision))
                .thenComparing(index -> -product.apply(index).minorRevision()))
        .orElseThrow();
  }

  private Description withoutEds(
      Catalog.DeviceType type,
      Catalog.Interface face,
      @Nullable Integer vendor,
      @Nullable Integer model,
      Set<Integer> revisions,
      EddSource edd,
      int index) {
    builder.warn(
        "the device type '" + type.name() + "' has no EDS, which the EtherNet/IP profile requires");
    Edd.Identification given = edd.compile().identification();
    if (revisions.isEmpty() && given != null) {
      revisions.add(given.deviceRevision());
    }
    if (vendor == null || model == null || revisions.isEmpty()) {
      throw new RefusedException(
          "the catalog gives no Manufacturer, DeviceModel or DeviceRevision for '"
              + type.name()
              + "'");
    }
    Description.Product product =
        new Description.Product(
            DeviceIdentity.DEFAULT_PROTOCOL,
            vendor,
            null,
            model,
            Collections.max(revisions),
            0,
            catalog.manufacturer(),
            type.name(),
            false);
    return description(type, face, product, revisions, null, edd, index);
  }

  private Description description(
      Catalog.DeviceType type,
      Catalog.Interface face,
      Description.Product product,
      Set<Integer> revisions,
      @Nullable CompiledEds compiledEds,
      @Nullable EddSource edd,
      int index) {
    ContentId id = new ContentId().add(contentHash).add(Integer.toString(index));
    DeviceDescription model = builder.model(compiledEds, edd, id);
    served +=
        model.variables().size()
            + (compiledEds == null ? 0 : compiledEds.file().content().size() / 100);
    if (served > 2L * FileLimits.MEMBERS) {
      throw new RefusedException(
          "the device types have more than the limit of "
              + 2 * FileLimits.MEMBERS
              + " variables in all");
    }
    Map<String, Attachment> attachments = new LinkedHashMap<>();
    Stream.of(
            Stream.ofNullable(compiledEds).map(CompiledEds::file),
            parts(face.supportFiles())
                .filter(part -> !isEds(part))
                .map(part -> attachment(Attachment.Kind.PROTOCOL_SUPPORT, part)),
            parts(type.images()).map(part -> attachment(Attachment.Kind.IMAGE, part)),
            parts(type.documents()).map(part -> attachment(Attachment.Kind.DOCUMENT, part)),
            plugIns().stream())
        .flatMap(each -> each)
        .distinct()
        .forEach(
            each -> {
              String name =
                  attachments.containsKey(each.name())
                      ? attachments.size() + "_" + each.name()
                      : each.name();
              attachments.putIfAbsent(
                  name, new Attachment(each.kind(), name, each.mediaType(), each.content()));
            });
    Description.Kind kind =
        catalog.isProfile() ? Description.Kind.PROFILE : Description.Kind.PACKAGE;
    return new Description(
        id.named(product.productName()),
        kind,
        builder.fileName(),
        product,
        revisions,
        CompiledEds.version(catalog.version()),
        model,
        List.copyOf(attachments.values()),
        signature);
  }

  /** The package's EDD if it is source, else the source that lies beside the package. */
  private Optional<EddSource> edd(String id) {
    Optional<Part> part = container.target(catalog.part(), id);
    if (part.isEmpty() && !id.isEmpty()) {
      throw new RefusedException("the catalog names the EDD " + id + ", which the package lacks");
    }
    Optional<EddSource> own =
        part.map(
            each ->
                new EddSource(
                    builder.file()
                        + "!"
                        + each.name().substring(0, each.name().lastIndexOf('/') + 1),
                    new Folder.File(each.fileName(), each.content()),
                    new ArchiveFolder(each.name(), files)));
    Optional<EddSource> beside = builder.addition();
    if (own.isPresent() && !own.get().isBinary()) {
      beside
          .filter(other -> !other.text().equals(own.get().text()))
          .ifPresent(
              other ->
                  builder.warn(
                      "the package has EDDL source of its own, so it does not use "
                          + other.name()));
      return own;
    }
    if (beside.isPresent() && options.policy() == ReadOptions.Policy.REFUSE) {
      builder.warn(beside.get().name() + " is not used, since no signature covers it");
      beside = Optional.empty();
    }
    builder.warn(
        (own.isPresent()
                ? "the EDD is binary, in an encoding with no public specification"
                : "the package has no EDD")
            + beside
                .map(other -> "; " + other.name() + " is used in its place")
                .orElse("; only the EDS is served"));
    return beside;
  }

  /** The EDS files that an interface lists, else all those that the catalog is related to. */
  private List<CompiledEds> compiledEdss(Catalog.Interface face) {
    for (String id : face.supportFiles()) {
      if (container.target(catalog.part(), id).isEmpty()) {
        throw new RefusedException(
            "the catalog names the support file " + id + ", which the package lacks");
      }
    }
    List<Part> listed =
        face.supportFiles().isEmpty()
            ? container.targets(catalog.part(), "/attachment-protocol")
            : parts(face.supportFiles()).toList();
    return listed.stream()
        .filter(PackageReader::isEds)
        .map(part -> compiledEdss.computeIfAbsent(part.name(), name -> compiledEds(part)))
        .toList();
  }

  private CompiledEds compiledEds(Part part) {
    String path = builder.file() + "!" + part.name();
    try {
      return CompiledEds.read(path, part.content());
    } catch (RefusedException refusal) {
      throw new RefusedException(refusal.diagnostics(path));
    }
  }

  /** The profile gives an EDS the media type {@code text/plain}; part names are free. */
  private static boolean isEds(Part part) {
    return new EdsFormat().hasName(part.name())
        || (part.contentType().startsWith("text/plain")
            && !part.name().toLowerCase(Locale.ROOT).endsWith(".txt"));
  }

  private Stream<Part> parts(List<String> ids) {
    return ids.stream()
        .distinct()
        .flatMap(
            id -> {
              Optional<Part> part = container.target(catalog.part(), id);
              if (part.isEmpty()) {
                builder.warn(
                    "the catalog names the attachment " + id + ", which the package lacks");
              }
              return part.stream();
            })
        .distinct();
  }

  private List<Attachment> plugIns() {
    return container.targets(Container.ROOT, "/uip").stream()
        .map(part -> attachment(Attachment.Kind.UI_PLUGIN, part))
        .toList();
  }

  private static Attachment attachment(Attachment.Kind kind, Part part) {
    return new Attachment(kind, part.fileName(), part.contentType(), part.content());
  }

  /** Ids are hexadecimal after {@code 0x}, else decimal; a Profile package leaves some out. */
  private static @Nullable Integer number(String text, String element) {
    if (text.isEmpty()) {
      return null;
    }
    return new EdsFile.Field(text, false)
        .count(0xFFFF)
        .orElseThrow(
            () ->
                new RefusedException(
                    "the catalog's " + element + " '" + text + "' is not a number from 0 to 65535"))
        .intValue();
  }
}
