package io.nameplate.server.cli;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.simulator.PlayedDevices;
import io.nameplate.simulator.iolink.PlayedDialect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Plays devices on loopback, each on a port of its own.",
    footer = "%nExample: nameplate simulate drive.eds meter.fdix")
final class SimulateCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "An .fdix, .eds, .edd, .ddl, GSDML, IODD or .zip file.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--port",
      description =
          "The first device's port; 0 takes free ones (default: 44818, and 34964 for PROFINET).")
  @Nullable Integer port;

  @Option(
      names = "--io-link",
      paramLabel = "DIALECT",
      description = "The dialect of the master behind which IODDs are played (default: ifm).")
  PlayedDialect dialect = PlayedDialect.IFM;

  @Override
  public Integer call() throws InterruptedException {
    List<LoadResult> loadResults =
        files.stream().flatMap(file -> DescriptionFiles.read(file).stream()).toList();
    loadResults.stream()
        .filter(loadResult -> !loadResult.isAccepted())
        .flatMap(loadResult -> loadResult.diagnostics().stream())
        .filter(Diagnostic::isError)
        .forEach(err()::println);
    List<Description> descriptions =
        loadResults.stream().flatMap(loadResult -> loadResult.descriptions().stream()).toList();
    if (descriptions.isEmpty()) {
      return FAILED;
    }
    PlayedDevices devices = new PlayedDevices(port).speaking(dialect);
    Table table = new Table("ADDRESS", "PRODUCT", "SERIAL", "FILE");
    for (Description description : descriptions) {
      PlayedDevices.Played played = devices.play(description);
      table.row(
          played.endpoint(), played.productName(), played.serialNumber(), description.fileName());
    }
    devices
        .masters()
        .forEach(each -> table.row(each.endpoint(), each.productName(), each.serialNumber(), "-"));
    table.print(out());
    return runUntilStopped(devices);
  }
}
