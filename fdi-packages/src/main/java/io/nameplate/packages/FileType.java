package io.nameplate.packages;

import io.nameplate.packages.input.FileLimits;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of file that hold descriptions, by their extensions in any letter case. */
enum FileType {
  EDS("eds"),
  PACKAGE("fdix"),
  EDDL("edd", "ddl"),
  ZIP("zip");

  @SuppressWarnings("ImmutableEnumChecker") // made by List.of
  private final List<String> extensions;

  FileType(String... extensions) {
    this.extensions = List.of(extensions);
  }

  static Optional<FileType> of(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(type -> type.extensions.stream().anyMatch(each -> lower.endsWith("." + each)))
        .findFirst();
  }

  /** Whether a search takes this file: not one that macOS, an editor or a copy leaves behind. */
  static boolean isDescription(String path) {
    String name = fileName(path);
    return of(name).isPresent() && !name.startsWith(".") && !name.startsWith("~$");
  }

  static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  boolean isArchive() {
    return this == PACKAGE || this == ZIP;
  }

  int limit() {
    return isArchive() ? FileLimits.ARCHIVE_BYTES : FileLimits.TEXT_BYTES;
  }

  /** The names that a file of this type has when it shares its base name with another. */
  List<String> beside(String fileName) {
    String base = fileName.substring(0, fileName.lastIndexOf('.') + 1);
    return extensions.stream()
        .flatMap(
            each ->
                Stream.of(
                    each,
                    each.toUpperCase(Locale.ROOT),
                    Character.toUpperCase(each.charAt(0)) + each.substring(1)))
        .map(each -> base + each)
        .toList();
  }
}
