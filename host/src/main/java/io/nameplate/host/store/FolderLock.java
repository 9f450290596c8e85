package io.nameplate.host.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** A server's hold on its data folder, which the system releases however the process ends. */
final class FolderLock {
  static final String FILE = "server.lock";
  private static final int TRIES = 10;
  private static final Duration PAUSE = Duration.ofMillis(20);

  /** On Unix, closing any channel of a file drops all the process's locks on it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static synchronized FolderLock take(Path folder) throws IOException {
    Path file = folder.toRealPath().resolve(FILE);
    if (HELD.add(file)) {
      FolderLock lock = null;
      try {
        FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (tryLock(channel)) {
          lock = new FolderLock(file, channel);
          return lock;
        }
        channel.close();
      } finally {
        if (lock == null) {
          HELD.remove(file);
        }
      }
    }
    throw new StoreException("another Nameplate server is using the data folder " + folder);
  }

  /** Whether a server has the folder now. */
  static synchronized boolean isTaken(Path folder) throws IOException {
    Path file = folder.toRealPath().resolve(FILE);
    if (HELD.contains(file) || !Files.exists(file)) {
      return HELD.contains(file);
    }
    // Shared, so that two who ask do not take each other for a server.
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    }
  }

  /** More than once, since {@link #isTaken} in another process holds the file for a moment. */
  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      for (int i = 0; i < TRIES; i++) {
        if (channel.tryLock() != null) {
          return true;
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
      return false;
    } catch (OverlappingFileLockException inThisProcess) {
      return false;
    }
  }

  void close() {
    if (channel.isOpen()) {
      try {
        channel.close();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      } finally {
        HELD.remove(file);
      }
    }
  }
}
