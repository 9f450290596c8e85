package io.nameplate.host;

import io.nameplate.host.care.Attention;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.care.BackupSchedule;
import io.nameplate.host.care.Findings;
import io.nameplate.host.schedule.Rounds;
import io.nameplate.host.settings.TimedBackup;
import io.nameplate.host.store.BackupTimes;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.packages.Match;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the plant's timed backups, and knows when each device last had one. */
final class PlantBackups {
  private final Plant plant;
  private final @Nullable BackupPlan plan;
  private final DeferredChanges changes;
  private final Problems problems;
  private final Map<String, Instant> lastBackups;
  private final BackupSchedule schedule;
  private final Instant started;

  /** Hears why a device has no new backup, or with null that it has one. */
  interface Problems {
    void accept(Device device, Attention.@Nullable Finding finding);
  }

  PlantBackups(Plant plant, @Nullable BackupPlan plan, DeferredChanges changes, Problems problems) {
    this.plant = plant;
    this.plan = plan;
    this.changes = changes;
    this.problems = problems;
    lastBackups = new ConcurrentHashMap<>(plant.store().read(BackupTimes::all));
    schedule = new BackupSchedule(plan == null ? Duration.ZERO : plan.every());
    started = plant.clock().instant();
  }

  boolean areTimed() {
    return plan != null;
  }

  void start() {
    BackupPlan timed = plan;
    if (timed != null) {
      Rounds<Device> rounds = new Rounds<>(device -> backUp(device, timed), plant.background());
      plant.every(
          Duration.ofMillis(Math.max(10, Math.min(1000, timed.every().toMillis() / 4))),
          () -> rounds.start(plant.inventory().all().stream().filter(this::isDue).toList()));
    }
  }

  Optional<Instant> last(Device device) {
    return Optional.ofNullable(lastBackups.get(device.name()));
  }

  void backedUp(String device, Instant time) {
    lastBackups.put(device, time);
  }

  /** Has the next timed backup made now. */
  void hasten(Device device) {
    schedule.hasten(device.name());
  }

  void renamed(String from, String to) {
    Optional.ofNullable(lastBackups.remove(from)).ifPresent(time -> backedUp(to, time));
    schedule.hasten(to); // its copy has another name
  }

  void removed(Device device) {
    schedule.forget(device.name());
  }

  /** The backups of another product are none of this one. */
  void forgetOldProduct(Device device) {
    Instant last = lastBackups.remove(device.name());
    if (last != null) {
      changes.add(sql -> BackupTimes.forget(sql, device.name(), last));
    }
  }

  private boolean isDue(Device device) {
    Instant now = plant.clock().instant();
    Instant last = lastBackups.get(device.name());
    Binding binding = device.binding();
    if (binding.replacement() != null) {
      return false;
    }
    if (binding.state() != LinkState.CONNECTED) {
      // Its health tells of the outage, so this waits until a backup has really been missed.
      if (schedule.isOverdue(last == null || last.isBefore(started) ? started : last, now)
          && (last != null || binding.identity() == null)) {
        problems.accept(device, Findings.ofBackup("the device does not answer"));
      }
      return false;
    }
    if (binding.match().kind() == Match.Kind.GENERIC) {
      problems.accept(
          device, last == null ? null : Findings.ofBackup("no description fits the device"));
      return false;
    }
    return schedule.isDue(device.name(), last, now) && !device.drift().isBusy();
  }

  private CompletableFuture<?> backUp(Device device, BackupPlan plan) {
    Instant began = plant.clock().instant();
    schedule.attempted(device.name(), began, false);
    return new TimedBackup(device.link(), device.drift())
        .run(plan.keep(), () -> device.selfDescription().problem().isEmpty())
        .thenAcceptAsync(
            saved -> {
              if (!saved.values().saved().isEmpty()) {
                backedUp(device.name(), saved.time());
              }
              plan.copy().save(device.name(), saved.binding(), saved.values());
            },
            plant.background())
        .handle(
            (done, failure) -> {
              if (plant.queues().isStopping()) {
                return began;
              }
              if (failure != null) {
                schedule.attempted(device.name(), began, true);
              }
              problems.accept(
                  device,
                  failure == null
                      ? null
                      : Findings.ofBackup(HostException.statusOf(failure).detail()));
              return began;
            });
  }
}
