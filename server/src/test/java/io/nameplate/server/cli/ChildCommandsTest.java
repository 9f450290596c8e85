package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.Match;
import io.nameplate.server.config.BackupReader;
import io.nameplate.simulator.SimulatedSensor;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.drive.ParameterDrive;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A rack that holds an IO-Link master in slot 2, and a drive with no file in slot 3. */
class ChildCommandsTest {
  private static final Path IODD =
      Path.of("../examples/demo/Nameplate-PS10-20260101-IODD1.1.xml").toAbsolutePath();
  private static final Actor ANN = new Actor("ann", Role.ADMINISTRATOR, "api", "one", "test");
  private static final int POINT = 583;
  private static final int DAMPING = 510;
  private static final int WRITE_INDEX = 0x4E;

  @TempDir Path folder;
  private final Simulator simulator = new Simulator();
  private final Description iodd = DescriptionFiles.read(IODD).get(0).descriptions().get(0);
  private final SimulatedSensor sensor = new SimulatedSensor(iodd, 0x51, InstantSource.system());
  private final ParameterDrive drive = ParameterDrive.demo();
  private final Adapter rack =
      simulator
          .start(new AttributeDevice(new CipIdentity(1, 12, 108, 5, 1, 7, "1734-AENT")))
          .route(slot(2), new SimulatedMaster(PlayedDialect.ROCKWELL, 8).plug(1, sensor))
          .route(slot(3), drive)
          .record(true);

  @AfterEach
  void stop() {
    simulator.close();
  }

  private static Route slot(int number) {
    return Route.DIRECT.then(1, number);
  }

  private Path configuration(String more) throws IOException {
    return Files.writeString(
        folder.resolve("plant.yaml"),
        "packages: ['%s']\nchildren: true\ndevices:\n- {name: rack, address: '%s', slots: 2-3}\n%s"
            .formatted(IODD, rack.address(), more));
  }

  private Plant server() {
    return Plant.builder()
        .packages(List.of(IODD))
        .data(folder.resolve("data"))
        .children(true)
        .healthEvery(null)
        .open();
  }

  private DeviceSettings rackSettings() {
    return DeviceSettings.of("rack", rack.address()).withKeys(Map.of("slots", "2-3"));
  }

