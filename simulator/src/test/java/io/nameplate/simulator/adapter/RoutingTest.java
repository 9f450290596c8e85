package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Read;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingTest extends Bench {
  private static final Route SLOT_3 = Route.parse("1,3");
  private static final Route SLOT_4 = Route.parse("1,4");

  private final AttributeDevice drive = new AttributeDevice(DRIVE).put(FLOW, TWO);
  private final AttributeDevice stranger =
      new AttributeDevice(new CipIdentity(0x1234, 2, 9, 1, 1, 0xBAD, "Drive")).put(FLOW, ONE);

  @Test
  void devicesBehindOneAddressShareItsSession() {
    Route far = Route.parse("1,2,2,192.0.2.77,20,5");
    adapter.route(SLOT_3, drive).route(far, stranger);
    Watched near = new Watched(SLOT_3, PATIENT);
    DeviceChannel channel = new Watched(far, PATIENT).up().channel();
    assertThat(near.up().identity()).isEqualTo(DRIVE);
    assertThat(watch(PATIENT).up().identity()).isEqualTo(METER);
    near.link.close();
    assertReads(channel, stranger, fill(stranger, 4, 150, 2, 2));
    assertThat(status(set(channel, FLOW, TWO))).isEqualTo(CipStatus.SUCCESS);
    assertThat(stranger.get(FLOW)).contains(TWO);
    assertThat(device.get(FLOW)).contains(ONE);
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void aRouteThatLeadsNowhereSaysWhy() {
    assertThat(new Watched(SLOT_3, PATIENT).down())
        .isEqualTo("cannot read the identity: service not supported (0x08)");
    adapter.route(SLOT_3, drive);
    assertThat(new Watched(SLOT_4, PATIENT).down())
        .isEqualTo("route 1,4: connection failure (0x01): link address not valid (0x0312)");
    assertThat(new Watched(Route.parse("2,0"), PATIENT).down())
        .contains("port not available (0x0311)");
  }

  @Test
  void aWriteThatTheRouterTimesOutHasAnUnknownOutcome() {
    adapter.route(SLOT_3, drive).faults().on(Fault.ROUTED_WRITES_TIME_OUT);
    Watched link = new Watched(SLOT_3, PATIENT);
    assertThat(failure(set(link.up().channel(), FLOW, ONE))).isEqualTo(Failure.NO_ANSWER);
    assertThat(link.down()).contains("0x0204");
    assertThat(data(get(link.up().channel(), FLOW))).isEqualTo(ONE);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).hasSize(1);
  }

  @Test
  void aTimeOutUnderTheWritesOwnServiceCodeIsUnknownToo() {
    adapter
        .route(SLOT_3, drive)
        .faults()
        .fail(FLOW, ExtendedStatus.UNCONNECTED_REQUEST_TIMED_OUT.status());
    assertThat(failure(set(new Watched(SLOT_3, PATIENT).up().channel(), FLOW, ONE)))
        .isEqualTo(Failure.NO_ANSWER);
  }

  @Test
  void anExchangedDeviceIsNeitherReadNorWritten() {
    adapter.route(SLOT_3, drive);
    Watched link = new Watched(SLOT_3, PATIENT);
    DeviceChannel channel = link.up().channel();
    assertThat(roundTrips(() -> data(get(channel, FLOW)))).isOne();
    adapter.route(SLOT_3, stranger);
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(link.down()).isEqualTo("another device has taken the place of 0000D0D0");
    Watched.Up second = link.up();
    assertThat(second.identity()).isEqualTo(stranger.identity());
    adapter.route(SLOT_3, drive);
    assertThat(failure(set(second.channel(), FLOW, ONE))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).isEmpty();
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void anExchangeIsNoticedInADeviceWithNoOptionalService() {
    adapter
        .route(SLOT_3, drive)
        .faults()
        .on(Fault.NO_MULTIPLE_SERVICE)
        .on(Fault.NO_GET_ATTRIBUTES_ALL);
    Watched link = new Watched(SLOT_3, PATIENT);
    DeviceChannel channel = link.up().channel();
    assertThat(data(get(channel, FLOW))).isEqualTo(TWO);
    adapter.route(SLOT_3, stranger);
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(link.up().identity()).isEqualTo(stranger.identity());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherProductWithTheSameSerialNumberIsNeitherReadNorWritten(boolean packs) {
    adapter.route(SLOT_3, drive).faults().on(Fault.NO_GET_ATTRIBUTES_ALL);
    if (!packs) {
      adapter.faults().on(Fault.NO_MULTIPLE_SERVICE);
    }
    Watched link = new Watched(SLOT_3, PATIENT);
    DeviceChannel channel = link.up().channel();
    CipIdentity other =
        new CipIdentity(
            DRIVE.vendorId(),
            DRIVE.deviceType(),
            DRIVE.productCode() + 1,
            DRIVE.majorRevision(),
            DRIVE.minorRevision(),
            DRIVE.serialNumber(),
            "Other");
    adapter.route(SLOT_3, new AttributeDevice(other, Map.of(FLOW, ONE)));
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    channel = link.up().channel();
    adapter.route(SLOT_3, drive);
    assertThat(failure(set(channel, FLOW, ONE))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).isEmpty();
  }

  @Test
  void anIdleLinkNoticesThatItsDeviceHasGone() {
    adapter.route(SLOT_3, drive).route(SLOT_4, stranger);
    Watched link = new Watched(SLOT_3, PATIENT.withKeepAlive(Duration.ofMillis(20)));
    link.up();
    adapter.unroute(SLOT_3);
    assertThat(link.down()).contains("0x0312");
    adapter.route(SLOT_3, drive);
    assertThat(link.up().identity()).isEqualTo(DRIVE);
  }

  @ParameterizedTest
  @EnumSource(names = {"ROUTES_TIME_OUT", "ROUTES_SILENT"})
  void anAbsentDeviceHoldsUpNoOther(Fault fault) {
    adapter.route(SLOT_3, drive).faults().on(fault);
    DeviceChannel channel = new Watched(SLOT_3, PATIENT).up().channel();
    Watched absent = new Watched(SLOT_4, PATIENT.withTimeout(Duration.ofMinutes(10)));
    eventually(() -> assertThat(adapter.frames()).isGreaterThan(1));
    assertThat(data(get(channel, FLOW))).isEqualTo(TWO);
    assertThat(absent.downs).isEmpty();
  }

  @Test
  void aLateReplyIsNotTakenForALaterRequest() {
    adapter.route(SLOT_3, drive).route(SLOT_4, stranger);
    Watched slow = new Watched(SLOT_3, HASTY);
    DeviceChannel first = slow.up().channel();
    Watched other = new Watched(SLOT_4, PATIENT);
    DeviceChannel second = other.up().channel();
    faults.delay(Duration.ofMillis(1300));
    long before = adapter.frames();
    CompletableFuture<List<DeviceChannel.Outcome>> late =
        first.read(List.of(read(FLOW, 2)), DeviceChannel.Priority.USER);
    eventually(() -> assertThat(adapter.frames()).isGreaterThan(before));
    faults.delay(Duration.ofMillis(500));
    // The late reply arrives while the next request waits for its own.
    assertThat(data(get(second, FLOW))).isEqualTo(ONE);
    assertThat(failure(late.join().get(0))).isEqualTo(Failure.NO_ANSWER);
  }

  @Test
  void aSilentRouterTakesAllItsDevicesDown() {
    adapter.route(SLOT_3, drive).route(SLOT_4, stranger);
    DeviceChannel channel = new Watched(SLOT_3, HASTY).up().channel();
    Watched idle = new Watched(SLOT_4, PATIENT);
    idle.up();
    faults.on(Fault.SILENT);
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NO_ANSWER);
    assertThat(idle.down()).isEqualTo("no answer within 1000 ms");
  }

  @Test
  void aLargeBlockGoesOverARoutedConnection() {
    adapter.route(SLOT_3, drive);
    assertReads(
        new Watched(SLOT_3, PATIENT).up().channel(), drive, fill(drive, 4, 1, 900, Read.UNKNOWN));
    assertThat(adapter.log()).anyMatch(entry -> entry.connected() && entry.route().equals(SLOT_3));
  }

  @Test
  void walksAChassisAndTheNetworkBehindIt() {
    Route node = Route.parse("1,3,2,11");
    adapter.route(SLOT_3, drive).route(Route.parse("1,9"), stranger).route(node, stranger);
    assertThat(network.walk(adapter.address(), Route.DIRECT, 1, 0, 16, PATIENT.timeout()).join())
        .containsExactly(
            new Discovered(Endpoint.of(adapter.address(), SLOT_3), DRIVE.toDeviceIdentity()),
            new Discovered(
                Endpoint.of(adapter.address(), Route.parse("1,9")),
                stranger.identity().toDeviceIdentity()));
    assertThat(adapter.registrations()).isOne();
    assertThat(network.walk(adapter.address(), SLOT_3, 2, 0, 63, PATIENT.timeout()).join())
        .extracting(Discovered::route)
        .containsExactly(node);
    eventually(() -> assertThat(adapter.sessions()).isZero());
    assertThatThrownBy(network.walk(adapter.address(), SLOT_4, 2, 0, 63, PATIENT.timeout())::join)
        .hasCauseInstanceOf(IOException.class)
        .hasMessageContaining("0x0312");
  }
}
