package io.nameplate.server.iolink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.drivers.Drivers;
import io.nameplate.drivers.Health;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.cli.Run;
import io.nameplate.server.config.Configuration;
import io.nameplate.simulator.SimulatedSensor;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.net.Endpoint;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sensors behind a master. The expected bytes are those of the makers' manuals. */
class SensorsTest {
  private static final Actor ANN = new Actor("ann", Role.ADMINISTRATOR, "api", "one", "test");
  private static final Path IODD =
      Path.of("../examples/demo/Nameplate-PS10-20260101-IODD1.1.xml").toAbsolutePath();
  private static final String POINT = "V_SwitchPoint";

  @TempDir Path folder;
  private final Simulator simulator = new Simulator();
  private final Description iodd = DescriptionFiles.read(IODD).get(0).descriptions().get(0);
  private final SimulatedSensor sensor = new SimulatedSensor(iodd, 1, InstantSource.system());
  private SimulatedMaster master;
  private Adapter adapter;
  private Plant plant;

  @AfterEach
  void close() {
    if (plant != null) {
      plant.close();
    }
    simulator.close();
  }

  private void play(PlayedDialect dialect) {
    master = new SimulatedMaster(dialect, 9).plug(2, sensor);
    adapter = simulator.start(master).record(true);
  }

  private Device add(Map<String, Object> keys) {
    plant =
        Plant.builder()
            .packages(List.of(IODD))
            .data(folder.resolve("data"))
            .healthEvery(null)
            .open();
    Device hub =
        plant.add(
            DeviceSettings.forEndpoint("hub", Endpoint.of(adapter.address(), Route.DIRECT))
                .withKeys(keys)
                .withLink(LinkOptions.DEFAULT.withTimeout(Duration.ofMillis(400))));
    reaches("hub", LinkState.CONNECTED);
    return hub;
  }

  private Device start(PlayedDialect dialect) {
    play(dialect);
    add(Map.of("ioLink", dialect.name()));
    return reaches("hub.2", LinkState.CONNECTED);
  }

