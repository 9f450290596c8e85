package io.nameplate.benchmarks;

import static io.nameplate.benchmarks.ResultRow.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the server among devices that misbehave and clients that come and go. */
@Command(
    name = "soak",
    description =
        "Looks for leaks and wrong values while devices misbehave. Exits with 1 if it finds any.")
final class Soak implements Callable<Integer> {
  private static final int DEVICES = 40;
  private static final int CLIENTS = 3;
  private static final int SAMPLES = 20;

  /** Enough for the back-off, and for abandoned sessions and subscriptions to time out. */
  private static final int RECOVERY_MILLIS = 45_000;

  @Option(names = "--minutes", description = "How long to run (default: ${DEFAULT-VALUE}).")
  double minutes = 20;

  private final List<Usage> usage = new ArrayList<>();
  private volatile boolean over;
  private boolean passed = true;

  private record Usage(double heap, int threads, int sockets) {
    static Usage of(ChildProcess server) throws IOException {
      return new Usage(server.heapMegabytes(), server.threads(), server.sockets());
    }
  }

  @Override
  public Integer call() throws Exception {
    try (BenchmarkSetup setup =
        new BenchmarkSetup(List.of("-Dio.netty.leakDetection.level=paranoid"))) {
      SimulatedDevices simulated = setup.simulated(DEVICES);
      simulated.route();
      BenchmarkSetup.Side side = setup.nameplate(simulated, DEVICES);
      List<GatewayTag> tags = simulated.tags(DEVICES, ShortLivedClients.VALUES);
      side.client().awaitValues(tags);
      ShortLivedClients shortLivedClients = new ShortLivedClients(side.client().url, tags);
      List<GatewayTag> watched = simulated.tags(DEVICES, ShortLivedClients.VALUES / 4);
      ShortLivedClients.Viewer resident = shortLivedClients.new Viewer(watched);
      try (Subscriber subscriber = new Subscriber(side.client(), watched, 1000, resident)) {
        // After a first look at the heap, since jcmd leaves a socket open in the JVM.
        int sockets = Usage.of(side.process()).sockets;
        String tricks = disturb(simulated, side.process(), shortLivedClients, resident);
        simulated.ask("heal");
        Thread.sleep(RECOVERY_MILLIS);
        System.out.println(
            text(
                "%.0f minutes, %d devices, %s faults, %,d clients, %,d Good and %,d Bad values, %,d writes%n",
                minutes,
                DEVICES,
                tricks,
                shortLivedClients.visits.get(),
                shortLivedClients.good.get(),
                shortLivedClients.bad.get(),
                Long.parseLong(simulated.ask("writes"))));
        System.out.println("| Check | Found | Result |\n|---|---|---|");
        none("Items not Good again at the end", resident.review());
        none("Wrong or stale values shown as Good", shortLivedClients.wrong.get());
        none("Writes repeated or misdirected", Long.parseLong(simulated.ask("wrong-writes")));
        none("Clients that a service failed", shortLivedClients.failedVisits.get());
        flat("Heap after a full collection, MB", Usage::heap, 3);
        flat("Threads", Usage::threads, 5);
        int left = side.process().sockets();
        report("Sockets, before and after", sockets + " → " + left, left <= sockets);
        none("Leaks that Netty reported", side.process().logLines("LEAK:"));
        none("Errors in the log", side.process().logLines("ERROR"));
      }
      if (!passed) {
        System.err.println("The logs are in " + setup.keep());
      }
      return passed ? 0 : 1;
    }
  }

  /** Gives the number of faults played. */
  private String disturb(
      SimulatedDevices simulated,
      ChildProcess server,
      ShortLivedClients shortLivedClients,
      ShortLivedClients.Viewer resident)
      throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(CLIENTS);
    List<Future<?>> clients = new ArrayList<>();
    for (int seed = 0; seed < CLIENTS; seed++) {
      Random random = new Random(seed);
      clients.add(
          pool.submit(
              () -> {
                while (!over) {
                  shortLivedClients.visit(random);
                }
                return null;
              }));
    }
    String tricks = "0";
    long start = System.nanoTime();
    try {
      while (usage.size() < SAMPLES) {
        Thread.sleep(1000);
        tricks = simulated.ask("mischief");
        resident.review();
        double elapsed = (System.nanoTime() - start) / 60e9;
        if (elapsed >= minutes * (usage.size() + 1) / SAMPLES) {
          Usage now = Usage.of(server);
          usage.add(now);
          System.err.println(
              text(
                  "%4.1f min: %.1f MB, %d threads, %d sockets",
                  elapsed, now.heap, now.threads, now.sockets));
        }
      }
    } finally {
      over = true;
      pool.shutdown();
    }
    for (Future<?> client : clients) {
      client.get();
    }
    return tricks;
  }

  /** Compares the last quarter with the second, since caches fill during the first. */
  private void flat(String check, ToDoubleFunction<Usage> figure, double allowance) {
    double early = medianOfQuarter(1, figure);
    double late = medianOfQuarter(3, figure);
    report(
        check + ", second and last quarter",
        text("%.1f → %.1f", early, late),
        late <= early + allowance);
  }

  private double medianOfQuarter(int quarter, ToDoubleFunction<Usage> figure) {
    Samples samples = new Samples();
    usage
        .subList(quarter * SAMPLES / 4, (quarter + 1) * SAMPLES / 4)
        .forEach(each -> samples.add(figure.applyAsDouble(each)));
    return samples.median();
  }

  private void none(String check, long count) {
    report(check, Long.toString(count), count == 0);
  }

  private void report(String check, String found, boolean good) {
    passed &= good;
    System.out.println(
        "| " + check + " | " + found + " | " + (good ? "passed" : "**failed**") + " |");
  }
}
