package io.nameplate.server.cli;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.store.DataCopy;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "copy-data",
    description = "Copies the data folder consistently, also while the server runs.",
    footer = "%nExample: nameplate copy-data --config plant.yaml /srv/copies/monday")
final class CopyDataCommand extends Subcommand {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The server's configuration, which names the data folder (default: ./data).")
  @Nullable Path file;

  @Parameters(
      paramLabel = "FOLDER",
      description = "The folder to make. It will hold the server's private key.")
  Path target;

  @Override
  public Integer call() {
    Path data =
        (file == null ? Configuration.defaults(Path.of("")) : Configuration.load(file)).data();
    DataCopy.make(data, target);
    out().println(SourceText.printable("Copied " + data + " to " + target));
    if (Files.exists(data.resolve(DataCopy.HISTORY))) {
      out()
          .println(
              "The recorded values are left out. To keep them, copy "
                  + DataCopy.HISTORY
                  + " while the server is stopped.");
    }
    return DONE;
  }
}
