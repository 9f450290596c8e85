package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Health;
import io.nameplate.host.care.AlarmRequests;
import io.nameplate.host.care.Alarms;
import io.nameplate.host.care.Attention;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.care.BackupSchedule;
import io.nameplate.host.care.Findings;
import io.nameplate.host.care.Placements;
import io.nameplate.host.care.StoredNotices;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.schedule.Rounds;
import io.nameplate.host.settings.TimedBackup;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.BackupTimes;
import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.HealthChange;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Placement;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceIdentity;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Looks after the whole plant: what needs attention, health history, areas and timed backups. */
public final class PlantCare {
  private static final String REPLACED = "the device was replaced";

  private final Plant plant;
  private final DeferredChanges changes;
  private final Attention attention;
  private final Alarms alarms;
  private final StoredNotices notices;
  private final Placements placements;
  private final Map<String, Instant> lastBackups;
  private final @Nullable BackupPlan backups;
  private final BackupSchedule schedule;
  private final Instant started;

  PlantCare(Plant plant, PlantBuilder options) {
    this.plant = plant;
    changes = new DeferredChanges(plant.store());
    alarms =
        new Alarms(
            plant.store(),
            changes,
            plant.clock(),
            alarm -> plant.tell(listener -> listener.alarmChanged(alarm)));
    notices = new StoredNotices(plant.store());
    attention = new Attention(plant.store(), changes, plant.clock(), this::areaByName);
    placements = new Placements(plant.store(), plant.audit(), options.placements);
    lastBackups = new ConcurrentHashMap<>(plant.store().read(BackupTimes::all));
    backups = options.backups;
    schedule = new BackupSchedule(backups == null ? Duration.ZERO : backups.every());
    started = plant.clock().instant();
  }

  /** The list itself, to which the parts of a server add their own matters. */
  public Attention attention() {
    return attention;
  }

  public Alarms alarms() {
    return alarms;
  }

  public AlarmRequests alarmRequests() {
    return new AlarmRequests(alarms, plant.audit());
  }

  /** What there is to tell of that list's changes. */
  public StoredNotices notices() {
    return notices;
  }

  /** What is wrong now, worst first. */
  public List<Matter> matters() {
    return attention.all().stream().filter(each -> !isOrphan(each)).toList();
  }

  /** A device's changes of health, newest first, from below an id on. */
  public CompletableFuture<List<HealthChange>> history(Device device, long before, int limit) {
    return changes
        .stored()
        .thenCompose(
            done -> plant.store().query(sql -> HealthChange.of(sql, device.name(), before, limit)));
  }

  /** Its own, or else its parent's. Empty if it has none. */
  public String areaOf(Device device) {
    String own = ownAreaOf(device.name());
    Device parent = own.isEmpty() ? device.parent() : null;
    return parent == null ? own : areaOf(parent);
  }

  public String remarkOf(Device device) {
    return placements.of(device.name()).remark();
  }

  /** The texts that the configuration gives a device, which cannot be changed here. */
  public Placement configuredPlacement(Device device) {
    return placements.configured(device.name());
  }

  /** Sets the area and the remark; null leaves one as it is. Fails with a {@link HostException}. */
  public CompletableFuture<?> place(
      Actor actor, Device device, @Nullable String area, @Nullable String remark) {
    return placements
        .set(actor, device.name(), area, remark)
        .thenRun(() -> plant.tell(listener -> listener.placed(device)));
  }

  /** When its settings were last read whole, by a timed backup or for a snapshot. */
  public Optional<Instant> lastBackup(Device device) {
    return Optional.ofNullable(lastBackups.get(device.name()));
  }

