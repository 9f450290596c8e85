package io.nameplate.server.madeup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.nameplate.drivers.Drivers;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.host.SettingValues;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.write.Locks;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.net.Endpoint;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules for children, which hold for any protocol. */
class ChildDevicesTest extends OnStation {
  private Plant plant;
  private Device hub;
  private Device sensor;

  private PlantBuilder options() {
    return Plant.builder().packages(List.of(packages)).data(folder.resolve("data"));
  }

  private DeviceSettings hubSettings() {
    return DeviceSettings.forEndpoint("hub", Drivers.parseEndpoint(address()));
  }

  private void start(PlantBuilder options, DeviceSettings settings) {
    plant = options.open();
    hub = plant.add(settings);
    sensor = reaches(plant, "hub.2", LinkState.CONNECTED);
  }

  private void start() {
    start(options(), hubSettings());
  }

  @AfterEach
  void close() {
    plant.close();
  }

  @Test
  void aChildIsDownWhileItsParentIsDownOrAnotherProduct() {
    start();
    assertThat(read(sensor, "gain").value()).isEqualTo(Value.of(258));
    station.set(0, 0, "0007 000063 01 4831").power(true);
    reaches(plant, "hub", LinkState.WRONG_DEVICE);
    reaches(plant, "hub.2", LinkState.NOT_CONNECTED);
    assertThat(read(sensor, "gain").status())
        .isEqualTo(Status.of(Status.Code.NOT_CONNECTED, "hub is not connected"));
    assertThat(write(sensor, ANN, "gain", 1).code()).isEqualTo(Status.Code.NOT_CONNECTED);

    station.set(0, 0, "0007 000009 01 4831").set(2, 10, "0005 00000000").power(true);
    reaches(plant, "hub.2", LinkState.CONNECTED);
    assertThat(read(sensor, "gain").value()).isEqualTo(Value.of(5));
    assertThat(station.writes).isEmpty();
  }

  @Test
  void childrenComeByThemselvesAndStayWhenTheyGo() {
    start(options().healthEvery(Duration.ofMillis(50)), hubSettings());
    station.set(3, 0, SENSOR).set(0, 1, "03");
    reaches(plant, "hub.3", LinkState.CONNECTED);
    reaches(plant, "hub.2", LinkState.NOT_CONNECTED);
    assertThat(hub.children()).extracting(Device::name).containsExactly("hub.2", "hub.3");
    assertThat(read(plant.device("hub.3"), "gain").status().deviceStatus().id())
        .isEqualTo("REG_07");
  }

  @Test
  void aRestartKeepsTheChildAndWhatItWas() {
    start();
    DeviceIdentity before = sensor.binding().identity();
    assertThat(plant.edits().exclude(ANN, sensor, List.of("tag")).join().origin())
        .isEqualTo(Device.Origin.CHILD);
    plant.close();

    station.set(2, 0, "0007 011171 01 532D6131").power(false);
    plant = options().open();
    plant.add(hubSettings()).firstContact().join();
    assertThat(plant.device("hub.2").binding().identity()).isEqualTo(before);
    station.power(true);
    sensor = reaches(plant, "hub.2", LinkState.WRONG_DEVICE);
    assertThat(sensor.settings().exclude()).containsExactly("tag");
    assertThat(write(sensor, ANN, "gain", 1).isBad()).isTrue();
    assertThat(station.writes).isEmpty();
  }

