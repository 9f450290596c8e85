package io.nameplate.server.config;

import io.nameplate.host.HostException;
import io.nameplate.host.store.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Files that are written for people and their tools, with the permissions that they expect. */
public final class OutputFiles {
  private OutputFiles() {}

  /** In one step, so that no reader and no crash meets half a file. */
  public static void replace(Path file, byte[] content) {
    Path draft = file.resolveSibling("." + file.getFileName() + "." + UUID.randomUUID() + ".part");
    try {
      Files.write(draft, content, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      draft.toFile().delete();
      throw new HostException("cannot write " + file + ": " + PrivateFiles.cause(failure), failure);
    }
  }
}
