package io.nameplate.simulator;

import static io.nameplate.simulator.Bench.expect;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.profinet.Submodule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoPlantTest {
  private final Bench bench = new Bench();
  @TempDir private Path folder;
  private DemoPlant plant;
  private SimulatedDevice meter;

  @BeforeEach
  void start() {
    plant = DemoPlant.start(folder.resolve("packages"), 0, bench);
    meter = plant.meter();
  }

  @AfterEach
  void stop() {
    plant.close();
  }

  private Description load(String name) throws IOException {
    LoadResult loadResult =
        DescriptionFiles.read(name, Files.readAllBytes(folder.resolve("packages").resolve(name)))
            .get(0);
    assertThat(loadResult.diagnostics()).isEmpty();
    return loadResult.descriptions().get(0);
  }

  private Status write(String name, Value value) throws IOException {
    return bench
        .executor(load("coriolis-cm200.fdix"), meter)
        .write(List.of(new Assignment(name, value)), Bench.sender(meter))
        .join()
        .get(0);
  }

  private double after(double seconds, SimulatedDevice device, String name) {
    bench.pass(seconds);
    return device.number(name);
  }

  @ParameterizedTest
  @CsvSource({"METER, coriolis-cm200.fdix", "DRIVE, drive-vd40.eds", "IO_BLOCK, io-block-dx8.eds"})
  void aFileLoadsWithNoWarningAndAllItsValuesAreGoodAndSomeMove(
      DemoPlant.Member member, String file) throws IOException {
    Description description = load(file);
    CipDevice device = plant.adapter(member).device();
    assertThat(description.describes(device.identity().toDeviceIdentity())).isTrue();
    assertThat(
            description.describes(
                plant.adapter(DemoPlant.Member.UNDESCRIBED).device().identity().toDeviceIdentity()))
        .isFalse();
    Set<List<Value>> states = new HashSet<>();
    for (int i = 0; i < 10; i++) {
      bench.pass(7.3);
      Map<String, Reading> readings = bench.readAll(description, device);
      assertThat(readings)
          .allSatisfy(
              (name, reading) -> assertThat(reading.status()).as(name).isEqualTo(Status.GOOD));
      assertThat(readings.keySet())
          .containsAll(
              description.model().parameters().stream()
                  .filter(each -> !each.is(Variable.Trait.SECRET))
                  .map(Variable::name)
                  .toList());
      states.add(readings.values().stream().map(Reading::value).toList());
    }
    assertThat(states).hasSizeGreaterThan(5);
  }

  @Test
  void eachDeviceListensOnALoopbackPortOfItsOwn() throws IOException {
    assertThat(plant.addresses()).hasSize(4).doesNotHaveDuplicates();
    for (DeviceAddress address : plant.addresses()) {
      assertThat(address.host()).isEqualTo("127.0.0.1");
      new Socket(address.socketAddress().getAddress(), address.port()).close();
    }
    assertThat(meter.identity())
        .isEqualTo(new CipIdentity(65500, 43, 200, 2, 15, 0xC0FFEE, "Coriolis CM200"));
  }

  @Test
  void aPortThatCannotBeHadIsNamed() {
    int taken = plant.addresses().stream().mapToInt(DeviceAddress::port).min().orElseThrow();
    assertThatThrownBy(() -> DemoPlant.start(folder, taken))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("127.0.0.1:" + taken);
    assertThatThrownBy(() -> DemoPlant.start(folder, 65533)).hasMessageContaining("65532");
  }

  @Test
  void theSpeedFollowsTheReferenceAlongTheRamps() {
    SimulatedDevice drive = plant.drive();
    expect(drive, "10 03 20 64 24 01 30 0B DC 05", "90 00 00 00");
    assertThat(after(1, drive, "Param1")).isEqualTo(1350);
    bench.pass(5);
    expect(drive, "0E 03 20 04 24 47 30 03", "8E 00 00 00 94 04 DC 05");
    expect(drive, "10 03 20 64 24 01 30 0A 00", "90 00 00 00");
    bench.pass(5);
    expect(drive, "0E 03 20 04 24 47 30 03", "8E 00 00 00 14 05 E8 03");
    assertThat(after(60, drive, "Param3")).as("current at standstill").isZero();
  }

  @Test
  void theOutputAssemblyCanTakeTheDriveOver() {
    expect(plant.drive(), "10 03 20 04 24 15 30 03 61 00 2C 01", "90 00 00 00");
    bench.pass(60);
    expect(plant.drive(), "0E 03 20 04 24 47 30 03", "8E 00 00 00 F4 04 2C 01");
  }

  @Test
  void theFlowFollowsThePumpAndIsCutOffWhenItStops() {
    assertThat(after(30, meter, "mass_flow")).isBetween(1160.0, 1240.0);
    assertThat(meter.number("Param1")).isEqualTo(meter.number("mass_flow"));
    plant.drive().set("Param11", 600);
    assertThat(after(30, meter, "mass_flow")).isBetween(580.0, 620.0);
    plant.drive().set("Param10", 0);
    assertThat(after(30, meter, "mass_flow")).isZero();
    assertThat(meter.number("diagnostics")).isEqualTo(1);
  }

  @Test
  void dampingSlowsAStep() throws IOException {
    assertThat(write("damping", new Value.Real(60))).isEqualTo(Status.GOOD);
    assertThat(write("flow_direction", Value.of(1))).isEqualTo(Status.GOOD);
    // One time constant covers 63% of the way from 1203 to -1203.
    assertThat(after(60, meter, "mass_flow")).isBetween(-345.0, -290.0);
  }

  @Test
  void theTotalizerCountsHoldsAndResets() throws IOException {
    expect(meter, "4B 02 20 64 24 01", "CB 00 00 00");
    double total = after(60, meter, "totalizer");
    assertThat(total).isBetween(19.0, 21.0);
    assertThat(write("totalizer_mode", Value.of(2))).isEqualTo(Status.GOOD);
    assertThat(after(60, meter, "totalizer")).isEqualTo(total);
  }

  @Test
  void aZeroPointCalibrationRunsOnceAtATimeAndRemovesTheOffset() {
    meter.set("low_flow_cutoff", 0).set("damping", 0);
    Instant started = bench.instant();
    expect(meter, "4C 02 20 64 24 01", "CC 00 00 00");
    assertThat(after(2, meter, "zero_progress")).isEqualTo(25);
    assertThat(meter.number("mass_flow")).isCloseTo(3.2, within(0.001));
    expect(meter, "4C 02 20 64 24 01", "CC 00 0C 00");
    plant.drive().set("Param10", 0);
    assertThat(after(60, meter, "zero_state")).isEqualTo(2);
    assertThat(meter.get("zero_time")).isEqualTo(new Value.Moment(started.plusSeconds(8)));
    assertThat(meter.number("mass_flow")).isCloseTo(0, within(0.001));
  }

  @Test
  void theMeterFactorNeedsTheServicePassword() throws IOException {
    assertThat(write("service_password", new Value.Text("guess")).detail())
        .contains("Wrong password");
    assertThat(write("meter_factor", new Value.Real(1.125)).detail()).contains("service password");
    assertThat(meter.number("meter_factor")).isEqualTo(1);
    assertThat(write("service_password", new Value.Text(DemoPlant.SERVICE_PASSWORD)))
        .isEqualTo(Status.GOOD);
    assertThat(write("meter_factor", new Value.Real(1.125))).isEqualTo(Status.GOOD);
    assertThat(after(30, meter, "mass_flow")).isBetween(1310.0, 1395.0);
  }

  @Test
  void aBlankMeterHasTheFactorySettings() {
    SimulatedDevice blank = plant.blankMeter(7);
    assertThat(blank.identity().serialNumber()).isEqualTo(7);
    assertThat(blank.get("tag")).isEqualTo(new Value.Text(""));
    assertThat(meter.get("tag")).isEqualTo(new Value.Text("FT-101"));
    assertThat(blank.number("mass_flow")).isPositive();
  }

  @Test
  void theTankDrainsWhenItsInletIsShutAndTheConfigurationApplies() {
    expect(plant.ioBlock(), "10 03 20 04 24 96 30 03 02", "90 00 00 00");
    expect(plant.ioBlock(), "10 03 20 04 24 97 30 03 02 00 10 00", "90 00 00 00");
    bench.pass(102);
    // Outlet open and level low; the front end's input inverted; 4 mA; the second channel off.
    expect(plant.ioBlock(), "0E 03 20 04 24 64 30 03", "8E 00 00 00 0A 00 A0 0F 00 00");
  }

  @Test
  void theUndescribedDeviceCountsItsTraffic() {
    bench.pass(2);
    Bytes counters =
        Bench.send(plant.adapter(DemoPlant.Member.UNDESCRIBED).device(), "0E 03 20 F6 24 01 30 04")
            .data();
    assertThat(counters.size()).isEqualTo(44);
    assertThat(counters.bits(32, 32)).as("unicast packets in").isEqualTo(100);
  }

  private MethodRun.Result run(String method, Dialog dialog, Sender sender) throws IOException {
    return bench
        .executor(load("coriolis-cm200.fdix"), meter)
        .run(method, List.of(), dialog, sender)
        .result()
        .join();
  }

  private Value health() throws IOException {
    return run("GetHealthStatus", Dialog.NONE, Sender.READ_ONLY).value();
  }

  @Test
  void theCalibrationMethodTalksToTheUser() throws IOException {
    List<String> shown = new ArrayList<>();
    Dialog user =
        prompt -> {
          shown.add(prompt.text().text());
          bench.pass(prompt instanceof Prompt.Delay ? 8 : 0);
          return completedFuture(Value.of(0));
        };

    assertThat(run("calibrate_zero", user, Bench.sender(meter)).status()).isEqualTo(Status.GOOD);
    assertThat(shown)
        .containsExactly(
            "Shut the valves, and keep the tubes full.",
            "The zero point is 0.00 kg/h. Replace it?",
            "Calibrating: 0 %",
            "The zero point is now 3.20 kg/h. Open the valves.");
  }

  @Test
  void aCancelledCalibrationDoesNotStart() throws IOException {
    assertThat(
            run("calibrate_zero", prompt -> completedFuture(Value.of(1)), Bench.sender(meter))
                .status()
                .code())
        .isEqualTo(Status.Code.ABORTED);
    assertThat(meter.number("zero_state")).isZero();
  }

  @Test
  void theMethodThatClearsTheTotalReturnsIt() throws IOException {
    meter.set("totalizer", 12.5);

    assertThat(run("clear_total", Dialog.NONE, Bench.sender(meter)).value())
        .isEqualTo(new Value.Real(12.5));
    assertThat(meter.number("totalizer")).isZero();
  }

  @Test
  void theHealthFollowsTheDiagnostics() throws IOException {
    assertThat(health()).isEqualTo(Value.of(50));
    meter.set("next_service_date", new Value.Moment(Instant.parse("2026-01-01T00:00:00Z")));
    assertThat(health()).isEqualTo(Value.of(40));
    expect(meter, "4C 02 20 64 24 01", "CC 00 00 00");
    assertThat(health()).isEqualTo(Value.of(20));
  }

  @Test
  void theStationHasFourModulesAndItsFileNoWarning() {
    assertThat(plant.endpoints())
        .map(Endpoint::protocol)
        .containsExactly("enip", "enip", "enip", "enip", "profinet", "enip");
    assertThat(plant.station().station().plugged().stream().map(Submodule::slot).distinct())
        .containsExactly(0, 1, 2, 3, 4);
    assertThat(
            DescriptionFiles.read(folder.resolve("packages").resolve(DemoStation.FILE))
                .get(0)
                .diagnostics())
        .isEmpty();
  }
}
