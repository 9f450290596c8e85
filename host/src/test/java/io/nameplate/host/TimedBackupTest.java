package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Value;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.care.BackupSchedule;
import io.nameplate.host.settings.DriftCheck;
import io.nameplate.host.settings.TimedBackup;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Snapshot;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimedBackupTest extends OnCaredPump {
  @Test
  void itStoresOnlyChangesAndKeepsTheReferenceAndWhatPeopleTookOrAccepted() {
    backUpOften(2);
    assertThat(snapshots()).containsExactly("TIMED 50*");
    assertThat(bench.plant.care().lastBackup(pump)).isPresent();
    pump.snapshots().take(OTTO, "mine").join();
    for (int limit = 51; limit <= 54; limit++) {
      set("limit", limit);
      awaitReadings();
    }
    assertThat(snapshots()).containsExactly("TIMED 54", "TIMED 53", "TAKEN 50", "TIMED 50*");

    List<Snapshot> all = pump.snapshots().list().join();
    pump.snapshots().accept(EVE, all.get(1).id()).join();
    pump.snapshots().accept(EVE, all.get(0).id()).join();
    for (int limit = 55; limit <= 57; limit++) {
      set("limit", limit);
      awaitReadings();
    }
    assertThat(snapshots())
        .containsExactly("TIMED 57", "TIMED 56", "ACCEPTED 54*", "ACCEPTED 53", "TAKEN 50");
    assertThat(refusal(pump.snapshots().delete(EVE, all.get(0).id())).detail())
        .contains("is the reference");
    assertThat(written()).isEmpty();
  }

  @Test
  void aPartialReadingReplacesNothing() {
    backUpOften(1);
    unit.put(path("mode"), Bytes.hex(""));
    assertThat(awaitMatter(Matter.Kind.BACKUP)).contains("could not be read now: gain, mode");
    Instant last = bench.plant.care().lastBackup(pump).orElseThrow();
    set("limit", 60);
    awaitMatter(Matter.Kind.DRIFT);
    assertThat(snapshots()).containsExactly("TIMED 50*");
    assertThat(copied).containsOnly(Value.of(50));
    assertThat(bench.plant.care().lastBackup(pump)).contains(last);

    set("mode", 1);
    awaitReadings();
    assertThat(matters(Matter.Kind.BACKUP)).isEmpty();
    assertThat(snapshots()).containsExactly("TIMED 60", "TIMED 50*");
  }

  @Test
  void aReplacementIsNotBackedUpUntilItIsAcceptedEvenAfterARestart() {
    backUpOften(1);
    adapter.replace(unit(2, 1, 1, 0, 7, 0, 0, 50));
    assertThat(awaitMatter(Matter.Kind.REPLACED)).contains("00000002", "in place of 00000001");
    copied.clear();
    restart(
        options ->
            options.backups(
                new BackupPlan(
                    Duration.ofMillis(40),
                    1,
                    (device, binding, values) -> copied.add(values.values().get("limit")))));
    assertThat(refusal(new TimedBackup(pump.link(), pump.drift()).run(1, () -> true)).detail())
        .contains("nobody has accepted");
    assertThat(bench.plant.care().matters())
        .extracting(Matter::kind)
        .containsExactly(Matter.Kind.REPLACED);
    assertThat(pump.binding().replacement().before().serialText()).isEqualTo("00000001");
    assertThat(refusal(pump.snapshots().acceptPresent(EVE)).detail())
        .contains("accept the new one first");
    assertThat(snapshots()).containsExactly("TIMED 50*");
    assertThat(copied).isEmpty();

    assertThat(pump.acceptPresentDevice(EVE).join().isGood()).isTrue();
    awaitReadings();
    assertThat(snapshots()).containsExactly("TIMED 0", "TIMED 50*");
    assertThat(bench.plant.care().matters())
        .extracting(Matter::kind)
        .containsExactly(Matter.Kind.DRIFT);
  }

  @Test
  void theOldDeviceComingBackEndsAReplacement() {
    adapter.replace(unit(2, 1, 1, 0, 7, 0, 0, 50));
    awaitMatter(Matter.Kind.REPLACED);
    adapter.replace(unit);
    Bench.until(() -> matters(Matter.Kind.REPLACED).isEmpty());
    assertThat(pump.binding().replacement()).isNull();
  }

  @Test
  void aCopyThatFailsNeedsAttention() {
    restart(
        options ->
            options.backups(
                new BackupPlan(
                    Duration.ofMillis(40),
                    1,
                    (device, binding, values) -> {
                      throw new HostException("cannot write P1.yaml");
                    })));
    assertThat(awaitMatter(Matter.Kind.BACKUP)).contains("cannot write P1.yaml");
  }

  @Test
  void backupsAreSpreadOverThePeriodAndEachIsDueOnceInIt() {
    BackupSchedule schedule = new BackupSchedule(Duration.ofDays(1));
    Instant start = Instant.parse("2026-01-01T00:00:00Z");
    List<String> names = IntStream.range(0, 480).mapToObj(i -> "FT" + i).toList();
    List<String> done = new ArrayList<>();
    for (int hour = 1; hour <= 24; hour++) {
      Instant now = start.plus(Duration.ofHours(hour));
      List<String> due = names.stream().filter(name -> schedule.isDue(name, start, now)).toList();
      due.forEach(name -> schedule.attempted(name, now, false));
      assertThat(due).hasSizeBetween(5, 40);
      done.addAll(due);
    }
    assertThat(done).containsExactlyInAnyOrderElementsOf(names);
  }

  @Test
  void theCopyOfABlankReplacementDoesNotOutlastItsRestore() {
    restart(
        options ->
            options.backups(
                new BackupPlan(
                    Duration.ofDays(1000),
                    1,
                    (device, binding, values) -> copied.add(values.values().get("limit")))));
    Bench.until(() -> !copied.isEmpty());
    adapter.replace(unit(2, 1, 1, 0, 7, 0, 0, 50));
    awaitMatter(Matter.Kind.REPLACED);
    pump.acceptPresentDevice(EVE).join();
    Bench.until(() -> copied.contains(Value.of(0)));
    write(EVE, "limit", 50);
    Bench.until(() -> copied.get(copied.size() - 1).equals(Value.of(50)));

    write(EVE, "limit", 55);
    pump.replacements()
        .finish(EVE, pump.replacements().standing().join().now().text(), null, "")
        .join();
    Bench.until(() -> copied.contains(Value.of(55)));
    assertThat(snapshots()).containsExactly("TIMED 55", "TIMED 50*");
  }

  @Test
  void anotherProductHasNeitherTheOldOnesBackupNorItsDrift() {
    backUpOften(1);
    set("limit", 60);
    awaitMatter(Matter.Kind.DRIFT);
    adapter.replace(new AttributeDevice(new CipIdentity(60000, 43, 21, 1, 1, 2, "Valve")));
    awaitMatter(Matter.Kind.REPLACED);
    pump.acceptPresentDevice(EVE).join();
    assertThat(bench.plant.care().lastBackup(pump)).isEmpty();
    assertThat(matters(Matter.Kind.DRIFT)).isEmpty();
  }

  @Test
  void aWriteDuringTheReadingThatBecomesTheReferenceIsInIt() {
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    write(OTTO, "limit", 60);
    set("limit", 50); // as a reading has it that began before the write
    new DriftCheck(
            pump.link(),
            bench.plant.queues(),
            bench.plant.audit(),
            InstantSource.fixed(Instant.EPOCH),
            true,
            found -> {})
        .check()
        .join();
    assertThat(snapshots()).containsExactly("TIMED 50*");
    assertThat(pump.snapshots().reference().join().values()).containsEntry("limit", Value.of(60));
  }
}
