package io.nameplate.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** The row that times the {@code scan} command. */
final class Scanning {
  private static final int DEVICES = 50;

  /** On loopback an empty address refuses at once. These keep the scan waiting, as a plant's do. */
  private static final int SILENT = 6;

  private static final int TIMEOUT_SECONDS = 2;

  private Scanning() {}

  static ResultRow scan(BenchmarkSetup setup) throws IOException, InterruptedException {
    SimulatedDevices simulated = setup.simulated(DEVICES + SILENT);
    simulated.ask("silence");
    String block = simulated.address(0).host() + "/24:" + simulated.address(0).port();
    Samples whole = new Samples();
    Samples overhead = new Samples();
    for (int run = 0; run < 3; run++) {
      whole.add(seconds(setup, block, DEVICES));
      overhead.add(seconds(setup, simulated.address(1).toString(), 1));
    }
    double scan = whole.median() - overhead.median();
    return new ResultRow(
        "Scan of 254 loopback addresses with 50 devices, and 6 that stay silent",
        ResultRow.text("%.2f s for the command", whole.median()),
        ResultRow.text("the command for one device: %.2f s", overhead.median()),
        "the time-out of 2 s + 1 s, without the JVM's start",
        ResultRow.judged(scan <= TIMEOUT_SECONDS + 1, "%.2f s", scan));
  }

  private static double seconds(BenchmarkSetup setup, String target, int devices)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    String json =
        setup.command("scan", target, "--json", "--timeout", TIMEOUT_SECONDS + "s").output();
    double seconds = (System.nanoTime() - start) / 1e9;
    int found = new ObjectMapper().readTree(json).size();
    if (found != devices) {
      throw new IOException("the scan found " + found + " of " + devices + " devices");
    }
    return seconds;
  }
}
