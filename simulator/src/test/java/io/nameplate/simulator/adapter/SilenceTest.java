package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.DeviceChannel.Read;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.HostNames;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A request that a device ignores costs only itself. */
class SilenceTest extends Bench {
  private static final CipPath STUCK = CipPath.of(0x64, 1, 9);
  private static final Route SLOT = Route.parse("1,3");

  /** A probe gets a quarter of this, which a loaded machine must still keep. */
  private static final LinkOptions OPTIONS = LinkOptions.DEFAULT.withTimeout(Duration.ofSeconds(3));

  private Watched watch(boolean routed, LinkOptions options) {
    adapter.route(SLOT, device);
    return new Watched(routed ? SLOT : Route.DIRECT, options);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneAttributeIsFoundAndSetAside(boolean routed) {
    faults.ignore(STUCK);
    Watched link = watch(routed, OPTIONS);
    DeviceChannel channel = link.up().channel();
    List<Read> reads = List.of(read(FLOW, 2), read(STUCK, 2));
    for (int round = 0; round < 3; round++) {
      adapter.record(true);
      List<Outcome> outcomes = channel.read(reads, Priority.USER).join();
      assertThat(data(outcomes.get(0))).isEqualTo(ONE);
      assertThat(failure(outcomes.get(1))).isEqualTo(Failure.IGNORED);
    }
    assertThat(logged(CipService.GET_ATTRIBUTE_SINGLE)).doesNotContain(CipRequest.get(STUCK));
    assertThat(link.link.statistics().setAside())
        .containsExactly("Get_Attribute_Single, class 0x64, instance 1, attribute 9");
    assertThat(link.downs).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anIgnoredGetAttributesAllIsDoneWithout(boolean routed) {
    faults.on(Fault.IGNORES_GET_ATTRIBUTES_ALL);
    Watched link = watch(routed, OPTIONS);
    assertThat(link.up().identity()).isEqualTo(METER);
    assertThat(link.downs).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "false, AUTO, true",
    "true, AUTO, true",
    "false, CONNECTED, true",
    "true, CONNECTED, true",
    "false, AUTO, false",
    "true, AUTO, false"
  })
  void severalAttributesAreSetAside(boolean routed, Messaging messaging, boolean packs) {
    CipPath other = CipPath.of(0x64, 1, 10);
    faults.ignore(STUCK).ignore(other);
    if (!packs) {
      faults.on(Fault.NO_MULTIPLE_SERVICE);
    }
    Watched link = watch(routed, OPTIONS.withMessaging(messaging));
    DeviceChannel channel = link.up().channel();
    List<Read> reads = List.of(read(STUCK, 2), read(FLOW, 2), read(other, 2));
    for (int round = 0; round < 3; round++) {
      assertThat(data(channel.read(reads, Priority.USER).join().get(1))).isEqualTo(ONE);
    }
    assertThat(link.link.statistics().setAside()).hasSize(2);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void anIgnoredForwardOpenIsDoneWithout() {
    faults.on(Fault.IGNORES_FORWARD_OPEN);
    Watched link = watch(OPTIONS.withMessaging(Messaging.CONNECTED));
    DeviceChannel channel = link.up().channel();
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(roundTrips(() -> get(channel, FLOW))).isEqualTo(1);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void aForwardOpenThatEndsTheSessionIsSetAside() {
    faults.on(Fault.HANGS_UP_ON_FORWARD_OPEN);
    Watched link = watch(PATIENT.withMessaging(Messaging.CONNECTED));
    // Twice for each form.
    for (int i = 0; i < 4; i++) {
      assertThat(get(link.up().channel(), FLOW)).isInstanceOf(Outcome.Failed.class);
    }
    assertThat(data(get(link.up().channel(), FLOW))).isEqualTo(ONE);
    assertThat(link.link.statistics().setAside())
        .hasSize(2)
        .allMatch(name -> name.contains("Forward_Open"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aForgottenConnectionIsOpenedAgain(boolean routed) {
    Watched link = watch(routed, OPTIONS.withMessaging(Messaging.CONNECTED));
    DeviceChannel channel = link.up().channel();
    get(channel, FLOW);
    adapter.connections.clear();
    get(channel, FLOW);
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(link.link.statistics().setAside()).isEmpty();
  }

  @Test
  void aWriteThatFindsNoBufferIsNotRepeatedAndCostsOnlyItself() {
    Watched link = watch(true, PATIENT);
    DeviceChannel channel = link.up().channel();
    faults.on(Fault.ROUTER_LACKS_BUFFERS);
    assertThat(failure(set(channel, FLOW, TWO))).isEqualTo(Failure.NO_ANSWER);
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void aRoutersInactivityTimeoutIsAskedForAfterALostSession() {
    CipPath timeout = CipPath.of(0xF5, 1, 13);
    device.put(timeout, Bytes.hex("02 00"));
    faults.idleTimeout(Duration.ofSeconds(2));
    watch(true, PATIENT).up();
    eventually(
        () ->
            assertThat(adapter.log())
                .contains(new Adapter.Logged(Route.DIRECT, false, CipRequest.get(timeout))));
  }

  @Test
  void oneSilenceDoesNotEndTheAskingForTheInactivityTimeout() {
    faults.ignore(CipPath.of(0xF5, 1, 13));
    Watched link = watch(OPTIONS);
    eventually(() -> assertThat(link.link.statistics().lastError()).contains("attribute 13"));
    adapter.stop();
    faults.clear();
    adapter.record(true).restart();
    eventually(
        () ->
            assertThat(logged(CipService.GET_ATTRIBUTE_SINGLE))
                .contains(CipRequest.get(CipPath.of(0xF5, 1, 13))));
  }

  @Test
  void anIgnoredWriteIsNotRepeatedAndEndsTheSession() {
    faults.ignore(STUCK);
    Watched link = watch(HASTY);
    assertThat(failure(set(link.up().channel(), STUCK, TWO))).isEqualTo(Failure.NO_ANSWER);
    assertThat(link.down()).contains("no answer");
    link.up();
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).hasSize(1);
  }

  @Test
  void aReadIsRepeatedWhileTheRouterLacksBuffers() {
    Watched link = watch(true, PATIENT);
    DeviceChannel channel = link.up().channel();
    faults.on(Fault.ROUTER_LACKS_BUFFERS);
    assertThat(data(get(channel, FLOW))).isEqualTo(ONE);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void theDevicesInactivityTimeoutSetsTheKeepAlive() {
    device.put(CipPath.of(0xF5, 1, 13), Bytes.hex("01 00"));
    watch(PATIENT.withKeepAlive(Duration.ofSeconds(100))).up();
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> logged(CipService.GET_ATTRIBUTES_ALL).size() > 2);
    assertThat(logged(CipService.GET_ATTRIBUTE_SINGLE))
        .containsExactly(CipRequest.get(CipPath.of(0xF5, 1, 13)));
  }

  @Test
  void aConnectionThatIsNeededAgainSoonIsKeptAlive() {
    DeviceChannel channel =
        watch(PATIENT.withMessaging(Messaging.CONNECTED).withConnectionIdle(Duration.ofMillis(300)))
            .up()
            .channel();
    get(channel, FLOW);
    await().atMost(Duration.ofSeconds(60)).until(() -> adapter.connections() == 0);
    get(channel, FLOW);
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> logged(CipService.GET_ATTRIBUTES_ALL).size() > 3);
    assertThat(adapter.connections()).isEqualTo(1);
  }

  @Test
  void aHostNameIsLookedUpAtEachConnect() {
    BlockingQueue<String> threads = new LinkedBlockingQueue<>();
    AtomicBoolean known = new AtomicBoolean();
    network.resolveWith(
        new HostNames(
            name -> {
              threads.add(Thread.currentThread().getName());
              if (!known.get()) {
                throw new UnknownHostException(name);
              }
              return new InetAddress[] {adapter.address().socketAddress().getAddress()};
            }));
    DeviceAddress named = DeviceAddress.parse("Meter.example:" + adapter.address().port());
    assertThatThrownBy(() -> network.identify(named, Route.DIRECT, PATIENT.timeout()).join())
        .hasMessageContaining("the host name meter.example is not known");
    known.set(true);
    await()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptions()
        .until(
            () ->
                network
                    .identify(named, Route.DIRECT, PATIENT.timeout())
                    .join()
                    .equals(METER.toDeviceIdentity()));
    assertThat(threads).allMatch(name -> name.startsWith("nameplate-names"));
  }
}
