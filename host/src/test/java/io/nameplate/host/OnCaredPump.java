package io.nameplate.host;

import io.nameplate.edd.value.Value;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A pump whose plant makes timed backups, with words for what the plant has made of it. */
abstract class OnCaredPump extends OnPump {
  /** The limit in each reading that was handed on for a copy. */
  final List<Value> copied = new CopyOnWriteArrayList<>();

  final void backUpOften(int keep) {
    restart(
        options ->
            options.backups(
                new BackupPlan(
                    Duration.ofMillis(40),
                    keep,
                    (device, binding, values) -> copied.add(values.values().get("limit")))));
    awaitReadings();
  }

  /** Until a backup has read the device as it is now. */
  final void awaitReadings() {
    int before = copied.size();
    Bench.until(() -> copied.size() >= before + 2);
  }

  final List<String> matters(Matter.Kind kind) {
    return bench.plant.care().matters().stream()
        .filter(each -> each.kind() == kind)
        .map(Matter::text)
        .toList();
  }

  final String awaitMatter(Matter.Kind kind) {
    Bench.until(() -> !matters(kind).isEmpty());
    return matters(kind).get(0);
  }

  /** Newest first, as the kind and the limit; a star marks the reference. */
  final List<String> snapshots() {
    return pump.snapshots().list().join().stream()
        .map(
            each ->
                each.kind()
                    + " "
                    + pump.binding()
                        .text(
                            "limit",
                            pump.snapshots().values(each.id()).join().values().get("limit"))
                    + (each.reference() ? "*" : ""))
        .toList();
  }

  /** Oldest first; a minus marks one that says that its matter has ended. */
  final List<String> told() {
    bench.plant.care().history(pump, Long.MAX_VALUE, 1).join(); // waits until they are stored
    return bench.plant.store().read(sql -> Notice.after(sql, 0, 100)).stream()
        .map(
            each ->
                (each.cleared() ? "-" : "") + each.matter().device() + " " + each.matter().text())
        .toList();
  }
}
