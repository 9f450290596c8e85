package io.nameplate.host.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Copies a data folder, whether or not its server is running. */
public final class DataCopy {
  /** The recorded values. They may be gigabytes, and no server needs them in order to start. */
  public static final String HISTORY = "history.db";

  /** The database is copied by itself, and the rest of these belongs to a running process. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          Store.FILE,
          Store.FILE + "-wal",
          Store.FILE + "-shm",
          Store.FILE + "-journal",
          HISTORY,
          HISTORY + "-wal",
          HISTORY + "-shm",
          HISTORY + ".damaged",
          FolderLock.FILE);

  private DataCopy() {}

  /** The target appears only once it is whole, and only its owner can read it. */
  public static void make(Path data, Path target) {
    if (!Files.isRegularFile(data.resolve(Store.FILE))) {
      throw new StoreException(
          Files.isDirectory(data) && !Files.isReadable(data)
              ? data + ": permission denied"
              : data + " is not a data folder: it has no " + Store.FILE);
    }
    if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new StoreException(target + " exists already; name a new folder");
    }
    try {
      Path source = data.toRealPath();
      Path parent = requireNonNull(target.toAbsolutePath().normalize().getParent()).toRealPath();
      if (parent.startsWith(source)) {
        throw new StoreException(target + " lies inside the data folder");
      }
      Path draft = Files.createTempDirectory(parent, ".nameplate-copy-");
      try {
        // The database first, so that each imported package that it names is copied after it.
        try (Store store = Store.visit(source)) {
          store.copyTo(draft.resolve(Store.FILE));
        }
        sync(draft.resolve(Store.FILE));
        copy(source, draft, LEFT_OUT);
        Files.move(draft, target);
      } finally {
        delete(draft);
      }
    } catch (IOException failure) {
      throw new StoreException(
          "cannot copy " + data + " to " + target + ": " + PrivateFiles.cause(failure), failure);
    }
  }

  /** Links are followed, since a copy that points back at the original would be lost with it. */
  private static void copy(Path from, Path to, Set<String> leftOut) throws IOException {
    for (Path entry : entries(from)) {
      String name = entry.getFileName().toString();
      if (leftOut.contains(name)
          || name.equals("lost+found")
          || (name.startsWith(".") && name.endsWith(".part"))) {
        continue;
      }
      if (Files.isDirectory(entry)) {
        if (to.startsWith(entry.toRealPath()) || from.toRealPath().startsWith(entry.toRealPath())) {
          throw new IOException("the link " + entry + " leads in a circle");
        }
        copy(entry, PrivateFiles.folder(to.resolve(name)), Set.of());
      } else if (Files.isRegularFile(entry)) {
        copyFile(entry, to.resolve(name));
      }
    }
  }

  private static void copyFile(Path from, Path to) throws IOException {
    try (InputStream in = Files.newInputStream(from);
        OutputStream out = Files.newOutputStream(PrivateFiles.touch(to))) {
      in.transferTo(out);
    } catch (NoSuchFileException removedMeanwhile) {
      if (Files.exists(from)) {
        throw removedMeanwhile;
      }
      return;
    }
    sync(to);
  }

  private static void sync(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
  }

  private static void delete(Path path) throws IOException {
    for (Path entry : Files.isDirectory(path) ? entries(path) : List.<Path>of()) {
      delete(entry);
    }
    Files.deleteIfExists(path);
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }
}
