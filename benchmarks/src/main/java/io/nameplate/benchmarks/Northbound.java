package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.benchmarks.BenchmarkSetup.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;

/** The row that records and publishes what another server gives to a subscriber. */
final class Northbound {
  private static final String WORK =
      "500 devices × 20 changing values at 1 s, recorded and published";
  private static final String TARGET = "none lost; at most twice the CPU";
  private static final String BROKER = "/usr/sbin/mosquitto";
  private static final String SUBSCRIBER = "/usr/bin/mosquitto_sub";
  private static final int DEVICES = 500;
  private static final int VALUES = 20;
  private static final int INTERVAL = 1000;
  private static final int WINDOW_MILLIS = 20_000;
  private static final int NODES_PER_READ = 50;

  /** Its rate cannot be raised for a warm-up, so it takes longer. */
  private static final int WARM_UP_MILLIS = 40_000;

  /** For the last samples to reach the broker and the disk. */
  private static final int SETTLE_MILLIS = 6000;

  private Northbound() {}

  static ResultRow measure(BenchmarkSetup setup) throws Exception {
    if (!Files.isExecutable(Path.of(BROKER)) || !Files.isExecutable(Path.of(SUBSCRIBER))) {
      return new ResultRow(
          WORK, "", "", TARGET, "skipped: install mosquitto and mosquitto-clients");
    }
    SimulatedDevices simulated = setup.simulated(DEVICES);
    List<GatewayTag> tags = simulated.tags(DEVICES, VALUES);
    Subscriptions.Load subscribed = subscribed(setup, simulated, tags);

    String port = Integer.toString(BenchmarkSetup.freePort());
    setup.program(
        BROKER,
        "-c",
        setup
            .write("mosquitto.conf", "listener " + port + " 127.0.0.1\nallow_anonymous true\n")
            .toString());
    String names =
        simulated.tags(1, VALUES).stream().map(GatewayTag::name).collect(joining(", ", "[", "]"));
    Side side =
        setup.nameplate(
            simulated,
            DEVICES,
            ", record: " + names + ", publish: " + names,
            "history: {keep: 1d}\nmqtt: {broker: 'tcp://127.0.0.1:"
                + port
                + "', publisherId: bench}",
            BenchmarkSetup.freePort());
    Process listener =
        setup.program(SUBSCRIBER, "-h", "127.0.0.1", "-p", port, "-t", "opcua/json/data/#");
    // Parsed afterwards, so that this takes no CPU from the server.
    CompletableFuture<List<String>> lines =
        CompletableFuture.supplyAsync(() -> listener.inputReader(UTF_8).lines().toList());
    side.client().awaitValues(simulated.tags(DEVICES, 1));
    Thread.sleep(WARM_UP_MILLIS);

    Instant began = Instant.now();
    double before = side.process().cpuSeconds();
    int start = ValueStamp.now();
    Thread.sleep(WINDOW_MILLIS);
    double cpu = side.process().cpuSeconds() - before;
    int end = ValueStamp.now();
    Thread.sleep(SETTLE_MILLIS);
    // Unlike the process's own method, this leaves its output open to be read.
    listener.toHandle().destroy();

    Tally published = published(lines.join(), tags, new Tally(start, end));
    Tally recorded = recorded(side.client(), tags, began, new Tally(start, end));
    double micros = 1e6 * cpu / published.values;
    double ratio = micros / subscribed.microsPerUpdate();
    return new ResultRow(
        WORK,
        text(
            "%.3f cores, %.1f µs a value; %,d published, %,d missed; %,d recorded, %,d missed",
            1000 * cpu / (end - start),
            micros,
            published.values,
            published.missed,
            recorded.values,
            recorded.missed),
        "Nameplate with a subscriber: " + subscribed.summary(),
        TARGET,
        judged(
            ratio <= 2
                && published.missed + recorded.missed == 0
                && published.values == recorded.values,
            "%.2f times",
            ratio));
  }

  private static Subscriptions.Load subscribed(
      BenchmarkSetup setup, SimulatedDevices simulated, List<GatewayTag> tags) throws Exception {
    Side side = Subscriptions.warm(setup.nameplate(simulated, DEVICES), tags);
    SoakCounters counters = new SoakCounters(tags, INTERVAL);
    try (ChildProcess server = side.process();
        BenchmarkClient client = side.client();
        Subscriber subscriber = new Subscriber(client, tags, INTERVAL, counters)) {
      return Subscriptions.load(side, counters, WINDOW_MILLIS);
    }
  }

  private static Tally published(List<String> lines, List<GatewayTag> tags, Tally tally)
      throws IOException {
    Map<String, List<DataValue>> byName = new HashMap<>();
    ObjectMapper json = new ObjectMapper();
    // The last line may have been cut short.
    for (String line : lines.subList(0, Math.max(0, lines.size() - 1))) {
      JsonNode message = json.readTree(line).at("/Messages/0");
      for (Map.Entry<String, JsonNode> field : message.path("Payload").properties()) {
        JsonNode value = field.getValue();
        if (value.path("Value").isTextual() && !value.has("Status")) {
          byName
              .computeIfAbsent(
                  message.path("DataSetWriterName").asText() + field.getKey(),
                  name -> new ArrayList<>())
              .add(DataValue.valueOnly(new Variant(ULong.valueOf(value.path("Value").asText()))));
        }
      }
    }
    tags.forEach(
        tag -> tally.add(tag, byName.getOrDefault("D" + tag.device() + tag.name(), List.of())));
    return tally;
  }

  private static Tally recorded(
      BenchmarkClient client, List<GatewayTag> tags, Instant began, Tally tally)
      throws UaException {
    ReadRawModifiedDetails range =
        new ReadRawModifiedDetails(
            false, new DateTime(began.minusSeconds(5)), DateTime.now(), uint(0), false);
    for (int from = 0; from < tags.size(); from += NODES_PER_READ) {
      List<GatewayTag> some = tags.subList(from, Math.min(tags.size(), from + NODES_PER_READ));
      List<HistoryReadValueId> nodes =
          some.stream()
              .map(
                  tag ->
                      new HistoryReadValueId(
                          tag.nodeId(), null, QualifiedName.NULL_VALUE, ByteString.NULL_VALUE))
              .toList();
      HistoryReadResult[] results =
          requireNonNull(
              client.milo.historyRead(range, TimestampsToReturn.Source, false, nodes).getResults());
      for (int i = 0; i < results.length; i++) {
        if (results[i].getStatusCode().isBad()) {
          throw new UaException(results[i].getStatusCode());
        }
        HistoryData data =
            (HistoryData)
                results[i].getHistoryData().decode(client.milo.getStaticEncodingContext());
        tally.add(some.get(i), List.of(requireNonNullElse(data.getDataValues(), new DataValue[0])));
      }
    }
    return tally;
  }

  /** The samples that the devices gave within a window, and those that are missing among them. */
  private static final class Tally {
    final int start;
    final int end;
    long values;
    long missed;

    Tally(int start, int end) {
      this.start = start;
      this.end = end;
    }

    void add(GatewayTag tag, List<DataValue> inOrder) {
      int last = start;
      for (DataValue value : inOrder) {
        ValueStamp stamp = value.statusCode().isGood() ? ValueStamp.in(value, tag) : null;
        if (stamp != null && stamp.millis() - last > 0 && stamp.millis() - end <= 0) {
          values++;
          missed += missedWithin(stamp.millis() - last);
          last = stamp.millis();
        }
      }
      missed += missedWithin(end - last);
    }

    private static int missedWithin(int millis) {
      return Math.max(0, (millis - INTERVAL / 2) / INTERVAL);
    }
  }
}
