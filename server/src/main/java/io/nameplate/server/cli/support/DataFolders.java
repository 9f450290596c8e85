package io.nameplate.server.cli.support;

import io.nameplate.host.HostException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a command checks before it opens a server's data folder. */
public final class DataFolders {
  private DataFolders() {}

  public static void requireOwn(Path folder) throws IOException {
    if (Files.exists(folder) && (!Files.isWritable(folder) || isRootInAnothers(folder))) {
      throw new HostException(
          folder
              + " belongs to "
              + Files.getOwner(folder).getName()
              + ": run this command as that user");
    }
  }

  public static HostException unused(Path folder) {
    return new HostException(
        "no server has used " + folder + "; give its --config FILE or --data FOLDER");
  }

  /** What root wrote there would be root's alone, and the server could not read it. */
  private static boolean isRootInAnothers(Path folder) throws IOException {
    return "root".equals(System.getProperty("user.name"))
        && folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        && !Files.getOwner(folder).getName().equals("root");
  }
}
