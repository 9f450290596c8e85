package io.nameplate.transport.iolink.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PortQueueTest {
  private long now;
  private final Deque<Runnable> turns = new ArrayDeque<>();
  private final List<Runnable> alarms = new ArrayList<>();
  private final List<String> sent = new ArrayList<>();
  private final PortQueue queue = new PortQueue(() -> now, (task, nanos) -> alarms.add(task));

  private void ask(int port, Urgency urgency) {
    queue.add(
        port,
        urgency,
        end -> {
          sent.add(port + " " + urgency);
          turns.add(end);
        });
  }

  private void answerAfter(long millis) {
    now += TimeUnit.MILLISECONDS.toNanos(millis);
    turns.remove().run();
  }

  @Test
  void writesGoBeforeUsersAndUsersBeforePolls() {
    ask(1, Urgency.POLL);
    ask(2, Urgency.POLL);
    ask(3, Urgency.USER);
    ask(4, Urgency.WRITE);
    List.of(10, 10, 10).forEach(this::answerAfter);
    assertThat(sent).containsExactly("1 POLL", "4 WRITE", "3 USER", "2 POLL");
  }

  @Test
  void aSlowPortsPollsRestWhileOthersGoOn() {
    ask(1, Urgency.POLL);
    ask(2, Urgency.POLL);
    answerAfter(5000);
    ask(1, Urgency.POLL);
    answerAfter(10);
    ask(2, Urgency.POLL);
    answerAfter(10);
    assertThat(sent).containsExactly("1 POLL", "2 POLL", "2 POLL");
    now += TimeUnit.SECONDS.toNanos(15);
    alarms.get(0).run();
    assertThat(sent).endsWith("1 POLL");
  }

  @Test
  void aSlowPortThatIsAloneDoesNotRest() {
    ask(1, Urgency.POLL);
    answerAfter(5000);
    ask(1, Urgency.POLL);
    assertThat(sent).hasSize(2);
  }
}
