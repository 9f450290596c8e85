package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.host.store.Matter;
import io.nameplate.packages.Match;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DriftTest extends OnCaredPump {
  @BeforeEach
  void takeReference() {
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    pump.drift().check().join();
  }

  private List<String> drift() {
    pump.drift().check().join();
    return matters(Matter.Kind.DRIFT);
  }

  @Test
  void itLastsUntilTheSettingIsBackAlsoOverARestart() {
    set("limit", 70);
    assertThat(drift()).containsExactly("1 setting differs from the reference: limit");
    List<Matter> before = bench.plant.care().matters();
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    assertThat(drift()).hasSize(1);
    assertThat(bench.plant.care().matters()).isEqualTo(before);
    set("limit", 50);
    assertThat(drift()).isEmpty();
    assertThat(bench.trail()).containsExactly("DRIFT limit 50>70 DONE", "DRIFT limit 70>50 DONE");
  }

  @Test
  void aWriteChangesOnlyItsOwnSettingInTheReference() {
    set("limit", 70);
    assertThat(write(OTTO, "mode", 2).isGood()).isTrue();
    assertThat(drift()).containsExactly("1 setting differs from the reference: limit");
    assertThat(pump.snapshots().reference().join().values())
        .containsEntry("mode", Value.of(2))
        .containsEntry("limit", Value.of(50));
    assertThat(snapshots()).containsExactly("TIMED 50*");

    assertThat(write(OTTO, "limit", 70).isGood()).isTrue();
    assertThat(matters(Matter.Kind.DRIFT)).isEmpty();
    assertThat(drift()).isEmpty();
  }

  @Test
  void aRefusedWriteEndsNoDriftNotEvenOneThatWasNotSeenYet() {
    set("limit", 70);
    assertThat(write(OTTO, "limit", 200).code()).isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(drift()).hasSize(1);
    assertThat(bench.trail()).startsWith("DRIFT limit 50>70 DONE");
  }

  @Test
  void aWriteWhoseEffectWasNeverReadIsNoDrift() {
    restart(options -> options);
    write(OTTO, "limit", 60);
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    assertThat(drift()).isEmpty();
    set("limit", 61);
    assertThat(drift()).hasSize(1);
  }

  @Test
  void anEngineerEndsItByAcceptingThePresentSettings() {
    set("limit", 70);
    drift();
    assertThat(refusal(pump.snapshots().acceptPresent(OTTO)).isBad()).isTrue();
    pump.snapshots().acceptPresent(EVE).join();
    assertThat(matters(Matter.Kind.DRIFT)).isEmpty();
    assertThat(snapshots()).containsExactly("ACCEPTED 70*", "TIMED 50");

    pump.snapshots().accept(EVE, 1).join();
    assertThat(matters(Matter.Kind.DRIFT)).hasSize(1);
    assertThat(written()).isEmpty();
  }

  @Test
  void aReplacementIsTheOnlyMatterUntilTheOldDeviceIsBack() {
    set("limit", 70);
    drift();
    adapter.replace(unit(2, 1, 1, 0, 7, 0, 0, 50));
    awaitMatter(Matter.Kind.REPLACED);
    Bench.until(() -> drift().isEmpty());
    assertThat(told())
        .contains(
            "-P1 No longer followed, since the device was replaced. It was: 1 setting differs from the reference: limit");

    adapter.replace(unit);
    assertThat(awaitMatter(Matter.Kind.DRIFT)).endsWith("limit");
    assertThat(bench.trail())
        .filteredOn(each -> each.startsWith("DRIFT"))
        .containsExactly("DRIFT limit 50>70 DONE");
  }

  @Test
  void itIsNotToldAsMendedWhenTheChecksAreTurnedOff() {
    set("limit", 70);
    drift();
    restart(options -> options);
    assertThat(told())
        .last()
        .asString()
        .startsWith("-P1 No longer followed, since drift checks are off");
  }

  @Test
  void acceptedSettingsDoNotCountAmongTheSnapshotsThatUsersTake() {
    for (int i = 0; i < Snapshots.MAX; i++) {
      pump.snapshots().take(EVE, "").join();
    }
    pump.snapshots().acceptPresent(EVE).join();
    assertThat(pump.snapshots().held().join()).isEqualTo(Snapshots.MAX);
  }

  @Test
  void itDoesNotEndWithTheLossOfTheDescription() throws IOException {
    set("limit", 70);
    drift();
    Files.delete(bench.folder.resolve("packages/pump.edd"));
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    assertThat(pump.binding().match().kind()).isEqualTo(Match.Kind.GENERIC);
    pump.drift().report().join();
    assertThat(told()).containsExactly("P1 1 setting differs from the reference: limit");
  }
}
