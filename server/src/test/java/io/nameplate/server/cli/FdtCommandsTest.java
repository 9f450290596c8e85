package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class FdtCommandsTest {
  private static final String DRIVE = "src/test/resources/io/nameplate/server/enip/fdt/drive.eds";

  @Test
  void exportsTheNodeOrTheChannels() {
    assertThat(Run.of("export", "fdt", DRIVE, "--node", "192.0.2.7").out())
        .startsWith("<CIPNode")
        .contains("extendedIdentifier=\"192.0.2.7\"", "<CurrentConnections>");
    assertThat(Run.of("export", "fdt", DRIVE, "--channels").out())
        .startsWith("<List")
        .contains("<FDTChannel ")
        .doesNotContain("xmlns=\"\"");
  }

  @Test
  void namesWhatItCannotExport() {
    assertThat(Run.of("export", "fdt", DRIVE, "--connection", "Connection9"))
        .extracting(Run::status, Run::out)
        .containsExactly(2, "");
    assertThat(Run.of("export", "fdt", "absent.eds"))
        .extracting(Run::status, Run::out)
        .containsExactly(1, "");
    assertThat(
            Run.of("export", "fdt", "src/test/resources/io/nameplate/server/opcua/analyser.edd")
                .err())
        .contains("has no EDS");
  }

  @Test
  void inspectShowsConnectionsAndChannels() throws IOException {
    assertThat(Run.of("inspect", DRIVE).out())
        .contains(
            "CIP DeviceNet",
            "exclusive owner",
            "20000 (2000..500000)",
            "bit strobe",
            "CLASS4.INSTANCE150.ATTRIBUTE3");
    assertThat(
            Run.of("inspect", DRIVE, "--json")
                .json()
                .at("/0/communication/connections/0/targetToOriginator/data/size/max")
                .asInt())
        .isEqualTo(6);
  }

  @Test
  void aScanGivesEachUnitWithItsStatusWord() {
    try (Simulator simulator = new Simulator()) {
      AttributeDevice module = new AttributeDevice(new CipIdentity(1, 7, 2, 1, 1, 2, "Module"));
      module.put(CipPath.of(1, 1, 5), Bytes.hex("6401"));
      Adapter router =
          simulator
              .start(new AttributeDevice(new CipIdentity(1, 12, 1, 1, 1, 1, "Router")))
              .route(Route.parse("1,2"), module);
      assertThat(
              Run.of("scan", router.address(), "--walk", "1,2-2", "--timeout", "20s", "--fdt")
                  .out())
          .containsSubsequence(
              "<cip:CIPDevice ",
              "\"Router\"",
              "cipStatus=\"356\"",
              "shortIdentifier=\"2\"",
              "\"Module\"");
    }
  }

  @Test
  void exportsAGsdmlFile() {
    String file =
        "src/test/resources/io/nameplate/server/profinet/GSDML-V2.4-Example-Rack-20260101.xml";
    assertThat(Run.of("export", "fdt", file, "--node", "io-7").out())
        .contains("<ProfinetNode ", "nameOfStation=\"io-7\"");
    assertThat(Run.of("export", "fdt", file, "--head", "Other"))
        .extracting(Run::status, Run::out)
        .containsExactly(2, "");
  }
}
