package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.live.CyclicStatus;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CyclicTest extends OnBench {
  // Point-to-point throughout, since multicast must not leave a test.
  private static final CyclicSettings FAST = new CyclicSettings(Duration.ofMillis(1), null, false);
  private static final CipPath INPUTS = CipPath.of(4, 100, 3);

  private final SimulatedDevice sensor = CyclicSensor.of(CyclicSensor.EDS);
  private final List<Reading> heard = new CopyOnWriteArrayList<>();
  private Adapter adapter;

  @BeforeEach
  void install() throws IOException {
    CyclicSensor.install(bench);
    adapter = bench.start(sensor);
  }

  private Device add(CyclicSettings cyclic) {
    return bench.add(DeviceSettings.of("S1", adapter.address()).withCyclic(cyclic));
  }

  private Device add(String connection) {
    return add(new CyclicSettings(FAST.rpi(), connection, false));
  }

  private static Device in(CyclicStatus.State state, Device device) {
    Bench.until(() -> device.cyclic().state() == state);
    return device;
  }

  /** So slowly that polling cannot be what brings a change. */
  private Device watched(Device device, String name) {
    device.watch(name, Duration.ofMinutes(10), (variable, reading) -> heard.add(reading));
    return device;
  }

  private void hears(Object value, Status.Code code) {
    Bench.until(
        () ->
            !heard.isEmpty()
                && heard.get(heard.size() - 1).status().code() == code
                && Objects.equals(heard.get(heard.size() - 1).value(), value));
  }

  private long explicitReads() {
    return adapter.log().stream().filter(each -> each.request().path().equals(INPUTS)).count();
  }

  @Test
  void aDeviceThatHangsUpOnForwardOpenIsPolled() {
    adapter.faults().on(Fault.HANGS_UP_ON_FORWARD_OPEN);
    Device device = add(FAST);
    Bench.until(() -> !device.statistics().setAside().isEmpty());
    watched(in(CyclicStatus.State.POLLING, device), "Param1");
    hears(Value.of(7), Status.Code.GOOD);
    assertThat(device.cyclic().lastError()).contains("does not answer this request");
  }

  @Test
  void aConnectionThatOutlivesItsSessionIsClosedFromTheNext() {
    adapter.faults().connections(1).on(Fault.DROP_AFTER_WRITE);
    Device device =
        in(
            CyclicStatus.State.RUNNING,
            add(new CyclicSettings(Duration.ofMillis(500), null, false)));
    List<IoForwardOpen> first = adapter.inputConnections();
    assertThat(Bench.write(device, "Param2", 7)).isEqualTo(Status.Code.NO_COMMUNICATION);
    Bench.until(() -> !first.containsAll(adapter.inputConnections()));
    assertThat(in(CyclicStatus.State.RUNNING, device).cyclic().lastError()).isEmpty();
  }

  @Test
  void nothingIsOpenedUnlessAskedFor() {
    Device device = watched(bench.add(adapter), "Param1");
    hears(Value.of(7), Status.Code.GOOD);
    assertThat(device.cyclic().state()).isEqualTo(CyclicStatus.State.OFF);
    assertThat(adapter.inputConnections()).isEmpty();
  }

  @Test
  void eachChangeReachesWatchersAndCacheWithNoRequest() {
    Device device = watched(in(CyclicStatus.State.RUNNING, add(FAST)), "Param1/Scaled");
    for (int tenths = 10; tenths <= 50; tenths += 10) {
      sensor.set("Param1", tenths);
      hears(new Value.Real(tenths / 10.0), Status.Code.GOOD);
    }
    assertThat(heard).hasSize(6);
    assertThat(device.read(List.of("Param1", "Assem100"), Duration.ofMinutes(1)).join())
        .extracting(Reading::value)
        .containsExactly(Value.of(50), new Value.Octets(Bytes.hex("3200")));
    assertThat(explicitReads()).isZero();
    assertThat(Bench.read(device, "Param1").value()).isEqualTo(Value.of(50));
    assertThat(explicitReads()).as("maxAge 0 asks the device").isOne();
  }

  @Test
  void aRoundEndsAfterAllThatAPacketOrAnOutageBrought() {
    Device device = in(CyclicStatus.State.RUNNING, add(FAST));
    Map<String, Optional<Value>> latest = new TreeMap<>();
    List<List<Optional<Value>>> rounds = new CopyOnWriteArrayList<>();
    for (String name : List.of("Param1", "Param1/Scaled")) {
      device.watch(
          name,
          Duration.ofMinutes(10),
          (variable, reading) -> latest.put(name, Optional.ofNullable(reading.value())));
    }
    device.afterEachRound(() -> rounds.add(List.copyOf(latest.values())));
    sensor.set("Param1", 20);
    Bench.until(() -> rounds.size() > 1);
    assertThat(rounds.get(1))
        .containsExactly(Optional.of(Value.of(20)), Optional.of(new Value.Real(2)));
    adapter.close();
    Bench.until(() -> rounds.contains(List.of(Optional.empty(), Optional.empty())));
  }

  @Test
  void asksForInputOnlyWithAKeyAndAnRpiInRange() {
    assertThat(in(CyclicStatus.State.RUNNING, add(FAST)).cyclic().connection())
        .isEqualTo("Connection3, input-only, point-to-point");
    IoForwardOpen open = adapter.inputConnections().get(0);
    assertThat(open.key()).isEqualTo(new IoForwardOpen.Key(60000, 43, 21, 2, 1));
    assertThat(open.path()).isEqualTo(CipPath.parse("20 04 24 01 2C C6 2C 64"));
    assertThat(List.of(open.output().size(), open.input().size())).containsExactly(2, 8);
    assertThat(open.input().rpi()).isEqualTo(10_000);
  }

  @Test
  void heartbeatsKeepItUpAndOtherValuesAreStillPolled() {
    Device device = in(CyclicStatus.State.RUNNING, add(FAST));
    device.watch("Param2", Duration.ofMillis(50), (variable, reading) -> heard.add(reading));
    sensor.set("Param2", 33);
    hears(Value.of(33), Status.Code.GOOD);
    Bench.until(() -> device.cyclic().packets() > 200);
    assertThat(device.cyclic().lastError()).isEmpty();
  }

  @Test
  void aTimeOutTurnsValuesBadThenPollsThenReopens() {
    Device device = watched(in(CyclicStatus.State.RUNNING, add(FAST)), "Param1");
    device
        .read(List.of("Param1"), Duration.ofNanos(1))
        .join(); // leaves a polled value in the cache
    adapter.faults().on(Fault.NO_CYCLIC_PACKETS);

    sensor.set("Param1", 8);
    in(CyclicStatus.State.POLLING, device);
    hears(Value.of(8), Status.Code.GOOD);
    int bad =
        heard.stream()
            .map(reading -> reading.status().code())
            .toList()
            .indexOf(Status.Code.NO_COMMUNICATION);
    assertThat(heard.get(bad).status().detail()).isEqualTo("no cyclic data for 1280 ms");
    assertThat(heard.subList(bad, heard.size()))
        .as("no older value comes back")
        .extracting(Reading::value)
        .doesNotContain(Value.of(7));

    adapter.faults().clear();
    in(CyclicStatus.State.RUNNING, device);
    sensor.set("Param1", 9);
    hears(Value.of(9), Status.Code.GOOD);
    assertThat(adapter.inputConnections()).hasSize(1);
  }

  @Test
  void idleDataIsUncertainAndLossesAreCounted() {
    Device device = watched(in(CyclicStatus.State.RUNNING, add(FAST)), "Param1");
    adapter.faults().on(Fault.IDLE);
    hears(Value.of(7), Status.Code.DOUBTFUL);
    assertThat(device.cyclic().state()).isEqualTo(CyclicStatus.State.IDLE);
    adapter.faults().clear().on(Fault.LOSES_CYCLIC_PACKETS);
    hears(Value.of(7), Status.Code.GOOD);
    Bench.until(() -> device.cyclic().lost() > 3);
  }

  @Test
  void refusalsAreExplainedWhilePollingGoesOn() {
    adapter.faults().on(Fault.NO_INPUT_ONLY_LEFT).on(Fault.NO_CONTROLLER);
    Device device = watched(in(CyclicStatus.State.POLLING, add(FAST)), "Param1");
    assertThat(device.cyclic().lastError())
        .containsSubsequence(
            "Connection3",
            "all its connections are in use",
            "0x011A",
            "Connection2",
            "needs a controller's",
            "0x0119");
    hears(Value.of(7), Status.Code.GOOD);
    adapter.faults().off(Fault.NO_CONTROLLER);
    assertThat(in(CyclicStatus.State.RUNNING, device).cyclic().connection())
        .startsWith("Connection2, listen-only");
  }

  @ParameterizedTest
  @CsvSource({
    "Connection1, would own",
    "Connection5, would go to an output",
    "Connection9, has no connection Connection9"
  })
  void anOwnersConnectionIsNotOpenedEvenByName(String connection, String why) {
    Device device = in(CyclicStatus.State.POLLING, add(connection));
    assertThat(device.cyclic().lastError()).contains(why);
    assertThat(adapter.inputConnections()).isEmpty();
  }

  @Test
  void aDescriptionOfAnOlderRevisionIsUsedOnlyWhenPinned() {
    adapter = bench.start(CyclicSensor.of(CyclicSensor.EDS.replace("MajRev = 2", "MajRev = 3")));
    Device device = in(CyclicStatus.State.POLLING, add(FAST));
    assertThat(device.cyclic().lastError()).contains("older revision");
    in(
        CyclicStatus.State.RUNNING,
        bench.add(
            DeviceSettings.of("S2", adapter.address()).pinnedTo("sensor.eds").withCyclic(FAST)));
  }

  @Test
  void aPinDoesNotCoverAReplacementOfAnotherMajorRevision() {
    Device device =
        in(
            CyclicStatus.State.RUNNING,
            bench.add(
                DeviceSettings.of("S1", adapter.address())
                    .pinnedTo("sensor.eds")
                    .withCyclic(FAST)));
    adapter.replace(CyclicSensor.of(CyclicSensor.EDS.replace("MajRev = 2", "MajRev = 3")));
    Bench.until(() -> device.cyclic().lastError().contains("AcceptDevice"));
    assertThat(adapter.inputConnections()).noneMatch(open -> open.key().majorRevision() == 3);
    device.acceptPresentDevice(Bench.ADMIN).join();
    in(CyclicStatus.State.RUNNING, device);
  }

  @Test
  void aLargeAssemblyComesWhole() {
    watched(in(CyclicStatus.State.RUNNING, add("Connection4")), "Assem101");
    hears(new Value.Octets(Bytes.zeros(600)), Status.Code.GOOD);
  }

  @Test
  void aSizeThatTheFileLeavesOpenIsTheDevices() {
    adapter = bench.start(CyclicSensor.of(CyclicSensor.EDS.replace("2,64,8", "2,64,12")));
    in(CyclicStatus.State.RUNNING, add("Connection6"));
    assertThat(adapter.inputConnections().get(0).input().size()).isEqualTo(2 + 12);
  }

  @Test
  void reachesADeviceBehindARouter() {
    Adapter router = bench.start(Bench.valve(9, 2, 1)).route(Route.parse("1,3"), sensor);
    watched(
        in(
            CyclicStatus.State.RUNNING,
            bench.add(
                DeviceSettings.of("S1", router.address())
                    .at(router.address(), Route.parse("1,3"))
                    .withCyclic(FAST))),
        "Param1");
    sensor.set("Param1", 8);
    hears(Value.of(8), Status.Code.GOOD);
  }

  @Test
  void followsTheLinkDownAndUp() {
    Device device = watched(in(CyclicStatus.State.RUNNING, add(FAST)), "Param1");
    adapter.stop();
    hears(null, Status.Code.NOT_CONNECTED);
    adapter.restart();
    in(CyclicStatus.State.RUNNING, device);
    sensor.set("Param1", 8);
    hears(Value.of(8), Status.Code.GOOD);
  }

  @Test
  void stoppingClosesTheConnection() {
    // At this RPI the device would wait 2 s before it gave up by itself.
    in(CyclicStatus.State.RUNNING, add(new CyclicSettings(Duration.ofMillis(500), null, false)));
    bench.restart(options -> options);
    assertThat(adapter.inputConnections()).isEmpty();
  }
}
