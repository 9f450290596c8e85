package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.Comparison;
import io.nameplate.host.Device;
import io.nameplate.host.SettingValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.Matter;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** What commands see of a running server's care for its plant, and what it sees of them. */
class BesideServerTest extends OnConfiguredPlant {
  private static final String OFTEN = "backups: {every: 50ms, folder: copies}";

  private void awaitReadings(Device mixer) {
    for (int i = 0; i < 3; i++) {
      Optional<Instant> before = plant.care().lastBackup(mixer);
      until(() -> !plant.care().lastBackup(mixer).equals(before));
    }
  }

  @Test
  void statusTellsOfDriftByAreaAndNeverCallsAStoppedServerWell() throws IOException {
    configure(
        OFTEN,
        ", {name: M2, address: '%s', area: Line 10}"
            .formatted(simulator.start(mixer(30)).address()));
    assertThat(run("status").status()).isOne();
    awaitReadings(serve());
    assertThat(run("status"))
        .isEqualTo(new Run(0, "Nothing needs attention." + System.lineSeparator(), ""));

    unit.put(path(1), Bytes.hex("09"));
    until(() -> run("status").status() == 1);

    assertThat(run("status", "--area", "Line 1").out())
        .containsPattern("M1 +Line 1/Filler +drift .*Ramp time");
    assertThat(Instant.parse(run("status", "--json").json().get(0).get("since").asText()))
        .isEqualTo(plant.care().matters().get(0).since());
    assertThat(run("status", "--area", "Line 10").status()).isZero();
    assertThat(run("status", "--area", "line10").err()).contains("the nearest is 'Line 10'");

    plant.close();
    assertThat(run("status", "--area", "Line 10"))
        .satisfies(
            stopped -> assertThat(stopped.status()).isOne(),
            stopped -> assertThat(stopped.out()).contains("No server is running"));
  }

  @Test
  void aWriteOrRestoreChangesTheReferenceForWhatItWritesAlone() throws IOException {
    configure(OFTEN, "");
    Device mixer = serve();
    awaitReadings(mixer);
    Path first = Files.copy(folder.resolve("copies/M1.yaml"), folder.resolve("first.yaml"));
    unit.put(path(4), Bytes.hex("09"));

    assertThat(run("write", "M1", "Ramp time=7").status()).isZero();
    assertThat(
            Run.of(
                    "write",
                    adapter.address(),
                    "Param2=8",
                    "--data",
                    folder.resolve("data"),
                    "--packages",
                    folder.resolve("packages"))
                .status())
        .isZero();
    awaitReadings(mixer);
    assertThat(Comparison.of(plant, mixer, "reference", "online").join().different())
        .extracting(SettingValues.Difference::name)
        .containsExactly("Param4");

    assertThat(run("restore", first, "-y").status()).isZero();
    awaitReadings(mixer);
    assertThat(written()).containsExactly("1=7", "2=8", "1=1", "2=2", "4=4");
    assertThat(matters(Matter.Kind.DRIFT)).isEmpty();
    assertThat(plant.audit().find(ADMIN, AuditQuery.latest(100)))
        .filteredOn(each -> each.action() == AuditEntry.Action.DRIFT)
        .extracting(AuditEntry::subject)
        .containsExactly("Param4");
  }

  @Test
  void driftThatACommandHasEndedGoesBeforeTheNextReading() throws IOException {
    configure(OFTEN, "");
    awaitReadings(serve());
    unit.put(path(1), Bytes.hex("09"));
    until(() -> !matters(Matter.Kind.DRIFT).isEmpty());
    plant.close();
    configure("drift: {every: 1d}", "");
    serve();
    assertThat(matters(Matter.Kind.DRIFT)).hasSize(1);

    assertThat(run("write", "M1", "Ramp time=1").status()).isZero();

    until(() -> run("status").status() == 0);
  }

  @Test
  void aFileInTheFolderIsReplacedInOneStepAndOnlyByAWholeReadingThatDiffers() throws IOException {
    configure(OFTEN, "");
    Device mixer = serve();
    awaitReadings(mixer);
    Path file = folder.resolve("copies/M1.yaml");
    String first = Files.readString(file);
    assertThat(run("backup").out()).isEqualTo(first);
    Path sameFile = Files.createLink(folder.resolve("link.yaml"), file);
    FileTime written = Files.getLastModifiedTime(file);

    awaitReadings(mixer);
    assertThat(Files.isSameFile(file, sameFile)).isTrue();
    assertThat(Files.getLastModifiedTime(file)).isEqualTo(written);

    unit.put(path(1), Bytes.hex("09"));
    awaitReadings(mixer);
    String second = Files.readString(file);
    assertThat(second).contains("Param1: 9");
    assertThat(sameFile).as("not written in place").hasContent(first);

    unit.put(path(2), Bytes.EMPTY);
    until(() -> !matters(Matter.Kind.BACKUP).isEmpty());
    assertThat(matters(Matter.Kind.BACKUP).get(0)).contains("Param2");
    assertThat(file).hasContent(second);
    assertThat(file.getParent().toFile().list()).containsExactly("M1.yaml");
  }

  @Test
  void checkRefusesABackupFolderThatIsAFile() throws IOException {
    configure("backups: {folder: plant.yaml/copies}", "");

    assertThat(run("check"))
        .satisfies(
            check -> assertThat(check.status()).isOne(),
            check ->
                assertThat(check.err())
                    .containsPattern("backups.folder: .*plant.yaml is not a folder"));
  }
}
