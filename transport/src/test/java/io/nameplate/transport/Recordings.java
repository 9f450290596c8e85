package io.nameplate.transport;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/** Frames recorded from other stacks. A test that uses them is skipped where they are absent. */
public final class Recordings {
  public record Exchange(String name, Bytes request, Bytes reply) {}

  private Recordings() {}

  /** The exchanges with {@code opener} or {@code cpppo} in which both sides are single frames. */
  public static List<Exchange> of(String stack) {
    return of(stack, Recordings::isFrame);
  }

  /** The exchanges in which both sides pass a test of their hex digits. */
  public static List<Exchange> of(String stack, Predicate<String> wanted) {
    return rows(stack + "-exchanges.tsv").stream()
        .filter(cells -> wanted.test(cells[1]) && wanted.test(cells[2]))
        .map(Recordings::exchange)
        .toList();
  }

  /** Every exchange of a file, after its header. */
  public static List<Exchange> in(String fileName) {
    return rows(fileName).stream().skip(1).map(Recordings::exchange).toList();
  }

  private static Exchange exchange(String[] cells) {
    return new Exchange(cells[0], Bytes.hex(cells[1]), Bytes.hex(cells[2]));
  }

  private static List<String[]> rows(String fileName) {
    Path file = Path.of(System.getProperty("nameplate.shared", "shared"), "exchanges", fileName);
    assumeTrue(Files.exists(file), "no recordings at " + file);
    try {
      return Files.readAllLines(file).stream().map(line -> line.split("\t", -1)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Exchange named(String stack, String name) {
    return of(stack).stream()
        .filter(exchange -> exchange.name.equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFrame(String hex) {
    return hex.length() >= 48
        && hex.matches("[0-9a-f]+")
        && hex.length() == 2 * (24 + Bytes.hex(hex).bits(16, 16));
  }
}
