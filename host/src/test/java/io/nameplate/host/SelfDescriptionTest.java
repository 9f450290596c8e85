package io.nameplate.host;

import static io.nameplate.simulator.drive.SimulatedParameter.setting;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.drivers.Effect;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Match;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.drive.DpiDrive;
import io.nameplate.simulator.drive.ParameterDrive;
import io.nameplate.simulator.drive.SimulatedParameter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SelfDescriptionTest extends OnBench {
  private static ParameterDrive drive(long serial, int count) {
    ParameterDrive drive = new ParameterDrive(new CipIdentity(60000, 2, 7, 1, 1, serial, "Drive"));
    IntStream.rangeClosed(1, count)
        .forEach(n -> drive.add(n, setting("Ramp " + n, "s", WireType.UINT, n, 0, 999, 1)));
    return drive;
  }

  private static DpiDrive powerFlex(String card) {
    return new DpiDrive(new CipIdentity(1, 143, 2192, 1, 1, 5, "Drive"))
        .port(
            DpiDrive.PARAMETERS,
            0,
            "Drive",
            Map.of(70, setting("Tune", "", WireType.DINT, 0, 0, 4, 0).asCommand()))
        .port(
            DpiDrive.HOST_PARAMETERS,
            4,
            card,
            Map.of(2, setting(card, "V", WireType.INT, -15, -99, 99, 1)));
  }

  private static long walked(Adapter adapter) {
    return adapter.log().stream()
        .filter(each -> each.request().path().bytes().toString().startsWith("20 0F"))
        .count();
  }

  private static Variable variable(Device device, String name) {
    return device.binding().parameters().find(name);
  }

  @Test
  void twoDrivesAtOnceAndARestartCostOneWalk() {
    List<Adapter> adapters = List.of(bench.start(drive(1, 50)), bench.start(drive(2, 50)));
    List<Device> drives =
        adapters.stream()
            .map(
                each ->
                    bench.plant.add(DeviceSettings.of("D" + each.address().port(), each.address())))
            .toList();
    drives.forEach(
        each -> assertThat(each.firstContact().join().match().kind()).isEqualTo(Match.Kind.DEVICE));
    assertThat(adapters).filteredOn(each -> walked(each) > 0).hasSize(1);

    bench.restart(options -> options);
    Device again = bench.add(adapters.get(0).record(true));
    assertThat(walked(adapters.get(0))).isZero();
    assertThat(Bench.read(again, "Param25/Scaled").value()).isEqualTo(new Value.Real(2.5));
    assertThat(again.transfers().read().join().saved()).hasSize(50);
  }

  @Test
  void aLinkPathGuardsItsParameter() {
    Device device =
        bench.add(
            bench.start(
                drive(1, 1)
                    .add(
                        2,
                        setting("A", "", WireType.BOOL, 0, 0, 1, 0)
                            .linkedTo(Bytes.hex("20 29 24 01 30 03")))
                    .add(
                        3,
                        setting("B", "", WireType.BOOL, 0, 0, 1, 0)
                            .linkedTo(Bytes.hex("20 29 24 01 30 0C")))
                    .add(
                        4,
                        setting("C", "", WireType.BOOL, 0, 0, 1, 0)
                            .linkedTo(Bytes.hex("91 02 41 42")))
                    .add(
                        5,
                        setting("D", "", WireType.BOOL, 0, 0, 1, 0)
                            .linkedTo(Bytes.hex("20 0F 24 02 30 01")))));
    assertThat(
            Stream.of("Param1", "Param2", "Param3", "Param4", "Param5")
                .map(device.binding().effects()::ofTable))
        .containsExactly(
            Effect.SETTING, Effect.OUTPUT, Effect.COMMAND, Effect.OUTPUT, Effect.OUTPUT);
    assertThat(device.transfers().read().join().saved()).containsOnlyKeys("Param1");
  }

  @Test
  void textsStayTextsAndAnAdiGivesItsNameAndArray() {
    ParameterDrive drive =
        drive(1, 0)
            .add(1, SimulatedParameter.choice("\";\\$[x],°", 1, "Ramp", "Coast"))
            .add(
                2,
                setting("Cut", "", WireType.UINT, 0, 0, 0, 0)
                    .linkedTo(Bytes.hex("20 A2 25 02 01 30 05")));
    CipPath array = CipPath.of(0xA2, 0x102, 5);
    drive
        .attributes()
        .putReadOnly(CipPath.of(0xA2, 0x102, 1), Bytes.hex("04 46 75 6C 6C"))
        .putReadOnly(CipPath.of(0xA2, 0x102, 2), Bytes.hex("05"))
        .putReadOnly(CipPath.of(0xA2, 0x102, 3), Bytes.hex("02"))
        .putReadOnly(CipPath.of(0xA2, 0x102, 4), Bytes.hex("03"))
        .put(array, Bytes.hex("0100 0200"));
    Device device = bench.add(bench.start(drive));
    assertThat(variable(device, "Param1").label().text()).isEqualTo("\";\\$[x],°");
    assertThat(variable(device, "Param1").enumeration().entries())
        .map(each -> each.label().text())
        .containsExactly("Ramp", "Coast");
    assertThat(variable(device, "Param2").label().text()).isEqualTo("Full");
    assertThat(Bench.read(device, "Param2").value())
        .isEqualTo(new Value.Array(List.of(Value.of(1), Value.of(2))));
    device
        .write(
            Bench.ADMIN,
            List.of(new Assignment("Param2", new Value.Array(List.of(Value.of(3), Value.of(4))))))
        .join();
    assertThat(drive.attributes().get(array)).hasValue(Bytes.hex("0300 0400"));
  }

  @Test
  void anIncompleteListIsServedButNotStoredAndIsAskedForAgain() {
    Adapter adapter = bench.start(drive(1, 3));
    adapter.faults().ignore(CipPath.of(0x0F, 2, 6)).fail(CipPath.of(0x0F, 3), CipStatus.of(0x08));
    Device device =
        bench.add(
            DeviceSettings.of("V1", adapter.address())
                .withLink(LinkOptions.DEFAULT.withTimeout(Duration.ofMillis(500))));
    assertThat(device.selfDescription())
        .isEqualTo(new SelfDescription(SelfDescription.State.INCOMPLETE, 100, "not read: Param2"));
    assertThat(Bench.read(device, "Param3/Scaled").value()).isEqualTo(new Value.Real(0.3));
    assertThat(bench.folder.resolve("data/described")).doesNotExist();

    adapter.faults().clear();
    adapter.replace(drive(2, 3));
    Bench.until(() -> variable(device, "Param2") != null);
    assertThat(device.described().join().state()).isEqualTo(SelfDescription.State.COMPLETE);
  }

  @Test
  void aDriveThatIsExchangedDuringTheWalkLeavesNothingOfItself() {
    Adapter adapter = bench.start(drive(1, 300));
    adapter.faults().delay(Duration.ofMillis(100));
    Device device = bench.plant.add(DeviceSettings.of("V1", adapter.address()));
    Bench.until(() -> device.selfDescription().percent() > 0);
    adapter.replace(drive(2, 0).add(300, setting("New", "", WireType.INT, 0, 0, 0, 0)));
    adapter.faults().clear();
    Bench.until(() -> variable(device, "Param300") != null);
    assertThat(variable(device, "Param1")).isNull();
  }

  @Test
  void anotherOptionCardIsNeverServedAsTheOldOne() {
    Adapter adapter = bench.start(powerFlex("Encoder"));
    Device device = bench.add(adapter);
    assertThat(device.binding().effects().ofTable("Param70")).isEqualTo(Effect.COMMAND);
    assertThat(Bench.read(device, "HostParam20482/Scaled").value()).isEqualTo(new Value.Real(-1.5));

    List<String> served = new CopyOnWriteArrayList<>();
    bench.restart(options -> options);
    bench.plant.addListener(
        new Plant.Listener() {
          @Override
          public void changed(Device each, Binding before) {
            Variable card = variable(each, "HostParam20482");
            if (card != null && each.binding().state() == LinkState.CONNECTED) {
              served.add(card.label().text());
            }
          }
        });
    adapter.replace(powerFlex("Analog"));
    bench.add(adapter);
    assertThat(served).containsOnly("Analog");
  }

  @Test
  void aValueSavedFromOneOptionCardFitsNoOther() {
    Adapter adapter = bench.start(powerFlex("Encoder"));
    Device device = bench.add(adapter);
    SavedValue saved = device.transfers().read().join().saved().get("HostParam20482");
    assertThat(saved.fits(device.binding(), "HostParam20482")).isEqualTo(Status.GOOD);

    bench.restart(options -> options);
    adapter.replace(powerFlex("Analog"));
    Status fit = saved.fits(bench.add(adapter).binding(), "HostParam20482");
    assertThat(fit.code()).isEqualTo(Status.Code.TYPE_MISMATCH);
    assertThat(fit.detail()).contains("in Port 4: Encoder", "in Port 4: Analog");
  }

  @Test
  void machinesWithTheIdentityOfTheirAnybusModuleShareNoList() {
    List<String> labels = List.of("Oven heat", "Belt speed");
    for (int i = 0; i < labels.size(); i++) {
      ParameterDrive machine =
          new ParameterDrive(new CipIdentity(90, 43, 55, 1, 1, i + 1, "CompactCom 40"))
              .add(1, setting(labels.get(i), "", WireType.UINT, 5, 0, 9, 0));
      Device device = bench.add(DeviceSettings.of("M" + i, bench.start(machine).address()));
      assertThat(variable(device, "Param1").label().text()).isEqualTo(labels.get(i));
    }
  }

  @Test
  void anOlderFileKeepsItsNamesAndAllowsNoWrite() {
    Device device =
        bench.add(
            bench.start(
                new ParameterDrive(Bench.valve(9, 3, 1).identity())
                    .add(2, setting("Gain", "", WireType.INT, 7, 0, 9, 0))));
    device.described().join();
    assertThat(variable(device, "Param2").label().text()).isEqualTo("Limit");
    assertThat(Bench.read(device, "Param2_device").value()).isEqualTo(Value.of(7));
    assertThat(Bench.write(device, "Param2_device", 1)).isEqualTo(Status.Code.NOT_WRITABLE);
  }

  @Test
  void aSafetyDeviceIsNotWritten() {
    ParameterDrive drive = drive(1, 1);
    drive
        .attributes()
        .putReadOnly(CipPath.of(0x39, 1, 11), Bytes.hex("04"))
        .putReadOnly(CipPath.of(0x39, 0, 1), Bytes.hex("0100"));
    Adapter adapter = bench.start(drive);
    assertThat(Bench.write(bench.add(adapter), "Param1", 2)).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void deletingTheStoredListHasTheDriveAskedAgain() throws IOException {
    ParameterDrive drive = drive(1, 1);
    Device device = bench.add(bench.start(drive));
    drive.add(2, setting("Later", "", WireType.INT, 0, 0, 0, 0));
    try (Stream<Path> stored = Files.list(bench.folder.resolve("data/described"))) {
      Files.delete(stored.findFirst().orElseThrow());
    }
    bench.plant.imports().reload();
    Bench.until(() -> variable(device, "Param2") != null);
    assertThat(device.binding().match().kind()).isEqualTo(Match.Kind.DEVICE);
  }
}
