package io.nameplate.benchmarks;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;

/** The processes, clients and files of one measurement. Closing it ends and deletes them all. */
final class BenchmarkSetup implements AutoCloseable {
  private static final String MAIN = "io.nameplate.server.cli.Main";

  /** For every side alike. G1 spends as much again on tracking the values that items hold. */
  static final List<String> JVM = List.of("-Xmx1g", "-XX:+UseParallelGC", "-XX:MetaspaceSize=128m");

  private static final String URL = "opc.tcp://";

  private final Path folder = Files.createTempDirectory("nameplate-benchmark");
  private final List<String> options;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private int files;
  private boolean kept;
  private int webPort;

  /** A server, and a session with it. */
  record Side(ChildProcess process, BenchmarkClient client) {}

  /** {@code options} go to the product's JVM. */
  BenchmarkSetup(List<String> options) throws IOException {
    this.options = Stream.concat(JVM.stream(), options.stream()).toList();
  }

  /** Devices that play the synthetic description. */
  SimulatedDevices simulated(int count) throws IOException {
    return simulated(count, write("synthetic.eds", SyntheticDevice.eds()), "synthetic");
  }

  SimulatedDevices stations(int count) throws IOException {
    return simulated(count, write("synthetic.xml", SyntheticStation.gsdml()), "stations");
  }

  SimulatedDevices simulated(int count, Path eds, String kind) throws IOException {
    return new SimulatedDevices(
        start(
            JVM,
            DeviceProcess.class.getName(),
            List.of(kind, eds.toString(), Integer.toString(count))),
        eds,
        count);
  }

  /** Runs another program, whose output is the caller's to read. */
  Process program(String... command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(newPath("program.log").toFile()).start();
    closers.push(process::destroy);
    return process;
  }

  /** Runs a command of the product. */
  ChildProcess command(String... arguments) throws IOException {
    return start(options, MAIN, List.of(arguments));
  }

  /** The product, serving the first devices of a farm. */
  Side nameplate(SimulatedDevices simulated, int devices) throws IOException, UaException {
    return nameplate(simulated, devices, "");
  }

  /** {@code more} follows the keys of each device. */
  Side nameplate(SimulatedDevices simulated, int devices, String more)
      throws IOException, UaException {

    webPort = freePort();
    return nameplate(simulated, devices, more, "", webPort);
  }

  /** {@code top} has further lines for the top level of the configuration. */
  Side nameplate(SimulatedDevices simulated, int devices, String more, String top, int webPort)
      throws IOException, UaException {
    StringBuilder yaml =
        new StringBuilder(
            "%s%ndata: data%d%npackages: ['%s']%nopcua: {port: %d}%nweb: {port: %d}%ndevices:%n"
                .formatted(
                    top,
                    files,
                    simulated.eds().toAbsolutePath().toString().replace("'", "''"),
                    freePort(),
                    webPort));
    for (int device = 0; device < devices; device++) {
      yaml.append(
          "  - {name: D%s, address: '%s', route: %s%s}%n"
              .formatted(
                  device,
                  simulated.endpoint(device),
                  simulated.isRouted(device) ? "'" + FaultInjector.ROUTE + "'" : "null",
                  more));
    }
    return side(
        command(
            "serve", "--insecure", "--config", write("plant.yaml", yaml.toString()).toString()));
  }

  /** The console of the product that was started last. */
  String consoleUrl() {
    return "http://127.0.0.1:" + webPort;
  }

  /** The usual tag gateway. */
  Side gateway(List<GatewayTag> tags) throws IOException, UaException {
    return milo("gateway", tags);
  }

  /** Milo with the same nodes, whose values stay in memory. */
  Side bareMilo(List<GatewayTag> tags) throws IOException, UaException {
    return milo("memory", tags);
  }

  private Side milo(String kind, List<GatewayTag> tags) throws IOException, UaException {
    Path list = write("tags", tags.stream().map(GatewayTag::line).collect(joining("\n")));
    return side(
        start(
            JVM,
            Gateway.class.getName(),
            List.of(kind, list.toString(), Integer.toString(freePort()))));
  }

  private Side side(ChildProcess server) throws IOException, UaException {
    BenchmarkClient client = new BenchmarkClient(server.expect(URL).split("\\s", 2)[0]);
    closers.push(client::close);
    return new Side(server, client);
  }

  private ChildProcess start(List<String> jvm, String main, List<String> arguments)
      throws IOException {
    ChildProcess child =
        new ChildProcess(
            folder.resolve(++files + "-" + main.substring(main.lastIndexOf('.') + 1) + ".log"),
            jvm,
            main,
            arguments);
    closers.push(child::close);
    return child;
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(newPath(name), text);
  }

  Path newPath(String name) {
    return folder.resolve(++files + "-" + name);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Spares the folder with the logs. */
  Path keep() {
    kept = true;
    return folder;
  }

  @Override
  public void close() throws IOException {
    closers.forEach(Runnable::run);
    if (!kept) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
