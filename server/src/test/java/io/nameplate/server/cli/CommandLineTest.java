package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.simulator.DemoPlant;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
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

  private record Run(int status, String out, String err) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(out);
    }
  }

  @BeforeEach
  void startPlant() throws IOException {
    plant = DemoPlant.start(folder, 0);
    meter = plant.addresses().get(0).toString();
  }

  @AfterEach
  void stopPlant() {
    plant.close();
  }

  private static Run run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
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
        run("scan", meter, plant.addresses().get(3), "--packages", folder, "--json").json();
    assertThat(rows)
        .extracting(row -> row.get("match").asText(), row -> row.get("description").isNull())
        .containsExactlyInAnyOrder(tuple("exact", false), tuple("generic", true));
    assertThat(rows.findValuesAsText("serialNumber")).contains("00C0FFEE");
  }

  @Test
  void whatIsWrittenIsReadBack() throws IOException {
    assertThat(run("write", meter, "damping=2.5", "--packages", folder).status()).isZero();
    assertThat(
            run("read", meter, "damping", "--packages", folder, "--json")
                .json()
                .get(0)
                .get("value")
                .asDouble())
        .isEqualTo(2.5);
    assertThat(run("read", meter, "--packages", folder).out()).contains("mass_flow", "kg/h");
  }

  @Test
  void oneSlipInAWriteKeepsAllOfItFromTheDevice() throws IOException {
    assertOneLine(
        run("write", meter, "damping=3.5", "mass_flow=1", "--packages", folder),
        1,
        "mass_flow: the parameter is read-only; nothing was written");
    assertOneLine(run("write", meter, "damping=3,5", "--packages", folder), 1, "damping: ");
    assertThat(
            run("read", meter, "damping", "--packages", folder, "--json")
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
    Run run = run("inspect", bad, good, "--json");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("bad.edd:2:", "TYPE FLAOT;");
    assertThat(run.json().at("/1/parameters/0/type").asText()).isEqualTo("FLOAT");
  }

  @Test
  void badInputGetsOneLineThatNamesTheCause() throws IOException {
    assertOneLine(run("scan", "127.0.0.300"), 2, "127.0.0.300");
    assertOneLine(run("serve", "--device", "FT 1=127.0.0.1"), 2, "not a device name");
    assertOneLine(run("serve", "--config", folder.resolve("none.yaml")), 1, "none.yaml");
    assertOneLine(run("inspect", folder.resolve("none.eds")), 1, "none.eds");
    assertOneLine(run("scan", meter, "--packages", folder.resolve("none")), 1, "does not exist");
    assertOneLine(run("read", meter, "flw", "--packages", folder), 1, "has no parameter flw");
    assertOneLine(
        run("serve", "--config", Files.writeString(folder.resolve("a.yaml"), "pakages: []")),
        1,
        "packages");
    Path busy =
        Files.writeString(
            folder.resolve("b.yaml"),
            "opcua: {bind: 127.0.0.1, port: " + plant.addresses().get(0).port() + "}");
    assertOneLine(run("serve", "--config", busy), 1, "in use");
    plant.close();
    assertOneLine(run("read", meter), 1, meter);
  }
}
