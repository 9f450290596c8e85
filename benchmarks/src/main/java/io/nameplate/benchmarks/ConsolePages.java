package io.nameplate.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.NetworkInterface;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The row that times the console's first pages in headless Chromium. */
final class ConsolePages implements AutoCloseable {
  private static final int DEVICES = 5000;
  private static final int LOADS = 7;
  private static final String WORK = "The console with 5,000 devices, of which 500 are silent";
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Gives the milliseconds from the start of the navigation until a frame has shown the element.
   */
  private static final String SHOWN =
      """
      const [selector, done] = arguments;
      const look = () => (document.querySelector(selector) ? setTimeout(() => done(performance.now())) : requestAnimationFrame(look));
      requestAnimationFrame(look);
      """;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String address;

  private ConsolePages(Path log) throws IOException {
    int port = BenchmarkSetup.freePort();
    address = "http://127.0.0.1:" + port + "/session";
    driver =
        new ProcessBuilder("chromedriver", "--port=" + port)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  static ResultRow measure(BenchmarkSetup setup) throws Exception {
    // Chromium looks up outside addresses whatever its flags say.
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (each.isUp() && !each.isLoopback()) {
        return new ResultRow(
            WORK, "", "", "", "skipped: `benchmarks/run page` measures it, with only loopback");
      }
    }
    SimulatedDevices simulated = setup.simulated(DEVICES);
    simulated.ask("silence");
    setup.nameplate(simulated, DEVICES);
    try (ConsolePages browser = new ConsolePages(setup.newPath("chromedriver.log"))) {
      browser.awaitFirstContacts(setup.consoleUrl());
      browser.openSession();
      Samples first = browser.loads(setup.consoleUrl() + "/#/", ".matter");
      Samples table = browser.loads(setup.consoleUrl() + "/#/plant", "tr[data-name]");
      return new ResultRow(
          WORK,
          ResultRow.text(
              "the first page %.0f ms (slowest %.0f ms); the plant's table %.0f ms (slowest %.0f ms)",
              first.median(), first.percentile(100), table.median(), table.percentile(100)),
          "",
          "the first page within 1 s",
          ResultRow.judged(first.median() <= 1000, "%.2f s", first.median() / 1000));
    }
  }

  private void awaitFirstContacts(String console) throws IOException, InterruptedException {
    for (int second = 0; second < 180; second++) {
      List<JsonNode> states =
          send(HttpRequest.newBuilder(URI.create(console + "/api/v1/devices")))
              .findValues("health");
      if (states.stream().filter(state -> state.asText().equals("NORMAL")).count()
              == DEVICES - DEVICES / DeviceProcess.SILENT_EVERY
          && states.stream().noneMatch(state -> state.asText().equals("UNKNOWN"))) {
        return;
      }
      Thread.sleep(1000);
    }
    throw new IOException("the devices did not all connect");
  }

  private void openSession() throws IOException, InterruptedException {
    Map<String, ?> options =
        Map.of(
            "args",
            List.of(
                "--headless=new",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--window-size=1440,900"));
    address +=
        "/"
            + post(
                    "",
                    Map.of(
                        "capabilities",
                        Map.of("alwaysMatch", Map.of("goog:chromeOptions", options))))
                .path("sessionId")
                .asText();
  }

  private Samples loads(String url, String selector) throws IOException, InterruptedException {
    Samples millis = new Samples();
    for (int load = 0; load < LOADS; load++) {
      post("/url", Map.of("url", "about:blank"));
      post("/url", Map.of("url", url));
      millis.add(
          post("/execute/async", Map.of("script", SHOWN, "args", List.of(selector))).asDouble());
    }
    return millis;
  }

  private JsonNode post(String path, Map<String, ?> body) throws IOException, InterruptedException {
    return send(HttpRequest.newBuilder(URI.create(address + path))
            .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body))))
        .path("value");
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> response =
        http.send(
            request.timeout(Duration.ofMinutes(2)).build(), HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() != 200) {
      throw new IOException(response.uri() + " answered " + response.body());
    }
    return JSON.readTree(response.body());
  }

  @Override
  public void close() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }
}
