package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Health;
import io.nameplate.host.care.AlarmRequests;
import io.nameplate.host.care.Alarms;
import io.nameplate.host.care.Attention;
import io.nameplate.host.care.Findings;
import io.nameplate.host.care.Placements;
import io.nameplate.host.care.StoredNotices;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.schedule.Rounds;
import io.nameplate.host.store.Alarm;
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
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Looks after the whole plant: what needs attention, alarms, health history and areas. */
public final class PlantCare {
  private static final String REPLACED = "the device was replaced";

  private final Plant plant;
  private final DeferredChanges changes;
  private final Attention attention;
  private final Alarms alarms;
  private final StoredNotices notices;
  private final Placements placements;
  private final PlantBackups backups;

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
    backups =
        new PlantBackups(
            plant,
            options.backups,
            changes,
            (device, finding) -> reportSettings(device, Matter.Kind.BACKUP, finding));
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
    return backups.last(device);
  }

  /** Not for a guest, which leaves all this to its server. */
  void start(PlantBuilder options) {

    alarms.restore();

    plant.every(Duration.ofMillis(500), alarms::endShelving);
    plant.every(
        Duration.ofSeconds(30), () -> alarms.removeUnserved(name -> plant.device(name) != null));

    attention.drop(
        each -> each.kind() == Matter.Kind.BACKUP && !backups.areTimed(), "timed backups are off");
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

    backups.start();
  }

  void close() {
    changes.stored().join();
  }

  PlantBackups backups() {
    return backups;
  }

  void drifted(Device device, List<SettingValues.Difference> drift) {
    Binding binding = device.binding();
    if (binding.match().kind() == Match.Kind.GENERIC) {
      return; // without a description, nothing says that drift has ended
    }
    if (drift.isEmpty() && attention.find(device.name(), Matter.Kind.DRIFT).isPresent()) {
      backups.hasten(device); // the last one may hold the settings that were wrong
    }
    reportSettings(device, Matter.Kind.DRIFT, Findings.ofDrift(drift, binding));
  }

  /** {@code matters} are the plant's, from before the devices left under their old names. */
  void renamed(Map<String, String> names, List<Matter> matters) {
    names.forEach(
        (from, to) -> {
          placements.renamed(from, to);
          backups.renamed(from, to);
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
        dropSettingsMatters(device);
        backups.forgetOldProduct(device);
      }
      if (before.replacement() != null && !backups.areTimed() && plant.checksDrift()) {
        device.drift().check();
      }
      if (before.replacement() != null
          || (before.state() != LinkState.CONNECTED
              && attention.find(device.name(), Matter.Kind.BACKUP).isPresent())) {
        backups.hasten(device);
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
        changes.add(
            new HealthChange(
                    0,
                    device.name(),
                    plant.clock().instant(),
                    now.state(),
                    now.reasons(),
                    connected)
                ::save);
        report(device, Matter.Kind.HEALTH, Findings.ofHealth(now, device.binding()));
      }
    }

    @Override
    public void removed(Device device, @Nullable Device parent) {
      alarms.removed(device.name());
      backups.removed(device);
      for (Matter.Kind kind : Matter.Kind.values()) {
        attention.drop(device.name(), kind, device.binding().problem());
      }
    }
  }
}
