package io.nameplate.server.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.simulator.profinet.StationRequest;
import io.nameplate.simulator.profinet.StationServer;
import io.nameplate.transport.profinet.RecordAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The demo's station as IO1: digital inputs in slot 1, analog ones in 2, and a drive in 4. */
abstract class OnServedStation {
  static final Actor ANN = new Actor("ann", Role.ADMINISTRATOR, "api", "one", "test");
  static final Actor BOB = new Actor("bob", Role.ADMINISTRATOR, "api", "two", "test");
  static final String FILE = "GSDML-V2.35-Nameplate-RS20-20260101.xml";
  static final String DELAY = "Record1_1_1_0";
  static final String STRETCH = "Record1_1_2_0";
  static final String WRITABLE =
      "writeOutputs: true, drive: [{slot: 4, number: 1120, type: Float32, writable: true}]";

  @TempDir Path folder;
  Path packages;
  Gsdml gsdml;
  SimulatedStation station;
  StationServer simulated;
  private final Simulator simulator = new Simulator();

  @BeforeEach
  void startStation() throws IOException {
    packages = Files.createDirectories(folder.resolve("packages"));
    Path file = Files.copy(Path.of("../examples/demo", FILE), packages.resolve(FILE));
    gsdml = Gsdml.of(DescriptionFiles.read(file).get(0).descriptions().get(0)).orElseThrow();
    station = new SimulatedStation(gsdml, 7);
    simulated = simulator.start(station).record(true);
  }

  @AfterEach
  void stopStation() {
    simulator.close();
  }

  String address() {
    return simulated.endpoint().toString();
  }

  Path configuration(String keys) throws IOException {
    return Files.writeString(
        folder.resolve("nameplate.yaml"),
        "packages: [packages]\nopcua: {bind: 127.0.0.1}\ndevices:\n  - {name: IO1, address: '"
            + address()
            + "', "
            + keys
            + "}\n");
  }

  static void eventually(org.awaitility.core.ThrowingRunnable check) {
    await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(10)).untilAsserted(check);
  }

  static Device reaches(Plant plant, String name, LinkState state) {
    eventually(
        () ->
            assertThat(plant.device(name))
                .isNotNull()
                .extracting(each -> each.binding().state())
                .isEqualTo(state));
    return plant.device(name);
  }

  /** The records written, without the requests that only read a drive's parameter. */
  List<String> writes() {
    return simulated.log().stream()
        .filter(each -> each.kind() == StationRequest.Kind.WRITE)
        .filter(
            each -> each.at().index() != RecordAddress.DRIVE_PARAMETERS || each.data().get(1) != 1)
        .map(each -> "%d/%X=%s".formatted(each.at().slot(), each.at().index(), each.data()))
        .toList();
  }
}
