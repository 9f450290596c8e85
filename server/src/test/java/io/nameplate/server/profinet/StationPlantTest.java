package io.nameplate.server.profinet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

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
import io.nameplate.host.PlantBuilder;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.simulator.profinet.StationFault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.profinet.Diagnosis;
import io.nameplate.transport.profinet.RecordAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plant's rules for a station, while things change around it. */
class StationPlantTest extends OnServedStation {
  private Plant plant;
  private Device head;
  private Device digital;

  private PlantBuilder options() {
    return Plant.builder().packages(List.of(packages)).data(folder.resolve("data"));
  }

  private DeviceSettings settings() {
    return DeviceSettings.forEndpoint("IO1", simulated.endpoint())
        .allowing(true, false)
        .withLink(LinkOptions.DEFAULT.withTimeout(Duration.ofMillis(600)));
  }

  private void start(PlantBuilder options) {
    plant = options.open();
    head = plant.add(settings());
    digital = reaches(plant, "IO1.1", LinkState.CONNECTED);
  }

  private static Status write(Device device, Actor actor, String name, long value) {
    return device.write(actor, List.of(new Assignment(name, Value.of(value)))).join().get(0);
  }

  private static Reading read(Device device, String name) {
    return device.read(List.of(name), Duration.ZERO).join().get(0);
  }

  @AfterEach
  void close() {
    plant.close();
  }

  @Test
  void theStationsLockHoldsForItsModules() {
    start(options());
    plant.locks().init(head, ANN, "").join();
    assertThat(write(digital, BOB, STRETCH, 20).code()).isEqualTo(Status.Code.LOCKED);
    assertThat(write(digital, ANN, STRETCH, 30)).isEqualTo(Status.GOOD);
    assertThat(writes()).containsExactly("1/1=A5 81 00 1E");
  }

  @Test
  void aSafetyModuleIsReadAndNeverWritten() {
    station.plug(1, "FDI4");
    start(options());
    assertThat(read(digital, "Record1_1_0_0").value()).isEqualTo(Value.of(10));
    assertThat(write(digital, ANN, "Record1_1_0_0", 20).isBad()).isTrue();
    assertThat(
            digital
                .write(ANN, List.of(new Assignment("Descriptor", new Value.Text("a"))))
                .join()
                .get(0)
                .isBad())
        .isTrue();
    assertThat(writes()).isEmpty();
  }

  @Test
  void anotherKindOfModuleIsTheWrongDeviceUntilItIsAccepted() {
    start(options());
    station.plug(1, "AI2").setRecord(1, 1, Bytes.hex("02046C00"));
    assertThat(write(digital, ANN, STRETCH, 20).isBad()).isTrue();
    digital = reaches(plant, "IO1.1", LinkState.WRONG_DEVICE);
    assertThat(read(digital, STRETCH).status().isBad()).isTrue();
    assertThat(writes()).isEmpty();
    station.plug(1, "AI2");
    digital.acceptPresentDevice(ANN).join();
    eventually(
        () ->
            assertThat(read(plant.device("IO1.1"), "Record1_1_6_0").value())
                .isEqualTo(Value.of(27648)));
  }

  @Test
  void aModulesReplacementEndsWithARecordOfItsOwn() {
    start(options());
    assertThat(write(digital, ANN, STRETCH, 30)).isEqualTo(Status.GOOD);
    long good = digital.snapshots().take(ANN, "").join().id();
    station.plug(1, "DI8");
    assertThat(write(digital, ANN, STRETCH, 20).isBad()).isTrue();
    eventually(() -> assertThat(digital.binding().replacement()).isNotNull());
    String shown = digital.replacements().standing().join().now().text();
    assertThat(digital.replacements().accept(ANN, shown).join()).isEqualTo(Status.GOOD);
    assertThat(digital.replacements().standing().join().backup().id()).isEqualTo(good);
    assertThat(write(digital, ANN, STRETCH, 30)).isEqualTo(Status.GOOD);
    assertThat(
            digital
                .replacements()
                .finish(ANN, shown, digital.snapshots().values(good).join(), "")
                .join()
                .detail())
        .startsWith("1 written")
        .endsWith("0 still different");
  }

  @Test
  void anotherProductAtTheAddressIsTheWrongDevice() throws IOException {
    start(options());
    byte[] other =
        Files.readString(packages.resolve(FILE))
            .replace("DeviceID=\"0x0020\"", "DeviceID=\"0x0021\"")
            .getBytes(UTF_8);
    simulated.replace(
        new SimulatedStation(
            Gsdml.of(DescriptionFiles.read(FILE, other).get(0).descriptions().get(0)).orElseThrow(),
            7));
    assertThat(read(digital, STRETCH).status().isBad()).isTrue();
    reaches(plant, "IO1", LinkState.WRONG_DEVICE);
    assertThat(write(digital, ANN, STRETCH, 20).isBad()).isTrue();
    assertThat(writes()).isEmpty();
  }