  /** Not for a guest, which leaves all this to its server. */
  void start(PlantBuilder options) {

    alarms.restore();

    plant.every(Duration.ofMillis(500), alarms::endShelving);
    plant.every(
        Duration.ofSeconds(30), () -> alarms.removeUnserved(name -> plant.device(name) != null));

    attention.drop(
        each -> each.kind() == Matter.Kind.BACKUP && backups == null, "timed backups are off");
    attention.drop(
        each -> each.kind() == Matter.Kind.DRIFT && !plant.checksDrift(), "drift checks are off");
    plant.addListener(new Follower(options.healthEvery != null));
    plant.every(
        Duration.ofSeconds(30),
        () -> attention.drop(this::isOrphan, "the device is not in the plant"));
    plant.every(Duration.ofSeconds(30), attention::clearUnconfirmed);
    plant.every(
        Duration.ofMinutes(10),
        () -> {
          Instant oldest = plant.clock().instant().minus(options.auditAge);
          changes.add(
              sql ->
                  HealthChange.prune(sql, oldest, options.auditEntries)
                      + Alarm.prune(sql, oldest, options.auditEntries));
        });
    followCommands();
    if (options.driftEvery != null) {
      Rounds<Device> rounds = new Rounds<>(device -> device.drift().check(), plant.background());
      plant.every(options.driftEvery, () -> rounds.start(plant.inventory().all()));
    }
    BackupPlan plan = backups;
    if (plan != null) {
      Rounds<Device> rounds = new Rounds<>(device -> backUp(device, plan), plant.background());
      plant.every(
          Duration.ofMillis(Math.max(10, Math.min(1000, plan.every().toMillis() / 4))),
          () -> rounds.start(plant.inventory().all().stream().filter(this::isDue).toList()));
    }
  }

  void close() {
    changes.stored().join();
  }

  void backedUp(String device, Instant time) {
    lastBackups.put(device, time);
  }

  /** Has the next timed backup made now. */
  void hastenBackup(Device device) {
    schedule.hasten(device.name());
  }

  void drifted(Device device, List<SettingValues.Difference> drift) {
    Binding binding = device.binding();
    if (binding.match().kind() == Match.Kind.GENERIC) {
      return; // without a description, nothing says that drift has ended
    }
    if (drift.isEmpty() && attention.find(device.name(), Matter.Kind.DRIFT).isPresent()) {
      hastenBackup(device); // the last one may hold the settings that were wrong
    }
    reportSettings(device, Matter.Kind.DRIFT, Findings.ofDrift(drift, binding));
  }

  /** {@code matters} are the plant's, from before the devices left under their old names. */
  void renamed(Map<String, String> names, List<Matter> matters) {
    names.forEach(
        (from, to) -> {
          placements.renamed(from, to);
          Optional.ofNullable(lastBackups.remove(from)).ifPresent(time -> backedUp(to, time));
          schedule.hasten(to); // its copy has another name
        });
    for (Matter matter : matters) {
      String to = names.get(matter.device());
      if (to != null) {
        attention.carryOver(matter, to);
      }
    }
  }

  /**
   * A write or restore beside the server may have ended drift, and the next reading may be a day
   * off.
   */
  private void followCommands() {
    AtomicLong seen = new AtomicLong(plant.store().versionOfOthers());
    Rounds<Device> rounds = new Rounds<>(device -> device.drift().report(), plant.background());
    plant.every(
        Duration.ofSeconds(1),
        () -> {
          long version = plant.store().versionOfOthers();
          if (version != seen.get()
              && rounds.start(
                  plant.inventory().all().stream().filter(this::hasKnownDrift).toList())) {
            seen.set(version);
          }
        });
  }

  private boolean hasKnownDrift(Device device) {
    return device.binding().state() == LinkState.CONNECTED
        && attention.find(device.name(), Matter.Kind.DRIFT).isPresent();
  }

  private String ownAreaOf(String device) {
    return placements.of(device).area();
  }

  /** Also for a child that is just leaving or coming, whose notices go by its parent's area. */
  private String areaByName(String name) {
    Device device = plant.device(name);
    if (device != null) {
      return areaOf(device);
    }
    DeviceRow row = plant.inventory().rows().find(name);
    String parent = row == null ? null : row.parent();
    return parent == null || !name.startsWith(parent + ".") || !ownAreaOf(name).isEmpty()
        ? ownAreaOf(name)
        : areaByName(parent);
  }

