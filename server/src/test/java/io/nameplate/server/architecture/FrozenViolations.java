package io.nameplate.server.architecture;

import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.freeze.FreezingArchRule;
import com.tngtech.archunit.library.freeze.ViolationStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/**
 * The known violations of one rule, in a sorted file. A missing file means that there are none.
 * ArchUnit's own store would instead accept all violations of a new or reworded rule.
 */
record FrozenViolations(Path file) implements ViolationStore {
  private static final Path FOLDER = Path.of("src/test/resources/architecture");

  /** The rule, failing only for violations that {@code name}.txt does not list. */
  static ArchRule freeze(String name, ArchRule rule) {
    return FreezingArchRule.freeze(rule)
        .persistIn(new FrozenViolations(FOLDER.resolve(name + ".txt")));
  }

  @Override
  public void initialize(Properties properties) {}

  @Override
  public boolean contains(ArchRule rule) {
    return true;
  }

  @Override
  public List<String> getViolations(ArchRule rule) {
    try {
      return Files.exists(file) ? Files.readAllLines(file) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Called when a violation has gone, and with {@code -Darchunit.freeze.refreeze=true}. */
  @Override
  public void save(ArchRule rule, List<String> violations) {
    try {
      if (violations.isEmpty()) {
        Files.deleteIfExists(file);
      } else {
        Files.createDirectories(file.getParent());
        Files.writeString(file, String.join("\n", violations.stream().sorted().toList()) + "\n");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
