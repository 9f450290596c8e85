package io.nameplate.host.store;

import java.io.File;
import java.nio.file.Path;

/** The bytes of a disk, and how many of them this process may still use. */
public record DiskSpace(long total, long free) {
  private static final long MAX_RESERVE = 256_000_000;

  /** Both are 0 for a file system that does not say, and then nothing is held back. */
  public static DiskSpace at(Path existing) {
    File file = existing.toFile();
    return new DiskSpace(file.getTotalSpace(), file.getUsableSpace());
  }

  /** What is left to the database: without an audit entry there is no write to a device. */
  public long reserve() {
    return Math.min(total / 10, MAX_RESERVE);
  }

  public boolean hasLessThan(long bytes) {
    return total > 0 && free < bytes;
  }
}
