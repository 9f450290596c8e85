package io.nameplate.server.security;

import io.nameplate.host.HostException;
import io.nameplate.host.store.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A folder of certificates or revocation lists. Each look sees the files as they are now. */
final class PkiFolder<T> {
  private static final Logger log = LoggerFactory.getLogger(PkiFolder.class);

  record Item<T>(T value, Path file, Instant since) {}

  private record Version(Path file, Instant modified, long size, boolean readable) {}

  private final Path folder;
  private final Function<byte[], List<T>> decoder;
  private Map<Version, List<T>> decoded = Map.of();

  PkiFolder(Path folder, Function<byte[], List<T>> decoder) {
    this.folder = folder;
    this.decoder = decoder;
    try {
      PrivateFiles.folder(folder);
    } catch (IOException failure) {
      throw refusal(failure);
    }
  }

  Path folder() {
    return folder;
  }

  /** Oldest first. */
  synchronized List<Item<T>> items() {
    Map<Version, List<T>> now = new HashMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "[!.]*")) {
      for (Path path : files) {
        File file = path.toFile();
        Version version =
            new Version(
                path, Instant.ofEpochMilli(file.lastModified()), file.length(), file.canRead());
        if (file.isFile()) {
          List<T> known = decoded.get(version);
          now.put(version, known == null ? decode(path) : known);
        }
      }
    } catch (NoSuchFileException deleted) {
      now.clear();
    } catch (IOException failure) {
      throw refusal(failure);
    }
    decoded = now;
    return now.entrySet().stream()
        .flatMap(
            entry ->
                entry.getValue().stream()
                    .map(
                        value ->
                            new Item<>(value, entry.getKey().file(), entry.getKey().modified())))
        .sorted(Comparator.comparing(Item::since))
        .toList();
  }

  List<T> values() {
    return items().stream().map(Item::value).toList();
  }

  /** A file that gave nothing at the last look. */
  synchronized Optional<Path> damaged() {
    return decoded.entrySet().stream()
        .filter(entry -> entry.getValue().isEmpty())
        .map(entry -> entry.getKey().file())
        .findAny();
  }

  void put(String name, byte[] content) {
    try {
      PrivateFiles.replace(PrivateFiles.folder(folder).resolve(name), content);
    } catch (IOException failure) {
      throw refusal(failure);
    }
  }

  void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException failure) {
      throw refusal(failure);
    }
  }

  private List<T> decode(Path file) {
    try {
      List<T> found = decoder.apply(Certificates.bytes(file));
      if (found.isEmpty()) {
        log.warn("{} is damaged, or does not belong in that folder", file);
      }
      return found;
    } catch (HostException failure) {
      log.warn("{}", failure.getMessage());

      return List.of();
    }
  }

  private HostException refusal(IOException failure) {
    return new HostException("cannot use " + folder + ": " + PrivateFiles.cause(failure), failure);
  }
}
