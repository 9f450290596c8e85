package io.nameplate.simulator.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.link.SlotChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Writes, drive parameters, and the AR that they need. */
class StationWritesTest extends OnStationLink {
  private static final Bytes TWO = Bytes.hex("40000000");

  @Test
  void aWriteWhoseReplyIsLostIsSentOnce() {
    impatient();
    SlotChannel module = module(1);
    faults.on(StationFault.LOST_WRITE_REPLIES);
    assertThat(code(write(module, SETTINGS, CHANGED).join()))
        .isEqualTo(Status.Code.NO_COMMUNICATION);
    eventually(() -> assertThat(logged(StationRequest.Kind.RELEASE)).isNotEmpty());
    assertThat(logged(StationRequest.Kind.WRITE))
        .map(StationRequest::data)
        .containsExactly(CHANGED);
  }

  @Test
  void theArIsReleasedAfterItsUseAndOnClose() {
    SlotChannel module = module(1);
    data(write(module, SETTINGS, CHANGED).join());
    eventually(() -> assertThat(logged(StationRequest.Kind.RELEASE)).isNotEmpty());
    data(write(module, SETTINGS, DEFAULTS).join());
    network.close();
    eventually(
        () ->
            assertThat(
                    logged(StationRequest.Kind.RELEASE).stream().map(StationRequest::ar).distinct())
                .hasSize(2)
                .containsExactlyElementsOf(
                    logged(StationRequest.Kind.CONNECT).stream().map(StationRequest::ar).toList()));
    eventually(() -> assertThat(server.hasAr()).isFalse());
  }

  @ParameterizedTest
  @CsvSource({"NO_DEVICE_ACCESS, NOT_SUPPORTED", "AR_TAKEN, NO_RESOURCES"})
  void withoutAnArNothingIsWritten(StationFault fault, DeviceStatus.Cause cause) {
    impatient();
    faults.on(fault);
    assertThat(Status.of(write(module(1), SETTINGS, CHANGED).join()).deviceStatus().cause())
        .isEqualTo(cause);
    assertThat(logged(StationRequest.Kind.WRITE)).isEmpty();
  }

  static Stream<Consumer<StationServer>> exchanges() {
    return Stream.of(
        at -> at.station().plug(1, "AI2"),
        at -> at.station().plug(1, "DI8"),
        at -> at.station().pull(1),
        at -> at.replace(new SimulatedStation(FILE, 8)));
  }

  @ParameterizedTest
  @MethodSource("exchanges")
  void whatWasExchangedIsNotWrittenThoughNoBootTimeShowsIt(Consumer<StationServer> exchange) {
    faults.on(StationFault.NO_BOOT_TIME);
    SlotChannel module = module(1);
    exchange.accept(server);
    assertThat(code(write(module, SETTINGS, CHANGED).join())).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(logged(StationRequest.Kind.WRITE)).isEmpty();
  }

  @Test
  void aRestartedStationIsNotWrittenAsTheOldOne() {
    SlotChannel module = module(1);
    station.restart();
    assertThat(code(write(module, SETTINGS, CHANGED).join())).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(logged(StationRequest.Kind.WRITE)).isEmpty();
  }

  @Test
  void aModuleThatIsExchangedWhileTheWriteWaitsForTheArIsNotWritten() {
    options = options.withTimeout(Duration.ofSeconds(30));
    SlotChannel module = module(1);
    faults.on(StationFault.AR_TAKEN);
    CompletableFuture<Outcome> written = write(module, SETTINGS, CHANGED);
    eventually(() -> assertThat(logged(StationRequest.Kind.CONNECT)).hasSizeGreaterThan(15));
    station.plug(1, "DI8");
    faults.clear();
    assertThat(code(written.join())).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(logged(StationRequest.Kind.WRITE)).isEmpty();
  }

  @Test
  void aBusyDriveIsReadAndChangedOnce() {
    SlotChannel drive = module(4);
    faults.on(StationFault.BUSY, StationFault.DUPLICATE_REPLIES);
    assertThat(data(read(drive, RAMP))).isEqualTo(Bytes.hex("41200000"));
    data(write(drive, RAMP, TWO).join());
    assertThat(station.module(4).drive().get(1120, 0)).isEqualTo(TWO);
    assertThat(changes()).containsExactly(Bytes.hex("02 04 01 10 01 0460 0000 08 01 40000000"));
  }

  @Test
  void aDrivesLostAnswerIsAskedForAnew() {
    SlotChannel drive = module(4);
    faults.loseNextReadReply(RecordAddress.DRIVE_PARAMETERS);
    assertThat(data(read(drive, RAMP))).isEqualTo(Bytes.hex("41200000"));
  }

  @Test
  void aDriveParameterOfAnotherTypeIsNeitherReadNorChanged() {
    station
        .module(4)
        .drive()
        .put(1120, 0, DriveParameter.Format.UNSIGNED32.code(), Bytes.zeros(4), true);
    SlotChannel drive = module(4);
    assertThat(Status.of(read(drive, RAMP)).detail()).contains("gives it as Unsigned32");
    assertThat(Status.of(write(drive, RAMP, TWO).join()).detail()).startsWith("not sent");
    assertThat(changes()).isEmpty();
  }

  /** Without their references. */
  private List<Bytes> changes() {
    return logged(StationRequest.Kind.WRITE).stream()
        .map(StationRequest::data)
        .filter(data -> data.get(1) == 2)
        .map(data -> data.slice(1, data.size()))
        .toList();
  }
}
