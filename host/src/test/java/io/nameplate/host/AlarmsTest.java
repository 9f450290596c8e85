package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.drivers.Health;
import io.nameplate.host.care.AlarmRequests;
import io.nameplate.host.care.AlarmRequests.Verdict;
import io.nameplate.host.care.Alarms;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.FullDisk;
import io.nameplate.host.store.TimeQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AlarmsTest extends OnPump {
  private static final Health.State WORN = Health.State.MAINTENANCE_REQUIRED;
  private static final Health DOWN = new Health(Health.State.FAILURE, List.of("no answer"));

  @BeforeEach
  void wearOut() {
    set("state", 40);
    startAgain();
  }

  private void startAgain() {
    restart(options -> options.healthEvery(Duration.ofDays(1)));
    pump.checkHealth().join();
  }

  private void health(int code) {
    set("state", code);
    pump.checkHealth().join();
  }

  private Alarms alarms() {
    return bench.plant.care().alarms();
  }

  private AlarmRequests requests() {
    return bench.plant.care().alarmRequests();
  }

  private Alarm worn() {
    return alarms().of("P1", WORN);
  }

  private static AlarmRequests.Asked asked(Alarm alarm) {
    return new AlarmRequests.Asked(OTTO, alarm.device(), alarm.kind(), "Worn");
  }

  private CompletableFuture<Verdict> acknowledge(Alarm alarm) {
    return requests().comment(asked(alarm), alarm.eventId(), "seal ordered", true);
  }

  private List<Alarm> history(String device) {
    alarms().stored().join();
    return alarms().page(TimeQuery.of(device, 0, Long.MAX_VALUE, false));
  }

  @Test
  void anAlarmWhoseCauseGoesOnIsTheSameAfterARestart() {
    assertThat(acknowledge(worn()).join()).isEqualTo(Verdict.DONE);
    Alarm before = worn();
    startAgain();
    assertThat(alarms().retained()).containsExactly(before);
    assertThat(List.of(before.comment().text(), before.comment().user()))
        .containsExactly("seal ordered", OTTO.user());
    assertThat(history("P1"))
        .extracting(each -> each.acknowledged().on())
        .containsExactly(false, true);
  }

  @Test
  void oneThatEndedUnacknowledgedIsStillRetained() {
    health(50);
    UUID ended = worn().eventId();
    startAgain();
    assertThat(alarms().retained()).extracting(Alarm::eventId).containsExactly(ended);
    acknowledge(worn()).join();
    assertThat(alarms().retained()).isEmpty();
  }

  @Test
  void oneThatChangedDuringTheStopEnds() {
    acknowledge(worn()).join();
    set("state", 30);
    startAgain();
    assertThat(alarms().retained())
        .singleElement()
        .matches(each -> each.kind() == Health.State.OFF_SPEC && !each.acknowledged().on());
  }

  @Test
  void anOutageThatEndedDuringTheStopEndsWithoutHealthChecksToo() {
    alarms().follow("P1", DOWN, false);
    restart(options -> options);
    Bench.until(() -> !alarms().of("P1", DOWN.state()).active().on());
  }

  @Test
  void anAcknowledgementThatCannotBeStoredIsTakenBack() {
    alarms().stored().join();
    FullDisk.fill(bench.plant.store());
    assertThat(refusal(acknowledge(worn())).detail()).contains("disk is full");
    assertThat(worn().acknowledged().on()).isFalse();
    assertThat(worn().comment().text()).isEmpty();
    FullDisk.free(bench.plant.store());
    assertThat(acknowledge(worn()).join()).isEqualTo(Verdict.DONE);
  }

  @Test
  void shelvingOutlastsARestartAndRunsOutDuringOne() {
    requests().shelveFor(asked(worn()), Duration.ofHours(1)).join();
    Alarm.Shelf shelf = worn().shelf();
    startAgain();
    assertThat(worn().shelf()).isEqualTo(shelf).isNotEqualTo(Alarm.Shelf.NONE);

    Alarms later =
        new Alarms(
            bench.plant.store(),
            new DeferredChanges(bench.plant.store()),
            shelf::until,
            alarm -> {});
    later.restore();
    assertThat(later.of("P1", WORN)).matches(each -> !each.isShelved() && each.active().on());
  }

  @Test
  void alarmsFollowARenamedDeviceAndGoWithARemovedOne() {
    var unit = Bench.valve(9, 2, 5);
    unit.status(0x0130);
    Device valve =
        bench.plant.edits().add(EVE, DeviceSettings.of("V1", bench.start(unit).address())).join();
    Bench.until(() -> alarms().of("V1", WORN).active().on());
    acknowledge(alarms().of("V1", WORN)).join();
    Alarm before = alarms().of("V1", WORN);

    DeviceSettings renamed = bench.plant.edits().rename(EVE, valve, "V2").join().settings();
    startAgain();
    Device again = bench.plant.inventory().resume(List.of(renamed)).get(0);
    again.firstContact().join();
    again.checkHealth().join();
    assertThat(alarms().of("V2", WORN))
        .usingRecursiveComparison()
        .ignoringFields("id", "eventId", "time", "device")
        .isEqualTo(before);
    assertThat(alarms().retained()).extracting(Alarm::device).containsOnly("P1", "V2");

    bench.plant.edits().remove(EVE, again).join();
    startAgain();
    assertThat(alarms().retained()).extracting(Alarm::device).containsExactly("P1");
    assertThat(alarms().of("V2", WORN).comment().text()).isEmpty();
  }

  @Test
  void aDeviceThatLeftTheConfigurationLosesItsAlarms() {
    alarms().follow("Old", DOWN, false);
    startAgain();
    alarms().removeUnserved("P1"::equals);
    assertThat(alarms().retained()).extracting(Alarm::device).containsExactly("P1");
  }

  @Test
  void aPlantWideOutageLeavesRoomInTheStoresQueue() {
    // While this holds the database, more alarms begin than its queue has places.
    CompletableFuture<Verdict> stored =
        bench
            .plant
            .store()
            .read(
                sql -> {
                  IntStream.range(0, 10_100).forEach(n -> alarms().follow("D" + n, DOWN, false));
                  return acknowledge(worn());
                });
    assertThat(stored.join()).isEqualTo(Verdict.DONE);
    assertThat(history("D10099")).hasSize(1);
  }

  @Test
  void pruningKeepsThePresentState() {
    acknowledge(worn()).join();
    alarms().stored().join();
    bench.plant.store().change(sql -> Alarm.prune(sql, Instant.now().plusSeconds(60), 0)).join();
    assertThat(history("P1")).containsExactly(worn());
  }

  @Test
  void anAlarmThatComesAndGoesOnAFullDiskIsStoredOnceThereIsRoom() {
    FullDisk.fill(bench.plant.store(), "alarm");
    alarms().follow("Other", DOWN, false);
    assertThat(history("Other")).isEmpty();
    alarms().follow("Other", new Health(Health.State.NORMAL, List.of()), true);
    assertThat(history("Other")).isEmpty();
    FullDisk.free(bench.plant.store());
    Bench.until(() -> alarms().page(TimeQuery.of("Other", 0, Long.MAX_VALUE, false)).size() == 2);
    assertThat(history("Other"))
        .extracting(each -> each.active().on())
        .containsExactly(true, false);
  }

  @Test
  void aChangeThatCanNeverBeStoredHoldsNoOtherBack() {
    DeferredChanges changes = new DeferredChanges(bench.plant.store());
    changes.add(sql -> sql.update("DELETE FROM nowhere"));
    changes.stored().join();
    changes.add(worn().asChange(1000, "Other", worn().time())::save);
    changes.stored().join();
    assertThat(history("Other")).hasSize(1);
  }
}
