package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import io.nameplate.packages.Folder;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.eds.RackModules;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the description of one file from an EDS, an EDD or both, and gathers its warnings. */
final class DescriptionBuilder {
  static final String UNIDENTIFIED =
      "the source has no MANUFACTURER line and no EDS of the same base name, so it fits no device";

  private final String file;
  private final Folder folder;
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();

  DescriptionBuilder(String file, Folder folder) {
    this.file = file;
    this.folder = folder;
  }

  String file() {
    return file;
  }

  String fileName() {
    return Folder.fileName(file);
  }

  List<Diagnostic> warnings() {
    return List.copyOf(warnings);
  }

  LoadResult resultOf(List<Description> descriptions) {
    return new LoadResult(file, descriptions, warnings());
  }

  void warn(String message) {
    warnings.add(Diagnostic.warning(file, message));
  }

  /** The EDDL file with this one's base name. */
  Optional<EddSource> addition() {
    return folder.beside(fileName(), new EddlFormat()).map(this::source);
  }

  Description eds(Bytes content) {
    return withEds(CompiledEds.read(file, content), addition().orElse(null));
  }

  Description eddl(Bytes content) {
    EddSource source = source(new Folder.File(fileName(), content));
    Optional<Folder.File> eds = folder.beside(fileName(), new EdsFormat());
    if (eds.isPresent()) {
      return withEds(CompiledEds.read(prefix() + eds.get().path(), eds.get().content()), source);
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
            DeviceIdentity.DEFAULT_PROTOCOL,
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
  DeviceDescription model(
      @Nullable CompiledEds compiledEds, @Nullable EddSource source, ContentId id) {
    if (compiledEds != null) {
      warnings.addAll(compiledEds.warnings());
      id.add(compiledEds.eds().source().text());
      // An EDD that was generated from this EDS says nothing more, and some things less well.
      if (source == null || GeneratedEdd.isUnedited(source.text(), compiledEds)) {
        RackModules.whyNoValues(compiledEds.eds(), compiledEds.model()).ifPresent(this::warn);
        return compiledEds.model();
      }
    }
    Edd edd = requireNonNull(source).compile();
    if (edd.hasErrors()) {
      throw new RefusedException(edd.diagnostics());
    }
    warnings.addAll(edd.diagnostics());
    source.addTo(id);
    Edd.Identification given = edd.identification();
    if (compiledEds != null
        && given != null
        && (given.manufacturer() != compiledEds.product().vendorId()
            || given.deviceType() != compiledEds.product().productCode())) {
      throw new RefusedException(
          "%s is for vendor %d, product %d, but the EDS is for vendor %d, product %d"
              .formatted(
                  source.name(),
                  given.manufacturer(),
                  given.deviceType(),
                  compiledEds.product().vendorId(),
                  compiledEds.product().productCode()));
    }
    return EdsMerge.of(edd.description(), compiledEds);
  }

  private Description withEds(CompiledEds compiledEds, @Nullable EddSource source) {
    ContentId id = new ContentId();
    DeviceDescription model = model(compiledEds, source, id);
    Description.Product product = compiledEds.product();
    return new Description(
        id.named(product.productName()),
        Description.Kind.EDS,
        fileName(),
        product,
        Set.of(product.majorRevision()),
        compiledEds.version(),
        model,
        List.of(compiledEds.file()),
        Signature.NONE);
  }

  private EddSource source(Folder.File source) {
    return new EddSource(prefix(), source, folder);
  }

  private String prefix() {
    return file.substring(0, file.length() - fileName().length());
  }
}
