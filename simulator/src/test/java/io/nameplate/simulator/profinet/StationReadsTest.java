package io.nameplate.simulator.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.link.SlotChannel;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Identifying and reading a station, whatever its habits. */
class StationReadsTest extends OnStationLink {
  @ParameterizedTest
  @EnumSource(
      names = {
        "OTHER_PORT",
        "BIG_ENDIAN",
        "FRAGMENTS",
        "MAPPER_FIRST",
        "BUSY",
        "LOSSY",
        "DUPLICATE_REPLIES",
        "NO_DEVICE_RECORDS",
        "NO_BOOT_TIME"
      })
  void aHabitChangesNoValue(StationFault habit) {
    faults.on(habit);
    station.module(1).holdInputs(1, Bytes.hex("05"));
    Heard head = open(server);
    Heard module = open(head, 1);
    assertThat(ask(module.channel(), SETTINGS, INPUTS).join())
        .map(OnStationLink::data)
        .containsExactly(DEFAULTS, Bytes.hex("05"));
    assertThat(head.identity)
        .extracting(
            DeviceIdentity::vendorId,
            DeviceIdentity::productCode,
            DeviceIdentity::serialText,
            DeviceIdentity::productName)
        .containsExactly(65500, 0x20, "00000007", "Remote IO RS20");
    assertThat(module.identity.serialText()).isEqualTo("00000007-01");
    data(write(module.channel(), SETTINGS, CHANGED).join());
    assertThat(data(read(module.channel(), SETTINGS))).isEqualTo(CHANGED);
    assertThat(logged(StationRequest.Kind.WRITE)).hasSize(1);
    assertThat(head.losses).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(
      names = {"SHORT_DATAGRAMS", "SHORT_BODIES", "LATE_REPLIES", "OTHER_ADDRESS", "SILENT"})
  void aFaultyReplyIsNeverAValue(StationFault fault) {
    impatient();
    Heard head = open(server);
    SlotChannel module = open(head, 1).channel();
    faults.on(fault);
    assertThat(ask(module, SETTINGS, INPUTS, SETTINGS).join())
        .allMatch(Outcome.Failed.class::isInstance);
    station.module(1).setRecord(1, 1, CHANGED);
    faults.clear();
    assertThat(data(read(open(head, 1).channel(), SETTINGS))).isEqualTo(CHANGED);
  }

  @Test
  void connectingReadsOnlyStandardRecordsAndOpensNoAr() {
    module(4);
    assertThat(server.log())
        .allMatch(
            each ->
                each.kind() == StationRequest.Kind.LOOKUP
                    || (each.kind() == StationRequest.Kind.IMPLICIT_READ
                        && each.at().index() >= 0x8000));
  }

  @Test
  void aLongRecordIsJoinedAndAskedForOnce() {
    byte[] bytes = new byte[9000];
    new Random(1).nextBytes(bytes);
    station.module(1).setRecord(1, 1, Bytes.copyOf(bytes));
    options = options.withTimeout(Duration.ofSeconds(60));
    assertThat(ask(module(1), SETTINGS, SETTINGS, SETTINGS).join())
        .map(OnStationLink::data)
        .containsOnly(Bytes.copyOf(bytes));
    assertThat(requestsFor(1)).isOne();
  }

  @Test
  void aSlowReplyToARepeatedReadIsNotTakenForTheNext() {
    SlotChannel module = module(1);
    station.module(1).holdInputs(1, Bytes.hex("01"));
    faults.delay(options.timeout().dividedBy(6));
    assertThat(data(read(module, INPUTS))).isEqualTo(Bytes.hex("01"));
    station.module(1).holdInputs(1, Bytes.hex("02"));
    assertThat(data(read(module, INPUTS))).isEqualTo(Bytes.hex("02"));
  }

  @Test
  void aSilentStationHoldsUpNoOther() {
    options = options.withTimeout(Duration.ofMinutes(10));
    SlotChannel silent = module(1);
    faults.on(StationFault.SILENT);
    CompletableFuture<?> waiting = ask(silent, SETTINGS);
    assertThat(
            data(
                read(
                    open(open(simulator.start(new SimulatedStation(FILE, 8))), 1).channel(),
                    SETTINGS)))
        .isEqualTo(DEFAULTS);
    assertThat(waiting).isNotDone();
  }

  @Test
  void anIgnoredRecordCostsOnlyItself() {
    impatient();
    faults.ignore(1);
    Heard head = open(server);
    SlotChannel module = open(head, 1).channel();
    for (int i = 0; i < 2; i++) {
      assertThat(ask(module, SETTINGS, INPUTS).join())
          .map(OnStationLink::code)
          .containsExactly(Status.Code.NO_COMMUNICATION, Status.Code.GOOD);
    }
    server.record(true);
    assertThat(code(read(module, SETTINGS))).isEqualTo(Status.Code.NO_COMMUNICATION);
    assertThat(requestsFor(1)).isZero();
    assertThat(head.losses).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aModuleWithNoImDataNeverShowsTheHeads(boolean isOld) {
    station.module(1).dropIm();
    if (isOld) {
      faults.on(StationFault.NO_DEVICE_RECORDS);
    }
    Heard module = open(open(server), 1);
    assertThat(module.channel().content().imCarrier()).isNull();
    assertThat(module.identity.serialText()).isEmpty();
  }

  @Test
  void aRestartedStationIsNotReadAsTheOldOne() {
    Heard head = open(server);
    SlotChannel module = open(head, 1).channel();
    station.restart();
    assertThat(read(module, SETTINGS)).isInstanceOf(Outcome.Failed.class);
    assertThat(head.losses).containsExactly("the device has restarted");
    assertThat(data(read(open(head, 1).channel(), SETTINGS))).isEqualTo(DEFAULTS);
    assertThat(code(read(module, SETTINGS))).isEqualTo(Status.Code.NOT_CONNECTED);
  }

  @Test
  void aPulledModuleIsLostAndTheOthersStay() {
    Heard head = open(server);
    SlotChannel pulled = open(head, 1).channel();
    SlotChannel other = open(head, 2).channel();
    station.pull(1);
    assertThat(code(read(pulled, SETTINGS))).isNotEqualTo(Status.Code.GOOD);
    head.channel().plugged().join();
    assertThat(code(read(pulled, SETTINGS))).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(
            data(read(other, ProfinetTarget.WholeRecord.standard(new RecordAddress(0, 2, 1, 1)))))
        .isEqualTo(Bytes.hex("0204 6C00 0204 6C00"));
  }

  @Test
  void aReadThatIsAskedAgainIsNotAnsweredByTheNextModule() {
    options = options.withTimeout(Duration.ofMillis(5600));
    SlotChannel module = module(1);
    faults.ignore(1);
    CompletableFuture<List<Outcome>> asked = ask(module, SETTINGS);
    eventually(() -> assertThat(requestsFor(1)).isGreaterThan(1));
    station.plug(1, "AI2");
    faults.clear();
    assertThat(asked.join()).map(OnStationLink::code).containsExactly(Status.Code.NOT_CONNECTED);
  }
}