  @Test
  void theParentsLockHoldsForTheChild() {
    start(options().requireLock(true), hubSettings());
    assertThat(write(sensor, ANN, "gain", 1).code()).isEqualTo(Status.Code.REQUIRES_LOCK);
    assertThat(plant.locks().init(hub, ANN, "").join()).isEqualTo(Status.GOOD);
    assertThat(plant.locks().holder(sensor)).map(Locks.Holder::ofParent).contains(true);
    assertThat(write(sensor, BOB, "gain", 2).code()).isEqualTo(Status.Code.LOCKED);
    assertThat(plant.locks().init(sensor, BOB, "").join().code()).isEqualTo(Status.Code.LOCKED);
    assertThat(write(sensor, ANN, "gain", 3)).isEqualTo(Status.GOOD);

    plant.locks().exit(hub, ANN).join();
    assertThat(plant.locks().init(sensor, BOB, "").join()).isEqualTo(Status.GOOD);
    assertThat(plant.locks().init(hub, ANN, "").join().code()).isEqualTo(Status.Code.LOCKED);
    assertThat(write(hub, BOB, "offset", 4).code()).isEqualTo(Status.Code.REQUIRES_LOCK);
    assertThat(station.writes).containsExactly("2/10=00 03 41 48 00 00");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void nothingIsWrittenToOrThroughASafetyDevice(int port) {
    station.set(port, 2, "01");
    start();
    assertThat(write(sensor, ANN, "gain", 1).detail())
        .isEqualTo("RegSafe devices are never written");
    assertThat(station.writes).isEmpty();
  }

  @Test
  void aWriteToTheParentEndsTheCachedValuesOfAChildThatItCarries() {
    start();
    read(sensor, "gain");
    station.set(2, 10, "0009 00000000");
    assertThat(read(sensor, "gain").value()).isEqualTo(Value.of(258));
    write(hub, ANN, "offset", 1);
    assertThat(read(sensor, "gain").value()).isEqualTo(Value.of(9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyAPartOfTheParentHasItsPermissions(boolean isPart) {
    start(
        options(),
        hubSettings().allowing(true, false).withKeys(isPart ? Map.of("modules", "yes") : Map.of()));
    assertThat(write(sensor, ANN, "valve", 1).isGood()).isEqualTo(isPart);
    assertThat(
            plant
                .edits()
                .exclude(ANN, sensor, List.of("tag"))
                .handle((done, refused) -> refused != null)
                .join())
        .isEqualTo(isPart);
  }

  @Test
  void aDriverMayDescribeOneDeviceByItsKeys() {
    start(options(), hubSettings().withKeys(Map.of("modules", "yes", "hide", "11")));
    assertThat(read(sensor, "tag").status().code()).isEqualTo(Status.Code.UNKNOWN_NAME);
    assertThat(read(sensor, "gain").value()).isEqualTo(Value.of(258));
    assertThat(plant.descriptions().byId()).containsKey(sensor.binding().description().id());
  }

  @Test
  void childrenAreRenamedAndRemovedWithTheirParent() {
    plant = options().open();
    hub = plant.edits().add(ANN, hubSettings()).join();
    sensor = reaches(plant, "hub.2", LinkState.CONNECTED);
    sensor.offline().write(ANN, List.of(new Assignment("gain", Value.of(77)))).join();
    assertThatThrownBy(() -> plant.edits().rename(ANN, sensor, "other").join())
        .hasMessageContaining("is renamed with its parent");
    plant.locks().init(sensor, BOB, "").join();
    assertThatThrownBy(() -> plant.edits().remove(ANN, hub).join())
        .hasMessageContaining("locked by bob");
    plant.locks().exit(sensor, BOB).join();

    Device renamed = plant.edits().rename(ANN, hub, "line1").join();
    sensor = reaches(plant, "line1.2", LinkState.CONNECTED);
    assertThat(plant.devices()).containsExactly(renamed, sensor);
    assertThat(sensor.offline().read("gain").value()).isEqualTo(Value.of(77));

    plant.edits().remove(ANN, renamed).join();
    assertThat(plant.devices()).isEmpty();
    assertThat(plant.inventory().nameAt(sensor.location())).isEmpty();
  }

  @Test
  void aDeviceWithTheChildsNameKeepsIt() {
    start();
    try (Station other = new Station().set(0, 0, SENSOR).set(0, 1, "")) {
      Device named =
          plant.add(
              DeviceSettings.forEndpoint(
                  "hub.2", Endpoint.of(RegisterDriver.PROTOCOL, other.address)));
      assertThat(hub.seekChildren().join()).isEmpty();
      assertThat(reaches(plant, "hub.2", LinkState.CONNECTED)).isSameAs(named);
    }
  }

  @Test
  void aModuleWithAnEntryOfItsOwnIsListedUnderThatNameAlone() {
    try (Station module =
        new Station().set(0, 0, SENSOR).set(0, 1, "").set(0, 10, "0000 00000000")) {
      Endpoint slot = Endpoint.of(RegisterDriver.PROTOCOL, module.address);
      station.elsewhere.put(2, slot);
      start();
      Device named = plant.add(DeviceSettings.forEndpoint("FT5", slot));
      named.firstContact().join();
      hub.seekChildren().join();
      assertThat(hub.seekChildren().join()).containsExactly(named);
      assertThat(plant.devices()).containsExactly(named, hub);
      plant.locks().init(hub, BOB, "").join();
      assertThat(write(named, ANN, "gain", 1).code()).isEqualTo(Status.Code.LOCKED);
    }
  }

  @Test
  void aRequestOfAnotherProtocolIsNotSent() {
    start();
    Status status = sensor.raw().send(ANN, CipRequest.get(CipIdentity.PATH)).join().status();
    assertThat(status.code()).isEqualTo(Status.Code.NOT_SUPPORTED);
  }

  @Test
  void aRawRequestDoesNotReachAChildThroughItsParent() {
    start();
    Status status =
        hub.raw()
            .send(ANN, new Register(2, 10, true).request(Bytes.hex("0000 00000000")))
            .join()
            .status();
    assertThat(status.code()).isEqualTo(Status.Code.NOT_SUPPORTED);
    assertThat(station.writes).isEmpty();
  }

  @Test
  void aParentsNewRevisionStopsWritesThroughIt() {
    start();
    station.set(0, 0, "0007 000009 02 4831").power(true);
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              assertThat(hub.binding().revisionChanged()).isTrue();
              assertThat(write(sensor, ANN, "gain", 1).detail())
                  .contains("the major revision of hub has changed");
            });
    assertThat(station.writes).isEmpty();
  }

  @Test
  void oneListOfExclusionsServesAParentAndItsParts() {
    start(
        options(),
        hubSettings().withKeys(Map.of("modules", "yes")).excluding(List.of("offset", "gain")));
    SettingValues saved = sensor.transfers().read().join();
    station.set(2, 10, "0007 00000000");
    plant.locks().init(hub, ANN, "").join();
    sensor.transfers().restore(ANN, saved, DownloadSelection.DEFAULT, "test").join().done().join();
    assertThat(station.writes).containsExactly("2/10=00 07 41 48 00 00");
  }

  @Test
  void aChildIsNotWaitedForWhenItsParentCannotListIt() {
    start();
    plant.close();
    station.remove(0, 1);
    plant = options().open();
    hub = plant.add(hubSettings());
    assertThat(plant.device("hub.2").firstContact().join().problem())
        .contains("the children of hub were not listed");
    assertThatThrownBy(() -> hub.seekChildren().join()).hasMessageContaining("were not listed");
  }

  @Test
  void aModuleWhoseEntryIsNotServedGetsNoSecondName() {
    plant = options().open();
    plant
        .inventory()
        .expect(
            List.of(
                DeviceSettings.forEndpoint(
                    "FT5", hubSettings().endpoint().atPort(RegisterDriver.PROTOCOL, 2))),
            List.of());
    hub = plant.add(hubSettings());
    hub.firstContact().join();
    assertThat(hub.seekChildren().join()).isEmpty();
  }
}
