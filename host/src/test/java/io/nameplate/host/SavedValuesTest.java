package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.transport.Bytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A saved value is never written, shown or compared as another parameter's. */
class SavedValuesTest extends OnMixer {
  private static final String IN_ORDER =
      EdsText.of(2, "", "Damping@100/1/1", "Speed limit@100/1/2", "Gain@100/1/3");
  private static final String SWAPPED =
      EdsText.of(2, "", "Speed limit@100/1/2", "Damping@100/1/1", "Gain@100/1/3");

  @BeforeEach
  void startMixer() {
    start(IN_ORDER, "100/1/1=0500", "100/1/2=8403", "100/1/3=0100");
  }

  private void upgrade(String eds) {
    describe(eds);
    unit = EdsText.mixer(3, "100/1/1=0500", "100/1/2=8403", "100/1/3=0100");
    adapter.replace(unit);
    Bench.until(
        () -> mixer.binding().revisionChanged() && mixer.acceptPresentDevice(EVE).join().isGood());
  }

  @Test
  void aSnapshotGivesBackOnlyWhatIsStillWhereItWas() {
    mixer.snapshots().take(EVE, "").join();
    describe(SWAPPED);
    set("100/1/3", "0200");
    assertThat(Comparison.of(bench.plant, mixer, "snapshot:1", "online").join().different())
        .extracting(SettingValues.Difference::left)
        .containsExactly(null, null, Value.of(1));
    assertThat(restore(mixer.snapshots().values(1).join(), DownloadSelection.DEFAULT))
        .containsExactly("Param3 WRITTEN", "Param1 FAILED", "Param2 FAILED");
    assertThat(mixer.transfers().latest().orElseThrow().done().join().detail())
        .isEqualTo(
            "Param1: it was saved for (100/1/1, bits 0-15, UNSIGNED_INTEGER(2)), and the parameter is now (100/1/2, bits 0-15, UNSIGNED_INTEGER(2))");
    assertThat(Bench.sets(adapter)).containsExactly(Bytes.hex("0100"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0x0000, 0xC7, 2, \"Damping\" | 0x0000, 0xC3, 2, \"Damping\"",
        "0x0000, 0xC7, 2, \"Damping\", \"\", \"\", ,,0, ,,,, | 0x0004, 0xC7, 2, \"Damping\", \"\", \"\", ,,0, 1,10,1,0,"
      })
  void anotherTypeOrScalingIsAnotherMeaning(String before, String after) {
    SettingValues saved = mixer.transfers().read().join();
    describe(IN_ORDER.replace(before, after));
    set("100/1/1", "0600");
    assertThat(restore(saved, DownloadSelection.DEFAULT)).contains("Param1 FAILED");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void anotherDevicesValuesAreCheckedLikewise() {
    bench
        .plant
        .imports()
        .add(EVE, "other.eds", SWAPPED.replace("MajRev = 2", "MajRev = 1").getBytes(UTF_8))
        .join();
    bench.add(
        DeviceSettings.of(
                "M2",
                bench
                    .start(EdsText.mixer(2, "100/1/1=0700", "100/1/2=0800", "100/1/3=0900"))
                    .address())
            .pinnedTo("other.eds"));
    assertThat(
            restore(
                Comparison.side(bench.plant, mixer, "device:M2").join(), DownloadSelection.DEFAULT))
        .containsExactly("Param3 WRITTEN", "Param1 FAILED", "Param2 FAILED");
  }

  @Test
  void anOfflineValueIsBadWhileItsNameMeansSomethingElse() {
    mixer.offline().write(EVE, List.of(new Assignment("Param1", Value.of(6)))).join();
    describe(SWAPPED);
    assertThat(mixer.offline().read("Param1").status().code()).isEqualTo(Status.Code.TYPE_MISMATCH);
    assertThat(
            steps(
                transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT))
                    .results()))
        .containsExactly("Param1 FAILED");
    describe(IN_ORDER.replace("Gain", "Amplification"));
    assertThat(mixer.offline().read("Param1").value()).isEqualTo(Value.of(6));
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void anotherRevisionMayPutAnotherMeaningAtTheSameAttribute() {
    mixer.offline().write(EVE, List.of(new Assignment("Param1", Value.of(6)))).join();
    upgrade(EdsText.of(3, "", "Speed limit@100/1/1", "Damping@100/1/2"));
    assertThat(mixer.offline().read("Param1").status().detail()).contains("major revision 2");
    assertThat(
            steps(
                transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT))
                    .results()))
        .containsExactly("Param1 FAILED");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void acceptingAnotherRevisionDoesNotAcceptAnotherLocation() {
    SettingValues saved = mixer.transfers().read().join();
    upgrade(SWAPPED.replace("MajRev = 2", "MajRev = 3"));
    set("100/1/3", "0200");
    assertThat(restore(mixer.acceptingRevisionOf(saved), DownloadSelection.DEFAULT))
        .containsExactly("Param3 WRITTEN", "Param1 FAILED", "Param2 FAILED");
  }

