package io.nameplate.packages;

import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.fdix.Container;
import io.nameplate.packages.input.Archive;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads EDS files, Device Packages, EDDL source and zips of these. A bad file gets a verdict. */
public final class DescriptionFiles {
  private static final Logger LOG = LoggerFactory.getLogger(DescriptionFiles.class);

  private final ReadOptions options;
  private final Archive archive = new Archive();

  private DescriptionFiles(ReadOptions options) {
    this.options = options;
  }

  public static List<LoadResult> read(Path file) {
    return read(file, ReadOptions.DEFAULT);
  }

  /** One verdict, or for a zip one per description in it. The EDDL beside the file is read too. */
  public static List<LoadResult> read(Path file, ReadOptions options) {
    return read(file, new DiskFolder(file), options);
  }

  public static List<LoadResult> read(String name, byte[] bytes) {
    return read(name, bytes, ReadOptions.DEFAULT);
  }

  /** The name's extension says what the bytes are. */
  public static List<LoadResult> read(String name, byte[] bytes, ReadOptions options) {
    return new DescriptionFiles(options).judge(name, limit -> bytes, Folder.empty(), 0);
  }

  static List<LoadResult> read(Path file, DiskFolder folder, ReadOptions options) {
    return new DescriptionFiles(options)
        .judge(file.toString(), limit -> folder.bytes(file, limit), folder, 0);
  }

  /** Whether a file only adds to the EDS or the package of the same base name. */
  static boolean isAddition(String name, Predicate<String> exists) {
    return FileType.of(name).orElse(null) == FileType.EDDL
        && Stream.of(FileType.EDS, FileType.PACKAGE)
            .flatMap(type -> type.beside(name).stream())
            .anyMatch(exists);
  }

  private List<LoadResult> judge(
      String file, IntFunction<byte[]> content, Folder folder, int depth) {
    try {
      byte[] bytes =
          content.apply(FileType.of(file).map(FileType::limit).orElse(FileLimits.TEXT_BYTES));
      FileType type =
          FileType.of(file)
              .orElseThrow(
                  () ->
                      new RefusedException(
                          "the name ends in none of .eds, .fdix, .edd, .ddl and .zip"));
      FileLimits.checkSize("the file", bytes.length, type.limit());
      // Browsers save a vendor's download under whichever name the link had.
      if (type == FileType.ZIP || (type == FileType.EDS && Archive.isZip(bytes))) {
        return unzip(file, bytes, depth);
      }
      DescriptionBuilder builder = new DescriptionBuilder(file, folder);
      List<Description> descriptions =
          switch (type) {
            case PACKAGE ->
                new PackageReader(builder, Container.open(bytes, archive), options).read();
            case EDDL -> List.of(builder.eddl(Bytes.copyOf(bytes)));
            default -> List.of(builder.eds(Bytes.copyOf(bytes)));
          };
      return List.of(new LoadResult(file, descriptions, builder.warnings()));
    } catch (RefusedException refusal) {
      return List.of(new LoadResult(file, List.of(), refusal.diagnostics(file)));
    } catch (RuntimeException fault) {
      LOG.debug("Reading {} failed", SourceText.printable(file), fault);
      return List.of(LoadResult.refused(file, LoadResult.INTERNAL_FAULT + fault));
    }
  }

  private List<LoadResult> unzip(String file, byte[] zip, int depth) {
    if (depth == FileLimits.ARCHIVE_DEPTH) {
      throw new RefusedException(
          "archives are nested deeper than the limit of " + FileLimits.ARCHIVE_DEPTH);
    }
    Map<String, byte[]> files =
        archive.unpack(
            zip, path -> FileType.isDescription(path) || ArchiveFolder.mayBeIncluded(path));
    Map<String, Bytes> includes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    files.forEach((path, bytes) -> includes.put(path, Bytes.copyOf(bytes)));
    List<LoadResult> loadResults = new ArrayList<>();
    files.forEach(
        (path, bytes) -> {
          if (FileType.isDescription(path) && !isAddition(path, includes::containsKey)) {
            loadResults.addAll(
                judge(
                    file + "!/" + path,
                    limit -> bytes,
                    new ArchiveFolder(path, includes),
                    depth + 1));
          }
        });
    if (loadResults.isEmpty()) {
      throw new RefusedException("the archive holds no .eds, .fdix, .edd or .ddl file");
    }
    return loadResults;
  }
}