  private Device reaches(String name, LinkState state) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> plant.device(name) != null && plant.device(name).binding().state() == state);
    return plant.device(name);
  }

  private static Reading read(Device device) {
    return device.read(List.of(POINT), Duration.ZERO).join().get(0);
  }

  private static Status write(Device device) {
    return device.write(ANN, List.of(new Assignment(POINT, Value.of(258)))).join().get(0);
  }

  private List<Bytes> sent() {
    return adapter.log().stream().map(each -> each.request().encode()).toList();
  }

  private List<Bytes> writes() {
    return sent().stream().filter(each -> each.get(0) == 0x4C).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "IFM, 4B 03 2080 2401 3002 4702 00, 4C 03 2080 2401 3002 4702 00 0102",
    "TURCK, 4B 03 2067 2401 3002 4702 00, 4C 03 2067 2401 3002 4702 00 0102",
    "MURR, 4B 02 2083 2402 4702 00, 4C 02 2083 2402 4702 00 0102",
    "ROCKWELL, 4D 04 2100A303 25004702 01, 4E 04 2100A303 25004702 01 0102",
    "COMTROL, 4B 02 2074 2402 0001 4702 0000 E800, 4B 02 2074 2402 0002 4702 0000 0200 0102",
    "ICE11, 4B 03 2080 2401 3002 4702 00,"
  })
  void eachDialectRepeatsABusyReadAndNeverAWrite(PlayedDialect dialect, String read, String write) {
    Device device = start(dialect);
    master.busy(583, 2);
    assertThat(read(device).value()).isEqualTo(Value.of(600));
    assertThat(sent()).filteredOn(Bytes.hex(read)::equals).hasSize(3);
    assertThat(write(device).isGood()).isEqualTo(write != null);
    if (write != null) {
      assertThat(read(device).value()).isEqualTo(Value.of(258));
      master.busy(583, 1);
      Request again = new Isdu(583, 0, true, Isdu.Form.EXACT, 2).request(Bytes.hex("0102"));
      assertThat(Status.of(device.channel().orElseThrow().write(again).join()).detail())
          .contains("busy");
      assertThat(sent()).filteredOn(Bytes.hex(write)::equals).hasSize(2);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 00000000 11 0000 FFF0 000001 00000000, WRONG_DEVICE", "21, 4232, CONNECTED"})
  void aSwappedSensorIsNeitherReadNorWrittenAsTheOldOne(int index, String data, LinkState then) {
    Device device = start(PlayedDialect.TURCK);
    sensor.set(index, Bytes.hex(data));
    assertThat(write(device).code()).isEqualTo(Status.Code.NOT_CONNECTED);
    reaches("hub.2", then);
    master.plug(
        2,
        new SimulatedSensor(iodd, 3, InstantSource.system())
            .set(index, Bytes.hex(data))
            .set(21, Bytes.hex("43")));
    assertThat(read(device).status().code()).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(writes()).isEmpty();
  }

  @Test
  void aPulledSensorIsDownUntilItIsBackAndItsHealthHasTheEventsText() {
    Device device = start(PlayedDialect.MURR);
    master.pull(2);
    assertThat(read(device).status().code()).isEqualTo(Status.Code.NOT_CONNECTED);
    master.plug(2, sensor.set(36, Bytes.hex("01")).set(37, Bytes.hex("000000 E41800")));
    assertThat(reaches("hub.2", LinkState.CONNECTED).checkHealth().join())
        .isEqualTo(
            new Health(
                Health.State.MAINTENANCE_REQUIRED, List.of("Clean the diaphragm (event 0x1800)")));
  }

  @Test
  void aSensorThatIsSlowerThanTheTimeOutCostsNoSession() {
    Device device = start(PlayedDialect.IFM);
    adapter.faults().delay(Duration.ofMillis(600));
    assertThat(read(device).value()).isEqualTo(Value.of(600));
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void aSilentSensorIsNotWrittenAndLeavesItsMasterUp() {
    Device device = start(PlayedDialect.IFM);
    adapter.faults().ignore(CipPath.of(0x80, 1, 2));
    assertThat(write(device).isBad()).isTrue();
    reaches("hub.2", LinkState.NOT_CONNECTED);
    assertThat(plant.device("hub").binding().state()).isEqualTo(LinkState.CONNECTED);
    assertThat(adapter.registrations()).isOne();
    assertThat(writes()).isEmpty();
  }

  @Test
  void theChannelSparesTheIndicesThatMustBeLeftAlone() {
    DeviceChannel channel = start(PlayedDialect.IFM).channel().orElseThrow();
    adapter.record(true);
    for (int index : List.of(2, 3, 50)) {
      assertThat(Status.of(channel.write(IsduIndex.read(index)).join()).detail())
          .contains("never read");
    }
    for (int index : List.of(0, 1, 3, 40, 41, 50, 0x4200)) {
      Request write = new Isdu(index, 0, true, Isdu.Form.EXACT, 1).request(Bytes.hex("01"));
      assertThat(Status.of(channel.write(write).join()).detail()).contains("never written");
    }
    assertThat(writes()).isEmpty();
    assertThat(sent())
        .filteredOn(each -> each.get(3) == 0x80)
        .noneMatch(each -> List.of(2, 3, 50).contains(each.get(8)));
  }

  @Test
  void aMasterWhoseSensorsAreNotSoughtGetsNoIsduNotEvenARawOne() {
    play(PlayedDialect.IFM);
    Device hub = add(Map.of());
    assertThat(hub.seekChildren().join()).isEmpty();
    CipRequest wide = CipRequest.decode(Bytes.hex("4C 04 21008000 2401 3002 0200 00 82"));
    assertThat(hub.raw().send(ANN, wide).join().status().code())
        .isEqualTo(Status.Code.NOT_SUPPORTED);
    assertThat(sent()).allMatch(each -> each.get(0) < 0x4B || each.get(3) == 0x37);
    assertThatThrownBy(() -> Drivers.parseEndpoint("iolink://127.0.0.1"))
        .hasMessageContaining("its master's address");
  }

  @Test
  void opcUaHttpAndARestoreReachASensor() throws Exception {
    play(PlayedDialect.IFM);
    sensor.set(40, Bytes.hex("0330")).set(18, Bytes.hex("50533131"));
    Path config =
        Files.writeString(
            folder.resolve("nameplate.yaml"),
            "packages: ['%s']%nopcua: {bind: 127.0.0.1}%ndevices: [{name: hub, address: '%s', ioLink: ifm}]"
                .formatted(IODD, adapter.address()));
    ServerKey.placeIn(folder);
    Path backup = folder.resolve("backup.yaml");
    try (Server server =
        Server.start(Configuration.load(config).onPort(Ports.free()).withWebPort(0), true)) {
      plant = server.plant();
      reaches("hub.2", LinkState.CONNECTED);
      plant = null;
      OpcUaClient client = OpcUaClient.create(server.url()).connect();
      NodeId pressure = new NodeId(2, "hub.2/Online/ParameterSet/PI_Data.1");
      assertThat(client.readValue(0, TimestampsToReturn.Neither, pressure).value().value())
          .isEqualTo((short) 204);
      client.disconnect();
      URI detail = URI.create(server.webUrl().orElseThrow() + "/api/v1/devices/hub.2");
      try (InputStream in = detail.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
        assertThat(new ObjectMapper().readTree(in).at("/device/productName").asText())
            .isEqualTo("PS11");
      }
    }
    Run saved = Run.of("backup", "--config", config, "-o", backup);
    assertThat(saved.status()).as(saved.err()).isZero();
    sensor.set(583, Bytes.hex("0001"));
    Run restored = Run.of("restore", "--config", config, backup, "hub.2", "--yes");
    assertThat(writes())
        .as(restored.out() + restored.err())
        .containsExactly(Bytes.hex("4C 03 2080 2401 3002 4702 00 0258"));
  }
}
