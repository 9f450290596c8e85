package io.nameplate.packages;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The formats on the class path, and zip files of them. */
public final class DescriptionFormats {
  private static final String ZIP = ".zip";
  private static final List<DescriptionFormat> ALL =
      ServiceLoader.load(DescriptionFormat.class, DescriptionFormat.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private DescriptionFormats() {}

  /** Whether a search takes this file: not one that macOS, an editor or a copy leaves behind. */
  public static boolean isDescription(String path) {
    String name = Folder.fileName(path);
    return isKnown(name) && !name.startsWith(".") && !name.startsWith("~$");
  }

  /** Such as {@code .eds, .fdix or .zip}. */
  public static String extensionsText(String conjunction) {
    return ALL.stream()
        .flatMap(format -> format.extensions().stream())
        .distinct()
        .collect(joining(", .", ".", " " + conjunction + " " + ZIP));
  }

  public static Optional<Attachment> iconOf(Description description) {
    return all().flatMap(format -> format.iconOf(description).stream()).findFirst();
  }

  static Stream<DescriptionFormat> all() {
    return ALL.stream();
  }

  static Stream<DescriptionFormat> named(String name) {
    return all().filter(format -> format.hasName(name));
  }

  static boolean isKnown(String name) {
    return isZip(name) || named(name).findAny().isPresent();
  }

  static boolean isZip(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(ZIP);
  }

  static boolean isArchive(String name) {
    return isZip(name) || named(name).anyMatch(DescriptionFormat::isArchive);
  }

  static boolean isAddition(String name, Predicate<String> exists) {
    return named(name).anyMatch(format -> format.isAddition(name, exists));
  }
}
