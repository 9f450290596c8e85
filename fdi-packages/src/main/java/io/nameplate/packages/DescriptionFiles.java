package io.nameplate.packages;

import io.nameplate.edd.source.SourceText;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads files of any {@link DescriptionFormat}, and zips of these. A bad file never throws. */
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

  /** One result, or for a zip one per description in it. The EDDL beside the file is read too. */
  public static List<LoadResult> read(Path file, ReadOptions options) {
    return read(file, new DiskFolder(file), options);
  }

  public static List<LoadResult> read(String name, byte[] bytes) {
    return read(name, bytes, ReadOptions.DEFAULT);
  }

  /** The name's extension says what the bytes are. */
  public static List<LoadResult> read(String name, byte[] bytes, ReadOptions options) {
    return new DescriptionFiles(options).load(name, limit -> bytes, Folder.empty(), 0);
  }

  static List<LoadResult> read(Path file, DiskFolder folder, ReadOptions options) {
    if (folder
        .startIfLarger(file, FileLimits.TEXT_BYTES)
        .filter(start -> isForeign(file.toString(), start))
        .isPresent()) {
      return List.of(LoadResult.refused(file.toString(), LoadResult.FOREIGN));
    }
    return new DescriptionFiles(options)
        .load(file.toString(), limit -> folder.bytes(file, limit), folder, 0);
  }

  private List<LoadResult> load(
      String file, IntFunction<byte[]> content, Folder folder, int depth) {
    try {
      boolean isArchive = DescriptionFormats.isArchive(file);
      int limit = isArchive ? FileLimits.ARCHIVE_BYTES : FileLimits.TEXT_BYTES;
      byte[] bytes = content.apply(limit);
      if (!DescriptionFormats.isKnown(file)) {
        throw new RefusedException(
            "the name ends in none of " + DescriptionFormats.extensionsText("and"));
      }
      if (bytes.length > limit && isForeign(file, Bytes.copyOf(bytes, 0, 1 << 16))) {
        throw new RefusedException(LoadResult.FOREIGN);
      }
      FileLimits.checkSize("the file", bytes.length, limit);
      // Browsers save a vendor's download under whichever name the link had.
      if (DescriptionFormats.isZip(file) || (!isArchive && Archive.isZip(bytes))) {
        return unzip(file, bytes, depth);
      }
      Bytes whole = Bytes.copyOf(bytes);
      DescriptionFormat format =
          DescriptionFormats.named(file)
              .filter(each -> each.takes(Folder.fileName(file), whole))
              .findFirst()
              .orElseThrow(() -> new RefusedException(LoadResult.FOREIGN));
      return List.of(
          format.read(new DescriptionFormat.Input(file, whole, folder, archive, options)));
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
            zip,
            path -> DescriptionFormats.isDescription(path) || ArchiveFolder.mayBeIncluded(path));
    Map<String, Bytes> includes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    files.forEach((path, bytes) -> includes.put(path, Bytes.copyOf(bytes)));
    List<LoadResult> loadResults = new ArrayList<>();
    files.forEach(
        (path, bytes) -> {
          if (DescriptionFormats.isDescription(path)
              && !DescriptionFormats.isAddition(path, includes::containsKey)) {
            loadResults.addAll(
                load(
                    file + "!/" + path,
                    limit -> bytes,
                    new ArchiveFolder(path, includes),
                    depth + 1));
          }
        });
    loadResults.removeIf(LoadResult::isForeign);
    if (loadResults.isEmpty()) {
      throw new RefusedException(
          "the archive holds no " + DescriptionFormats.extensionsText("or") + " file");
    }
    return loadResults;
  }

  /** Another program's XML is no fault, however large. */
  private static boolean isForeign(String file, Bytes start) {
    return DescriptionFormats.named(file).findAny().isPresent()
        && DescriptionFormats.named(file)
            .noneMatch(each -> each.takes(Folder.fileName(file), start));
  }
}
