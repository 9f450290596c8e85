package io.nameplate.packages;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A folder on disk that remembers each file it was asked for, so that changes can be noticed. */
public final class DiskFolder implements Folder {
  /** What tells one version of a file from the next without reading it. */
  record Stamp(long size, @Nullable FileTime modified, @Nullable Object key) {
    static final Stamp ABSENT = new Stamp(-1, null, null);

    static Stamp of(Path file) {
      try {
        BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
        return new Stamp(
            Files.isReadable(file) ? found.size() : -1, found.lastModifiedTime(), found.fileKey());
      } catch (IOException missing) {
        return ABSENT;
      }
    }
  }

  private final Path folder;
  private final Map<Path, Stamp> stamps = new HashMap<>();

  /** The folder that holds a file. */
  public DiskFolder(Path file) {
    this.folder = requireNonNullElse(file.toAbsolutePath().getParent(), file);
  }

  /** Each file that was read or looked for, as it was just before. */
  Map<Path, Stamp> stamps() {
    return Map.copyOf(stamps);
  }

  public byte[] bytes(Path file, int limit) {
    stamps.putIfAbsent(file.toAbsolutePath().normalize(), Stamp.of(file));
    if (!Files.isRegularFile(file)) {
      throw new RefusedException(
          Files.isDirectory(file)
              ? "this is a folder, not a file"
              : Files.exists(file) ? "this is not an ordinary file" : "there is no such file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      FileLimits.checkSize(String.valueOf(file.getFileName()), Files.size(file), limit);
      return in.readNBytes(limit + 1);
    } catch (AccessDeniedException denied) {
      throw new RefusedException("there is no permission to read " + file.getFileName());
    } catch (IOException failure) {
      throw new RefusedException(file.getFileName() + " cannot be read: " + failure.getMessage());
    }
  }

  /** The start of a file that is larger than a limit; empty for any other. */
  Optional<Bytes> startIfLarger(Path file, int limit) {
    Stamp stamp = Stamp.of(file);
    stamps.putIfAbsent(file.toAbsolutePath().normalize(), stamp);
    if (stamp.size() <= limit) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Optional.of(Bytes.copyOf(in.readNBytes(1 << 16)));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }

  @Override
  public Optional<Bytes> read(String path) {
    Path file = folder.resolve(path);
    stamps.putIfAbsent(file.normalize(), Stamp.of(file));
    return Files.isRegularFile(file)
        ? Optional.of(Bytes.copyOf(bytes(file, FileLimits.TEXT_BYTES)))
        : Optional.empty();
  }

  /** A link must not lead an include out of the folder either. */
  @Override
  public Optional<File> include(String written) {
    try {
      Optional<File> found = Folder.super.include(written);
      return found.isEmpty()
              || folder.resolve(found.get().path()).toRealPath().startsWith(folder.toRealPath())
          ? found
          : Optional.empty();
    } catch (IOException | InvalidPathException unusable) {
      return Optional.empty();
    }
  }

  @Override
  public String spelling(String path) {
    List<String> names = new ArrayList<>();
    Path at = folder;
    for (String name : path.split("/", -1)) {
      String[] listed = Files.exists(at.resolve(name)) ? null : at.toFile().list();
      String found =
          listed == null
              ? name
              : Arrays.stream(listed)
                  .filter(name::equalsIgnoreCase)
                  .sorted()
                  .findFirst()
                  .orElse(name);
      names.add(found);
      at = at.resolve(found);
    }
    return String.join("/", names);
  }

  @Override
  public List<String> names() {
    stamps.putIfAbsent(folder.normalize(), Stamp.of(folder));
    return Arrays.stream(requireNonNullElse(folder.toFile().list(), new String[0]))
        .sorted()
        .toList();
  }
}
