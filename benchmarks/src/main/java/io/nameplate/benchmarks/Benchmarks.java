package io.nameplate.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command that measures the chosen rows and prints them as a Markdown table. */
@Command(
    name = "benchmarks/run",
    subcommands = Soak.class,
    description =
        "Measures Nameplate beside its baselines. A missed target is printed, and is no failure.")
public final class Benchmarks implements Callable<Integer> {
  enum Work {
    PARAMETERS,
    CACHED,
    SINGLE,
    SUBSCRIBED,
    SILENT,
    SCALE,
    CYCLIC,
    SCAN,
    PAGE,
    DRIVE,
    RECORD,
    STATIONS,
    INPUTS,
    SENSORS,
    HISTORY,
    NORTHBOUND,
    BACKUP
  }

  @Parameters(paramLabel = "ROW", description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  List<Work> chosen = new ArrayList<>();

  @Option(
      names = "--eds",
      paramLabel = "FILE",
      description = "The device of the row PARAMETERS (default: ${DEFAULT-VALUE}).")
  Path eds = Path.of("../shared/eds/rockwell-193-eio.eds");

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for Nameplate's JVM, such as a profiler's.")
  List<String> options = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  public static void main(String[] arguments) {
    // One row runs a plant in this JVM, whose log would bury the table.
    System.setProperty("nameplate.log", "error");
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    System.out.printf(
        "Java %s, %s, %d cores%n%n",
        Runtime.version(),
        String.join(" ", BenchmarkSetup.JVM),
        Runtime.getRuntime().availableProcessors());
    System.out.println(ResultRow.HEADER);
    int status = 0;
    for (Work work : chosen.isEmpty() ? List.of(Work.values()) : chosen) {
      try (BenchmarkSetup setup = new BenchmarkSetup(options)) {
        try {
          System.out.println(measure(work, setup).markdown());
        } catch (Exception failure) {
          System.err.println(
              work + " could not be measured: " + failure + "; the logs are in " + setup.keep());
          status = 1;
        }
      }
    }
    return status;
  }

  private ResultRow measure(Work work, BenchmarkSetup setup) throws Exception {
    return switch (work) {
      case PARAMETERS -> Reads.parameters(setup, eds);
      case CACHED -> Reads.cached(setup);
      case SINGLE -> Reads.single(setup);
      case SUBSCRIBED -> Subscriptions.subscribed(setup);
      case SILENT -> Subscriptions.silent(setup);
      case SCALE -> Subscriptions.scale(setup);
      case CYCLIC -> CyclicInputs.measure(setup);
      case SCAN -> Scanning.scan(setup);
      case PAGE -> ConsolePages.measure(setup);
      case DRIVE -> DriveWalk.measure(setup);
      case RECORD -> Stations.record(setup);
      case STATIONS -> Stations.identified(setup);
      case INPUTS -> Stations.inputs(setup);
      case SENSORS -> Sensors.subscribed(setup);
      case HISTORY -> HistoryReads.measure(setup);
      case NORTHBOUND -> Northbound.measure(setup);
      case BACKUP -> PlantBackup.measure(setup);
    };
  }
}
