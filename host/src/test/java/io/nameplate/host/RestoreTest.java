package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.store.Snapshot;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.net.ScanTarget;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a restore holds back or leaves out. Each is checked against its own dry run too. */
class RestoreTest extends OnMixer {
  private static final String MOTOR =
      EdsText.of(2, "Enum2 = 0,\"Stop\", 1,\"Run\";", "Ramp  time@100/1/1", "Mode@100/1/2");

  /** An attribute with a setting, a command and a byte that nothing describes. */
  private static final String STRUCTURE =
      EdsText.of(
          2,
          "[Assembly] Assem1 = \"Drive\", \"20 64 24 01 30 01\", 5, 0x0000, ,, 16,Param1, 16,Param2, 8,;",
          "Ramp",
          "Run");

  private static final String CONFIGURED =
      EdsText.of(
          2,
          """
          [Assembly]
            Assem1 = "Inputs", "20 04 24 65 30 03", 2, 0x0000, ,, 16,;
            Assem2 = "Configuration", "20 04 24 97 30 03", 5, 0x0000, ,, 16,Param1, 16,Param2, 8,;
          [Connection Manager]
            Connection1 = 0x02010002, 0x44640305, ,0,, ,2,Assem1, ,, 5,Assem2, "Inputs", "", "20 04 24 97 2C C6 2C 65";
          """,
          "Filter",
          "Debounce");

  private static DownloadSelection including(String... names) {
    return new DownloadSelection(List.of(names), List.of());
  }

  private SettingValues save() {
    return mixer.transfers().read().join();
  }

