package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.server.Server;
import io.nameplate.server.cli.support.DemoHistory;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.web.WebSettings;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Starts a small simulated plant and the server, on loopback and without security.",
    footer = "%nExample: nameplate demo --port 4841")
final class DemoCommand extends Subcommand {
  private static final Logger log = LoggerFactory.getLogger(DemoCommand.class);
  private static final String SHOWN = "mass_flow";

  @Option(names = "--port", description = "The OPC UA port (default: ${DEFAULT-VALUE}).")
  int port = 4840;

  @Option(
      names = "--device-port",
      paramLabel = "PORT",
      description =
          "The first simulated device's port; 0 takes free ones (default: ${DEFAULT-VALUE}).")
  int devicePort = 44818;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      description = "The web console's port (default: 8080, or a free one if that is taken).")
  @Nullable Integer webPort;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("nameplate-demo-");
    AutoCloseable cleanUp = () -> delete(folder);
    Path packages = Files.createDirectory(folder.resolve("packages"));
    DemoPlant demo;
    Server server;
    try {
      demo = DemoPlant.start(packages, devicePort);
      server =
          Server.start(
              Configuration.defaults(folder)
                  .plus(List.of(packages), List.of(), List.of())
                  .forDemo()
                  .onPort(port)
                  .withWebPort(webPort == null ? freeWebPort() : webPort),
              true,
              DemoHistory.RECORDED);
    } catch (RuntimeException failure) {
      delete(folder);
      throw failure;
    }
    List<ScanTarget> targets =
        demo.endpoints().stream()
            .map(each -> new ScanTarget(each.protocol(), each.address(), each.address()))
            .toList();
    List<Device> devices = new ArrayList<>(server.plant().scans().scan(targets).join());
    devices.add(
        server
            .plant()
            .add(
                DeviceSettings.of("Rack", demo.rack().address()).withKeys(Map.of("slots", "0-4"))));
    for (Device found : devices) {
      found
          .firstContact()
          .thenCompose(binding -> found.seekChildren())
          .exceptionally(unlisted -> List.of())
          .join();
    }
    show(server);
    // In the background, so that the demo is ready as soon as its first devices are.
    CompletableFuture.supplyAsync(demo::startSecondLine)
        .thenCompose(line -> DemoHistory.play(server.plant(), line))
        .whenComplete(
            (done, failure) -> {
              if (failure != null) {
                log.warn("the demo's second line is incomplete: {}", failure.getMessage());
              }
            });
    return runUntilStopped(server, demo, cleanUp);
  }

  private static int freeWebPort() {
    try (ServerSocket probe =
        new ServerSocket(WebSettings.DEFAULT_PORT, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException taken) {
      return 0;
    }
  }

  private void show(Server server) {
    Table table = new Table("DEVICE", "ADDRESS", "MATCH", "DESCRIPTION");
    List<String> examples = new ArrayList<>();
    for (Device device : server.plant().devices()) {
      Binding binding = device.firstContact().join();
      table.row(
          device.name(),
          device.settings().endpoint(),
          binding.match().kind(),
          requireNonNullElse(binding.match().fileName(), "-"));
      if (binding.parameters().find(SHOWN) != null) {
        examples.add("ns=2;s=" + device.name() + "/Online/ParameterSet/" + SHOWN);
      }
    }
    table.print(out());
    out().println();
    server.webUrl().ifPresent(url -> out().println("Open the web console at " + url));
    out().println("Connect an OPC UA client to " + server.url() + " (security None, anonymous).");
    examples.forEach(id -> out().println("A live value: " + id));
    out()
        .println(
            "In a moment, the drive "
                + DemoHistory.DRIVE
                + " drifts and the meter "
                + DemoHistory.METER
                + " is replaced.");
    out().println("Ctrl-C stops the demo.");
  }

  private static void delete(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
