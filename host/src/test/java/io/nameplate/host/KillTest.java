package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.OfflineValues;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.ValueTable;
import io.nameplate.transport.net.DeviceAddress;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An acknowledged offline write survives {@code kill -9}. */
class KillTest {
  private static final List<String> NAMES = List.of("a", "b", "c", "d");

  @TempDir Path folder;

  @Test
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void noAcknowledgedWriteIsMissingAfterFiftyKills() throws Exception {
    Files.writeString(
        folder.resolve("counters.edd"),
        "MANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1\n"
            + NAMES.stream()
                .map(
                    name ->
                        "VARIABLE "
                            + name
                            + " { CLASS LOCAL; TYPE INTEGER(4) { DEFAULT_VALUE 0; } }\n")
                .collect(joining()));
    Random random = new Random(62769);
    Map<String, Long> acknowledged = new HashMap<>();
    for (int kill = 0; kill < 50; kill++) {
      Process writer =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-XX:+UseSerialGC",
                  "-XX:-UsePerfData",
                  "-Xshare:auto",
                  "-Djava.io.tmpdir=" + folder,
                  "-cp",
                  System.getProperty("java.class.path"),
                  Writer.class.getName(),
                  folder.toString())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (BufferedReader lines = writer.inputReader(UTF_8)) {
        int wanted = 1 + random.nextInt(40);
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          String[] words = line.split(" ", -1);
          if (words.length == 3 && words[0].equals("stored")) {
            acknowledged.put(words[1], Long.parseLong(words[2]));
            if (--wanted == 0) {
              LockSupport.parkNanos(random.nextInt(3_000_000));
              writer.toHandle().destroyForcibly();
            }
          }
        }
        assertThat(wanted).as("the writer ended by itself").isNotPositive();
      } finally {
        writer.destroyForcibly().waitFor();
      }
      try (Store store = Store.open(folder.resolve("data"))) {
        Map<String, ValueTable.Stored> stored =
            store.read(new ValueTable("D", ValueTable.Area.OFFLINE, 1, 1)::load);
        acknowledged.forEach(
            (name, value) ->
                assertThat(((Value.Int) stored.get(name).saved().value()).value().longValue())
                    .as(name)
                    .isBetween(value, value + 1));
        stored.forEach(
            (name, kept) ->
                acknowledged.put(name, ((Value.Int) kept.saved().value()).value().longValue()));
      }
    }
  }

  /** Counts each value up, and prints it once its write is acknowledged. */
  static final class Writer {
    private Writer() {}

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);

      Plant plant = Plant.builder().data(folder.resolve("data")).open();
      OfflineValues values =
          plant
              .add(
                  DeviceSettings.of("D", DeviceAddress.parse("127.0.0.1:1"))
                      .pinnedTo(folder.resolve("counters.edd").toString()))
              .offline();
      for (String name : NAMES) {
        new Thread(
                () -> {
                  long first = ((Value.Int) values.read(name).value()).value().longValue() + 1;
                  for (long next = first;
                      next < first + 10_000
                          && values
                              .write(Bench.ADMIN, List.of(new Assignment(name, Value.of(next))))
                              .join()
                              .get(0)
                              .isGood();
                      next++) {
                    System.out.println("stored " + name + " " + next);
                  }
                })
            .start();
      }
    }
  }
}
