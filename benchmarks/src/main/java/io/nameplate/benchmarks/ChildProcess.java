package io.nameplate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Another JVM on our class path, and what Linux and jcmd tell of it. */
final class ChildProcess implements AutoCloseable {
  private static final Path BIN = Path.of(System.getProperty("java.home"), "bin");
  private static final double SECONDS_PER_TICK = 0.01;

  private final Process process;
  private final BufferedReader out;
  private final Path log;
  private final Path proc;

  ChildProcess(Path log, List<String> options, String main, List<String> arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                BIN.resolve("java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UseDynamicNumberOfCompilerThreads"));
    command.addAll(options);
    command.add(main);
    command.addAll(arguments);
    this.log = log;
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    out = process.inputReader(UTF_8);
    proc = Path.of("/proc", Long.toString(process.pid()));
  }

  /**
   * Waits for the next line of output that holds this text, and gives the rest of it from there.
   */
  String expect(String text) throws IOException {
    for (String line = out.readLine(); line != null; line = out.readLine()) {
      if (line.contains(text)) {
        return line.substring(line.indexOf(text));
      }
    }
    throw new IOException("the process that writes " + log.getFileName() + " has ended");
  }

  void tell(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  /** All of its output, once it has ended. */
  String output() throws InterruptedException {
    String text = out.lines().collect(joining("\n"));
    process.waitFor();
    return text;
  }

  long logLines(String holding) throws IOException {
    try (Stream<String> lines = Files.lines(log, StandardCharsets.ISO_8859_1)) {
      return lines.filter(line -> line.contains(holding)).count();
    }
  }

  /**
   * User and system time, less the JIT compiler's, which a server that runs for days does not pay.
   */
  double cpuSeconds() throws IOException {
    long ticks = ticks(Files.readString(proc.resolve("stat")));
    for (Path thread : list("task")) {
      try {
        String stat = Files.readString(thread.resolve("stat"));
        ticks -= stat.contains(" CompilerThre") ? ticks(stat) : 0;
      } catch (IOException ended) {
        // It was not a compiler thread: none of those ever ends.

      }
    }
    return ticks * SECONDS_PER_TICK;
  }

  /** The fields utime and stime of proc_pid_stat(5); the name before them may hold blanks. */
  static long ticks(String stat) {
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return Long.parseLong(fields[11]) + Long.parseLong(fields[12]);
  }

  /** All threads, the JVM's own too. */
  int threads() throws IOException {
    return list("task").size();
  }

  int sockets() throws IOException {
    int sockets = 0;
    for (Path descriptor : list("fd")) {
      try {
        sockets += Files.readSymbolicLink(descriptor).toString().startsWith("socket:") ? 1 : 0;
      } catch (NoSuchFileException closed) {
        // Closed since the listing, so it does not count.

      }
    }
    return sockets;
  }

  /** What is left after a full collection, which this causes. */
  double heapMegabytes() throws IOException {
    Process jcmd =
        new ProcessBuilder(
                BIN.resolve("jcmd").toString(), Long.toString(process.pid()), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
    Files.writeString(Path.of(log + ".histogram"), histogram);
    Matcher total = Pattern.compile("(?m)^Total +\\d+ +(\\d+)").matcher(histogram);
    if (!total.find()) {
      throw new IOException("jcmd gave no histogram: " + histogram.strip());
    }
    return Long.parseLong(total.group(1)) / 1e6;
  }

  private List<Path> list(String folder) throws IOException {
    try (Stream<Path> entries = Files.list(proc.resolve(folder))) {
      return entries.toList();
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join().destroyForcibly();
  }
}