  private static Device connected(Plant plant, String name) {
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> plant.device(name) != null && plant.device(name).channel().isPresent());
    return ConfiguredDevices.connected(plant.device(name)).join();
  }

  private List<Route> sensorWrites() {
    return rack.log().stream()
        .filter(each -> each.request().service() == WRITE_INDEX && !each.route().isDirect())
        .map(Adapter.Logged::route)
        .toList();
  }

  @Test
  void readTakesEachAddressAsScanPrintsIt() {
    String module = rack.address() + " route 1,3";
    String port = "iolink://" + rack.address() + "/1 route 1,2";
    assertThat(Run.of("scan", rack.address(), "--children").out()).contains(module, port);
    assertThat(Run.of("read", module, "Param13").out()).contains("Ramp");
    assertThat(Run.of("read", port, "V_SerialNumber").out()).contains("00000051");
    assertThat(Run.of("read", module, "--route", "1,2").status()).isEqualTo(2);
  }

  @Test
  void aRacksLockKeepsEachFormOfWriteFromItsSensor() throws IOException {
    Path config = configuration("");
    List<String> addresses =
        List.of(rack.address() + "/2/1", "iolink://" + rack.address() + "/1 route 1,2");
    try (Plant plant = server()) {
      Device parent = plant.add(rackSettings());
      connected(plant, "rack.2.1");
      plant
          .locks()
          .during(
              parent,
              ANN,
              "test",
              () ->
                  CompletableFuture.runAsync(
                      () -> {
                        for (String address : addresses) {
                          assertThat(
                                  Run.of("write", address, "V_Damping=9", "--config", config).err())
                              .contains("ann");
                        }
                      }))
          .join();
      assertThat(sensorWrites()).isEmpty();
      for (String address : addresses) {
        Run written = Run.of("write", address, "V_Damping=9", "--config", config);
        assertThat(written.out()).as(written.err()).contains("V_Damping: written");
      }
      assertThat(sensorWrites()).containsExactly(slot(2), slot(2));
    }
  }

  @Test
  void aRacksBackupHoldsAllBehindItAndASensorsExclusionsHold() throws IOException {
    Path config = configuration("- {name: rack.2.1, exclude: [V_Damping]}");
    Path file = folder.resolve("backup.yaml");
    Run saved = Run.of("backup", "rack", "rack.3", "--children", "--config", config, "-o", file);
    assertThat(saved.status()).as(saved.err()).isZero();
    assertThat(BackupReader.read(file)).containsOnlyKeys("rack.2.1", "rack.3");

    sensor.set(POINT, Bytes.hex("0001")).set(DAMPING, Bytes.hex("0002"));
    Run restored = Run.of("restore", file, "--config", config, "--yes");
    assertThat(restored.status()).as(restored.err()).isZero();
    assertThat(sensorWrites()).containsExactly(slot(2));
    assertThat(Run.of("diff", file, "--config", config).out())
        .contains("V_Damping")
        .doesNotContain("V_SwitchPoint");
  }

  @Test
  void aBackupOfANamedDeviceFailsIfNothingIsSaved() {
    Adapter empty = simulator.start(new SimulatedMaster(PlayedDialect.IFM, 9));
    assertThat(Run.of("backup", "hub", "--children", "--device", "hub=" + empty.address()).status())
        .isEqualTo(1);
  }

  @Test
  void aRestartKeepsTheTreeAndItsParametersWhileAllIsSilent() {
    DeviceSettings settings = rackSettings();
    try (Plant plant = server()) {
      plant.add(settings);
      connected(plant, "rack.2.1");
      connected(plant, "rack.3");
    }
    rack.close();
    try (Plant plant = server()) {
      plant.add(settings).firstContact().join();
      Map.of("rack.2.1", "V_Damping", "rack.3", "Param10")
          .forEach(
              (name, parameter) ->
                  assertThat(
                          plant
                              .device(name)
                              .read(List.of(parameter), Duration.ZERO)
                              .join()
                              .get(0)
                              .status()
                              .code())
                      .isEqualTo(Status.Code.NOT_CONNECTED));
      assertThat(plant.device("rack.3").binding().parameters().find("Param10")).isNotNull();
      assertThat(plant.device("rack.2.1").binding().parameters().find("V_Damping")).isNotNull();
    }
  }

  @Test
  void aSlotAndAPortOfOneNumberDoNotShareAName() {
    Adapter both =
        simulator
            .start(new SimulatedMaster(PlayedDialect.IFM, 9).plug(3, sensor))
            .route(slot(3), drive);
    try (Plant plant = server()) {
      Device hub =
          plant.add(DeviceSettings.of("hub", both.address()).withKeys(Map.of("slots", "3")));
      Device child = connected(plant, "hub.3");
      DeviceChannel channel = child.channel().orElseThrow();
      hub.seekChildren().join();
      hub.seekChildren().join();
      assertThat(child.settings().route()).isEqualTo(slot(3));
      assertThat(child.channel()).containsSame(channel);
    }
  }

  @Test
  void aMasterThatListsItsOwnParametersKeepsItsSensorAndTakesNoRawIsdu() {
    SimulatedMaster ports = new SimulatedMaster(PlayedDialect.ROCKWELL, 8).plug(1, sensor);
    rack.route(
        slot(2),
        new CipDevice() {
          @Override
          public CipIdentity identity() {
            return ports.identity();
          }

          @Override
          public CipReply execute(CipRequest request) {
            return (request.path().startsWith(CipPath.EMPTY.then(CipPath.Logical.CLASS, 0x0F))
                    ? drive
                    : ports)
                .execute(request);
          }
        });
    try (Plant plant = server()) {
      plant.add(rackSettings());
      Device child = connected(plant, "rack.2.1");
      Device master = connected(plant, "rack.2");
      assertThat(master.binding().match().kind()).isEqualTo(Match.Kind.DEVICE);
      CipRequest raw = new CipRequest(WRITE_INDEX, CipPath.of(0x3A3, POINT), Bytes.hex("00 0102"));
      assertThat(master.raw().send(ANN, raw).join().status().code())
          .isEqualTo(Status.Code.NOT_SUPPORTED);
      assertThat(child.write(ANN, List.of(new Assignment("V_Damping", Value.of(9)))).join())
          .allMatch(Status::isGood);
      assertThat(sensorWrites()).containsExactly(slot(2));
    }
  }

  @Test
  void aFileThatIsImportedLaterDescribesAModuleAndLeavesItsSensorUp() {
    String eds =
        "[Device] VendCode = 1; ProdType = 12; ProdCode = 65520; MajRev = 1; MinRev = 1; ProdName = \"4IOL\";";
    try (Plant plant = server()) {
      plant.add(rackSettings());
      Device child = connected(plant, "rack.2.1");
      DeviceChannel channel = child.channel().orElseThrow();
      plant.imports().add(ANN, "master.eds", eds.replace("] ", "]\n").getBytes(UTF_8)).join();
      Device master = plant.device("rack.2");
      await().until(() -> master.binding().match().kind() == Match.Kind.EXACT);
      master.seekChildren().join();
      assertThat(child.channel()).containsSame(channel);
    }
  }
}
