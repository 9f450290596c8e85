package io.nameplate.packages;

import io.nameplate.packages.input.Archive;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A kind of file that describes devices. {@link java.util.ServiceLoader} finds the formats, so one
 * comes in as a class and a line in {@code META-INF/services}.
 */
public interface DescriptionFormat {
  /**
   * One file to read.
   *
   * @param path as diagnostics give it
   * @param folder the files beside it
   * @param archive counts what is unpacked, against the limits for the outermost file
   */
  record Input(String path, Bytes content, Folder folder, Archive archive, ReadOptions options) {}

  /** In lower case and without the dot. */
  List<String> extensions();

  /**
   * Chooses among the formats that share an extension. A search passes over a file that none takes.
   */
  default boolean takes(String fileName, Bytes content) {
    return true;
  }

  /** Throws {@link RefusedException} for a file that cannot be used. */
  LoadResult read(Input file);

  /** An archive may be larger than a text, may be signed, and shows whether it is whole. */
  default boolean isArchive() {
    return false;
  }

  /** Whether a file only adds to another one beside it, and is read with that. */
  default boolean isAddition(String fileName, Predicate<String> exists) {
    return false;
  }

  /** Whether a refused file may be a part that others include. */
  default boolean isFragment(LoadResult refused) {
    return false;
  }

  /** Whether a new version of a file is only the start of the old one, as while it is copied. */
  default boolean isCutFrom(Description before, Description after) {
    return false;
  }

  /** What every device of a protocol has, for one that no file describes. */
  default Optional<Description> generic(String protocol) {
    return Optional.empty();
  }

  /** A picture that lies within a file of this format. */
  default Optional<Attachment> iconOf(Description description) {
    return Optional.empty();
  }

  /** The names that a file of this format has when it shares its base name with another. */
  default List<String> namesBeside(String fileName) {
    String base = fileName.substring(0, fileName.lastIndexOf('.') + 1);
    return extensions().stream()
        .flatMap(
            each ->
                Stream.of(
                    each,
                    each.toUpperCase(Locale.ROOT),
                    Character.toUpperCase(each.charAt(0)) + each.substring(1)))
        .map(each -> base + each)
        .toList();
  }

  /** By the extension alone, in any letter case. */
  default boolean hasName(String fileName) {
    String lower = fileName.toLowerCase(Locale.ROOT);
    return extensions().stream().anyMatch(each -> lower.endsWith("." + each));
  }
}
