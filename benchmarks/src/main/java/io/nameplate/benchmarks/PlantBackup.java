package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.judged;
import static io.nameplate.benchmarks.ResultRow.text;

import io.nameplate.benchmarks.BenchmarkSetup.Side;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The row that makes the first timed backup of a large plant, beside running subscriptions. */
final class PlantBackup {
  private static final int DEVICES = 1000;
  private static final int SUBSCRIBED = 200;
  private static final int VALUES = 30;
  private static final int INTERVAL = 1000;
  private static final int SETTLE_MILLIS = 3000;
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private PlantBackup() {}

  static ResultRow measure(BenchmarkSetup setup) throws Exception {
    SimulatedDevices simulated = setup.simulated(SUBSCRIBED + DEVICES);
    simulated.ask("delay 2");
    Path folder = Files.createDirectory(setup.newPath("backups"));
    int webPort = BenchmarkSetup.freePort();
    List<GatewayTag> tags = simulated.tags(SUBSCRIBED, VALUES);
    String backups =
        "backups: {every: 3650d, folder: '" + folder.toString().replace("'", "''") + "'}";
    Side side =
        Subscriptions.warm(setup.nameplate(simulated, SUBSCRIBED, "", backups, webPort), tags);
    awaitFiles(folder, SUBSCRIBED);

    SoakCounters counters = new SoakCounters(tags, INTERVAL);
    try (Subscriber subscriber = new Subscriber(side.client(), tags, INTERVAL, counters)) {
      Thread.sleep(SETTLE_MILLIS);
      double before = side.process().cpuSeconds();
      int start = ValueStamp.now();
      add(simulated, webPort);
      awaitFiles(folder, SUBSCRIBED + DEVICES);
      int end = ValueStamp.now();
      double cpu = side.process().cpuSeconds() - before;
      Thread.sleep(SETTLE_MILLIS); // The last samples are still on their way.
      SoakCounters.Window window = counters.between(start, end, device -> true);
      double seconds = (end - start) / 1000.0;
      double late = window.lateness().percentile(99);
      return new ResultRow(
          "A timed backup of 1,000 devices × 500 settings at 2 ms, beside 6,000 items at 1 s",
          text(
              "%.1f s, %.1f s of CPU; polls %,.0f ms late at the 99th percentile, %,d missed",
              seconds, cpu, late, window.missed()),
          "none",
          "within 60 s; no update missed; polls at most 50 ms late",
          judged(
              seconds <= 60 && window.missed() == 0 && late <= 50,
              "%.0f s, %.0f ms",
              seconds,
              late));
    }
  }

  /** A device is due as soon as it connects, so these must come after the subscriptions. */
  private static void add(SimulatedDevices simulated, int webPort)
      throws IOException, InterruptedException {
    HttpClient http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    for (int device = SUBSCRIBED; device < SUBSCRIBED + DEVICES; device++) {
      String body =
          "{\"name\": \"D%s\", \"address\": \"%s\"}".formatted(device, simulated.endpoint(device));
      HttpResponse<String> answer =
          http.send(
              HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + webPort + "/api/v1/devices"))
                  .header("Content-Type", "application/json")
                  .timeout(PATIENCE)
                  .POST(HttpRequest.BodyPublishers.ofString(body))
                  .build(),
              HttpResponse.BodyHandlers.ofString());
      if (answer.statusCode() != 200) {
        throw new IOException("a device was not added: " + answer.body());
      }
    }
  }

  private static void awaitFiles(Path folder, int wanted) throws IOException, InterruptedException {
    Instant end = Instant.now().plus(PATIENCE);
    while (count(folder) < wanted) {
      if (Instant.now().isAfter(end)) {
        throw new IllegalStateException(
            "only " + count(folder) + " of " + wanted + " devices were backed up");
      }
      Thread.sleep(250);
    }
  }

  private static long count(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).count();
    }
  }
}
