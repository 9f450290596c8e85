package io.nameplate.server.cli.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Plant;
import io.nameplate.packages.Library;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What all commands share: their output, and how they wait and end. */
public abstract class Subcommand implements Callable<Integer> {
  public static final int DONE = 0;
  public static final int FAILED = 1;

  @Spec public CommandSpec spec;

  /** Gives an exit status. */
  @FunctionalInterface
  public interface Work {
    int run() throws IOException;
  }

  public final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  public final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  public final CommandLine.ParameterException usage(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }

  public final void printJson(JsonNode json) throws IOException {
    out()
        .println(
            JsonMapper.builder().build().writerWithDefaultPrettyPrinter().writeValueAsString(json));
  }

  /** Loads descriptions, and names each file that is passed over. */
  public final Library library(List<Path> packages) {
    Library library = Library.load(PlantSetup.existing(packages));
    reportRefused(library);
    return library;
  }

  public final void reportRefused(Library library) {
    library
        .loadResults()
        .forEach(
            loadResult ->
                loadResult.diagnostics().stream()
                    .filter(Diagnostic::isError)
                    .findFirst()
                    .ifPresent(error -> err().println(error.summary())));
  }

  /** For commands that say themselves how their one device fared. */
  public static void quietPlant() {
    if (System.getProperty("nameplate.log") == null
        && LoggerFactory.getLogger("io.nameplate.host")
            instanceof ch.qos.logback.classic.Logger host) {
      host.setLevel(ch.qos.logback.classic.Level.ERROR);
    }
  }

  /** Waits for Ctrl-C or SIGTERM, and then closes what was running, in the order given. */
  public static int runUntilStopped(AutoCloseable... running) throws InterruptedException {
    closeWhenStopped(running).await();
    return DONE;
  }

  /** For a command that must be ready for the signal before it says that it runs. */
  public static CountDownLatch closeWhenStopped(AutoCloseable... running) {
    CountDownLatch stopped = new CountDownLatch(1);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  for (AutoCloseable each : running) {
                    try {
                      each.close();
                    } catch (Exception failure) {
                      LoggerFactory.getLogger(Subcommand.class)
                          .warn("stopping: {}", failure.toString());
                    }
                  }
                  stopped.countDown();
                }));
    return stopped;
  }

  /**
   * Does some work on a plant and closes it, also on Ctrl-C or SIGTERM, so that its audit trail is
   * finished.
   */
  public static int using(Plant plant, Work work) throws IOException {
    Thread hook = new Thread(plant::close);
    Runtime.getRuntime().addShutdownHook(hook);
    try (plant) {
      return work.run();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException stopping) {
        // The hook is running.
      }
    }
  }

  /** The devices of {@code --device NAME=ADDRESS}. */
  public final List<Configuration.DeviceEntry> entries(List<String> options) {
    List<Configuration.DeviceEntry> entries = new ArrayList<>();
    for (String text : options) {
      String[] parts = text.split("=", 2);
      if (parts.length < 2) {
        throw usage("--device takes NAME=ADDRESS, not '" + text + "'");
      }
      try {
        entries.add(
            Configuration.DeviceEntry.of(parts[0], Drivers.parseEndpoint(parts[1]).toString()));
      } catch (IllegalArgumentException wrong) {
        throw usage(String.valueOf(wrong.getMessage()));
      }
    }
    return entries;
  }

  /** The user's terminal, or null in a script. From JDK 22 on, a script may have a console too. */
  @SuppressWarnings("SystemConsoleNull")
  public static @Nullable Console terminal() {
    Console console = System.console();
    try {
      return console == null || (boolean) Console.class.getMethod("isTerminal").invoke(console)
          ? console
          : null;
    } catch (ReflectiveOperationException olderJdk) {
      return console;
    }
  }

  public static void complain(PrintWriter err, String message) {
    err.println("nameplate: " + SourceText.printable(message));
  }
}
