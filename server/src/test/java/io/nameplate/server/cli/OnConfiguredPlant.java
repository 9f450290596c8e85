package io.nameplate.server.cli;

import static org.awaitility.Awaitility.await;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.store.Matter;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * A mixer M1 with four settings, its configuration, and if a test asks a server's plant beside the
 * commands.
 */
abstract class OnConfiguredPlant {
  static final Actor ADMIN = Actor.local("test");

  @TempDir Path folder;
  final Simulator simulator = new Simulator();
  AttributeDevice unit;
  Adapter adapter;
  Path config;
  Plant plant;

  @BeforeEach
  final void startMixer() throws IOException {
    StringBuilder eds =
        new StringBuilder(
            "[Device] VendCode = 60000; ProdType = 43; ProdCode = 30; MajRev = 1; MinRev = 1; ProdName = \"Mixer\";\n[Params]\n");
    List<String> labels = List.of("Ramp time", "Limit", "Limit", "Param1");
    for (int n = 1; n <= labels.size(); n++) {
      eds.append(
          "Param%d = 0, 6,\"%s\", 0, 0xC6, 1, \"%s\", \"\", \"\", ,,0;%n"
              .formatted(n, path(n), labels.get(n - 1)));
    }
    eds.append("[Assembly]\nAssem1 = \"In\", \"20 04 24 64 30 03\", 1, 0, ,, 8,Param1;\n");
    Files.writeString(Files.createDirectory(folder.resolve("packages")).resolve("mixer.eds"), eds);
    unit = mixer(30);
    adapter = simulator.start(unit).record(true);
    configure("", "");
  }

  @AfterEach
  final void stop() {
    if (plant != null) {
      plant.close();
    }
    simulator.close();
  }

  static AttributeDevice mixer(int product) {
    AttributeDevice device =
        new AttributeDevice(new CipIdentity(60000, 43, product, 1, 1, 1, "Mixer"));
    IntStream.rangeClosed(1, 4).forEach(n -> device.put(path(n), Bytes.hex("0" + n)));
    return device;
  }

  static CipPath path(int parameter) {
    return CipPath.of(0x64, 1, parameter);
  }

  /** {@code devices} are further entries, each after a comma. */
  final void configure(String top, String devices) throws IOException {
    config =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "packages: packages\n%s\ndevices: [{name: M1, address: '%s', area: Line 1/Filler}%s]"
                .formatted(top, adapter.address(), devices));
  }

  final Device serve() {
    Configuration all = Configuration.load(config);
    plant = PlantSetup.plant(all).data(all.data()).open();
    plant
        .inventory()
        .configure(PlantSetup.devices(all))
        .forEach(each -> each.firstContact().join());
    return plant.device("M1");
  }

  final Run run(String command, Object... more) {
    return Run.of(Stream.concat(Stream.of(command, "--config", config), Stream.of(more)).toArray());
  }

  final List<String> written() {
    return adapter.log().stream()
        .map(Adapter.Logged::request)
        .filter(request -> request.service() == 0x10)
        .map(request -> request.path().bytes().get(5) + "=" + request.data().get(0))
        .toList();
  }

  final List<String> matters(Matter.Kind kind) {
    return plant.care().matters().stream()
        .filter(each -> each.kind() == kind)
        .map(Matter::text)
        .toList();
  }

  static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10)).until(condition);
  }
}