  @Test
  void aCommandIsWrittenOnlyIfItIsNamed() {
    start(MOTOR, "100/1/1=0500", "100/1/2=0100");
    SettingValues saved = save();
    set("100/1/1", "0600");
    set("100/1/2", "0000");
    assertThat(restore(saved, DownloadSelection.DEFAULT))
        .containsExactly("Param1 WRITTEN", "Param2 HELD COMMAND");
    assertThat(held("100/1/2")).isEqualTo("00 00");
    assertThat(bench.trail()).anyMatch(line -> line.contains("held back: Param2"));
    assertThat(restore(saved, including("mode")))
        .containsExactly("Param1 UNCHANGED", "Param2 WRITTEN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ramp time", "param1", "Param2 Param1"})
  void theDevicesExcludeTakesNamesAndLabelsAndBeatsAnInclude(String entry) {
    start(
        MOTOR,
        settings -> settings.excluding(List.of(entry, "Mode")),
        "100/1/1=0500",
        "100/1/2=0100");
    SettingValues saved = save();
    set("100/1/1", "0600");
    set("100/1/2", "0000");
    assertThat(restore(saved, including("Param2")))
        .containsExactly("Param1 SKIPPED", "Param2 SKIPPED");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void anEntryThatMatchesNothingStopsTheRestoreAndNothingElse() {
    start(MOTOR, settings -> settings.excluding(List.of("Moode")), "100/1/1=0500", "100/1/2=0100");
    SettingValues saved = save();
    assertThat(Bench.write(mixer, "Param1", 6)).isEqualTo(Status.Code.GOOD);
    assertThatThrownBy(
            () ->
                transfer(
                    () -> mixer.transfers().restore(EVE, saved, DownloadSelection.DEFAULT, "")))
        .hasMessageContaining("exclude names Moode");
    assertThatThrownBy(
            () -> transfer(() -> mixer.transfers().download(EVE, DownloadSelection.DEFAULT)))
        .hasMessageContaining("exclude names Moode");
    assertThat(held("100/1/1")).isEqualTo("06 00");
  }

  @Test
  void aLabelThatTwoCommandsShareNamesNeither() {
    start(EdsText.of(2, "", "Run@100/1/1", "Run@100/1/2"), "100/1/1=0100", "100/1/2=0100");
    assertThatThrownBy(() -> restore(save(), including("Run")))
        .hasMessageContaining("[Param1, Param2]");
  }

  @Test
  void aWholeBlockIsNoWayRoundACommandInIt() {
    start(STRUCTURE, "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    set("100/1/1", "0600 0000 BB");
    assertThat(restore(saved, including("Assem1")))
        .containsExactly("Param1 WRITTEN", "Param2 HELD COMMAND", "Assem1 WRITTEN");
    assertThat(held("100/1/1")).isEqualTo("05 00 00 00 AA");
    restore(saved, including("Assem1", "Run"));
    assertThat(held("100/1/1")).isEqualTo("05 00 01 00 AA");
  }

  @Test
  void aWholeBlockIsNoWayRoundAnExclusion() {
    start(
        STRUCTURE.replace("\"Run\"", "\"Limit\""),
        settings -> settings.excluding(List.of("Limit")),
        "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    set("100/1/1", "0600 0000 BB");
    assertThat(restore(saved, DownloadSelection.DEFAULT))
        .containsExactly("Param1 WRITTEN", "Assem1 WRITTEN", "Param2 SKIPPED");
    assertThat(held("100/1/1")).isEqualTo("05 00 00 00 AA");
  }

  @Test
  void aWholeBlockDoesNotUndoAnEditOfItsMember() {
    start(STRUCTURE.replace("\"Run\"", "\"Limit\""), "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    Map<String, SavedValue> edited = new LinkedHashMap<>(saved.saved());
    edited.put("Param1", SavedValue.of(mixer.binding(), "Param1", Value.of(9)));
    restore(
        new SettingValues(
            60000, 30, 2, "", saved.description(), edited, Set.of(), Map.of(), List.of()),
        DownloadSelection.DEFAULT);
    assertThat(Bench.sets(adapter)).containsExactly(Bytes.hex("0900 0100 AA"));
  }

  @Test
  void aWholeBlockDoesNotBringBackAMemberWhoseLineWasDeleted() {
    start(STRUCTURE.replace("\"Run\"", "\"Limit\""), "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    set("100/1/1", "0600 0000 BB");
    restore(saved.only(name -> !name.equals("Param2")), DownloadSelection.DEFAULT);
    assertThat(held("100/1/1")).isEqualTo("05 00 00 00 AA");
  }

  @Test
  void aBlockAloneGivesItsMembersUnderTheirOwnRules() {
    start(STRUCTURE, "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    set("100/1/1", "0600 0000 AA");
    assertThat(restore(saved.only("Assem1"::equals), DownloadSelection.DEFAULT))
        .containsExactly("Param1 WRITTEN", "Param2 HELD COMMAND", "Assem1 UNCHANGED");
    mixer
        .offline()
        .write(EVE, List.of(new Assignment("Assem1", new Value.Octets(Bytes.hex("0900 0000 AA")))))
        .join();
    assertThat(mixer.offline().read("Param1").value()).isEqualTo(Value.of(9));
  }

  @Test
  void aBlockWhoseMembersAreOthersIsNotWritten() {
    start(STRUCTURE, "100/1/1=0500 0100 AA");
    SettingValues saved = save();
    describe(
        STRUCTURE
            .replace("Param1", "Param12")
            .replace("Param2", "Param13")
            .replace("16,Param12, 16,Param13", "16,Param13, 16,Param12"));
    set("100/1/1", "0600 0000 BB");
    assertThat(restore(saved, DownloadSelection.DEFAULT))
        .containsExactly("Param1 FAILED", "Param2 FAILED", "Assem1 FAILED");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void aConfigurationIsSavedAndComparedAndNeedsWriteOutputsAndItsName() {
    start(CONFIGURED, "4/101/3=0000", "4/151/3=0903 0200 AA");
    SettingValues saved = save();
    assertThat(saved.saved().keySet())
        .containsExactly("Param1", "Param2", "Assem2")
        .containsExactlyInAnyOrderElementsOf(saved.controllerOwned());
    set("4/151/3", "0100 0300 BB");
    assertThat(saved.compare(save(), mixer.binding()))
        .contains(new SettingValues.Difference("Param1", Value.of(777), Value.of(1), ""));
    assertThat(restore(saved, including("Filter")))
        .containsExactly("Param1 FAILED", "Param2 HELD OUTPUT", "Assem2 HELD OUTPUT");

    mixer = bench.add(withOutputs(mixer.settings().named("M2")));
    assertThat(restore(saved, DownloadSelection.DEFAULT))
        .allMatch(step -> step.endsWith("HELD OUTPUT"));
    assertThat(Bench.sets(adapter)).isEmpty();
    restore(saved, including("Filter"));
    assertThat(held("4/151/3")).isEqualTo("09 03 03 00 BB");
    restore(saved, including("Configuration"));
    assertThat(held("4/151/3")).isEqualTo("09 03 02 00 AA");
  }

  @Test
  void whatWasNotSavedIsSaidWithItsReason() {
    start(EdsText.of(2, "", "Forward@41/1/3", "Address@245/1/5", "Interval"), "41/1/3=0000");
    String why =
        "no settings were saved: 1 outputs that a controller owns (Param1); 1 standard commands or the network address (Param2); 1 with no address in the description (Param3)";
    assertThat(save().warning()).isEqualTo(why);
    Snapshot taken = mixer.snapshots().take(EVE, "").join();
    assertThat(List.of(taken.warning(), mixer.snapshots().values(taken.id()).join().warning()))
        .containsOnly(why);
    assertThat(Comparison.of(bench.plant, mixer, "snapshot:1", "offline").join().warning())
        .isEqualTo("snapshot 1: " + why);
  }

  @Test
  void aDryRunFindsAnothersLock() {
    start(MOTOR, "100/1/1=0500", "100/1/2=0100");
    SettingValues saved = save();
    set("100/1/1", "0600");
    bench.plant.locks().init(mixer, Bench.ADMIN, "").join();
    try (Plant guest = bench.options().guest().open()) {
      Device beside = guest.add(mixer.settings());
      beside.firstContact().join();
      assertThat(
              Stream.of(mixer, beside)
                  .map(
                      each ->
                          each.transfers()
                              .preview(EVE, saved, DownloadSelection.DEFAULT)
                              .join()
                              .get(0)
                              .status()
                              .code()))
          .containsOnly(Status.Code.LOCKED);
    }
  }

  @Test
  void aScannedDeviceKeepsItsExclusionsAndStaysAScannedOne() {
    describe(MOTOR);
    List<ScanTarget> targets =
        List.of(ScanTarget.parse(bench.start(EdsText.mixer(2)).address().toString()));
    Device found = bench.plant.scans().scan(targets).join().get(0);
    assertThatThrownBy(() -> bench.plant.edits().exclude(EVE, found, List.of("Moode")).join())
        .hasMessageContaining("Moode");
    bench.plant.edits().exclude(EVE, found, List.of("Ramp time", "Param2")).join();
    bench.restart(options -> options);
    Device again =
        bench
            .plant
            .inventory()
            .resume(bench.plant.inventory().remembered(List.of(), targets))
            .get(0);
    assertThat(again.settings().exclude()).containsExactly("Ramp time", "Param2");
    assertThat(again.origin()).isEqualTo(Device.Origin.SCANNED);
  }
}
