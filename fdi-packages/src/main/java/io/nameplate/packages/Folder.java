package io.nameplate.packages;

import io.nameplate.transport.Bytes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The files around a description: its EDDL addition and its includes. Nothing outside is reached.
 */
public interface Folder {
  static Folder empty() {
    return new ArchiveFolder("", Map.of());
  }

  /** A file that was found, by its path from the folder. */
  record File(String path, Bytes content) {}

  /** The file with just this path, which uses {@code /} and does not leave the folder. */
  Optional<Bytes> read(String path);

  /** The paths of the files in it. */
  List<String> names();

  /** The path in the letter case that the folder has, since authors on Windows need not care. */
  default String spelling(String path) {
    return path;
  }

  /** The file of a format that has the same base name as another. */
  default Optional<File> beside(String fileName, DescriptionFormat format) {
    return format.namesBeside(fileName).stream()
        .flatMap(name -> read(name).map(content -> new File(name, content)).stream())
        .findFirst();
  }

  /** The file that an include names, unless its path leaves the folder. */
  default Optional<File> include(String written) {
    return normalize(written)
        .map(this::spelling)
        .flatMap(path -> read(path).map(content -> new File(path, content)));
  }

  static Optional<String> normalize(String path) {
    Deque<String> names = new ArrayDeque<>();
    for (String name : path.split("[/\\\\]", -1)) {
      if (name.equals("..") && names.pollLast() != null) {
        continue;
      }
      if (name.equals("..")
          || name.contains(":")
          || name.contains("\0")
          || (name.isEmpty() && names.isEmpty())) {
        return Optional.empty();
      }
      if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    return Optional.of(String.join("/", names));
  }

  static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}
