package io.nameplate.server.cli;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Actor;
import io.nameplate.host.store.Store;
import io.nameplate.server.cli.support.DataFolders;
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
    DataFolders.requireOwn(folder);
    if (!Files.exists(folder.resolve(Store.FILE))) {
      if (!prepares()) {
        throw DataFolders.unused(folder);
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
}