  @Test
  void olderDataCrossesARevisionOnlyThroughTheDescriptionThatItHad() {
    Map<String, SavedValue> bare = new LinkedHashMap<>();
    List.of("Param1", "Param3")
        .forEach(name -> bare.put(name, new SavedValue(Value.of(7), "", 2, "")));
    SettingValues saved =
        new SettingValues(60000, 30, 2, "", "", bare, Set.of(), Map.of(), List.of());
    upgrade(SWAPPED.replace("MajRev = 2", "MajRev = 3"));
    assertThat(restore(mixer.acceptingRevisionOf(saved), DownloadSelection.DEFAULT))
        .containsExactly("Param1 FAILED", "Param3 FAILED");
    bench.plant.imports().add(EVE, "old.eds", IN_ORDER.getBytes(UTF_8)).join();
    assertThat(restore(mixer.acceptingRevisionOf(saved), DownloadSelection.DEFAULT))
        .containsExactly("Param3 WRITTEN", "Param1 FAILED");
  }

  @Test
  void aWriteMadeUnderAnEarlierDescriptionIsNotSent() {
    Binding before = mixer.binding();
    describe(SWAPPED);
    assertThat(
            mixer
                .writeAsPlanned(EVE, before, List.of(new Assignment("Param1", Value.of(6))))
                .join()
                .get(0)
                .detail())
        .contains("has changed");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void aDeviceOfAnotherRevisionIsHeldAgainstTheReferenceWhereLocationsAgree() {
    mixer.drift().check().join();
    upgrade(SWAPPED.replace("MajRev = 2", "MajRev = 3"));
    set("100/1/3", "0000");
    mixer.drift().check().join();
    assertThat(bench.trail())
        .filteredOn(line -> line.startsWith("DRIFT"))
        .containsExactly("DRIFT Param3 1>0 DONE");
  }

  @Test
  void aNewDescriptionIsNoDrift() {
    mixer.drift().check().join();
    describe(SWAPPED);
    set("100/1/3", "0200");
    Bench.until(
        () -> {
          mixer.drift().check().join();
          return bench.trail().stream().anyMatch(line -> line.startsWith("DRIFT"));
        });
    assertThat(bench.trail())
        .filteredOn(line -> line.startsWith("DRIFT"))
        .containsExactly("DRIFT Param3 1>2 DONE");
  }

  @Test
  void aSnapshotKeepsItsGapsAndTheOrderOfTheDescription() {
    describe(
        EdsText.of(
            2,
            "",
            IntStream.rangeClosed(1, 12).mapToObj(i -> "Value@100/1/" + i).toArray(String[]::new)));
    IntStream.rangeClosed(4, 11).forEach(i -> set("100/1/" + i, "0000"));
    assertThat(mixer.snapshots().take(EVE, "").join().warning())
        .isEqualTo("1 setting could not be read");
    SettingValues saved = mixer.snapshots().values(1).join();
    assertThat(saved.unread()).containsOnlyKeys("Param12");
    assertThat(saved.saved().keySet())
        .containsExactlyElementsOf(
            IntStream.rangeClosed(1, 11).mapToObj(i -> "Param" + i).toList());
  }
}
