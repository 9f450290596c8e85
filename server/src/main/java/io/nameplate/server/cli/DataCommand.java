package io.nameplate.server.cli;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.store.Store;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.security.SecurityData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A command on the users or trust lists in a server's data folder, whether or not it is running.
 */
abstract class DataCommand extends Subcommand {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The server's configuration, which names its data folder.")
  @Nullable Path configuration;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "The server's data folder (default: ./data).")
  @Nullable Path data;

  final Actor actor = Actor.local("cli");

  abstract void workOn(SecurityData securityData) throws IOException;

  /** Refuses wrong arguments, before anything is made or asked. */
  void check() {}

  /** Whether the command makes sense before a server has ever run on the folder. */
  boolean prepares() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    check();
    if (configuration != null && data != null) {
      throw usage("give --config or --data, not both");
    }
    Path folder =
        (data != null
                ? data
                : configuration != null
                    ? Configuration.load(configuration).data()
                    : Configuration.defaults(Path.of("")).data())
            .toAbsolutePath()
            .normalize();
    Path database = folder.resolve(Store.FILE);
    if (Files.exists(folder) && (!Files.isWritable(folder) || isRootInAnothers(folder))) {
      throw new HostException(
          folder
              + " belongs to "
              + Files.getOwner(folder).getName()
              + ": run this command as that user");
    }
    if (!Files.exists(database)) {
      if (!prepares()) {
        throw new HostException(
            "no server has used " + folder + "; give its --config FILE or --data FOLDER");
      }
      err().println("Starting a new data folder in " + folder);
    }
    try (SecurityData securityData = SecurityData.visit(folder)) {
      workOn(securityData);
    }
    return DONE;
  }

  final void say(String line) {
    out().println(SourceText.printable(line));
  }

  /** What root wrote there would be root's alone, and the server could not read it. */
  private static boolean isRootInAnothers(Path folder) throws IOException {
    return "root".equals(System.getProperty("user.name"))
        && folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        && !Files.getOwner(folder).getName().equals("root");
  }
}
