package io.nameplate.packages;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The description files at some paths, each once however many ways lead to it. */
final class FileSearch {
  private final Set<Path> seen = new HashSet<>();
  private final Set<Path> files = new LinkedHashSet<>();
  private final List<LoadResult> failures = new ArrayList<>();

  FileSearch(List<Path> roots) {
    for (Path root : roots) {
      if (Files.exists(root)) {
        visit(root);
      } else {
        failures.add(LoadResult.refused(root.toString(), "there is no such file or folder"));
      }
    }
    Set<Path> all =
        files.stream().map(file -> file.toAbsolutePath().normalize()).collect(Collectors.toSet());
    files.removeIf(
        file ->
            DescriptionFormats.isAddition(
                String.valueOf(file.getFileName()),
                name -> all.contains(file.resolveSibling(name).toAbsolutePath().normalize())));
  }

  Set<Path> files() {
    return files;
  }

  List<LoadResult> failures() {
    return failures;
  }

  private void visit(Path path) {
    try {
      if (!Files.isDirectory(path)) {
        // A link to a file keeps its own name, by which a user may pin it.
        Path folder = requireNonNull(path.toAbsolutePath().getParent()).toRealPath();
        if (seen.add(folder.resolve(path.getFileName()))) {
          files.add(path);
        }
      } else if (seen.add(path.toRealPath())) {
        try (Stream<Path> listed = Files.list(path)) {
          listed.sorted().filter(FileSearch::isWanted).toList().forEach(this::visit);
        }
      }
    } catch (IOException | UncheckedIOException failure) {
      failures.add(
          LoadResult.refused(
              path.toString(),
              failure instanceof AccessDeniedException
                  ? "there is no permission to read the folder"
                  : "it cannot be searched: " + failure.getMessage()));
    }
  }

  private static boolean isWanted(Path path) {
    String name = String.valueOf(path.getFileName());
    return Files.isDirectory(path) ? !name.startsWith(".") : DescriptionFormats.isDescription(name);
  }
}
