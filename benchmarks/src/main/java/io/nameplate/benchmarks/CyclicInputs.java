package io.nameplate.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/**
 * The row that takes inputs over class 1 connections, beside polling the same devices as fast as a
 * client may ask.
 */
final class CyclicInputs {
  private static final int DEVICES = 100;
  private static final int RPI = 20;
  private static final int WARM_UP_MILLIS = 10_000;
  private static final int WINDOW_MILLIS = 7000;
  private static final int DRAIN_MILLIS = 500;

  private record Update(ValueStamp stamp, int arrival) {}

  /**
   * One server's window.
   *
   * @param delays from a step in the device to its arrival at the client
   * @param missed the steps that never arrived
   */
  private record Result(
      Samples delays,
      long missed,
      double updatesPerSecond,
      double cores,
      long roundTrips,
      long packets,
      long lost) {
    String summary() {
      return ResultRow.text(
          "delay %.0f ms (99th percentile %.0f ms), %,d of %,d steps missed, %,.0f updates a second, %.2f cores, %,d requests",
          delays.median(),
          delays.percentile(99),
          missed,
          delays.size() + missed,
          updatesPerSecond,
          cores,
          roundTrips);
    }
  }

  private CyclicInputs() {}

  static ResultRow measure(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated =
        setup.simulated(DEVICES, setup.write("cyclic.eds", CyclicDevice.eds()), "cyclic");
    Result cyclic =
        run(simulated, setup.nameplate(simulated, DEVICES, ", cyclic: {rpi: " + RPI + "ms}"));
    Result polled = run(simulated, setup.nameplate(simulated, DEVICES));
    if (cyclic.packets == 0) {
      throw new IllegalStateException("no cyclic packet was taken");
    }
    double delay = cyclic.delays.median() / polled.delays.median();
    double cpu =
        (cyclic.cores / cyclic.updatesPerSecond) / (polled.cores / polled.updatesPerSecond);
    return new ResultRow(
        "100 devices × 4 cyclic inputs at an RPI of 20 ms",
        cyclic.summary()
            + ResultRow.text(
                ", %,d of %,d packets lost", cyclic.lost, cyclic.packets + cyclic.lost),
        "Nameplate polling at 50 ms, its fastest: " + polled.summary(),
        "less delay; nothing lost",
        ResultRow.judged(
            delay < 1 && cyclic.lost == 0 && cyclic.missed == 0,
            "%.2f of the delay, %.2f of the CPU for an update",
            delay,
            cpu));
  }

  private static Result run(SimulatedDevices simulated, BenchmarkSetup.Side side) throws Exception {
    List<GatewayTag> tags = simulated.tags(DEVICES, CyclicDevice.VALUES);
    Queue<Update> updates = new ConcurrentLinkedQueue<>();
    side.client().awaitValues(tags);
    try (ChildProcess server = side.process();
        BenchmarkClient client = side.client();
        Subscriber subscriber =
            new Subscriber(
                client,
                tags,
                RPI,
                (item, value, arrival) -> {
                  ValueStamp stamp =
                      value.statusCode().isGood() ? ValueStamp.in(value, tags.get(item)) : null;
                  if (stamp != null) {
                    updates.add(new Update(stamp, arrival));
                  }
                })) {
      Thread.sleep(WARM_UP_MILLIS);
      long packets = -total(client, "CyclicPackets");
      long lost = -total(client, "CyclicLost");
      long roundTrips = -simulated.roundTrips();
      double cpu = -server.cpuSeconds();
      int start = ValueStamp.now();
      Thread.sleep(WINDOW_MILLIS);
      cpu += server.cpuSeconds();
      double seconds = (ValueStamp.now() - start) / 1000.0;
      roundTrips += simulated.roundTrips();
      packets += total(client, "CyclicPackets");
      lost += total(client, "CyclicLost");
      Thread.sleep(DRAIN_MILLIS);

      // Each device steps exactly this often in a span of so many whole steps.
      int steps = WINDOW_MILLIS / CyclicDevice.STEP_MILLIS;
      int span = steps * CyclicDevice.STEP_MILLIS;
      List<Update> inside =
          updates.stream()
              .filter(
                  update ->
                      update.stamp.millis() - start >= 0 && update.stamp.millis() - start < span)
              .toList();
      Samples delays = new Samples();
      Set<ValueStamp> seen = new HashSet<>();
      inside.stream()
          .filter(update -> update.stamp.parameter() == 1 && seen.add(update.stamp))
          .forEach(update -> delays.add(update.arrival - update.stamp.millis()));
      return new Result(
          delays,
          (long) DEVICES * steps - delays.size(),
          1000.0 * inside.size() / span,
          cpu / seconds,
          roundTrips,
          packets,
          lost);
    }
  }

  private static long total(BenchmarkClient client, String counter) throws UaException {
    List<ReadValueId> nodes =
        IntStream.range(0, DEVICES)
            .mapToObj(
                device ->
                    new ReadValueId(
                        new NodeId(2, "D" + device + "/Link/" + counter),
                        AttributeId.Value.uid(),
                        null,
                        QualifiedName.NULL_VALUE))
            .toList();
    return Stream.of(client.read(nodes, 0))
        .mapToLong(value -> ((Number) requireNonNull(value.value().value())).longValue())
        .sum();
  }
}
