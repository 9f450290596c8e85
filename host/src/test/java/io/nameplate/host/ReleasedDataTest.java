package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Store;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A database that release 707bb1d wrote. M1 has a snapshot and an offline damping of 6. M2 was
 * added by a user, got the same damping, was replaced by major revision 3, and then got a speed
 * limit.
 */
class ReleasedDataTest extends OnMixer {
  private static final String EDS = EdsText.of(2, "", "Damping@100/1/1", "Speed limit@100/1/2");

  private Path data;

  @BeforeEach
  void copyDatabase() throws IOException {
    data = Files.createDirectory(bench.folder.resolve("released"));
    try (InputStream released = ReleasedDataTest.class.getResourceAsStream("schema-1.db")) {
      Files.copy(released, data.resolve(Store.FILE));
    }
  }

  @Test
  void itOpensWholeAndItsValuesAreRestored() {
    bench.restart(options -> options.data(data).keepAudit(Duration.ofDays(100_000), 1000));
    assertThat(bench.trail()).hasSize(7).contains("OFFLINE_WRITE Param1 0>6 DONE");
    assertThat(bench.plant.inventory().remembered(List.of(), List.of()))
        .extracting(DeviceSettings::name, DeviceSettings::exclude)
        .containsExactly(tuple("M2", List.of()));
    start(EDS, "100/1/1=0100", "100/1/2=0200");
    assertThat(mixer.snapshots().list().join())
        .extracting(Snapshot::label, Snapshot::user, Snapshot::warning)
        .containsExactly(tuple("Größe 1", "eve", ""));

    assertThat(restore(mixer.snapshots().values(1).join(), DownloadSelection.DEFAULT))
        .containsExactly("Param1 WRITTEN", "Param2 WRITTEN");
    transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT));
    assertThat(Bench.sets(adapter))
        .containsExactly(Bytes.hex("0500"), Bytes.hex("8403"), Bytes.hex("0600"));
  }

  @Test
  void itsSnapshotIsAUsersAndTheFirstReadingBecomesTheReference() {
    bench.restart(options -> options.data(data).driftEvery(Duration.ofDays(1)));
    start(EDS, "100/1/1=0100", "100/1/2=0200");

    mixer.drift().check().join();

    assertThat(mixer.snapshots().list().join())
        .extracting(Snapshot::kind, Snapshot::reference)
        .containsExactly(tuple(Snapshot.Kind.TIMED, true), tuple(Snapshot.Kind.TAKEN, false));
  }

  @Test
  void anOfflineValueKeepsToTheRevisionUnderWhichItWasSet() {
    bench.restart(options -> options.data(data));
    describe(EDS.replace("MajRev = 2", "MajRev = 3"));
    mixer =
        bench.add(
            DeviceSettings.of(
                "M2", bench.start(EdsText.mixer(3, "100/1/1=0100", "100/1/2=0200")).address()));
    assertThat(
            steps(
                transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT))
                    .results()))
        .containsExactly("Param2 WRITTEN", "Param1 FAILED");
  }

  @Test
  void aCommandDoesNotMigrateItUnderTheOlderServer() throws IOException {
    try (FileChannel server =
            FileChannel.open(
                data.resolve("server.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock held = server.lock()) {
      assertThat(held.isValid()).isTrue();
      assertThatThrownBy(() -> Store.visit(data)).hasMessageContaining("restart the server");
    }
    Store.visit(data).close();
  }
}
