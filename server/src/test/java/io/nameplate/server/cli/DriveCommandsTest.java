package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.drive.ParameterDrive;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.net.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriveCommandsTest {
  @Test
  void aDriveWithNoFileIsReadWrittenSavedAndRestored(@TempDir Path folder) throws IOException {
    try (Simulator simulator = new Simulator()) {
      ParameterDrive drive = ParameterDrive.demo();
      DeviceAddress address = simulator.start(drive).address();
      Path config =
          Files.writeString(
              folder.resolve("plant.yaml"),
              "devices: [{name: fan, address: '" + address + "', selfDescribe: yes}]");
      Path saved = folder.resolve("fan.yaml");

      Run read = Run.of("read", address, "Param10/Scaled", "Param13");
      assertThat(read.out()).contains("12", "Ramp");
      assertThat(read.err()).contains("listing its parameters");
      assertThat(Run.of("backup", "--config", config, "-o", saved).status()).isZero();
      assertThat(Run.of("write", address, "Param20=false").err()).contains("writeOutputs");
      assertThat(Run.of("write", address, "Param10/Scaled=3").status()).isZero();
      assertThat(Run.of("diff", "--config", config, saved).out()).contains("Param10");
      Run restore = Run.of("restore", "--config", config, saved, "--yes");
      assertThat(restore.status()).as(restore.err()).isZero();
      assertThat(drive.attributes().get(CipPath.of(0x0F, 10, 1))).hasValue(Bytes.hex("7800"));
    }
  }
}
