package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;

import io.nameplate.benchmarks.BenchmarkSetup.Side;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/**
 * The rows that time Read requests. Their sides take short turns, so that all meet the same noise.
 */
final class Reads {
  private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final int CACHE_MILLIS = 600_000;

  private interface Request {
    void run() throws Exception;
  }

  private Reads() {}

  static ResultRow parameters(BenchmarkSetup setup, Path eds) throws Exception {
    String target = "25 times as fast; at most 20 round trips";
    if (!Files.exists(eds)) {
      return new ResultRow("Read all parameters", "", "", target, "skipped: there is no " + eds);
    }
    SimulatedDevices simulated = setup.simulated(1, eds, "described");
    List<GatewayTag> tags = GatewayTag.of(GatewayTag.description(eds), simulated.address(0));
    Request ours = reader(setup.nameplate(simulated, 1), tags, 0);
    Request theirs = reader(setup.gateway(tags), tags, 0);
    alternate(6, ours, theirs);
    simulated.ask("delay 2");
    long ourTrips = roundTrips(simulated, ours);
    long theirTrips = roundTrips(simulated, theirs);
    List<Samples> millis = alternate(7, ours, theirs);
    double ratio = millis.get(1).median() / millis.get(0).median();
    return new ResultRow(
        text("Read all %d parameters of %s, 2 ms a request", tags.size(), eds.getFileName()),
        text("%.1f ms, %d round trips", millis.get(0).median(), ourTrips),
        text("%,.0f ms, %d round trips", millis.get(1).median(), theirTrips),
        target,
        judged(ratio >= 25 && ourTrips <= 20, "%.1f times", ratio));
  }

  static ResultRow cached(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(2);
    List<GatewayTag> tags = simulated.tags(2, SyntheticDevice.PARAMETERS);
    List<Side> sides = List.of(setup.nameplate(simulated, 2), setup.bareMilo(tags));
    Request ours = reader(sides.get(0), tags, CACHE_MILLIS);
    Request theirs = reader(sides.get(1), tags, CACHE_MILLIS);
    alternate(8, ours, theirs);
    double[] before = {sides.get(0).process().cpuSeconds(), sides.get(1).process().cpuSeconds()};
    List<Samples> millis = alternate(7, ours, theirs);
    List<String> figures = new ArrayList<>();
    for (int i = 0; i < sides.size(); i++) {
      figures.add(
          text(
              "%,.0f values/s, %.2f µs of CPU each",
              1000 * tags.size() / millis.get(i).median(),
              1e6
                  * (sides.get(i).process().cpuSeconds() - before[i])
                  / millis.get(i).size()
                  / tags.size()));
    }
    double ratio = millis.get(1).median() / millis.get(0).median();
    return new ResultRow(
        "Cached reads, 1,000 a request",
        figures.get(0),
        "bare Milo: " + figures.get(1),
        "at least as many a second",
        judged(ratio >= 1, "%.2f times", ratio));
  }

  static ResultRow single(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(1);
    List<GatewayTag> tags = simulated.tags(1, 1);
    Request ours = reader(setup.nameplate(simulated, 1), tags, 0);
    Request bare = reader(setup.bareMilo(tags), tags, 0);
    try (RawSession raw = new RawSession(tags.get(0))) {
      alternate(20, ours, bare);
      List<Double> micros =
          alternate(8, ours, bare, raw::read).stream()
              .map(millis -> 1000 * millis.median())
              .toList();
      double limit = 1.5 * micros.get(1) + micros.get(2);
      return new ResultRow(
          "One uncached read, no delay in the device",
          text("%.0f µs", micros.get(0)),
          text("bare Milo: %.0f µs; raw CIP: %.0f µs", micros.get(1), micros.get(2)),
          "at most 1.5 × bare Milo + raw CIP",
          judged(micros.get(0) <= limit, "%.2f of the limit", micros.get(0) / limit));
    }
  }

  private static Request reader(Side side, List<GatewayTag> tags, double maxAge)
      throws UaException, InterruptedException {
    side.client().awaitValues(tags);
    List<ReadValueId> nodes = tags.stream().map(GatewayTag::value).toList();
    return () -> side.client().readWell(nodes, maxAge);
  }

  private static long roundTrips(SimulatedDevices simulated, Request request) throws Exception {
    long before = simulated.roundTrips();
    request.run();
    return simulated.roundTrips() - before;
  }

  /** The milliseconds that each side's requests took. */
  private static List<Samples> alternate(int seconds, Request... sides) throws Exception {
    List<Samples> millis = Arrays.stream(sides).map(side -> new Samples()).toList();
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    while (System.nanoTime() - end < 0) {
      for (int i = 0; i < sides.length; i++) {
        long turn = System.nanoTime();
        for (long start = turn; start - turn < TURN_NANOS; start = System.nanoTime()) {
          sides[i].run();
          millis.get(i).add((System.nanoTime() - start) / 1e6);
        }
      }
    }
    return millis;
  }
}
