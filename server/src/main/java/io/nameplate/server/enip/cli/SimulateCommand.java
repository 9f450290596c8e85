package io.nameplate.server.enip.cli;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description = "Plays devices on loopback, each on a port of its own.",
    footer = "%nExample: nameplate simulate drive.eds meter.fdix")
public final class SimulateCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "An .fdix, .eds, .edd, .ddl or .zip file.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--port",
      description = "The first device's port; 0 takes free ones (default: ${DEFAULT-VALUE}).")
  int port = 44818;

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
    Simulator simulator = new Simulator();
    Table table = new Table("ADDRESS", "PRODUCT", "SERIAL", "FILE");
    for (int i = 0; i < descriptions.size(); i++) {
      SimulatedDevice device = new SimulatedDevice(descriptions.get(i), i + 1);
      Adapter adapter =
          simulator.start(
              device,
              new InetSocketAddress(
                  NetUtil.createInetAddressFromIpAddressString("127.0.0.1"),
                  port == 0 ? 0 : port + i));
      table.row(
          adapter.address(),
          device.identity().productName(),
          device.identity().serialText(),
          descriptions.get(i).fileName());
    }
    table.print(out());
    return runUntilStopped(simulator);
  }
}
