package io.nameplate.server.cli;

import io.nameplate.server.config.Configuration;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a server is made from, for the commands that run it, check it or work beside it. */
final class ConfigurationOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML or JSON configuration; the other options add to it.")
  @Nullable Path file;

  @Option(
      names = "--packages",
      paramLabel = "PATH",
      description = "A description, or a folder of them.")
  List<Path> packages = new ArrayList<>();

  @Option(
      names = "--devices",
      paramLabel = "FILE",
      description = "A CSV list of devices, with the columns name and address.")
  List<Path> lists = new ArrayList<>();

  boolean isEmpty() {
    return file == null && packages.isEmpty() && lists.isEmpty();
  }

  Configuration load(List<Configuration.DeviceEntry> devices, List<String> targets) {
    Configuration base =
        file == null ? Configuration.defaults(Path.of("")) : Configuration.load(file);
    return base.plus(packages, devices, targets).plusLists(lists);
  }
}
