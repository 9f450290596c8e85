package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RackTest {
  @TempDir Path folder;
  private final Simulator simulator = new Simulator();
  private DemoPlant demo;
  private Plant plant;

  @BeforeEach
  void start() {
    demo = DemoPlant.start(folder, 0);
    plant = Plant.builder().packages(List.of(folder)).children(true).healthEvery(null).open();
  }

  @AfterEach
  void stop() {
    plant.close();
    demo.close();
    simulator.close();
  }

  private static AttributeDevice bridge(long serial) {
    return new AttributeDevice(new CipIdentity(1, 12, 166, 11, 1, serial, "1756-EN2T/D"));
  }

  private static AttributeDevice module(long serial) {
    return new AttributeDevice(new CipIdentity(1, 7, 11, 3, 1, serial, "1756-IB16"));
  }

  private Adapter rack(CipDevice adapter, Map<Integer, CipDevice> slots) {
    Adapter rack = simulator.start(adapter).record(true);
    slots.forEach((slot, module) -> rack.route(slot(slot), module));
    return rack;
  }

  private static Route slot(int number) {
    return Route.DIRECT.then(1, number);
  }

  private Device add(String name, Adapter rack) {
    return ConfiguredDevices.connected(plant.add(DeviceSettings.of(name, rack.address()))).join();
  }

  /** Twice, since the first may share a walk that was under way. */
  private static List<String> childrenOf(Device rack) {
    rack.seekChildren().join();
    return rack.seekChildren().join().stream().map(Device::name).toList();
  }

  @Test
  void furtherSlotsAreAskedWhileTheyAnswerAndAPulledModuleHidesNone() {
    AttributeDevice own = bridge(1);
    Adapter chassis =
        rack(own, Map.of(0, own, 16, module(0), 17, module(0), 18, module(5), 20, module(6)));
    Device rack = add("rack", chassis);
    assertThat(childrenOf(rack)).containsExactly("rack.16", "rack.17", "rack.18");
    await().until(() -> rack.children().stream().allMatch(each -> each.channel().isPresent()));
    chassis.unroute(slot(17));
    childrenOf(rack);
    assertThat(rack.children())
        .map(each -> each.binding().state())
        .containsExactly(LinkState.CONNECTED, LinkState.NOT_CONNECTED, LinkState.CONNECTED);
  }

  @Test
  void aDeviceThatAnswersForEverySlotHasNoChildren() {
    AttributeDevice own = bridge(0);
    Adapter chassis =
        rack(
            own,
            IntStream.range(0, 30).boxed().collect(Collectors.toMap(each -> each, each -> own)));
    assertThat(childrenOf(add("rack", chassis))).isEmpty();
    assertThat(chassis.log()).noneMatch(each -> each.route().equals(slot(18)));
  }

  @Test
  void aModuleWithoutGetAttributesAllIsFound() {
    AttributeDevice attributes = module(7);
    CipDevice plain =
        new CipDevice() {
          @Override
          public CipIdentity identity() {
            return attributes.identity();
          }

          @Override
          public CipReply execute(CipRequest request) {
            return request.service() == CipService.GET_ATTRIBUTES_ALL
                ? request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED)
                : attributes.execute(request);
          }
        };
    assertThat(childrenOf(add("rack", rack(bridge(1), Map.of(2, plain)))))
        .containsExactly("rack.2");
  }

  @Test
  void whatTwoBridgesReachIsShownOnce() throws IOException {
    Map<Integer, CipDevice> slots = Map.of(0, bridge(1), 1, bridge(2), 2, module(3), 3, module(0));
    Adapter first = rack(slots.get(0), slots);
    Adapter second = rack(slots.get(1), slots);
    first.route(slot(1).then(1, 2), slots.get(2));
    Device a = add("a", first);
    assertThat(childrenOf(a)).containsExactly("a.1", "a.2", "a.3");
    assertThat(childrenOf(ConfiguredDevices.connected(plant.device("a.1")).join())).isEmpty();
    assertThat(childrenOf(add("b", second))).isEmpty();
    assertThat(childrenOf(a)).containsExactly("a.2", "a.3");
    assertThat(
            Run.of("scan", first.address(), second.address(), "--children", "--json")
                .json()
                .findValuesAsText("serialNumber"))
        .containsExactlyInAnyOrder("00000001", "00000002", "00000003", "00000000");
  }

  @Test
  void scanListsAStationsModulesUnderTheirParent() throws IOException {
    String station = demo.station().endpoint().toString();
    JsonNode rows = Run.of("scan", station, "--children", "--json").json();
    assertThat(rows.findValuesAsText("child")).containsExactly("null", "1", "2", "3", "4");
    assertThat(rows.get(4).get("parent").asText()).isEqualTo(station);
  }

  @Test
  void writeAsksOneSlotAndItsOptionsHoldForTheModule() {
    Adapter rack = demo.rack().record(true);
    String module = rack.address() + "/3";
    assertThat(Run.of("write", module, "Param11=1", "--packages", folder).status()).isEqualTo(1);
    Run written =
        Run.of(
            "write",
            module,
            "Param11=1",
            "--description",
            folder.resolve("io-block-dx8.eds"),
            "--write-outputs");
    assertThat(written.out()).as(written.err()).contains("Param11: written");
    assertThat(rack.log()).map(Adapter.Logged::route).containsOnly(Route.DIRECT, slot(3));
    assertThat(rack.log())
        .filteredOn(each -> each.request().service() == CipService.SET_ATTRIBUTE_SINGLE)
        .map(Adapter.Logged::route)
        .containsExactly(slot(3));
    assertThat(Run.of("read", rack.address() + "/2").err()).contains("has no child 2");
  }

  @Test
  void aModuleIsBackedUpAndRestored() throws IOException {
    SimulatedDevice meter = demo.blankMeter(9).set("damping", 4);
    Adapter chassis = rack(bridge(1), Map.of(5, meter));
    Path file = folder.resolve("backup.yaml");
    Path config =
        Files.writeString(
            folder.resolve("nameplate.yaml"),
            "packages: [coriolis-cm200.fdix]\ndevices: [{name: rack, address: '"
                + chassis.address()
                + "', slots: 4-6}]");
    Run.of("backup", "--config", config, "-o", file);
    meter.set("damping", 1);
    assertThat(Run.of("diff", file, "rack.5", "--config", config).out()).contains("damping");
    Run restored = Run.of("restore", file, "rack.5", "--config", config, "--yes");
    assertThat(meter.number("damping")).as(restored.err()).isEqualTo(4);
  }
}
