package io.nameplate.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each download, unpacked outside the checkout. */
@EnabledOnOs(OS.LINUX)
@Execution(ExecutionMode.CONCURRENT)
class DownloadsTest {
  private static final String DOWNLOAD = System.getProperty("nameplate.download");
  private static final String NAME = Path.of(DOWNLOAD).getFileName().toString();
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(new Random().nextInt(20_000, 30_000));

  @TempDir Path temporary;

  /**
   * Below those that the system hands out, so that no other socket gets it while the demo starts.
   */
  private static int freePort() {
    return IntStream.generate(NEXT_PORT::getAndIncrement)
        .limit(100)
        .filter(DownloadsTest::isFree)
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  private static Process start(Path folder, List<String> command, String... arguments)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of(arguments)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    return builder.start();
  }

  private static String run(Path folder, List<String> command, String... arguments)
      throws Exception {
    Process process = start(folder, command, arguments);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Gives the command that starts Nameplate. */
  private static List<String> unpack(String kind, Path folder) throws Exception {
    String file = DOWNLOAD + "." + kind;
    if (kind.equals("jar")) {
      return List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-jar",
          Files.copy(Path.of(file), folder.resolve("nameplate.jar")).toString());
    }
    List<String> tool =
        switch (kind) {
          case "deb" -> List.of("dpkg-deb", "-x", file, ".");
          case "zip" -> List.of("unzip", "-q", file);
          default -> List.of("tar", "-xzf", file);
        };
    assumeTrue(
        Stream.of(System.getenv("PATH").split(":", -1))
            .anyMatch(each -> Files.isExecutable(Path.of(each, tool.get(0)))),
        tool.get(0) + " is not installed");
    run(folder, tool);
    return List.of(
        folder.resolve(kind.equals("deb") ? "usr" : NAME).resolve("bin/nameplate").toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"jar", "tar.gz"})
  void theDemoServesALiveValueAndItsConsole(String kind) throws Exception {
    Path folder = Files.createDirectory(temporary.resolve("Program Files"));
    List<String> nameplate = unpack(kind, folder);
    int port = freePort();
    int webPort = freePort();
    Process demo =
        start(
            folder,
            nameplate,
            "demo",
            "--port=" + port,
            "--web-port=" + webPort,
            "--device-port=0");
    try {
      StringBuilder output = new StringBuilder();
      assertThat(
              demo.inputReader(UTF_8)
                  .lines()
                  .peek(line -> output.append(line).append('\n'))
                  .anyMatch(line -> line.startsWith("Ctrl-C")))
          .as("%s", output)
          .isTrue();
      assertThat(output)
          .as("the log, in its own format")
          .containsPattern("\\d\\d:\\d\\d WARN +INSECURE")
          .doesNotContain("SLF4J");
      OpcUaClient client = OpcUaClient.create("opc.tcp://127.0.0.1:" + port).connect();
      try {
        DataValue tag =
            client.readValue(
                0,
                TimestampsToReturn.Neither,
                new NodeId(2, "Coriolis_CM200-00C0FFEE/Online/ParameterSet/tag"));
        assertThat(tag.value().value()).isEqualTo("FT-101");
        assertThat(
                "nameplate-"
                    + client
                        .readValue(
                            0,
                            TimestampsToReturn.Neither,
                            NodeIds.Server_ServerStatus_BuildInfo_SoftwareVersion)
                        .value()
                        .value())
            .isEqualTo(NAME);
      } finally {
        client.disconnect();
      }
      try (InputStream page =
          URI.create("http://127.0.0.1:" + webPort + "/").toURL().openStream()) {
        assertThat(new String(page.readAllBytes(), UTF_8)).contains("Nameplate");
      }
    } finally {
      demo.destroy();
      demo.waitFor();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "deb"})
  void theOthersHoldTheSameFilesAndStart(String kind) throws Exception {
    unpack("tar.gz", temporary);
    Path folder = Files.createDirectory(temporary.resolve("Program Files"));
    List<String> nameplate = unpack(kind, folder);
    Path home = Path.of(nameplate.get(0)).toRealPath().getParent().getParent();
    Path archive = temporary.resolve(NAME);
    try (Stream<Path> files = Files.walk(archive)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (kind.equals("zip") || !file.endsWith("nameplate.cmd")) {
          assertThat(Files.mismatch(file, home.resolve(archive.relativize(file))))
              .as("%s", file)
              .isEqualTo(-1);
        }
      }
    }
    assertThat(run(folder, nameplate, "--version")).contains(NAME.replaceFirst("-", " "));
    if (kind.equals("deb")) {
      assertThat(run(folder, nameplate, "check", "--config", "etc/nameplate/nameplate.yaml"))
          .contains("errors: 0");
    } else {
      assertThat(Files.readString(home.resolve("bin/nameplate.cmd"))).startsWith("@echo off\r\n");
    }
  }
}
