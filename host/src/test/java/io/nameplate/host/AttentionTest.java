package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.Placement;
import io.nameplate.host.store.Snapshot;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class AttentionTest extends OnCaredPump {
  private List<String> history() {
    return bench.plant.care().history(pump, Long.MAX_VALUE, 100).join().stream()
        .map(each -> each.health() + (each.connected() ? " " + each.reasons() : " away"))
        .toList();
  }

  private List<String> notices() {
    history();
    return bench.plant.store().read(sql -> Notice.after(sql, 0, 100)).stream()
        .map(
            each -> each.area() + " " + each.matter().severity() + (each.cleared() ? " ended" : ""))
        .toList();
  }

  @Test
  void eachChangeOfHealthIsStoredAndToldOnceAlsoOverARestart() {
    UnaryOperator<PlantBuilder> options =
        each ->
            each.healthEvery(Duration.ofDays(1))
                .placements(Map.of("P1", new Placement("Line 1", "")));
    restart(options);
    pump.checkHealth().join();
    set("state", 40);
    pump.checkHealth().join();
    List<Matter> before = bench.plant.care().matters();
    assertThat(before)
        .extracting(Matter::text)
        .containsExactly("Maintenance required: Change the seal");
    restart(options);
    pump.checkHealth().join();
    assertThat(bench.plant.care().matters()).isEqualTo(before);

    adapter.close();
    Bench.until(() -> matters(Matter.Kind.HEALTH).get(0).startsWith("Not answering"));
    assertThat(history())
        .containsExactly("FAILURE away", "MAINTENANCE_REQUIRED [Change the seal]", "NORMAL []");
    assertThat(notices()).containsExactly("Line 1 NOTE", "Line 1 FAILURE");
  }

  @Test
  void anotherProductIsShownBesideTheOneThatBelongsThere() {
    adapter.replace(Bench.valve(9, 2, 5));
    assertThat(awaitMatter(Matter.Kind.REPLACED)).startsWith("Wrong device: found Valve");
    Replacement replacement = pump.binding().replacement();
    assertThat(List.of(replacement.before().productCode(), replacement.now().productCode()))
        .containsExactly(20, 9);
  }

  @Test
  void anAreaIsTidiedAuditedAndFollowsARenaming() {
    Device valve =
        bench
            .plant
            .edits()
            .add(EVE, DeviceSettings.of("V1", bench.start(Bench.valve(9, 2, 5)).address()))
            .join();
    assertThat(refusal(bench.plant.care().place(OTTO, valve, "A", null)).isBad()).isTrue();
    bench.plant.care().place(EVE, valve, " Line 1 //Filler/", null).join();
    bench.plant.care().place(EVE, valve, null, "Spare\nin cabinet 3").join();
    Device renamed = bench.plant.edits().rename(EVE, valve, "V2").join();
    assertThat(bench.plant.care().areaOf(renamed)).isEqualTo("Line 1/Filler");
    assertThat(bench.trail()).contains("CHANGE_DEVICE area >Line 1/Filler DONE");
    restart(options -> options);
    assertThat(bench.plant.care().remarkOf(bench.add(renamed.settings())))
        .isEqualTo("Spare in cabinet 3");
  }

  @Test
  void whatTheConfigurationGivesIsChangedThere() {
    restart(options -> options.placements(Map.of("P1", new Placement("Line 1", ""))));
    assertThat(refusal(bench.plant.care().place(EVE, pump, "Line 2", null)).detail())
        .contains("area from the configuration");
    assertThat(refusal(bench.plant.care().place(EVE, pump, null, "x".repeat(2001))).detail())
        .contains("at most 2000");
    bench.plant.care().place(EVE, pump, null, "Loud").join();
    assertThat(bench.plant.care().remarkOf(pump)).isEqualTo("Loud");
    assertThat(bench.plant.care().areaOf(pump)).isEqualTo("Line 1");
  }

  @Test
  void aMatterFollowsARenamingAndIsNotToldAsMendedByARemoval() {
    Adapter silent = bench.start(Bench.valve(9, 2, 5));
    Device valve = bench.plant.edits().add(EVE, DeviceSettings.of("V1", silent.address())).join();
    valve.firstContact().join();
    silent.close();
    awaitMatter(Matter.Kind.HEALTH);
    Instant since = bench.plant.care().matters().get(0).since();

    Device renamed = bench.plant.edits().rename(EVE, valve, "V2").join();
    assertThat(bench.plant.care().matters())
        .extracting(Matter::device, Matter::since)
        .containsExactly(tuple("V2", since));
    bench.plant.edits().remove(EVE, renamed).join();
    assertThat(told())
        .extracting(each -> each.split(":", 2)[0])
        .containsExactly(
            "V1 Not answering",
            "-V1 No longer followed, since the device was renamed to V2. It was",
            "V2 Not answering",
            "-V2 No longer followed, since the device was removed. It was");
  }

  @Test
  void anOutageOfTheLastRunEndsWithoutHealthChecksToo() {
    bench
        .plant
        .care()
        .attention()
        .report(
            "P1",
            Matter.Kind.HEALTH,
            new Attention.Finding(Matter.Severity.FAILURE, "Not answering", ""));
    restart(options -> options.healthEvery(null));
    assertThat(matters(Matter.Kind.HEALTH)).isEmpty();
  }

  @Test
  void ofSnapshotsThatSavedNothingOneIsKeptAndNoneCounts() {
    adapter.replace(new AttributeDevice(unit.identity()));
    await()
        .ignoreExceptions()
        .atMost(Duration.ofSeconds(60))
        .until(() -> pump.snapshots().take(EVE, "").join().warning().startsWith("no settings"));
    long held = pump.snapshots().held().join();
    pump.snapshots().take(EVE, "again").join();
    assertThat(pump.snapshots().held().join()).isEqualTo(held);
    assertThat(pump.snapshots().list().join())
        .filteredOn(each -> !each.warning().isEmpty())
        .extracting(Snapshot::label)
        .containsExactly("again");
  }
}
