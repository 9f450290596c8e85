package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.host.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The routes behind a device's page: its options, its matters and the readable audit trail. */
class DevicePageApiTest {
  private static final String DRIVE = "devices/" + Site.DRIVE;
  @TempDir static Path folder;
  private static Site site;
  private static Site.Client engineer;

  @BeforeAll
  static void start() throws IOException {
    site =
        new Site(
            folder,
            "drift: {every: 200ms}\ndevices: [{name: C1, address: '127.0.0.1:1', area: Yard, timeout: 3s, writeOutputs: true}]");
    site.commission();
    site.addUser("eve", Role.ENGINEER);
    engineer = site.token("eve", Role.ENGINEER);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  private static void write(String device, String name, Value value) {
    site.plant.device(device).write(Site.LOCAL, List.of(new Assignment(name, value))).join();
  }

  private static String latest(String device, String action) {
    JsonNode entry =
        engineer.get("audit?limit=1&action=" + action + "&device=" + device).ok().get(0);
    return Stream.of("label", "oldValue", "newValue", "oldShown", "newShown", "raw")
        .map(key -> entry.get(key).asText())
        .collect(joining("|"));
  }

  @Test
  void rawAndScaledWritesAreShownOnOneScale() {
    write(Site.DRIVE, "Param20", Value.of(90));
    assertThat(latest(Site.DRIVE, "WRITE")).isEqualTo("Rated current|85|90|8.5 A|9 A|false");
    write(Site.DRIVE, "Param20/Scaled", new Value.Real(9.5));
    assertThat(latest(Site.DRIVE, "WRITE")).isEqualTo("Rated current|9|9.5|9 A|9.5 A|false");
    write(Site.DRIVE, "Param20", new Value.Text("much"));
    assertThat(latest(Site.DRIVE, "WRITE")).endsWith("|much|null|null|true");
  }

  @Test
  void aValueWhoseUnitOrNameFollowsAnotherStaysRaw() throws IOException {
    try (Gauge gauge = new Gauge(site)) {
      write("PT1", "limit", new Value.Real(4));
      assertThat(gauge.unit.number("limit")).isEqualTo(4);
      assertThat(latest("PT1", "WRITE")).endsWith("|3|4|null|null|true");
      write("PT1", "span", Value.of(0));
      assertThat(latest("PT1", "WRITE")).endsWith("|1|0|null|null|true");
    }
  }

  @Test
  void anEntryIsNotRelabelledByALaterDescription(@TempDir Path own) throws IOException {
    try (Site other = new Site(own, "security: {anonymousRead: true}")) {
      other.commission();
      other
          .plant
          .device(Site.DRIVE)
          .write(Site.LOCAL, List.of(new Assignment("Param20", Value.of(90))))
          .join();
      assertThat(other.stranger().get("audit?action=WRITE").ok().at("/0/label").asText())
          .isEqualTo("Rated current");
      byte[] changed =
          Files.readString(other.driveEds)
              .replace("Rated current", "Brake current")
              .getBytes(UTF_8);
      other.plant.imports().add(Site.LOCAL, "drive-vd40.eds", changed).join();
      JsonNode entry = other.stranger().get("audit?action=WRITE").ok().get(0);
      assertThat(
              Stream.of("label", "newShown", "newValue", "raw").map(key -> entry.get(key).asText()))
          .containsExactly("null", "null", "90", "true");
    }
  }

  @Test
  void driftHeadsTheDeviceAndHasItsUnit() {
    engineer.call("PUT", DRIVE + "/reference", "{}").ok();
    site.demo.drive().set("Param13", 12000);
    await()
        .untilAsserted(
            () ->
                assertThat(engineer.get(DRIVE).ok().get("matters").findValuesAsText("text"))
                    .contains("1 setting differs from the reference: Deceleration time"));
    assertThat(latest(Site.DRIVE, "DRIFT"))
        .isEqualTo("Deceleration time|15000|12000|15 s|12 s|false");
  }

  @Test
  void aTimeOutIsUsedAndStoredButNoSafeguardIsLifted() {
    String options = "devices/" + Site.METER + "/options";
    site.token("eve", Role.OPERATOR)
        .call("PUT", options, "{'timeoutMillis': 5000}")
        .isProblem(403, "engineer");
    assertThat(engineer.call("PUT", options, "{'timeoutMillis': 0}").text())
        .contains("from 1 ms to 600 s");
    assertThat(engineer.call("PUT", options, "{'requestsPerSecond': -1}").text())
        .contains("must not be negative");
    engineer.call("PUT", options, "{'writeOutputs': true}").isProblem(400, "writeOutputs");
    engineer.call("PUT", options, "{'timeoutMillis': 5000}").ok();
    assertThat(
            engineer
                .call("PUT", options, "{'requestsPerSecond': 500}")
                .ok()
                .get("timeoutMillis")
                .asInt())
        .isEqualTo(5000);
    Device meter = site.plant.device(Site.METER);
    await().until(() -> meter.channel().isPresent());
    assertThat(meter.origin()).isEqualTo(Device.Origin.SCANNED);
    assertThat(latest(Site.METER, "CHANGE_DEVICE"))
        .contains("time-out 5000 ms, 500 requests a second");
  }

  @Test
  void aConfiguredDeviceShowsItsOptionsAndKeepsThem() {
    JsonNode options = engineer.get("devices/C1/options").ok();
    assertThat(
            Stream.of("timeoutMillis", "writeOutputs", "areaConfigured", "remarkConfigured")
                .map(key -> options.get(key).asText()))
        .containsExactly("3000", "true", "true", "false");
    assertThat(
            engineer.call("PUT", "devices/C1/options", "{'timeoutMillis': 9}").json().get("detail"))
        .isEqualTo(options.get("fixedBecause"));
  }
}
