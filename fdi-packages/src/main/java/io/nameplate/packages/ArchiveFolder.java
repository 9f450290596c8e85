package io.nameplate.packages;

import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The folder of one file in a zip or a package.
 *
 * @param archive all its files by their paths, in any letter case
 */
public record ArchiveFolder(String file, Map<String, Bytes> archive) implements Folder {
  private static final Pattern SOURCE = Pattern.compile("(?i)\\.(h|inc|dd|dct|dc8|bmp|png)$");

  /** Vendors' downloads also hold manuals and programs, which are left packed. */
  static boolean mayBeIncluded(String path) {
    return SOURCE.matcher(path).find();
  }

  @Override
  public Optional<Bytes> read(String path) {
    return Optional.ofNullable(archive.get(prefix() + path));
  }

  @Override
  public List<String> names() {
    String prefix = prefix();
    return archive.keySet().stream()
        .filter(path -> path.startsWith(prefix))
        .map(path -> path.substring(prefix.length()))
        .toList();
  }

  private String prefix() {
    return file.substring(0, file.lastIndexOf('/') + 1);
  }
}
