package io.nameplate.packages;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the description of one file from an EDS, an EDD or both, and gathers its warnings. */
final class Describer {
  static final String UNIDENTIFIED =
      "the source has no MANUFACTURER line and no EDS of the same base name, so it fits no device";

  private final String file;
  private final Folder folder;
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();

  Describer(String file, Folder folder) {
    this.file = file;
    this.folder = folder;
  }

  String file() {
    return file;
  }

  String fileName() {
    return FileType.fileName(file);
  }

  List<Diagnostic> warnings() {
    return List.copyOf(warnings);
  }

  void warn(String message) {
    warnings.add(Diagnostic.warning(file, message));
  }

  /** The EDDL file with this one's base name. */
  Optional<EddSource> addition() {
    return folder.beside(fileName(), FileType.EDDL).map(this::source);
  }

  Description eds(Bytes content) {
    return withEds(Sheet.read(file, content), addition().orElse(null));
  }

  Description eddl(Bytes content) {
    EddSource source = source(new Folder.File(fileName(), content));
    Optional<Folder.File> eds = folder.beside(fileName(), FileType.EDS);
    if (eds.isPresent()) {
      return withEds(Sheet.read(prefix() + eds.get().path(), eds.get().content()), source);
    }
    Edd edd = source.compile();
    Edd.Identification given = edd.identification();
    if (given == null) {
      throw new RefusedException(
          Stream.concat(edd.diagnostics().stream(), Stream.of(Diagnostic.error(file, UNIDENTIFIED)))
              .toList());
    }
    ContentId id = new ContentId();
    DeviceDescription model = model(null, source, id);
    String name = fileName().substring(0, fileName().lastIndexOf('.'));
    Description.Product product =
        new Description.Product(
            given.manufacturer(),
            null,
            given.deviceType(),
            given.deviceRevision(),
            0,
            "",
            name,
            false);
    return new Description(
        id.named("EDD_" + given.manufacturer() + "_" + given.deviceType()),
        Description.Kind.EDDL,
        fileName(),
        product,
        Set.of(given.deviceRevision()),
        List.of(given.ddRevision()),
        model);
  }

  /** The model of an EDS, an EDD or both; what it was made from goes into the id. */
  DeviceDescription model(@Nullable Sheet sheet, @Nullable EddSource source, ContentId id) {
    if (sheet != null) {
      warnings.addAll(sheet.warnings());
      id.add(sheet.eds().source().text());
      // An EDD that was generated from this EDS says nothing more, and some things less well.
      if (source == null || GeneratedEdd.isUnedited(source.text(), sheet)) {
        return sheet.model();
      }
    }
    Edd edd = requireNonNull(source).compile();
    if (edd.hasErrors()) {
      throw new RefusedException(edd.diagnostics());
    }
    warnings.addAll(edd.diagnostics());
    source.addTo(id);
    Edd.Identification given = edd.identification();
    if (sheet != null
        && given != null
        && (given.manufacturer() != sheet.product().vendorId()
            || given.deviceType() != sheet.product().productCode())) {
      throw new RefusedException(
          "%s is for vendor %d, product %d, but the EDS is for vendor %d, product %d"
              .formatted(
                  source.name(),
                  given.manufacturer(),
                  given.deviceType(),
                  sheet.product().vendorId(),
                  sheet.product().productCode()));
    }
    return Merge.of(edd.description(), sheet);
  }

  private Description withEds(Sheet sheet, @Nullable EddSource source) {
    ContentId id = new ContentId();
    DeviceDescription model = model(sheet, source, id);
    Description.Product product = sheet.product();
    return new Description(
        id.named(product.productName()),
        Description.Kind.EDS,
        fileName(),
        product,
        Set.of(product.majorRevision()),
        sheet.version(),
        model,
        List.of(sheet.file()),
        Signature.NONE);
  }

  private EddSource source(Folder.File source) {
    return new EddSource(prefix(), source, folder);
  }

  private String prefix() {
    return file.substring(0, file.length() - fileName().length());
  }
}
