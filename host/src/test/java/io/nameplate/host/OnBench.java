package io.nameplate.host;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a bench of its own. */
abstract class OnBench {
  Bench bench;

  @BeforeEach
  final void setUpBench(@TempDir Path folder) throws IOException {
    bench = new Bench(folder);
  }

  @AfterEach
  final void clearBench() {
    bench.close();
  }
}
