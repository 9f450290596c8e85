package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/**
 * Runs {@link ConsoleSteps} in a process with a network namespace of its own. Chromium looks up the
 * route to an outside address whatever its flags say, and there it finds only loopback.
 */
class ConsoleTest {
  private static final List<String> ISOLATED =
      List.of(
          "unshare",
          "-rn",
          "sh",
          "-c",
          "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && exec \"$@\"",
          "sh");

  @Test
  @Timeout(value = 8, unit = TimeUnit.MINUTES)
  void aPlantIsCommissionedInTheBrowser(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    assumeTrue(
        Browser.isInstalled(), "the console's tests need chromium and chromedriver on the PATH");
    assumeTrue(
        isolated(log, List.of("true")) == 0,
        "no network namespace can be made here; -Dtest=ConsoleSteps runs the browser without one");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-ea",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC"));
    Stream.of("nameplate.shared", "logback.configurationFile")
        .filter(key -> System.getProperty(key) != null)
        .forEach(key -> command.add("-D" + key + "=" + System.getProperty(key)));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Inside.class.getName()));
    int status = isolated(log, command);
    assertThat(status).as(Files.readString(log)).isZero();
  }

  private static int isolated(Path log, List<String> command) throws InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(Stream.concat(ISOLATED.stream(), command.stream()).toList())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException noUnshare) {
      return -1;
    }
    try {
      return process.waitFor();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  static final class Inside {
    private Inside() {}

    public static void main(String[] arguments) {
      SummaryGeneratingListener listener = new SummaryGeneratingListener();
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(DiscoverySelectors.selectPackage(ConsoleTest.class.getPackageName()))
                  .filters(ClassNameFilter.includeClassNamePatterns(".*Steps"))
                  .filters(EngineFilter.includeEngines("junit-jupiter"))
                  .build(),
              listener);
      TestExecutionSummary summary = listener.getSummary();
      PrintWriter out = new PrintWriter(System.out, true, UTF_8);
      summary.printFailuresTo(out, 25);
      summary.printTo(out);
      System.exit(
          summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
    }
  }
}
