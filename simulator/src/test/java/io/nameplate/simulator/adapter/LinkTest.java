package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.ScanTarget;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinkTest extends Bench {
  @Test
  void identifiesThenReadsAndWritesWithBareRequestsInOneSession() {
    faults.on(Fault.SMALLEST_PATHS_ONLY);
    Watched.Up up = watch(PATIENT).up();
    assertThat(up.identity()).isEqualTo(METER);
    assertThat(data(get(up.channel(), FLOW))).isEqualTo(ONE);
    assertThat(status(set(up.channel(), FLOW, TWO))).isEqualTo(CipStatus.SUCCESS);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).containsExactly(CipRequest.set(FLOW, TWO));
    assertThat(adapter.frames()).isEqualTo(3);
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void anErrorStatusIsAnAnswer() {
    DeviceChannel channel = connect();
    assertThat(status(set(channel, FLOW, Bytes.zeros(1))).general()).isEqualTo(0x13);
    assertThat(status(set(channel, FLOW, Bytes.zeros(3))).general()).isEqualTo(0x15);
    assertThat(status(set(channel, CipPath.of(1, 1, 1), ONE)).general()).isEqualTo(0x0E);
    assertThat(status(get(channel, CipPath.of(0x300, 1, 2))).general()).isEqualTo(0x14);
    assertThat(status(get(channel, CipPath.of(0x300, 2, 1))).general()).isEqualTo(0x05);
    faults.fail(FLOW, CipStatus.of(0x0C, 7));
    assertThat(status(set(channel, FLOW, TWO))).isEqualTo(CipStatus.of(0x0C, 7));
    assertThat(device.get(FLOW)).contains(ONE);
  }

  @Test
  void takesSymbolicAndRawPaths() {
    device.put(CipPath.symbolic("Line.Speed[2]"), TWO);
    DeviceChannel channel = connect();
    assertThat(data(get(channel, CipPath.symbolic("Line.Speed[2]")))).isEqualTo(TWO);
    CipPath wide = CipPath.parse("21 00 00 03 25 00 01 00 31 00 01 00");
    assertThat(data(get(channel, wide))).isEqualTo(ONE);
    faults.on(Fault.SMALLEST_PATHS_ONLY);
    assertThat(status(get(channel, wide)).general()).isEqualTo(0x04);
  }

  @ParameterizedTest
  @EnumSource(names = {"NO_GET_ATTRIBUTES_ALL", "SPLIT_FRAMES", "STALE_REPLIES", "CONNECTED_ONLY"})
  void worksWith(Fault fault) {
    faults.on(fault);
    Watched.Up up = watch(PATIENT).up();
    assertThat(up.identity()).isEqualTo(METER);
    for (DeviceChannel.Read read : fill(device, 4, 20, 2, 2)) {
      assertReads(up.channel(), device, List.of(read));
    }
  }

  @Test
  void aChannelDiesWithItsConnectionAndTheNextIsIdentifiedAfresh() {
    Watched link = watch(PATIENT);
    DeviceChannel old = link.up().channel();
    adapter.replace(new AttributeDevice(DRIVE).put(FLOW, TWO));
    assertThat(link.down()).isEqualTo("the device closed the connection");
    Watched.Up next = link.up();
    assertThat(next.identity()).isEqualTo(DRIVE);
    assertThat(failure(get(old, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(failure(set(old, FLOW, ONE))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(data(get(next.channel(), FLOW))).isEqualTo(TWO);
  }

  @Test
  void reportsEachFailedAttemptAndComesBack() {
    adapter.stop();
    Watched link = watch(PATIENT);
    assertThat(List.of(link.down(), link.down())).containsOnly("connection refused");
    adapter.restart();
    assertThat(link.up().identity()).isEqualTo(METER);
    assertThat(link.link.statistics().errors()).isGreaterThanOrEqualTo(2);
    assertThat(link.link.statistics().lastError()).isEqualTo("connection refused");
  }

  @Test
  void aRefusedSessionIsTriedAgainOnANewSocket() {
    faults.sessions(0);
    Watched link = watch(PATIENT);
    assertThat(link.down()).contains("refused a session", "0x02");
    faults.sessions(1);
    assertThat(link.up().identity()).isEqualTo(METER);
  }

  @Test
  void aSilentDeviceFailsWhatWaitsAsNotSent() {
    Watched link = watch(HASTY);
    DeviceChannel channel = link.up().channel();
    faults.on(Fault.SILENT);
    CompletableFuture<Outcome> first = channel.write(CipRequest.set(FLOW, TWO));
    CompletableFuture<Outcome> second = channel.write(CipRequest.set(FLOW, ONE));
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    assertThat(failure(first.join())).isEqualTo(Failure.NO_ANSWER);
    assertThat(failure(second.join())).isEqualTo(Failure.NOT_CONNECTED);
    faults.clear();
    assertThat(data(get(link.up().channel(), FLOW))).isEqualTo(ONE);
  }

  @Test
  void aWriteWhoseAnswerIsLostIsNotRepeated() {
    Watched link = watch(PATIENT);
    faults.on(Fault.DROP_AFTER_WRITE);
    assertThat(failure(set(link.up().channel(), FLOW, TWO))).isEqualTo(Failure.NO_ANSWER);
    assertThat(data(get(link.up().channel(), FLOW))).isEqualTo(TWO);
    assertThat(logged(CipService.SET_ATTRIBUTE_SINGLE)).hasSize(1);
  }

  @Test
  void garbageIsNeverAnAnswer() {
    Watched link = watch(HASTY);
    DeviceChannel channel = link.up().channel();
    faults.on(Fault.GARBAGE);
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NO_ANSWER);
    eventually(() -> assertThat(adapter.registrations()).isGreaterThan(5));
    assertThat(link.ups).isEmpty();
    assertThat(link.downs).anyMatch(reason -> reason.startsWith("malformed reply"));
  }

  @Test
  void anIdleLinkKeepsItsSessionAlive() {
    Watched link = watch(PATIENT.withKeepAlive(Duration.ofMillis(20)));
    eventually(() -> assertThat(logged(CipService.GET_ATTRIBUTES_ALL)).hasSizeGreaterThan(3));
    assertThat(link.downs).isEmpty();
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void aDeviceThatHangsUpOnAnIdleSessionIsConnectedAgain() {
    faults.idleTimeout(Duration.ofMillis(200));
    Watched link = watch(PATIENT);
    link.down();
    faults.idleTimeout(Duration.ofMinutes(2));
    eventually(() -> assertThat(adapter.registrations()).isGreaterThan(1));
  }

  @Test
  void usersGoAheadOfPollsAndEqualReadsAreMerged() {
    List<DeviceChannel.Read> reads = fill(device, 4, 3, 2, 2);
    try (Gate gate = gate()) {
      Watched link = watch(PATIENT);
      DeviceChannel channel = gate.connectAndHold(link);
      CompletableFuture<List<Outcome>> poll = channel.read(reads.subList(0, 2), Priority.POLL);
      CompletableFuture<List<Outcome>> user =
          channel.read(List.of(reads.get(1), reads.get(2), reads.get(2)), Priority.USER);
      channel.write(CipRequest.set(FLOW, TWO));
      eventually(() -> assertThat(link.link.backlog()).isEqualTo(6));
      gate.open();
      assertThat(poll.join().get(1)).isEqualTo(user.join().get(0));
      assertThat(adapter.log())
          .<Request>extracting(Adapter.Logged::request)
          .containsExactly(
              CipRequest.set(FLOW, TWO),
              reads.get(1).request(),
              reads.get(2).request(),
              reads.get(0).request());
    }
  }

  @Test
  void fullQueuesRefuseAndACancelledWriteIsNotSent() {
    try (Gate gate = gate()) {
      DeviceChannel channel = gate.connectAndHold(watch(PATIENT));
      CompletableFuture<List<Outcome>> polls =
          channel.read(Collections.nCopies(10_000, read(FLOW, 2)), Priority.POLL);
      assertThat(failure(channel.read(List.of(read(FLOW, 2)), Priority.POLL).join().get(0)))
          .isEqualTo(Failure.OVERLOADED);
      List<CompletableFuture<Outcome>> writes =
          IntStream.range(0, 256).mapToObj(i -> channel.write(CipRequest.set(FLOW, TWO))).toList();
      assertThat(failure(set(channel, FLOW, TWO))).isEqualTo(Failure.OVERLOADED);
      writes.forEach(write -> write.cancel(false));
      gate.open();
      assertThat(data(polls.join().get(9_999))).isEqualTo(ONE);
      assertThat(adapter.log()).hasSize(1);
    }
  }

  @Test
  void closingLetsASentRequestFinishAndThenEndsTheSession() {
    Watched link = watch(PATIENT);
    DeviceChannel channel = link.up().channel();
    faults.delay(Duration.ofMillis(200));
    CompletableFuture<Outcome> sent = channel.write(CipRequest.set(FLOW, TWO));
    link.link.close();
    assertThat(status(sent.join())).isEqualTo(CipStatus.SUCCESS);
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    eventually(() -> assertThat(adapter.sessions()).isZero());
    assertThat(link.downs).isEmpty();
  }

  @Test
  void aClosedNetworkLeavesNoFutureWaiting() {
    DeviceChannel channel = watch(PATIENT).up().channel();
    faults.on(Fault.SILENT);
    CompletableFuture<Outcome> sent = channel.write(CipRequest.set(FLOW, TWO));
    CompletableFuture<?> scan =
        network.scan(List.of(ScanTarget.of(adapter.address())), Duration.ofMinutes(5));
    network.close();
    assertThat(failure(sent.join())).isEqualTo(Failure.NO_ANSWER);
    assertThat(scan).isCompletedExceptionally();
    assertThat(failure(get(channel, FLOW))).isEqualTo(Failure.NOT_CONNECTED);
    assertThatThrownBy(this::connect).hasMessage("the network is closed");
  }

  @Test
  void theRateLimitHoldsBackTheNextRequest() {
    // A lower bound on time, which no load can break.
    long start = System.nanoTime();
    DeviceChannel channel = watch(PATIENT.withRequestsPerSecond(20)).up().channel();
    IntStream.range(0, 5).forEach(i -> data(get(channel, FLOW)));
    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofMillis(250));
  }

  @Test
  void countsAndRecordsExchanges() {
    Watched link = watch(PATIENT);
    DeviceChannel channel = link.up().channel();
    assertThat(link.link.recent()).isEmpty();
    link.link.record(true);
    IntStream.range(0, 70).forEach(i -> get(channel, FLOW));
    Outcome last = set(channel, FLOW, TWO);
    assertThat(link.link.recent())
        .hasSize(64)
        .last()
        .extracting(Link.Exchange::request, Link.Exchange::outcome)
        .containsExactly(CipRequest.set(FLOW, TWO), last);
    assertThat(link.link.statistics().requests()).isEqualTo(72);
    assertThat(link.link.statistics().errors()).isZero();
    assertThat(link.link.statistics().roundTrip()).isPositive();
    link.link.record(false);
    assertThat(link.link.recent()).isEmpty();
  }

  @Test
  void aPortInUseIsNamed() {
    assertThatThrownBy(() -> simulator.start(device, adapter.address().socketAddress()))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageStartingWith("cannot listen on " + adapter.address() + ": ");
  }

  @Test
  void aStallOfOurOwnIsNoTimeOut() {
    Adapter neighbour = simulator.start(new AttributeDevice(DRIVE).put(FLOW, ONE));
    try (EnipNetwork oneThread = new EnipNetwork(1)) {
      BlockingQueue<DeviceChannel> channels = new LinkedBlockingQueue<>();
      Link.Listener listener =
          new Link.Listener() {
            @Override
            public void connected(DeviceIdentity identity, DeviceChannel channel) {
              channels.add(channel);
            }

            @Override
            public void disconnected(String reason) {}
          };
      oneThread.open(neighbour.address(), Route.DIRECT, PATIENT, listener);
      DeviceChannel staller = next(channels);
      oneThread.open(adapter.address(), Route.DIRECT, HASTY, listener);
      DeviceChannel channel = next(channels);
      faults.delay(Duration.ofMillis(300));
      neighbour.faults().delay(Duration.ofMillis(100));

      CompletableFuture<Outcome> write = channel.write(CipRequest.set(FLOW, TWO));
      staller
          .write(CipRequest.get(FLOW))
          .thenRun(
              () ->
                  new CompletableFuture<>()
                      .completeOnTimeout(true, 1500, TimeUnit.MILLISECONDS)
                      .join());

      assertThat(status(write.join())).isEqualTo(CipStatus.SUCCESS);
    }
  }
}
