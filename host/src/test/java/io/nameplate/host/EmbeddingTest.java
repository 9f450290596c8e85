package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What docs/embedding.md promises. */
class EmbeddingTest {
  @Test
  void theExampleCompilesRunsAndEnds(@TempDir Path folder) throws Exception {
    Path output = folder.resolve("output.txt");
    try (DemoPlant demo = DemoPlant.start(folder.resolve("packages"), 0)) {
      Process example =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-Dlogback.configurationFile=" + System.getProperty("logback.configurationFile"),
                  "-cp",
                  System.getProperty("java.class.path"),
                  "../examples/embedding/Embedded.java",
                  folder.resolve("packages").toString(),
                  demo.addresses().get(0).toString())
              .redirectErrorStream(true)
              .redirectOutput(output.toFile())
              .start();
      try {
        assertThat(example.waitFor()).as(Files.readString(output)).isZero();
      } finally {
        example.destroyForcibly();
      }
      assertThat(demo.meter().number("damping")).isEqualTo(2.5);
      assertThat(Files.readString(output))
          .contains("Connected", "FT-101", "Real[value=2.5]")
          .containsPattern("mass_flow Real\\[.*] GOOD");
    }
  }

  /** The promised members that the example leaves out: a change to one fails to compile here. */
  @Test
  void aReadOnlyPlantWithAPinnedDeviceRefusesWrites(@TempDir Path folder) {
    Path packages = folder.resolve("packages");
    try (DemoPlant demo = DemoPlant.start(packages, 0);
        Plant plant =
            Plant.builder()
                .packages(List.of(packages))
                .data(folder.resolve("data"))
                .readOnly(true)
                .healthEvery(null)
                .keepAudit(Duration.ofDays(1), 1000)
                .open()) {
      Device meter =
          plant.add(
              DeviceSettings.of("draft", DeviceAddress.parse("127.0.0.1:1"))
                  .named("FT101")
                  .at(demo.addresses().get(0), Route.DIRECT)
                  .pinnedTo("coriolis-cm200.fdix")
                  .excluding(List.of("tag")));
      Binding binding = meter.firstContact().join();
      assertThat(binding.state()).as(binding.problem()).isEqualTo(LinkState.CONNECTED);
      assertThat(plant.devices()).containsExactly(plant.device(meter.name()));
      Status status =
          meter
              .write(Actor.local("test"), List.of(new Assignment("damping", new Value.Real(9))))
              .join()
              .get(0);
      assertThat(status.isBad()).as(status.detail()).isTrue();
      Reading damping = meter.read(List.of("damping"), Duration.ZERO).join().get(0);
      assertThat(damping.status().isGood()).isTrue();
      assertThat(damping.value().asDouble()).hasValue(2);
    }
  }
}
