package io.nameplate.edd.eddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The descriptions that the acceptance checks use. */
class SharedFixturesTest {
  @Test
  void theMeterCompilesWithNoDiagnostic() throws IOException {
    Path file =
        Path.of(System.getProperty("nameplate.shared", "absent"), "acceptance/fixtures/meter.edd");
    assumeTrue(Files.exists(file), "the reference files are absent");
    Edd edd = Eddl.compile(SourceText.decode("meter.edd", Files.readAllBytes(file)));
    assertThat(edd.diagnostics()).isEmpty();
    assertThat(edd.identification()).isEqualTo(new Edd.Identification(1234, 66, 2, 1));
    assertThat(edd.description().parameters())
        .extracting(Variable::name)
        .contains("ObjectIds", "setpoint")
        .doesNotContain("ObjectId");
  }
}
