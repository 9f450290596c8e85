package io.nameplate.packages.cip;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.eddl.Eddl;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Folder;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** EDDL source in its folder. It remembers the files that compiling it has drawn in. */
final class EddSource implements SourceFiles {
  private static final Bytes LEGACY_MAGIC = Bytes.hex("7F 3F 5F 77");
  private static final int SAMPLE = 4096;

  private final String prefix;
  private final Folder folder;
  private final SourceText text;
  private final boolean binary;
  private final Map<String, Bytes> included = new TreeMap<>();
  private @Nullable Edd compiled;

  /** {@code prefix} is what diagnostics put before the names of files in the folder. */
  EddSource(String prefix, Folder.File file, Folder folder) {
    this.prefix = prefix;
    this.folder = folder;
    this.text = decode(file.path(), file.content());
    this.binary =
        (file.content().size() >= 4 && file.content().slice(0, 4).equals(LEGACY_MAGIC))
            || text.text().chars().limit(SAMPLE).anyMatch(each -> each <= 0x08);
  }

  /** Whether it is a tokenized EDD, whose encoding has no public specification. */
  boolean isBinary() {
    return binary;
  }

  String name() {
    return prefix + text.name();
  }

  String text() {
    return text.text();
  }

  Map<String, Bytes> included() {
    return included;
  }

  /** The EDD, which may have errors. */
  Edd compile() {
    if (binary) {
      throw new RefusedException(
          List.of(
              Diagnostic.error(
                  name(),
                  "this is a binary EDD, whose encoding is not public; Nameplate reads EDDL source")));
    }
    if (compiled == null) {
      Edd edd = Eddl.compile(text, this);
      List<Diagnostic> located =
          edd.diagnostics().stream()
              .map(
                  each ->
                      new Diagnostic(
                          each.severity(),
                          prefix + each.file(),
                          each.line(),
                          each.column(),
                          each.message(),
                          each.excerpt()))
              .toList();
      if (edd.isPastLimit()) {
        throw new RefusedException(located);
      }
      compiled = new Edd(edd.identification(), edd.description(), located);
    }
    return compiled;
  }

  void addTo(ContentId id) {
    id.add(text.text());
    included.forEach((name, content) -> id.add(name).add(decode(name, content).text()));
  }

  @Override
  public Optional<SourceText> find(String relativeName) {
    Optional<Folder.File> found = folder.include(relativeName);
    found.ifPresent(file -> included.put(relativeName, file.content()));
    return found.map(file -> decode(relativeName, file.content()));
  }

  @Override
  public List<String> names() {
    return folder.names();
  }

  private static SourceText decode(String name, Bytes content) {
    FileLimits.checkSize(name, content.size(), FileLimits.TEXT_BYTES);
    return SourceText.decode(name, content.toArray());
  }
}
