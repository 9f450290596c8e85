package io.nameplate.transport.enip.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReadQueueTest {
  private final DeviceQuirks quirks = new DeviceQuirks(new CipIdentity(1, 1, 1, 1, 1, 1, "Device"));
  private long nanos;
  private final ReadQueue queue = new ReadQueue(() -> nanos);

  private void add(int instance, int replyBytes, Priority priority) {
    queue.add(
        List.of(new DeviceChannel.Read(CipRequest.get(CipPath.of(4, instance, 3)), replyBytes)),
        priority,
        new PendingRead.Batch(1),
        quirks);
  }

  private PendingRead takeOne() {
    return queue.take(0, 0).reads().get(0);
  }

  @Test
  void aStreamOfUserReadsDoesNotStopThePolls() {
    add(1, 2, Priority.POLL);
    IntStream.range(2, 100).forEach(i -> add(i, 2, Priority.USER));
    assertThat(
            Stream.generate(this::takeOne)
                .limit(40)
                .map(read -> read.priority)
                .toList()
                .indexOf(Priority.POLL))
        .isEqualTo(32);
  }

  @Test
  void readsThatComeLaterDoNotOvertakeARound() {
    add(1, 1, Priority.POLL);
    add(2, 100, Priority.POLL);
    assertThat(takeOne().replyBytes).isEqualTo(100);
    add(2, 100, Priority.POLL);
    assertThat(takeOne().replyBytes).isEqualTo(1);
  }

  @Test
  void aReadIsNotMergedIntoOneThatHasLeft() {
    add(1, 2, Priority.USER);
    PendingRead sent = takeOne();
    add(1, 2, Priority.USER);
    assertThat(sent.waiters()).isOne();
    assertThat(queue.size()).isOne();
  }

  @Test
  void onASlowDeviceUsersAndPollsTakeTurns() {
    IntStream.range(0, 4).forEach(i -> add(i, 2, Priority.POLL));
    IntStream.range(4, 100).forEach(i -> add(i, 2, Priority.USER));
    List<Priority> order = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      order.add(takeOne().priority);
      nanos += TimeUnit.MILLISECONDS.toNanos(1500);
    }
    assertThat(order).containsExactly(Priority.USER, Priority.POLL, Priority.USER, Priority.POLL);
  }
}
