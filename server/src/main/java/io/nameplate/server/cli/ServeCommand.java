package io.nameplate.server.cli;

import io.nameplate.drivers.Drivers;
import io.nameplate.server.Server;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Runs the server.",
    footer = {
      "%nExamples:",
      "  nameplate serve --config plant.yaml",
      "  nameplate serve --packages ./eds --devices devices.csv",
      "  nameplate serve --insecure --packages ./eds --scan 192.0.2.0/24"
    })
final class ServeCommand extends Subcommand {
  @Mixin ConfigurationOptions sources = new ConfigurationOptions();

  @Option(names = "--device", paramLabel = "NAME=ADDRESS", description = "A device, at IP[:port].")
  List<String> devices = new ArrayList<>();

  @Option(
      names = "--scan",
      paramLabel = "TARGET",
      description = "Where to look for devices: IP[:port], a range or a CIDR block.")
  List<String> targets = new ArrayList<>();

  @Option(
      names = "--insecure",
      description =
          "Adds SecurityPolicy None and gives anonymous clients every right. Binds to loopback unless opcua.bind is set.")
  boolean insecure;

  @Option(names = "--log-json", description = "Logs one JSON object a line.")
  boolean logJson;

  @Override
  public Integer call() throws InterruptedException {
    if (logJson) {
      JsonLog.install();
    }
    List<Configuration.DeviceEntry> entries = entries(devices);
    try {
      targets.forEach(Drivers::parseTarget);
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }

    Server server = Server.start(sources.load(entries, targets), insecure);
    CountDownLatch stopped = closeWhenStopped(server);
    out().println("Nameplate is listening on " + server.url());
    server.webUrl().ifPresent(url -> out().println("The web console is at " + url));
    stopped.await();
    return DONE;
  }
}
