package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Role;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.server.Ports;
import io.nameplate.server.config.BackupReader;
import io.nameplate.simulator.adapter.Faults;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.net.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Work on many devices, through the API. */
class JobApiTest {
  @TempDir static Path folder;
  private static Site site;
  private static Site.Client engineer;
  private static Site.Client observer;
  private static Meters meters;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "");
    site.addUser("eva", Role.ENGINEER);
    site.addUser("otto", Role.OBSERVER);
    engineer = site.token("eva", Role.ENGINEER);
    observer = site.token("otto", Role.OBSERVER);
    site.commission();
    meters = new Meters(site, 20);
  }

  @AfterAll
  static void stop() {
    meters.close();
    site.close();
  }

  private static String start(Site.Client client, String kind, List<String> devices, String more) {
    return "jobs/" + client.post("jobs/" + kind, order(devices, more)).ok().get("id").asText();
  }

  private static String order(List<String> devices, String more) {
    return "{'devices': ['" + String.join("', '", devices) + "']" + more + "}";
  }

  /** The outcome and the text for each device. */
  private static Map<String, String> results(String job) {
    JsonNode end =
        await()
            .pollInterval(Duration.ofMillis(20))
            .atMost(Duration.ofSeconds(60))
            .until(() -> observer.get(job).ok(), now -> now.at("/job/ended").asBoolean());
    Map<String, String> results = new HashMap<>();
    end.get("results")
        .forEach(
            each ->
                results.put(
                    each.get("device").asText(),
                    each.get("outcome").asText() + " " + each.get("text").asText()));
    return results;
  }

  @Test
  void aBackupSaysForEachDeviceWhatWasSaved() throws IOException {
    site.plant.add(DeviceSettings.of("gone", new DeviceAddress(0x7F000001, Ports.free())));
    String job = start(engineer, "backup", List.of("M1", "M1", "gone"), ", 'label': 'Shutdown'");

    Map<String, String> results = results(job);

    assertThat(results).hasSize(2);
    assertThat(results.get("M1")).startsWith("DONE all settings saved as snapshot");
    assertThat(results.get("gone")).startsWith("FAILED it could not be read: ");
    assertThat(engineer.get("devices/M1/snapshots").text()).contains("Shutdown", "eva");
    assertThat(observer.get(job + "?from=1").ok().get("results")).hasSize(1);
  }

  @Test
  void aBackupWithGapsOrWithNothingIsNotDone() {
    meters.adapter("M19").faults().fail(CipPath.of(0x64, 1, 0x11), CipStatus.of(0x10));
    Faults mute = meters.adapter("M20").faults();
    IntStream.rangeClosed(0x64, 0x70)
        .forEach(
            type ->
                IntStream.rangeClosed(1, 0xFF)
                    .forEach(
                        attribute ->
                            mute.fail(CipPath.of(type, 1, attribute), CipStatus.of(0x10))));

    Map<String, String> results = results(start(engineer, "backup", List.of("M19", "M20"), ""));

    assertThat(results.get("M19")).startsWith("CHECK").contains("1 setting could not be read");
    assertThat(results.get("M20")).startsWith("CHECK").contains("no settings were saved");
    assertThat(results(start(observer, "compare", List.of("M19"), ", 'with': 'M1'")).get("M19"))
        .isEqualTo("CHECK no difference found; 1 setting could not be compared");
    observer
        .post("jobs/compare", order(List.of("M1"), ", 'with': 'M20'"))
        .isProblem(409, "M20 gives no settings");
  }

  @Test
  void theLimitOfSnapshotsIsAnnouncedAndDeletesNothing() {
    Snapshots snapshots = site.plant.device("M2").snapshots();
    for (int held = snapshots.list().join().size(); held < Snapshots.MAX - 1; held++) {
      snapshots.take(Site.LOCAL, "").join();
    }

    assertThat(results(start(engineer, "backup", List.of("M2"), "")).get("M2"))
        .startsWith("CHECK")
        .contains("100 of at most 100");
    assertThat(results(start(engineer, "backup", List.of("M2"), "")).get("M2"))
        .startsWith("FAILED not backed up: it has 100 snapshots");
    assertThat(snapshots.list().join()).hasSize(Snapshots.MAX);
  }

  @Test
  void aComparisonNamesWhatDiffers() {
    meters.unit("M4").set("damping", 4);

    Map<String, String> results =
        results(start(observer, "compare", List.of("M3", "M4", Site.DRIVE), ", 'with': 'M1'"));

    assertThat(results.get("M3")).startsWith("DONE equal in ");
    assertThat(results.get("M4")).startsWith("CHECK differs in 1 setting: ");
    assertThat(results.get(Site.DRIVE))
        .isEqualTo("FAILED not compared: it is another product than M1");
  }

  @Test
  void anExportIsOneFileThatRestoreReads() throws IOException {
    String job = start(observer, "export", List.of("M1", Site.METER), "");
    results(job);

    Path file =
        Files.writeString(folder.resolve("export.yaml"), observer.get(job + "/file").text());

    assertThat(BackupReader.read(file)).containsOnlyKeys("M1", Site.METER);
    assertThat(BackupReader.read(file).get("M1").settings()).containsKey("damping");
  }

  @Test
  void anAreaIsSetAndReachesTheStream() {
    assertThat(
            results(start(engineer, "area", List.of("M5", "M6"), ", 'area': ' Line 1 / Filler'")))
        .containsEntry("M6", "DONE now in Line 1/Filler");

    try (Stream<String> lines = observer.lines("attention/events")) {
      assertThat(
              lines
                  .dropWhile(line -> !line.equals("event: overview"))
                  .skip(1)
                  .findFirst()
                  .orElseThrow())
          .contains("\"areas\":[\"Line 1/Filler\"]");
    }
  }

  @Test
  void jobsAreBoundedAndEndWithACancelOrTheLogin() {
    Site.Client login = site.logIn("eva");
    String cancelled;
    String orphaned;
    meters.hold();
    try {
      cancelled = start(engineer, "export", meters.names(), "");
      orphaned = start(login, "export", meters.names(), "");
      engineer
          .post("jobs/export", order(List.of("M1"), ""))
          .isProblem(503, "2 of your jobs are running");
      engineer.get(cancelled + "/file").isProblem(409, "only an export that has ended");
      observer.call("DELETE", cancelled, null).isProblem(403, "only eva or an administrator");
      engineer.call("DELETE", cancelled, null).ok();
      login.call("DELETE", "session", null).ok();
    } finally {
      meters.release();
    }

    for (String job : List.of(cancelled, orphaned)) {
      assertThat(results(job).values())
          .filteredOn(text -> text.startsWith("CANCELLED"))
          .hasSize(12);
    }
    assertThat(observer.get("jobs").text())
        .contains("cancelled by eva", "the login or token of eva has ended");
  }

  @Test
  void aWrongOrderStartsNothing() {
    String before = observer.get("jobs").text();

    observer.post("jobs/backup", order(List.of("M1"), "")).isProblem(403, "operator");
    observer.post("jobs/area", order(List.of("M1"), ", 'area': 'A'")).isProblem(403, "engineer");
    engineer.post("jobs/backup", "{'devices': []}").isProblem(400, "names no device");
    engineer.post("jobs/backup", order(List.of("M1", "M99"), "")).isProblem(404, "M99");
    engineer.post("jobs/compare", order(List.of("M1"), ", 'with': 'M99'")).isProblem(404, "M99");
    engineer
        .post("jobs/area", order(List.of("M1"), ", 'area': '" + "a/".repeat(11) + "'"))
        .isProblem(400, "10 levels");
    engineer.get("jobs/1").isProblem(404, "job 1");

    assertThat(observer.get("jobs").text()).isEqualTo(before);
  }
}
