package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.UserRow;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * A database that the last build with schema 2 wrote. M1 had a damping of 5 and a speed limit of
 * 900 in a snapshot and at the last drift check, and an offline damping of 6. The station IO1 was
 * added by a user and has modules.
 */
class SchemaTwoDataTest extends OnMixer {
  private static final String EDS = EdsText.of(2, "", "Damping@100/1/1", "Speed limit@100/1/2");

  private Path data;

  @BeforeEach
  void copyDatabase() throws IOException {
    data = Files.createDirectory(bench.folder.resolve("earlier"));
    try (InputStream earlier = SchemaTwoDataTest.class.getResourceAsStream("schema-2.db")) {
      Files.copy(earlier, data.resolve(Store.FILE));
    }
  }

  @Test
  void itOpensWholeAndItsValuesAreRestored() {
    bench.restart(options -> options.data(data).keepAudit(Duration.ofDays(100_000), 1000));

    assertThat(bench.trail()).contains("OFFLINE_WRITE Param1 0>6 DONE", "WRITE Param2 0>900 DONE");
    assertThat(bench.plant.store().read(UserRow::all))
        .extracting(UserRow::name, UserRow::role)
        .containsExactly(tuple("eve", Role.ENGINEER));
    assertThat(bench.plant.inventory().remembered(List.of(), List.of()))
        .extracting(DeviceSettings::name)
        .containsExactly("IO1");
    assertThat(bench.plant.inventory().rows().childrenOf("IO1"))
        .extracting(DeviceRow::name)
        .contains("IO1.1", "IO1.2");

    start(EDS, "100/1/1=0100", "100/1/2=0200");
    assertThat(mixer.snapshots().list().join())
        .extracting(Snapshot::label, Snapshot::kind, Snapshot::reference)
        .containsExactly(tuple("Größe 1", Snapshot.Kind.TAKEN, false));
    assertThat(restore(mixer.snapshots().values(1).join(), DownloadSelection.DEFAULT))
        .containsExactly("Param1 WRITTEN", "Param2 WRITTEN");
    transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT));
    assertThat(Bench.sets(adapter))
        .containsExactly(Bytes.hex("0500"), Bytes.hex("8403"), Bytes.hex("0600"));
  }

  @Test
  void whatChangedSinceItsLastDriftCheckIsRecorded() {
    bench.restart(options -> options.data(data).driftEvery(Duration.ofDays(1)));
    start(EDS, "100/1/1=0700", "100/1/2=8403");

    mixer.drift().check().join();

    assertThat(bench.trail())
        .filteredOn(line -> line.startsWith("DRIFT"))
        .containsExactly("DRIFT Param1 5>7 DONE");
    assertThat(mixer.snapshots().list().join())
        .extracting(Snapshot::reference)
        .containsExactly(true, false);
  }
}
