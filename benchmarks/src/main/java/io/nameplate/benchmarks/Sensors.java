package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.benchmarks.BenchmarkSetup.Side;
import io.nameplate.packages.Description;
import io.nameplate.simulator.SimulatedSensor;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.PortDevice;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.iolink.IsduIndex;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** The row for IO-Link. */
final class Sensors {
  private static final int MASTERS = 100;
  private static final int INTERVAL = 1000;
  private static final int SETTLE_MILLIS = 5000;

  /** One round of the health checks, and two of the full identity checks. */
  private static final int WINDOW_MILLIS = 10_000;

  private static final String IODD =
      "/io/nameplate/simulator/demo/Nameplate-PS10-20260101-IODD1.1.xml";

  private Sensors() {}

  /** Each sensor's process value counts its reads, so that every sample is a change. */
  static SimulatedMaster master(Description iodd, int number) {
    SimulatedMaster master = new SimulatedMaster(PlayedDialect.IFM, number + 1);
    for (int port = 1; port <= SimulatedMaster.PORTS; port++) {
      SimulatedSensor sensor =
          new SimulatedSensor(iodd, 100L * number + port, InstantSource.system());
      AtomicInteger reads = new AtomicInteger();
      master.plug(
          port,
          (index, subindex, data) ->
              index == IsduIndex.PROCESS_INPUT
                  ? new PortDevice.Answer(
                      0,
                      new ByteWriter(ByteOrder.BIG_ENDIAN)
                          .u16((reads.incrementAndGet() % 1000) << 2)
                          .toBytes())
                  : sensor.access(index, subindex, data));
    }
    return master;
  }

  static ResultRow subscribed(BenchmarkSetup setup) throws Exception {
    Path file = setup.newPath("sensor.xml");
    try (InputStream in = requireNonNull(SimulatedSensor.class.getResourceAsStream(IODD))) {
      Files.copy(in, file);
    }
    SimulatedDevices simulated = setup.simulated(MASTERS, file, "masters");
    simulated.ask("delay 10");
    Side side = setup.nameplate(simulated, MASTERS, ", ioLink: ifm");
    List<ReadValueId> nodes =
        IntStream.range(0, MASTERS * SimulatedMaster.PORTS)
            .mapToObj(
                i ->
                    BenchmarkClient.online(
                        "D" + i / SimulatedMaster.PORTS + "." + (1 + i % SimulatedMaster.PORTS),
                        "PI_Data.1"))
            .toList();
    side.client().awaitNodes(nodes);
    AtomicLongArray latest = new AtomicLongArray(nodes.size());
    LongAdder updates = new LongAdder();
    LongAdder missed = new LongAdder();
    try (Subscriber subscriber =
        new Subscriber(
            side.client(),
            INTERVAL,
            nodes,
            (item, value, arrival) -> {
              long at = requireNonNullElse(value.sourceTime(), DateTime.NULL_VALUE).getJavaTime();
              long gap = at - latest.getAndSet(item, at);
              updates.increment();
              missed.add(
                  value.statusCode().isGood()
                      ? Math.max(0, Math.round((double) gap / INTERVAL) - 1)
                      : 1);
            })) {
      Thread.sleep(SETTLE_MILLIS);
      long before = simulated.roundTrips();
      long start = System.currentTimeMillis();
      updates.reset();
      missed.reset();
      Thread.sleep(WINDOW_MILLIS);
      double rate =
          1000.0
              * (simulated.roundTrips() - before)
              / MASTERS
              / (System.currentTimeMillis() - start);
      // A sensor that has stopped altogether leaves no gap between two updates.
      long lost =
          missed.sum()
              + IntStream.range(0, nodes.size())
                  .filter(i -> latest.get(i) < start + WINDOW_MILLIS - 3 * INTERVAL)
                  .count();
      return new ResultRow(
          text(
              "%d IO-Link masters × %d sensors at 1 s, 10 ms an ISDU",
              MASTERS, SimulatedMaster.PORTS),
          text(
              "%,d updates, %d missed; %.1f requests a second to a master",
              updates.sum(), lost, rate),
          text("the process data alone: %d requests a second", SimulatedMaster.PORTS),
          "none missed, at most 20 requests",
          judged(lost == 0 && rate <= 20, "%.1f", rate));
    }
  }
}
