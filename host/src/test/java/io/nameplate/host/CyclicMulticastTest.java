package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.host.live.CyclicStatus;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.transport.channel.CyclicSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Multicast, in a process with a network namespace of its own, so that no packet can leave the
 * test.
 */
class CyclicMulticastTest {
  private static final List<String> ISOLATED =
      List.of(
          "unshare",
          "-rn",
          "sh",
          "-c",
          "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && exec \"$@\"",
          "sh");

  @Test
  void inputsArriveByMulticastAndSocketsLastNoLongerThanThat(@TempDir Path folder)
      throws Exception {
    Path log = folder.resolve("log");
    assumeTrue(run(log, "true") == 0, "no network namespace can be made here");
    int status =
        run(
            log,
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Inside.class.getName(),
            folder.toString());
    assertThat(Files.readString(log))
        .contains(
            "UDP sockets while polling: 1\n",
            "heard 41 by Connection2, listen-only, multicast",
            "heard 42 by Connection3, input-only, multicast");
    assertThat(status).isZero();
  }

  private static int run(Path log, String... command) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(Stream.concat(ISOLATED.stream(), Stream.of(command)).toList())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      process.waitFor(3, TimeUnit.MINUTES);
      return process.destroyForcibly().waitFor();
    } catch (IOException noUnshare) {
      return -1;
    }
  }

  /** Two devices at one address, which share a group. */
  static final class Inside {
    private Inside() {}

    public static void main(String[] arguments) throws IOException {
      try (Bench bench = new Bench(Path.of(arguments[0]))) {
        CyclicSensor.install(bench);
        Bench.read(bench.add(bench.start(CyclicSensor.of(CyclicSensor.EDS))), "Param1");
        System.out.println("UDP sockets while polling: " + udpSockets());
        listen(bench, 41, new CyclicSettings(Duration.ofMillis(20), "Connection2", null));
        listen(bench, 42, new CyclicSettings(Duration.ofMillis(20), null, true));
        bench.restart(options -> options);
        Bench.until(() -> udpSockets() == 3);
      }
    }

    /** Each simulated device has one, for discovery. */
    private static int udpSockets() throws IOException {
      return Files.readAllLines(Path.of("/proc/net/udp")).size() - 1;
    }

    private static void listen(Bench bench, int level, CyclicSettings cyclic) {
      SimulatedDevice sensor = CyclicSensor.of(CyclicSensor.EDS);
      Device device =
          bench.add(
              DeviceSettings.of("S" + level, bench.start(sensor).address()).withCyclic(cyclic));
      Bench.until(() -> device.cyclic().state() == CyclicStatus.State.RUNNING);
      sensor.set("Param1", level);
      Bench.until(
          () -> device.latest("Param1").map(Reading::value).equals(Optional.of(Value.of(level))));
      System.out.println("heard " + level + " by " + device.cyclic().connection());
    }
  }
}
