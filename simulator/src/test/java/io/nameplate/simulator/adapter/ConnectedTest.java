package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Read;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.GeneralStatus;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectedTest extends Bench {
  private static final CipPath BLOCK = CipPath.of(4, 1, 3);
  private static final LinkOptions CONNECTED = PATIENT.withMessaging(Messaging.CONNECTED);

  @Test
  void smallRequestsTakeNoConnection() {
    assertReads(connect(), device, fill(device, 4, 3, 500, 500));
    assertThat(adapter.connections()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {Read.UNKNOWN, 501})
  void aLargeReplyComesOverAConnection(int hint) {
    List<Read> reads = fill(device, 4, 1, 501, hint);
    DeviceChannel channel = connect();
    assertReads(channel, device, reads);
    assertThat(roundTrips(() -> assertReads(channel, device, reads))).isOne();
    assertThat(adapter.connections()).isOne();
  }

  @Test
  void aLargeWriteGoesOnceOverAConnection() {
    fill(device, 4, 1, 1400, 0);
    assertThat(status(set(connect(), BLOCK, Bytes.zeros(1400)))).isEqualTo(CipStatus.SUCCESS);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE))
        .containsExactly(CipRequest.set(BLOCK, Bytes.zeros(1400)));
  }

  @ParameterizedTest
  @EnumSource(names = {"NO_FORWARD_OPEN", "NO_LARGE_FORWARD_OPEN"})
  void whatNoConnectionCanCarryFailsAndTheLinkStays(Fault fault) {
    faults.on(fault);
    fill(device, 4, 1, 600, 0);
    DeviceChannel channel = connect();
    assertThat(failure(set(channel, BLOCK, Bytes.zeros(600)))).isEqualTo(Failure.TOO_LARGE);
    assertThat(status(get(channel, BLOCK)).general()).isEqualTo(0x11);
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).isEmpty();
  }

  @Test
  void fallsBackFromTheLargeFormToThePlainOne() {
    faults.on(Fault.NO_LARGE_FORWARD_OPEN);
    assertReads(watch(CONNECTED).up().channel(), device, fill(device, 4, 200, 2, 2));
    assertThat(adapter.log()).filteredOn(Adapter.Logged::connected).hasSize(200);
  }

  @Test
  void takesTheSizeThatTheDeviceOffers() {
    faults.connectionSize(1000);
    assertReads(connect(), device, fill(device, 4, 1, 994, 994));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void goesUnconnectedWhenRefusedAndDoesNotKeepAsking(boolean allTaken) {
    if (allTaken) {
      faults.connections(0);
    } else {
      faults.on(Fault.NO_FORWARD_OPEN);
    }
    DeviceChannel channel = watch(CONNECTED).up().channel();
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(roundTrips(() -> get(channel, FLOW))).isOne();
  }

  @Test
  void findsOutThatADeviceDemandsAConnection() {
    DeviceChannel channel = connect();
    faults.on(Fault.CONNECTED_ONLY);
    List<Read> reads = fill(device, 4, 20, 2, 2);
    assertReads(channel, device, reads);
    assertThat(roundTrips(() -> assertReads(channel, device, reads))).isOne();
    assertThat(status(set(channel, FLOW, TWO))).isEqualTo(CipStatus.SUCCESS);
  }

  @Test
  void aServiceThatIsMissingEitherWayIsTriedConnectedOnlyOnce() {
    faults.fail(FLOW, GeneralStatus.SERVICE_NOT_SUPPORTED.status());
    DeviceChannel channel = connect();
    IntStream.range(0, 3)
        .forEach(i -> assertThat(status(get(channel, FLOW)).general()).isEqualTo(0x08));
    assertThat(adapter.log()).filteredOn(Adapter.Logged::connected).hasSize(1);
  }

  @Test
  void unconnectedMessagingNeverAsksForAConnection() {
    fill(device, 4, 1, 600, 0);
    assertThat(
            status(get(watch(PATIENT.withMessaging(Messaging.UNCONNECTED)).up().channel(), BLOCK))
                .general())
        .isEqualTo(0x11);
    assertThat(adapter.frames()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"FORWARD_CLOSE_FAILS", "ODD_CONNECTED_REPLIES", "STALE_REPLIES"})
  void anIdleConnectionIsClosedAndOpenedAgainDespite(Fault fault) {
    faults.on(fault).connections(1);
    Watched link = watch(CONNECTED.withConnectionIdle(Duration.ofMillis(100)));
    DeviceChannel channel = link.up().channel();
    List<Read> reads = fill(device, 4, 4, 2, 2);
    assertReads(channel, device, reads.subList(0, 1));
    assertReads(channel, device, reads.subList(1, 2));
    eventually(() -> assertThat(adapter.connections()).isZero());
    assertReads(channel, device, reads.subList(2, 3));
    assertReads(channel, device, reads.subList(3, 4));
    assertThat(adapter.log()).filteredOn(Adapter.Logged::connected).hasSizeGreaterThanOrEqualTo(4);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void closingTheLinkReleasesItsConnection() {
    faults.on(Fault.KEEPS_CONNECTIONS);
    Watched link = watch(CONNECTED);
    get(link.up().channel(), FLOW);
    assertThat(adapter.connections()).isOne();
    link.link.close();
    eventually(() -> assertThat(adapter.sessions()).isZero());
    assertThat(adapter.connections()).isZero();
  }

  @Test
  void aConnectionLeftInTheDeviceDoesNotBlockTheNext() {
    faults.on(Fault.KEEPS_CONNECTIONS).on(Fault.DROP_AFTER_WRITE);
    Watched link = watch(CONNECTED);
    assertThat(failure(set(link.up().channel(), FLOW, TWO))).isEqualTo(Failure.NO_ANSWER);
    assertThat(data(get(link.up().channel(), FLOW))).isEqualTo(TWO);
    assertThat(adapter.connections()).isEqualTo(2);
  }
}
