package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  @TempDir Path folder;
  private DemoPlant plant;
  private String meter;

  @BeforeEach
  void startPlant() throws IOException {
    plant = DemoPlant.start(folder, 0);
    meter = plant.addresses().get(0).toString();
  }

  @AfterEach
  void stopPlant() {
    plant.close();
  }

  private static void assertOneLine(Run run, int status, String cause) {
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .contains(cause)
        .doesNotContain("Exception");
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void scanGivesIdentityAndMatch() throws IOException {
    JsonNode rows =
        Run.of("scan", meter, plant.addresses().get(3), "--packages", folder, "--json").json();
    assertThat(rows)
        .extracting(row -> row.get("match").asText(), row -> row.get("description").isNull())
        .containsExactlyInAnyOrder(tuple("exact", false), tuple("generic", true));
    assertThat(rows.findValuesAsText("serialNumber")).contains("00C0FFEE");
  }

  @Test
  void whatIsWrittenIsReadBack() throws IOException {
    assertThat(Run.of("write", meter, "damping=2.5", "--packages", folder).status()).isZero();
    assertThat(
            Run.of("read", meter, "damping", "--packages", folder, "--json")
                .json()
                .get(0)
                .get("value")
                .asDouble())
        .isEqualTo(2.5);
    assertThat(Run.of("read", meter, "--packages", folder).out()).contains("mass_flow", "kg/h");
  }

  @Test
  void oneSlipInAWriteKeepsAllOfItFromTheDevice() throws IOException {
    assertOneLine(
        Run.of("write", meter, "damping=3.5", "mass_flow=1", "--packages", folder),
        1,
        "mass_flow: the parameter is read-only; nothing was written");
    assertOneLine(Run.of("write", meter, "damping=3,5", "--packages", folder), 1, "damping: ");
    assertThat(
            Run.of("read", meter, "damping", "--packages", folder, "--json")
                .json()
                .get(0)
                .get("value")
                .asDouble())
        .isNotEqualTo(3.5);
  }

  @Test
  void inspectReportsEachFileEvenIfOneIsBad() throws IOException {
    Path good =
        Files.writeString(
            folder.resolve("good.edd"),
            "MANUFACTURER 1, DEVICE_TYPE 2, DEVICE_REVISION 3, DD_REVISION 1\nVARIABLE a { TYPE FLOAT; }");
    Path bad =
        Files.writeString(
            folder.resolve("bad.edd"),
            "MANUFACTURER 1, DEVICE_TYPE 2, DEVICE_REVISION 3, DD_REVISION 1\nVARIABLE a { TYPE FLAOT; }");
    Run run = Run.of("inspect", bad, good, "--json");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("bad.edd:2:", "TYPE FLAOT;");
    assertThat(run.json().at("/1/parameters/0/type").asText()).isEqualTo("FLOAT");
  }

  @Test
  void badInputGetsOneLineThatNamesTheCause() throws IOException {
    assertOneLine(Run.of("scna", meter), 2, "there is no command 'scna'; the commands are demo, ");
    assertOneLine(Run.of("export", "fbt", "a.eds"), 2, "the commands are nodeset, fdt");
    assertOneLine(Run.of("scan", meter, "--jsno"), 2, "Unknown option: '--jsno'");
    assertOneLine(Run.of("scan", "127.0.0.300"), 2, "127.0.0.300");
    assertOneLine(Run.of("serve", "--device", "FT 1=127.0.0.1"), 2, "not a device name");
    assertOneLine(Run.of("serve", "--config", folder.resolve("none.yaml")), 1, "none.yaml");
    assertOneLine(Run.of("inspect", folder.resolve("none.eds")), 1, "none.eds");
    assertOneLine(Run.of("scan", meter, "--packages", folder.resolve("none")), 1, "does not exist");
    assertOneLine(Run.of("read", meter, "flw", "--packages", folder), 1, "has no parameter flw");
    assertOneLine(
        Run.of("serve", "--config", Files.writeString(folder.resolve("a.yaml"), "pakages: []")),
        1,
        "packages");
    Path busy =
        Files.writeString(
            folder.resolve("b.yaml"),
            "opcua: {bind: 127.0.0.1, port: " + plant.addresses().get(0).port() + "}");
    assertOneLine(Run.of("serve", "--config", busy), 1, "in use");
    plant.close();
    assertOneLine(Run.of("read", meter), 1, meter);
  }

  @Test
  void packMakesAPackageThatDescribesWhatItsEdsDoes() throws IOException {
    Path eds;
    try (Stream<Path> files = Files.list(folder)) {
      eds =
          files.filter(file -> file.toString().endsWith(".eds")).sorted().findFirst().orElseThrow();
    }
    Path packed = folder.resolve("packed.fdix");
    assertThat(Run.of("pack", eds, "-o", packed).out()).contains("unsigned");
    JsonNode reports = Run.of("inspect", eds, packed, "--json").json();
    assertThat(reports.get(1).get("parameters").findValuesAsText("name"))
        .containsAll(reports.get(0).get("parameters").findValuesAsText("name"));
    assertOneLine(Run.of("pack", eds, "-o", eds), 2, "ends in .fdix");
  }

  @Test
  void scanWalksAChassisOnlyWhenAsked() throws IOException {
    plant
        .adapter(DemoPlant.Member.METER)
        .route(
            Route.parse("1,3"), new AttributeDevice(new CipIdentity(1, 7, 5, 1, 1, 9, "Module")));
    assertThat(Run.of("scan", meter, "--json").json()).hasSize(1);
    assertThat(Run.of("scan", meter, "--walk", "1,0-4", "--json").json())
        .extracting(row -> row.get("route").asText())
        .containsExactly("null", "1,3");
    assertOneLine(Run.of("scan", meter, "--walk", "3"), 2, "PORT,FIRST-LAST");
  }
}
