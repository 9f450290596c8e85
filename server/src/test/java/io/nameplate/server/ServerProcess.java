package io.nameplate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;

/** A server in a JVM of its own, for tests that stop or kill it. */
public final class ServerProcess {
  private ServerProcess() {}

  /** Returns once it listens. Its output goes to a file beside the configuration. */
  public static Process start(Path config) throws IOException {
    Path log = config.resolveSibling("server.log");
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + config.getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--insecure",
                "--config",
                config.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofSeconds(100))
          .pollInterval(Duration.ofMillis(20))
          .until(
              () -> !server.isAlive() || Files.readString(log).contains("listening on opc.tcp://"));
      assertThat(server.isAlive()).as(Files.readString(log)).isTrue();
      return server;
    } catch (RuntimeException | AssertionError late) {
      server.destroyForcibly();
      throw late;
    }
  }

  public static OpcUaClient connect(int port) throws UaException {
    return OpcUaClient.create(
            "opc.tcp://127.0.0.1:" + port,
            endpoints ->
                endpoints.stream()
                    .filter(each -> each.getSecurityMode() == MessageSecurityMode.None)
                    .findFirst(),
            transport -> {},
            config -> config.setRequestTimeout(uint(60_000)))
        .connect();
  }
}
