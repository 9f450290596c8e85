package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.DeviceChannel.Read;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.Route;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackingTest extends Bench {
  @Test
  void longAndShortRepliesShareThePacketsThatBothDirectionsNeed() {
    // Requests take 210 x 10 of 496 bytes, replies 10 x 106 + 200 x 7 of 498: five packets each
    // way. In this order they would take seven.
    List<Read> reads = new ArrayList<>(fill(device, 4, 10, 100, 100));
    reads.addAll(fill(device, 5, 200, 1, 1));
    DeviceChannel channel = connect();
    assertReads(channel, device, reads);
    assertThat(roundTrips(() -> assertReads(channel, device, reads))).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {Read.UNKNOWN, 2, 400})
  void learnsRealReplySizes(int hint) {
    List<Read> reads = fill(device, 4, 40, 118, hint);
    DeviceChannel channel = connect();
    assertReads(channel, device, reads);
    assertThat(roundTrips(() -> assertReads(channel, device, reads))).isEqualTo(10);
  }

  @Test
  void learnsThatADeviceHasASmallBuffer() {
    faults.messageLimit(128);
    List<Read> reads = fill(device, 4, 120, 2, 2);
    DeviceChannel channel = connect();
    assertReads(channel, device, reads);
    assertThat(roundTrips(() -> assertReads(channel, device, reads))).isBetween(10L, 14L);
  }

  @Test
  void remembersAcrossReconnectionsThatADeviceTakesNoPackets() {
    faults.on(Fault.NO_MULTIPLE_SERVICE).frameLimit(512); // As OpENer.
    List<Read> reads = fill(device, 4, 100, 2, 2);
    Watched link = watch(PATIENT);
    DeviceChannel first = link.up().channel();
    assertThat(roundTrips(() -> assertReads(first, device, reads))).isEqualTo(101);
    adapter.restart();
    DeviceChannel second = link.up().channel();
    assertThat(roundTrips(() -> assertReads(second, device, reads))).isEqualTo(100);
  }

  @Test
  void givesUpPacketsThatAreNeverAnswered() {
    faults.on(Fault.IGNORES_MULTIPLE_SERVICE);
    List<Read> reads = fill(device, 4, 5, 2, 2);
    Watched link = watch(HASTY);
    assertReads(link.up().channel(), device, reads);
    assertThat(link.downs).isEmpty();
  }

  @Test
  void keepsToFramesThatASmallStackDoesNotDrop() {
    faults.frameLimit(512);
    List<Read> reads = fill(device, 4, 200, 2, 2);
    Watched link = watch(HASTY);
    assertReads(link.up().channel(), device, reads);
    assertThat(link.downs).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMemberThatFailsFailsAlone(boolean outerStatusIsSuccess) {
    if (outerStatusIsSuccess) {
      faults.on(Fault.PACKET_HIDES_ERRORS);
    }
    List<Outcome> outcomes =
        connect()
            .read(List.of(read(CipPath.of(0x300, 1, 9), 2), read(FLOW, 2)), Priority.USER)
            .join();
    assertThat(status(outcomes.get(0)).general()).isEqualTo(0x14);
    assertThat(data(outcomes.get(1))).isEqualTo(ONE);
    assertThat(adapter.frames()).isEqualTo(2);
  }

  @Test
  void aReadThatSpoilsItsPacketIsFoundAndSentByItself() {
    faults.on(Fault.UNKNOWN_OBJECT_REFUSES_FRAME); // As cpppo.
    List<Read> reads = new ArrayList<>(fill(device, 4, 30, 2, 2));
    reads.add(7, read(CipPath.of(0x99, 1, 1), 2));
    DeviceChannel channel = connect();
    List<Outcome> outcomes = new ArrayList<>(channel.read(reads, Priority.USER).join());
    assertThat(failure(outcomes.remove(7))).isEqualTo(Failure.REFUSED);
    assertThat(outcomes).extracting(Bench::data).doesNotHaveDuplicates();
    assertThat(roundTrips(() -> channel.read(reads, Priority.USER).join())).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void everyReadGetsItsOwnValueWhateverTheSizesAndLimits(int seed) {
    Random random = new Random(seed);
    List<Read> reads = new ArrayList<>();
    for (int classId = 0x64; classId < 0x6C; classId++) {
      int size = 2 + random.nextInt(random.nextBoolean() ? 8 : 900);
      reads.addAll(
          fill(
              device,
              classId,
              1 + random.nextInt(30),
              size,
              random.nextBoolean() ? size : random.nextInt(-1, 700)));
    }
    reads.addAll(List.copyOf(reads.subList(0, 5)));
    Collections.shuffle(reads, random);
    faults.messageLimit(random.nextInt(150, 505));
    Route route = seed % 2 == 0 ? Route.DIRECT : Route.parse("1,3");
    adapter.route(Route.parse("1,3"), device);
    DeviceChannel channel =
        new Watched(
                route, PATIENT.withMessaging(seed % 3 == 0 ? Messaging.CONNECTED : Messaging.AUTO))
            .up()
            .channel();
    assertReads(channel, device, reads);
    assertReads(channel, device, reads);
  }
}
