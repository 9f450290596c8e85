package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.Row.text;
import static io.nameplate.benchmarks.Row.verdict;

import io.nameplate.benchmarks.Lab.Side;
import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;

/** The rows that hold subscriptions at 1 s. */
final class Subscriptions {
  private static final int INTERVAL = 1000;
  private static final int WINDOW_MILLIS = 10_000;
  private static final int SETTLE_MILLIS = 3000;
  private static final int WARM_UP_MILLIS = 8000;
  private static final int DEVICES = 500;
  private static final int VALUES = 30;
  private static final int SCALE = 10;
  private static final int SCALE_VALUES = 20;

  /** A server's work over some windows. */
  private record Load(double cpuSeconds, double seconds, long updates, long missed) {
    static final Load NONE = new Load(0, 0, 0, 0);

    Load plus(Load other) {
      return new Load(
          cpuSeconds + other.cpuSeconds,
          seconds + other.seconds,
          updates + other.updates,
          missed + other.missed);
    }

    double cores() {
      return cpuSeconds / seconds;
    }

    double microsPerUpdate() {
      return 1e6 * cpuSeconds / updates;
    }

    String summary() {
      return text("%.3f cores, %.1f µs an update, %,d missed", cores(), microsPerUpdate(), missed);
    }
  }

  private record Footprint(Load load, double heap, int threads) {
    String summary() {
      return text("%s, %.0f MB of heap, %d threads", load.summary(), heap, threads);
    }
  }

  private Subscriptions() {}

  static Row subscribed(Lab lab) throws Exception {
    Farm farm = lab.farm(DEVICES);
    List<Tag> tags = farm.tags(DEVICES, VALUES);
    List<Side> sides =
        List.of(warm(lab.nameplate(farm, DEVICES), tags), warm(lab.gateway(tags), tags));
    Load[] loads = {Load.NONE, Load.NONE};
    for (int turn = 0; turn < 2 * sides.size(); turn++) {
      Side side = sides.get(turn % 2);
      Tally tally = new Tally(tags, INTERVAL);
      try (Subscriber subscriber = new Subscriber(side.client(), tags, INTERVAL, tally)) {
        loads[turn % 2] = loads[turn % 2].plus(load(side, tally, WINDOW_MILLIS));
      }
    }
    // By the update, so that a side which falls behind does not look cheap.
    double ratio = loads[0].microsPerUpdate() / loads[1].microsPerUpdate();
    return new Row(
        "500 devices × 30 changing values at 1 s",
        loads[0].summary(),
        loads[1].summary(),
        "a third of the CPU; no update missed",
        verdict(ratio <= 1 / 3.0 && loads[0].missed == 0, "%.2f of the CPU", ratio));
  }

  static Row silent(Lab lab) throws Exception {
    Farm farm = lab.farm(DEVICES);
    List<Tag> tags = farm.tags(DEVICES, VALUES);
    List<Tally.Window> ours =
        beforeAndDuringSilence(farm, warm(lab.nameplate(farm, DEVICES), tags), tags);
    List<Tally.Window> theirs = beforeAndDuringSilence(farm, warm(lab.gateway(tags), tags), tags);
    double ratio = ours.get(1).delays().percentile(99) / ours.get(0).delays().percentile(99);
    return new Row(
        "The same as 10% of the devices fall silent: the others' 99th percentile",
        change(ours),
        change(theirs),
        "delay at most 1.2 times as long",
        verdict(ratio <= 1.2, "%.2f times", ratio));
  }

  private static String change(List<Tally.Window> windows) {
    Tally.Window before = windows.get(0);
    Tally.Window during = windows.get(1);
    return text(
        "delay %,.0f → %,.0f ms, of which late polling %,.0f → %,.0f ms; %,d missed",
        before.delays().percentile(99),
        during.delays().percentile(99),
        before.lateness().percentile(99),
        during.lateness().percentile(99),
        during.missed());
  }

  private static List<Tally.Window> beforeAndDuringSilence(Farm farm, Side side, List<Tag> tags)
      throws Exception {
    Tally tally = new Tally(tags, INTERVAL);
    try (Subscriber subscriber = new Subscriber(side.client(), tags, INTERVAL, tally)) {
      Thread.sleep(SETTLE_MILLIS);
      int start = Stamp.now();
      Thread.sleep(WINDOW_MILLIS);
      int middle = Stamp.now();
      farm.ask("silence");
      Thread.sleep(WINDOW_MILLIS + SETTLE_MILLIS);
      farm.ask("clear");
      IntPredicate others = device -> device % FarmProcess.SILENT_EVERY != 0;
      return List.of(
          tally.between(start, middle, others),
          tally.between(middle, middle + WINDOW_MILLIS, others));
    }
  }

  static Row scale(Lab lab) throws Exception {
    Farm farm = lab.farm(SCALE * DEVICES);
    Footprint small = footprint(lab, farm, DEVICES);
    Footprint large = footprint(lab, farm, SCALE * DEVICES);
    double cpu = large.load.cores() / small.load.cores();
    double heap = large.heap / small.heap;
    return new Row(
        "5,000 devices × 500 parameters, 100,000 items at 1 s",
        large.summary(),
        "Nameplate with a tenth: " + small.summary(),
        "holds in 1 GB on under 100 threads; at most 10 times the cost",
        verdict(
            large.load.missed == 0 && large.threads < 100 && cpu <= SCALE && heap <= SCALE,
            "%.1f times the CPU, %.1f times the heap",
            cpu,
            heap));
  }

  private static Footprint footprint(Lab lab, Farm farm, int devices) throws Exception {
    Side side = lab.nameplate(farm, devices);
    List<Tag> tags = farm.tags(devices, SCALE_VALUES);
    side.client().awaitValues(farm.tags(devices, 1));
    warm(side, farm.tags(DEVICES, SCALE_VALUES));
    Tally tally = new Tally(tags, INTERVAL);
    try (Child server = side.process();
        Client client = side.client();
        Subscriber subscriber = new Subscriber(client, tags, INTERVAL, tally)) {
      Thread.sleep(SETTLE_MILLIS);
      Load load = load(side, tally, 2 * WINDOW_MILLIS);
      int threads = server.threads();
      return new Footprint(load, server.heapMegabytes(), threads);
    }
  }

  /** Runs the subscription at five times its rate, so that the JIT compiler gets done. */
  private static Side warm(Side side, List<Tag> tags) throws Exception {
    side.client().awaitValues(tags);
    try (Subscriber subscriber =
        new Subscriber(side.client(), tags, INTERVAL / 5, (item, value, arrival) -> {})) {
      Thread.sleep(WARM_UP_MILLIS);
    }
    return side;
  }

  private static Load load(Side side, Tally tally, int millis)
      throws IOException, InterruptedException {
    Thread.sleep(SETTLE_MILLIS);
    double before = side.process().cpuSeconds();
    int start = Stamp.now();
    Thread.sleep(millis);
    double cpu = side.process().cpuSeconds() - before;
    int end = Stamp.now();
    Thread.sleep(SETTLE_MILLIS); // The last samples are still on their way.
    Tally.Window window = tally.between(start, end, device -> true);
    return new Load(cpu, (end - start) / 1000.0, window.updates(), window.missed());
  }
}
