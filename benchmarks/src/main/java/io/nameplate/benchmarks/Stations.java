package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;

import io.nameplate.benchmarks.BenchmarkSetup.Side;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** The rows for PROFINET. */
final class Stations {
  private static final int IDENTIFIED = 200;
  private static final int SUBSCRIBED = 60;
  private static final int INTERVAL = 1000;
  private static final int WINDOW_MILLIS = 8000;
  private static final int SETTLE_MILLIS = 2000;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private Stations() {}

  static ResultRow record(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.stations(1);
    BenchmarkClient client = setup.nameplate(simulated, 1).client();
    List<ReadValueId> fields = SyntheticStation.fields();
    client.awaitNodes(fields);
    Samples requests = new Samples();
    for (int i = 0; i < 101; i++) {
      long before = simulated.roundTrips();
      client.readWell(fields, 0);
      requests.add((double) (simulated.roundTrips() - before));
    }
    long before = simulated.roundTrips();
    for (ReadValueId field : fields) {
      client.readWell(List.of(field), 0);
    }
    return new ResultRow(
        text("Read all %d fields of a PROFINET record", fields.size()),
        text("%.0f request", requests.median()),
        text("a Read for each field: %d requests", simulated.roundTrips() - before),
        "one request",
        judged(requests.median() == 1, "%.0f", requests.median()));
  }

  static ResultRow identified(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.stations(IDENTIFIED);
    simulated.ask("delay 5");
    Samples one = new Samples();
    Samples all = new Samples();
    for (int round = -3; round < 5; round++) {
      double many = millisToIdentify(setup, simulated, IDENTIFIED);
      double single = millisToIdentify(setup, simulated, 1);
      // The first rounds warm the JVMs up.
      if (round >= 0) {
        all.add(many);
        one.add(single);
      }
    }
    double ratio = all.median() / one.median();
    return new ResultRow(
        text(
            "Identify %d PROFINET stations with %d modules each, 5 ms a reply",
            IDENTIFIED, SyntheticStation.MODULES),
        text("%,.0f ms", all.median()),
        text("one station: %,.0f ms", one.median()),
        "at most 10 times as long",
        judged(ratio <= 10, "%.1f times", ratio));
  }

  /** From adding the first station to a new plant, until every module is connected. */
  private static double millisToIdentify(
      BenchmarkSetup setup, SimulatedDevices simulated, int stations) throws InterruptedException {
    try (Plant plant =
        Plant.builder().packages(List.of(simulated.eds())).data(setup.newPath("data")).open()) {
      long start = System.nanoTime();
      for (int i = 0; i < stations; i++) {
        plant.add(DeviceSettings.forEndpoint("D" + i, simulated.endpoint(i)));
      }
      for (int i = 0; i < stations * SyntheticStation.MODULES; ) {
        Device module =
            plant.device(
                "D" + i / SyntheticStation.MODULES + "." + (1 + i % SyntheticStation.MODULES));
        if (module != null && module.binding().state() == LinkState.CONNECTED) {
          i++;
        } else if (System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new IllegalStateException("only " + i + " modules were connected");
        } else {
          Thread.sleep(1);
        }
      }
      return (System.nanoTime() - start) / 1e6;
    }
  }

  static ResultRow inputs(BenchmarkSetup setup) throws Exception {
    int modules = SUBSCRIBED * SyntheticStation.MODULES;
    SimulatedDevices adapters = setup.simulated(modules);
    List<Side> sides =
        List.of(
            setup.nameplate(setup.stations(SUBSCRIBED), SUBSCRIBED),
            setup.nameplate(adapters, modules));
    List<List<ReadValueId>> nodes =
        List.of(
            SyntheticStation.inputs(SUBSCRIBED),
            adapters.tags(modules, SyntheticStation.INPUTS).stream()
                .map(GatewayTag::value)
                .toList());
    for (int i = 0; i < sides.size(); i++) {
      sides.get(i).client().awaitNodes(nodes.get(i));
      // At five times the rate, so that the JIT compiler gets done.
      microsPerUpdate(sides.get(i), nodes.get(i), INTERVAL / 5);
    }
    double[] micros = new double[2];
    for (int turn = 0; turn < 4; turn++) {
      micros[turn % 2] += microsPerUpdate(sides.get(turn % 2), nodes.get(turn % 2), INTERVAL) / 2;
    }
    return new ResultRow(
        text(
            "%d PROFINET stations × %d modules × %d changing inputs at 1 s",
            SUBSCRIBED, SyntheticStation.MODULES, SyntheticStation.INPUTS),
        text("%.1f µs an update", micros[0]),
        text(
            "Nameplate with %d EtherNet/IP devices × %d values: %.1f µs an update",
            modules, SyntheticStation.INPUTS, micros[1]),
        "at most twice the CPU",
        judged(micros[0] <= 2 * micros[1], "%.2f times", micros[0] / micros[1]));
  }

  private static double microsPerUpdate(Side side, List<ReadValueId> nodes, int interval)
      throws Exception {
    LongAdder good = new LongAdder();
    try (Subscriber subscriber =
        new Subscriber(
            side.client(),
            interval,
            nodes,
            (item, value, arrival) -> good.add(value.statusCode().isGood() ? 1 : 0))) {
      Thread.sleep(SETTLE_MILLIS);
      double before = side.process().cpuSeconds();
      good.reset();
      Thread.sleep(WINDOW_MILLIS);
      return 1e6 * (side.process().cpuSeconds() - before) / good.sum();
    }
  }
}
