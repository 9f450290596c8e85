package io.nameplate.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/**
 * What reading an EDS costs as it grows. It runs only when named, as docs/eds.md shows. The unit
 * has the size and shape of the largest vendor's file that we know: 1.6 MB, with 1,600 Params that
 * are mostly members of structured attributes.
 */
class ReadingBenchmark {
  private static final int PARAMS = 1_600;
  private static final int PER_ASSEMBLY = 8;
  private static final int ROUNDS = 7;

  @Test
  void report() {
    measure(10); // warms the compiler
    System.out.println("times  file MB  Params  CPU ms  allocated MB  kept MB");
    for (int times : List.of(1, 10, 20)) {
      System.out.println(measure(times));
    }
  }

  /** The least time of several rounds on the reading thread, and the heap that the result holds. */
  private static String measure(int times) {
    com.sun.management.ThreadMXBean thread =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    byte[] file = file(times * PARAMS);
    long nanos = Long.MAX_VALUE;
    long allocated = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long start = thread.getCurrentThreadCpuTime();
      allocated = -thread.getCurrentThreadAllocatedBytes();
      DescriptionFiles.read("a.eds", file);
      allocated += thread.getCurrentThreadAllocatedBytes();
      nanos = Math.min(nanos, thread.getCurrentThreadCpuTime() - start);
    }
    long before = heap();
    Description description = Samples.only(Samples.loadResult("a.eds", file));
    long kept = heap() - before;
    assertThat(description.model().parameters()).hasSizeGreaterThan(times * PARAMS);
    return String.format(
        Locale.ROOT,
        "%5d %8.1f %7d %7d %13d %8.1f",
        times,
        file.length / 1e6,
        times * PARAMS,
        nanos / 1_000_000,
        allocated / 1_000_000,
        kept / 1e6);
  }

  private static long heap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static byte[] file(int params) {
    StringBuilder text = new StringBuilder(Samples.DEVICE + "[Params]\n");
    for (int n = 1; n <= params; n++) {
      String fields =
          "0;,;0x0010;0xC8;4;\"Counter %d\";\"\";\"%s\";0,9,0;,,,;,,,"
              .formatted(n, "Help. ".repeat(20));
      text.append(
          "Param%d =\n%s ;\nEnum%1$d = 0,\"Off\", 1,\"On\";\n"
              .formatted(
                  n,
                  (fields + ";")
                      .replace(";", "," + " ".repeat(40) + "$ says what this field is for\n")));
    }
    text.append("[Assembly]\n");
    for (int n = 1; n <= params / PER_ASSEMBLY; n++) {
      text.append(
          "Assem%d = \"Port\", \"20 F6 25 00 %02X %02X 30 04\",,,,".formatted(n, n & 0xFF, n >> 8));
      for (int member = 0; member < PER_ASSEMBLY; member++) {
        text.append(",,Param").append(n * PER_ASSEMBLY - member);
      }
      text.append(";\n");
    }
    return Samples.bytes(text.toString());
  }
}
