package io.nameplate.server.madeup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A hub with a sensor at port 2, and their files. */
abstract class OnStation {
  static final Actor ANN = new Actor("ann", Role.ADMINISTRATOR, "api", "one", "test");
  static final Actor BOB = new Actor("bob", Role.ADMINISTRATOR, "api", "two", "test");

  /** Vendor 7, the 24-bit product 70000, revision 1, serial number "S-a1". */
  static final String SENSOR = "0007 011170 01 532D6131";

  final Station station =
      new Station()
          .set(0, 0, "0007 000009 01 4831")
          .set(0, 1, "02")
          .set(0, 10, "FFFFFF38")
          .set(2, 0, SENSOR)
          .set(2, 10, "0102 41480000")
          .set(2, 11, "4DC3BC686C650000")
          .set(2, 100, "0000");

  @TempDir Path folder;
  Path packages;

  @BeforeEach
  void writeFiles() throws IOException {
    packages = Files.createDirectories(folder.resolve("packages"));
    Files.writeString(packages.resolve("hub.regs"), "7 9 1 Hub\n10 offset DINT\n");
    Files.writeString(
        packages.resolve("sensor.regs"),
        "7 70000 1 Sensor\n10 gain INT\n10 limit REAL\n11 tag TEXT\n100 valve INT\n");
  }

  @AfterEach
  void removeStation() {
    station.close();
  }

  String address() {
    return "regbus://" + station.address;
  }

  static Device reaches(Plant plant, String name, LinkState state) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(
            () ->
                assertThat(plant.device(name))
                    .isNotNull()
                    .extracting(each -> each.binding().state())
                    .isEqualTo(state));
    return plant.device(name);
  }

  static Status write(Device device, Actor actor, String name, long value) {
    return device.write(actor, List.of(new Assignment(name, Value.of(value)))).join().get(0);
  }

  static Reading read(Device device, String name) {
    return device.read(List.of(name), Duration.ofMinutes(1)).join().get(0);
  }
}