  @Test
  void offlineValuesOutlastARestartWhileTheStationIsSilent() {
    start(options());
    assertThat(digital.offline().write(ANN, List.of(new Assignment(STRETCH, Value.of(77)))).join())
        .containsExactly(Status.GOOD);
    simulated.faults().on(StationFault.SILENT);
    assertThat(read(digital, STRETCH).status().isBad()).isTrue();
    reaches(plant, "IO1.1", LinkState.NOT_CONNECTED);
    plant.close();
    plant = options().open();
    plant.add(settings()).firstContact().join();
    digital = plant.device("IO1.1");
    assertThat(digital.offline().read(STRETCH).value()).isEqualTo(Value.of(77));
    assertThat(digital.offline().read(DELAY).value()).isEqualTo(Value.of(1));
    assertThat(write(digital, ANN, STRETCH, 20).code()).isEqualTo(Status.Code.NOT_CONNECTED);
    simulated.faults().clear();
    assertThat(read(reaches(plant, "IO1.1", LinkState.CONNECTED), STRETCH).value())
        .isEqualTo(Value.of(50));
    assertThat(writes()).isEmpty();
  }

  @Test
  void aReplacedFileGivesTheModulesTheirNewFields() throws IOException {
    start(options());
    Path file = packages.resolve(FILE);
    Files.writeString(
        file,
        Files.readString(file)
            .replace(
                "DataType=\"Unsigned16\" ByteOffset=\"2\" DefaultValue=\"50\" AllowedValues=\"0 10..2000\"",
                "DataType=\"Unsigned8\" ByteOffset=\"3\" DefaultValue=\"50\""));
    eventually(
        () ->
            assertThat(read(plant.device("IO1.1"), "Record1_1_3_0").value())
                .isEqualTo(Value.of(50)));
    assertThat(write(plant.device("IO1.1"), ANN, STRETCH, 20).code())
        .isEqualTo(Status.Code.UNKNOWN_NAME);
    assertThat(writes()).isEmpty();
  }

  @Test
  void aChangeByTheControllerIsDrift() {
    start(options().driftEvery(Duration.ofMillis(20)));
    eventually(
        () ->
            assertThat(simulated.log())
                .filteredOn(each -> each.at().equals(new RecordAddress(0, 1, 1, 1)))
                .hasSizeGreaterThan(1));
    station.module(1).setRecord(1, 1, Bytes.hex("A5 81 0064"));
    eventually(
        () ->
            assertThat(plant.audit().find(ANN, AuditQuery.latest(100)))
                .filteredOn(entry -> entry.action() == AuditEntry.Action.DRIFT)
                .extracting(
                    AuditEntry::device,
                    AuditEntry::subject,
                    AuditEntry::oldValue,
                    AuditEntry::newValue)
                .containsExactly(tuple("IO1.1", STRETCH, "50", "100")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDiagnosisIsTheHealthOfItsModuleAndOfTheStation(boolean isOld) {
    if (isOld) {
      simulated.faults().on(StationFault.NO_DEVICE_RECORDS);
    }
    start(options());
    Device analog = reaches(plant, "IO1.2", LinkState.CONNECTED);
    Map.of(
            4,
            Health.State.NORMAL,
            5,
            Health.State.OFF_SPEC,
            12,
            Health.State.MAINTENANCE_REQUIRED,
            24,
            Health.State.CHECK_FUNCTION,
            30,
            Health.State.FAILURE)
        .forEach(
            (bit, state) -> {
              station.setDiagnoses(
                  new Diagnosis(
                      0,
                      2,
                      1,
                      1,
                      Diagnosis.Severity.QUALIFIED,
                      1L << bit,
                      new Diagnosis.ChannelError(256, 1, 12)));
              eventually(
                  () ->
                      assertThat(
                              Stream.of(head, digital, analog)
                                  .map(each -> each.checkHealth().join().state()))
                          .containsExactly(state, Health.State.NORMAL, state));
            });
    station.setDiagnoses(
        new Diagnosis(
            0, 2, 1, 1, Diagnosis.Severity.FAULT, 0, new Diagnosis.ChannelError(256, 1, 3)));
    eventually(
        () ->
            assertThat(head.checkHealth().join().reasons())
                .containsExactly(
                    "The sensor may have drifted: its calibration is 3 days overdue (slot 2, channel 1)"));
  }
}
