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

  static Row scan(Lab lab) throws IOException, InterruptedException {
    Farm farm = lab.farm(DEVICES + SILENT);
    farm.ask("silence");
    String block = farm.address(0).host() + "/24:" + farm.address(0).port();
    Samples whole = new Samples();
    Samples overhead = new Samples();
    for (int run = 0; run < 3; run++) {
      whole.add(seconds(lab, block, DEVICES));
      overhead.add(seconds(lab, farm.address(1).toString(), 1));
    }
    double scan = whole.median() - overhead.median();
    return new Row(
        "Scan of 254 loopback addresses with 50 devices, and 6 that stay silent",
        Row.text("%.2f s for the command", whole.median()),
        Row.text("the command for one device: %.2f s", overhead.median()),
        "the time-out of 2 s + 1 s, without the JVM's start",
        Row.verdict(scan <= TIMEOUT_SECONDS + 1, "%.2f s", scan));
  }

  private static double seconds(Lab lab, String target, int devices)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    String json =
        lab.command("scan", target, "--json", "--timeout", TIMEOUT_SECONDS + "s").output();
    double seconds = (System.nanoTime() - start) / 1e9;
    int found = new ObjectMapper().readTree(json).size();
    if (found != devices) {
      throw new IOException("the scan found " + found + " of " + devices + " devices");
    }
    return seconds;
  }
}