  private boolean isOrphan(Matter matter) {
    return !matter.device().isEmpty() && plant.device(matter.device()) == null;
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
        reportSettings(device, Matter.Kind.BACKUP, Findings.ofBackup("the device does not answer"));
      }
      return false;
    }
    if (binding.match().kind() == Match.Kind.GENERIC) {
      reportSettings(
          device,
          Matter.Kind.BACKUP,
          last == null ? null : Findings.ofBackup("no description fits the device"));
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
              reportSettings(
                  device,
                  Matter.Kind.BACKUP,
                  failure == null
                      ? null
                      : Findings.ofBackup(HostException.statusOf(failure).detail()));
              return began;
            });
  }

  /** Until a replacement is accepted, that is the one step to take, and tells of the rest. */
  private synchronized void reportSettings(
      Device device, Matter.Kind kind, Attention.@Nullable Finding finding) {
    if (device.binding().replacement() == null) {
      report(device, kind, finding);
    }
  }

  private synchronized void dropSettingsMatters(Device device) {
    attention.drop(device.name(), Matter.Kind.DRIFT, REPLACED);
    attention.drop(device.name(), Matter.Kind.BACKUP, REPLACED);
  }

  /** The backups of another product are none of this one. */
  private void forgetOldProduct(Device device) {
    dropSettingsMatters(device);
    Instant last = lastBackups.remove(device.name());
    if (last != null) {
      changes.add(sql -> BackupTimes.forget(sql, device.name(), last));
    }
  }

  private void report(Device device, Matter.Kind kind, Attention.@Nullable Finding finding) {
    if (!plant.isGuest() && plant.device(device.name()) == device) {
      attention.report(device.name(), kind, finding);
    }
  }

  private final class Follower implements Plant.Listener {
    private final boolean checksHealth;

    Follower(boolean checksHealth) {
      this.checksHealth = checksHealth;
    }

    @Override
    public void changed(Device device, Binding before) {
      Binding now = device.binding();
      // That a wrong device has gone is known only once the address has been tried.
      if (!now.problem().equals(DeviceLink.CONNECTING)) {
        report(device, Matter.Kind.REPLACED, Findings.ofReplacement(now));
      }
      if (now.state() != LinkState.CONNECTED) {
        return;
      }
      if (!checksHealth && device.health().equals(Health.UNCHECKED)) {
        alarms.follow(
            device.name(), Health.UNCHECKED, true); // no check will end the last run's outage
      }
      if (before.state() != LinkState.CONNECTED && !checksHealth) {
        report(device, Matter.Kind.HEALTH, null); // the outage is over, and nobody checks further
      }
      if (now.replacement() != null) {
        dropSettingsMatters(device);
        return;
      }
      DeviceIdentity earlier = before.identity();
      if (earlier != null && !earlier.isSameProduct(requireNonNull(now.identity()))) {
        forgetOldProduct(device);
      }
      if (before.replacement() != null && backups == null && plant.checksDrift()) {
        device.drift().check();
      }
      if (before.replacement() != null
          || (before.state() != LinkState.CONNECTED
              && attention.find(device.name(), Matter.Kind.BACKUP).isPresent())) {
        schedule.hasten(device.name());
      }
      if ((before.state() != LinkState.CONNECTED || !now.isAs(before))
          && attention.find(device.name(), Matter.Kind.DRIFT).isPresent()) {
        device.drift().report();
      }
    }

    @Override
    public void healthChanged(Device device, Health before, Health now) {
      boolean connected = device.binding().state() == LinkState.CONNECTED;
      // While the first attempt to connect lasts, alarms stay as they were.
      if (connected || !now.equals(Health.UNCHECKED)) {
        alarms.follow(device.name(), now, connected);
      }
      if (!now.equals(Health.UNCHECKED)) {
        Binding binding = device.binding();
        changes.add(
            new HealthChange(
                    0,
                    device.name(),
                    plant.clock().instant(),
                    now.state(),
                    now.reasons(),
                    connected)
                ::save);
        report(device, Matter.Kind.HEALTH, Findings.ofHealth(now, binding));
      }
    }

    @Override
    public void removed(Device device, @Nullable Device parent) {
      alarms.removed(device.name());
      schedule.forget(device.name());
      for (Matter.Kind kind : Matter.Kind.values()) {
        attention.drop(device.name(), kind, device.binding().problem());
      }
    }
  }
}
