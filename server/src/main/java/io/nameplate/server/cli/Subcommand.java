package io.nameplate.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.packages.Library;
import io.nameplate.server.Setup;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What all commands share: their output, and how they wait and end. */
abstract class Subcommand implements Callable<Integer> {
  static final int DONE = 0;
  static final int FAILED = 1;

  @Spec CommandSpec spec;

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  final CommandLine.ParameterException usage(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }

  final void printJson(JsonNode json) throws IOException {
    out()
        .println(
            JsonMapper.builder().build().writerWithDefaultPrettyPrinter().writeValueAsString(json));
  }

  /** Loads descriptions, and names each file that is passed over. */
  final Library library(List<Path> packages) {
    Library library = Setup.library(packages);
    library
        .verdicts()
        .forEach(
            verdict ->
                verdict.diagnostics().stream()
                    .filter(Diagnostic::isError)
                    .findFirst()
                    .ifPresent(error -> err().println(error.summary())));
    return library;
  }

  /** For commands that say themselves how their one device fared. */
  static void quietPlant() {
    if (System.getProperty("nameplate.log") == null
        && LoggerFactory.getLogger("io.nameplate.host")
            instanceof ch.qos.logback.classic.Logger host) {
      host.setLevel(ch.qos.logback.classic.Level.ERROR);
    }
  }

  /** Waits for Ctrl-C or SIGTERM, and then closes what was running, in the order given. */
  static int runUntilStopped(AutoCloseable... running) throws InterruptedException {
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
    stopped.await();
    return DONE;
  }
}
