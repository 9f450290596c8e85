package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;

import io.nameplate.benchmarks.BenchmarkSetup.Side;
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
  record Load(double cpuSeconds, double seconds, long updates, long missed) {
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

  static ResultRow subscribed(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(DEVICES);
    List<GatewayTag> tags = simulated.tags(DEVICES, VALUES);
    List<Side> sides =
        List.of(warm(setup.nameplate(simulated, DEVICES), tags), warm(setup.gateway(tags), tags));
    Load[] loads = {Load.NONE, Load.NONE};
    for (int turn = 0; turn < 2 * sides.size(); turn++) {
      Side side = sides.get(turn % 2);
      SoakCounters soakCounters = new SoakCounters(tags, INTERVAL);
      try (Subscriber subscriber = new Subscriber(side.client(), tags, INTERVAL, soakCounters)) {
        loads[turn % 2] = loads[turn % 2].plus(load(side, soakCounters, WINDOW_MILLIS));
      }
    }
    // By the update, so that a side which falls behind does not look cheap.
    double ratio = loads[0].microsPerUpdate() / loads[1].microsPerUpdate();
    return new ResultRow(
        "500 devices × 30 changing values at 1 s",
        loads[0].summary(),
        loads[1].summary(),
        "a third of the CPU; no update missed",
        judged(ratio <= 1 / 3.0 && loads[0].missed == 0, "%.2f of the CPU", ratio));
  }

  static ResultRow silent(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(DEVICES);
    List<GatewayTag> tags = simulated.tags(DEVICES, VALUES);
    List<SoakCounters.Window> ours =
        beforeAndDuringSilence(simulated, warm(setup.nameplate(simulated, DEVICES), tags), tags);
    List<SoakCounters.Window> theirs =
        beforeAndDuringSilence(simulated, warm(setup.gateway(tags), tags), tags);
    double ratio = ours.get(1).delays().percentile(99) / ours.get(0).delays().percentile(99);
    return new ResultRow(
        "The same as 10% of the devices fall silent: the others' 99th percentile",
        change(ours),
        change(theirs),
        "delay at most 1.2 times as long",
        judged(ratio <= 1.2, "%.2f times", ratio));
  }

  private static String change(List<SoakCounters.Window> windows) {
    SoakCounters.Window before = windows.get(0);
    SoakCounters.Window during = windows.get(1);
    return text(
        "delay %,.0f → %,.0f ms, of which late polling %,.0f → %,.0f ms; %,d missed",
        before.delays().percentile(99),
        during.delays().percentile(99),
        before.lateness().percentile(99),
        during.lateness().percentile(99),
        during.missed());
  }

  private static List<SoakCounters.Window> beforeAndDuringSilence(
      SimulatedDevices simulated, Side side, List<GatewayTag> tags) throws Exception {
    SoakCounters soakCounters = new SoakCounters(tags, INTERVAL);
    try (Subscriber subscriber = new Subscriber(side.client(), tags, INTERVAL, soakCounters)) {
      Thread.sleep(SETTLE_MILLIS);
      int start = ValueStamp.now();
      Thread.sleep(WINDOW_MILLIS);
      int middle = ValueStamp.now();
      simulated.ask("silence");
      Thread.sleep(WINDOW_MILLIS + SETTLE_MILLIS);
      simulated.ask("clear");
      IntPredicate others = device -> device % DeviceProcess.SILENT_EVERY != 0;
      return List.of(
          soakCounters.between(start, middle, others),
          soakCounters.between(middle, middle + WINDOW_MILLIS, others));
    }
  }

  static ResultRow scale(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(SCALE * DEVICES);
    Footprint small = footprint(setup, simulated, DEVICES);
    Footprint large = footprint(setup, simulated, SCALE * DEVICES);
    double cpu = large.load.cores() / small.load.cores();
    double heap = large.heap / small.heap;
    return new ResultRow(
        "5,000 devices × 500 parameters, 100,000 items at 1 s",
        large.summary(),
        "Nameplate with a tenth: " + small.summary(),
        "holds in 1 GB on under 100 threads; at most 10 times the cost",
        judged(
            large.load.missed == 0 && large.threads < 100 && cpu <= SCALE && heap <= SCALE,
            "%.1f times the CPU, %.1f times the heap",
            cpu,
            heap));
  }

  private static Footprint footprint(BenchmarkSetup setup, SimulatedDevices simulated, int devices)
      throws Exception {
    Side side = setup.nameplate(simulated, devices);
    List<GatewayTag> tags = simulated.tags(devices, SCALE_VALUES);
    side.client().awaitValues(simulated.tags(devices, 1));
    warm(side, simulated.tags(DEVICES, SCALE_VALUES));
    SoakCounters soakCounters = new SoakCounters(tags, INTERVAL);
    try (ChildProcess server = side.process();
        BenchmarkClient client = side.client();
        Subscriber subscriber = new Subscriber(client, tags, INTERVAL, soakCounters)) {
      Thread.sleep(SETTLE_MILLIS);
      Load load = load(side, soakCounters, 2 * WINDOW_MILLIS);
      int threads = server.threads();
      return new Footprint(load, server.heapMegabytes(), threads);
    }
  }

  /** Runs the subscription at five times its rate, so that the JIT compiler gets done. */
  static Side warm(Side side, List<GatewayTag> tags) throws Exception {
    side.client().awaitValues(tags);
    try (Subscriber subscriber =
        new Subscriber(side.client(), tags, INTERVAL / 5, (item, value, arrival) -> {})) {
      Thread.sleep(WARM_UP_MILLIS);
    }
    return side;
  }

  static Load load(Side side, SoakCounters soakCounters, int millis)
      throws IOException, InterruptedException {
    Thread.sleep(SETTLE_MILLIS);
    double before = side.process().cpuSeconds();
    int start = ValueStamp.now();
    Thread.sleep(millis);
    double cpu = side.process().cpuSeconds() - before;
    int end = ValueStamp.now();
    Thread.sleep(SETTLE_MILLIS); // The last samples are still on their way.
    SoakCounters.Window window = soakCounters.between(start, end, device -> true);
    return new Load(cpu, (end - start) / 1000.0, window.updates(), window.missed());
  }
}
