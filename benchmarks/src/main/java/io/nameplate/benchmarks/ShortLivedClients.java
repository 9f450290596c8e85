package io.nameplate.benchmarks;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** The soak's clients, which come and go, and the checks on every value that they get. */
final class ShortLivedClients {
  static final int VALUES = 40;

  /** Longer than a poll and two time-outs, and shorter than the longest outage. */
  private static final int STALE_MILLIS = 10_000;

  private static final int MAX_AGE_MILLIS = 500;

  /** The clock counts whole milliseconds, and may be slewed. */
  private static final int SLACK_MILLIS = 2;

  private static final int MOST_REPORTS = 20;

  final AtomicLong good = new AtomicLong();
  final AtomicLong bad = new AtomicLong();
  final AtomicLong wrong = new AtomicLong();
  final AtomicInteger visits = new AtomicInteger();
  final AtomicInteger failedVisits = new AtomicInteger();

  private final String url;
  private final List<GatewayTag> tags;
  private final AtomicInteger writes = new AtomicInteger();

  /** Follows a subscription, and knows what its client is left looking at. */
  final class Viewer implements Subscriber.Listener {
    private final List<GatewayTag> watched;
    private final Map<Integer, Shown> shown = new HashMap<>();

    private record Shown(DataValue value, long order) {}

    Viewer(List<GatewayTag> watched) {
      this.watched = watched;
    }

    @Override
    public synchronized void received(int item, DataValue value, int arrival) {
      check(watched.get(item), value, arrival - staleAfter(watched.get(item)));
      // Two messages that come together may be handed over in either order.
      Shown latest =
          new Shown(
              value, value.sourceTime() == null ? Long.MIN_VALUE : value.sourceTime().getUtcTime());
      shown.merge(item, latest, (old, next) -> next.order < old.order ? old : next);
    }

    /** Finds the Good values that nothing renews, and gives how many items are not Good. */
    synchronized int review() {
      int current = 0;
      for (Map.Entry<Integer, Shown> entry : shown.entrySet()) {
        if (entry.getValue().value.statusCode().isGood()) {
          GatewayTag tag = watched.get(entry.getKey());
          judge(tag, entry.getValue().value, ValueStamp.now() - staleAfter(tag));
          current++;
        }
      }
      return watched.size() - current;
    }
  }

  ShortLivedClients(String url, List<GatewayTag> tags) {
    this.url = url;
    this.tags = tags;
  }

  /**
   * One client connects, subscribes, reads and writes; one in four then vanishes without a word.
   */
  void visit(Random random) throws InterruptedException {
    visits.incrementAndGet();
    List<GatewayTag> some = random.ints(100, 0, tags.size()).mapToObj(tags::get).toList();
    try (BenchmarkClient client = new BenchmarkClient(url);
        Subscriber subscriber =
            new Subscriber(client, some, 100 * random.nextInt(2, 12), new Viewer(some))) {
      for (int step = random.nextInt(20); step > 0; step--) {
        int from = random.nextInt(some.size() - 10);
        read(client, some.subList(from, from + 10), random.nextBoolean() ? 0 : MAX_AGE_MILLIS);
        write(client, some.get(from));
        Thread.sleep(200);
      }
      if (random.nextInt(4) == 0) {
        subscriber.abandon();
        client.vanish();
      }
    } catch (UaException | RuntimeException failure) {
      failedVisits.incrementAndGet();
      System.err.println("a client failed: " + failure);
    }
  }

  /**
   * A device that takes 2 s for each answer is connected, and may need a whole trick for a poll.
   */
  private static int staleAfter(GatewayTag tag) {
    return STALE_MILLIS
        + (FaultInjector.maySlowDown(tag.device()) ? 1000 * FaultInjector.MOST_STEPS : 0);
  }

  private void read(BenchmarkClient client, List<GatewayTag> some, int maxAge) throws UaException {
    int asked = ValueStamp.now();
    DataValue[] values = client.read(some.stream().map(GatewayTag::value).toList(), maxAge);
    for (int i = 0; i < values.length; i++) {
      check(some.get(i), values[i], asked - maxAge - SLACK_MILLIS);
    }
  }

  private void write(BenchmarkClient client, GatewayTag tag) throws UaException {
    ValueStamp unique =
        new ValueStamp(
            tag.device(),
            false,
            Integer.parseInt(tag.name().substring("Param".length())),
            writes.incrementAndGet());
    client.milo.writeValues(
        List.of(tag.nodeId()), List.of(DataValue.valueOnly(new Variant(ulong(unique.bits())))));
  }

  private void check(GatewayTag tag, DataValue value, int earliest) {
    if (value.statusCode().isGood()) {
      good.incrementAndGet();
      judge(tag, value, earliest);
    } else {
      bad.incrementAndGet();
    }
  }

  private void judge(GatewayTag tag, DataValue value, int earliest) {
    ValueStamp stamp = ValueStamp.in(value, tag);
    if ((stamp == null || stamp.millis() - earliest < 0)
        && wrong.incrementAndGet() <= MOST_REPORTS) {
      System.err.println(
          tag.nodeId().toParseableString()
              + " is Good but "
              + (stamp == null
                  ? "not its own: " + value
                  : earliest - stamp.millis() + " ms too old"));
    }
  }
}
