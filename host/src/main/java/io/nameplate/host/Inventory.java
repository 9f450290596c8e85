package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Sql;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Which devices the plant has. Changes by users are audited, and outlast a restart. */
public final class Inventory {
  private static final Logger log = LoggerFactory.getLogger(Inventory.class);

  private final Plant plant;
  private final ScanResults scanResults;
  private final Map<String, Device> devices = new ConcurrentHashMap<>();

  /** All that the database holds, also of devices that this run does not serve. */
  private final Map<String, DeviceRow> rows = new ConcurrentHashMap<>();

  private volatile List<ScanTarget> scanTargets = List.of();

  Inventory(Plant plant) {
    this.plant = plant;
    this.scanResults = new ScanResults(this);
    plant.store().read(DeviceRow::all).forEach(row -> rows.put(row.name(), row));
    rows.values().stream()
        .filter(DeviceRow::safety)
        .forEach(row -> plant.descriptions().noteSafety(requireNonNull(row.unit())));
  }

  /** Adds the devices of a configuration, or none if a description that one pins is missing. */
  public synchronized List<Device> configure(List<DeviceSettings> listed) {
    listed.forEach(plant.descriptions()::require);
    return listed.stream().map(settings -> open(settings, Device.Origin.CONFIGURED, null)).toList();
  }

  /**
   * The settings of the devices that users added in earlier runs, and of those that scans found
   * within these targets. Others are not contacted, but get their names back when a scan finds
   * them.
   */
  public List<DeviceSettings> remembered(List<DeviceSettings> listed, List<ScanTarget> targets) {
    Set<Endpoint> scope =
        targets.stream()
            .flatMap(
                target ->
                    target.addresses().stream()
                        .map(address -> Endpoint.of(target.protocol(), address)))
            .collect(toSet());
    Set<String> names = listed.stream().map(DeviceSettings::name).collect(toSet());
    Set<String> places = listed.stream().map(DeviceSettings::location).collect(toSet());
    return rows.values().stream()
        .filter(
            row ->
                originOf(row) == Device.Origin.ADDED
                    || (originOf(row) == Device.Origin.SCANNED
                        && scope.contains(
                            Endpoint.of(row.endpoint().protocol(), row.endpoint().address()))))
        .map(Inventory::settingsOf)
        .filter(each -> !names.contains(each.name()) && !places.contains(each.location()))
        .sorted(Comparator.comparing(DeviceSettings::name))
        .toList();
  }

  /**
   * The name of the one device that the database has at a location, however it came into the plant.
   */
  public Optional<String> nameAt(String location) {
    List<String> names =
        rows.values().stream()
            .filter(row -> settingsOf(row).location().equals(location))
            .map(DeviceRow::name)
            .toList();
    return names.size() == 1 ? Optional.of(names.get(0)) : Optional.empty();
  }

  /** Serves devices that {@link #remembered} gave. */
  public synchronized List<Device> resume(List<DeviceSettings> remembered) {
    return remembered.stream()
        .map(settings -> open(settings, originOf(requireNonNull(rows.get(settings.name()))), null))
        .toList();
  }

  /** Scans now, and again {@code pause} after the end of each scan if a pause is given. */
  public void startScanning(List<ScanTarget> targets, @Nullable Duration pause) {
    scanTargets = List.copyOf(targets);
    scan(targets)
        .whenComplete(
            (added, failure) -> {
              if (!plant.chores().isShutdown()) {
                if (failure != null) {
                  log.warn("the scan failed: {}", failure.getMessage());
                }
                if (pause != null) {
                  plant
                      .chores()
                      .schedule(
                          () -> startScanning(targets, pause),
                          pause.toMillis(),
                          TimeUnit.MILLISECONDS);
                }
              }
            });
  }

  /** What {@link #startScanning} was given. */
  public List<ScanTarget> scanTargets() {
    return scanTargets;
  }

  /** Scans on the server's own behalf, and gives the devices that this added. */
  public CompletableFuture<List<Device>> scan(List<ScanTarget> targets) {
    return plant
        .networks()
        .scan(targets, Plant.SCAN_TIMEOUT, found -> {})
        .thenApplyAsync(this::adopt, plant.chores());
  }

  /** Scans the addresses that a user names, and gives the devices that this added. */
  public CompletableFuture<List<Device>> scan(
      Actor actor, List<ScanTarget> targets, ScanListener progress) {
    AuditEntry entry =
        plant
            .audit()
            .entry(
                actor,
                AuditEntry.Action.SCAN,
                "",
                targets.stream().map(ScanTarget::toString).collect(joining(", ")));
    Status right = actor.may(Role.ENGINEER);
    if (!right.isGood()) {
      return plant.audit().refuse(entry, right);
    }
    return plant
        .audit()
        .end(entry, right)
        .thenCompose(done -> plant.networks().scan(targets, Plant.SCAN_TIMEOUT, progress))
        .thenApplyAsync(this::adopt, plant.chores());
  }

  /**
   * Adds a device by its name, address, route, pinned description and exclusions; other settings
   * are not kept.
   */
  public CompletableFuture<Device> add(Actor actor, DeviceSettings wanted) {
    DeviceSettings settings =
        DeviceSettings.of(wanted.name(), wanted.endpoint())
            .pinnedTo(wanted.description())
            .excluding(wanted.exclude());
    return change(
        actor,
        null,
        entry(actor, AuditEntry.Action.ADD_DEVICE, settings.name(), "")
            .values(null, settings.location()),
        entry -> {
          requireFree(settings.name());
          requireInLibrary(settings);
          for (Device other : devices.values()) {
            if (other.settings().endpoint().equals(settings.endpoint())) {
              throw new HostException(other.name() + " is at " + settings.location() + " already");
            }
          }
          commit(entry, null, rowOf(settings, Device.Origin.ADDED, null), sql -> 0);
          return open(settings, Device.Origin.ADDED, null);
        });
  }

  /**
   * Stops serving a device. Its offline values and snapshots stay, for a later one of that name.
   */
  public CompletableFuture<Device> remove(Actor actor, Device device) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.REMOVE_DEVICE, device.name(), "")
            .values(device.settings().location(), null),
        entry -> {
          commit(entry, device, null, sql -> DeviceRow.remove(sql, device.name()));
          drop(device, "the device was removed");
          return device;
        });
  }

  /** Gives the device under its new name, which its NodeIds, values and snapshots follow. */
  public CompletableFuture<Device> rename(Actor actor, Device device, String name) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "name")
            .values(device.name(), name),
        entry -> {
          DeviceSettings settings = device.settings().named(name);
          requireFree(name);
          KnownIdentity known = device.link().known();
          commit(
              entry,
              device,
              rowOf(settings, Device.Origin.ADDED, known),
              sql -> DeviceRow.rename(sql, device.name(), name));
          drop(device, "the device was renamed to " + name);
          return open(settings, Device.Origin.ADDED, known);
        });
  }

  /** Pins a file of the library by its name; null goes back to the best match. */
  public CompletableFuture<Device> pin(Actor actor, Device device, @Nullable String file) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "description")
            .values(device.settings().description(), file),
        entry -> {
          DeviceSettings settings = device.settings().pinnedTo(file);
          requireInLibrary(settings);
          keep(entry, device, settings);
          device.link().repin(settings);
          return device;
        });
  }

  /**
   * Replaces the list of what no download or restore writes. A scanned device stays a scanned one.
   */
  public CompletableFuture<Device> exclude(Actor actor, Device device, List<String> entries) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "exclude")
            .values(String.join(", ", device.settings().exclude()), String.join(", ", entries)),
        entry -> {
          DeviceSettings settings = device.settings().withExclude(entries);
          Binding binding = device.binding();
          if (binding.match().kind() != Match.Kind.GENERIC) {
            entries.forEach(each -> ParameterNames.require(binding.parameters(), "exclude", each));
          }
          commit(entry, device, rowOf(settings, device.origin(), device.link().known()), sql -> 0);
          device.link().repin(settings);
          return device;
        });
  }

  /** Keeps a scanned device at its address for good, whatever is scanned later. */
  public CompletableFuture<Device> keep(Actor actor, Device device) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "adopted"),
        entry -> {
          keep(entry, device, device.settings());
          return device;
        });
  }

  @Nullable Device find(String name) {
    return devices.get(name);
  }

  Collection<Device> all() {
    return devices.values();
  }

  /** The devices that are known to be a unit. */
  Stream<Device> knownAs(DeviceIdentity unit) {
    return devices.values().stream()
        .filter(
            device -> {
              KnownIdentity known = device.link().known();
              return known != null && known.unit().isSameDevice(unit);
            });
  }

  void move(Device device, Endpoint to) {
    String from = device.location();
    device.link().open(device.settings().at(to), null);
    plant.locks().moved(device, from);
  }

  /** Serves a unit that a scan found, under the name that it had before if it had one. */
  Device open(Discovered found) {
    DeviceSettings settings =
        rows.values().stream()
            .filter(
                row ->
                    originOf(row) == Device.Origin.SCANNED
                        && !devices.containsKey(row.name())
                        && row.unit() != null
                        && row.unit().isSameDevice(found.identity()))
            .min(Comparator.comparing(DeviceRow::name))
            .map(Inventory::settingsOf)
            .orElseGet(
                () ->
                    DeviceSettings.of(
                        ScanResults.nameFor(
                            found.identity(),
                            name -> rows.containsKey(name) || devices.containsKey(name)),
                        found.endpoint()));
    return open(
        settings.at(found.endpoint()), Device.Origin.SCANNED, KnownIdentity.of(found.identity()));
  }

  /** Stores a device's address and identity, if they have changed. */
  CompletableFuture<Status> remember(Device device) {
    DeviceRow row = rowOf(device.settings(), device.origin(), device.link().known());
    if (plant.isGuest()
        || devices.get(row.name()) != device
        || row.equals(rows.put(row.name(), row))) {
      return completedFuture(Status.GOOD);
    }
    // A device that was removed meanwhile must not come back.
    return plant
        .store()
        .change(sql -> row.equals(rows.get(row.name())) ? row.save(sql) : 0)
        .handle(
            (saved, failure) -> {
              if (failure == null) {
                return Status.GOOD;
              }
              rows.remove(row.name(), row);
              Status status = HostException.statusOf(failure);
              log.error("the identity of {} was not stored: {}", row.name(), status.detail());
              return status;
            });
  }

  private synchronized List<Device> adopt(List<Discovered> found) {
    return scanResults.adopt(found);
  }

  private Device open(DeviceSettings settings, Device.Origin origin, @Nullable KnownIdentity seen) {
    DeviceRow row = rows.get(settings.name());
    Device device =
        new Device(
            plant,
            settings,
            row == null || row.unit() == null
                ? seen
                : new KnownIdentity(row.unit(), row.acceptedRevision(), row.safety()),
            origin);
    if (devices.putIfAbsent(settings.name(), device) != null) {
      throw new HostException("two devices are named " + settings.name());
    }
    plant.tell(listener -> listener.added(device));
    remember(device);
    device.open();
    return device;
  }

  private void drop(Device device, String why) {
    devices.remove(device.name(), device);
    device.close(why);
    plant.locks().forget(device);
    plant.tell(listener -> listener.removed(device));
  }

  private void keep(AuditEntry entry, Device device, DeviceSettings settings) {
    commit(entry, device, rowOf(settings, Device.Origin.ADDED, device.link().known()), sql -> 0);
    device.adopted();
  }

  private CompletableFuture<Device> change(
      Actor actor, @Nullable Device device, AuditEntry entry, Function<AuditEntry, Device> work) {
    return CompletableFuture.supplyAsync(
            () -> {
              synchronized (this) {
                Status right =
                    device == null
                        ? actor.may(Role.ENGINEER)
                        : device.gate().rules().admitUnlocked(actor, Role.ENGINEER);
                if (!right.isGood()) {
                  throw new HostException(right);
                }
                if (device != null && devices.get(device.name()) != device) {
                  throw new HostException(Status.Code.NOT_FOUND, device.name() + " is gone");
                }
                if (device != null && device.origin() == Device.Origin.CONFIGURED) {
                  throw new HostException(
                      device.name() + " comes from the configuration, and is changed there");
                }
                return work.apply(entry);
              }
            },
            plant.chores())
        .exceptionallyCompose(
            failure -> plant.audit().refuse(entry, HostException.statusOf(failure)));
  }

  private void commit(
      AuditEntry entry, @Nullable Device before, @Nullable DeviceRow after, Sql.Work<?> first) {
    plant
        .audit()
        .save(
            List.of(entry.done()),
            sql -> {
              if (before != null) {
                plant.locks().refuseForeign(sql, before);
              }
              first.on(sql);
              return after == null ? 0 : after.save(sql);
            })
        .join();
    if (before != null) {
      rows.remove(before.name());
    }
    if (after != null) {
      rows.put(after.name(), after);
    }
  }

  private AuditEntry entry(Actor actor, AuditEntry.Action action, String device, String subject) {
    return plant.audit().entry(actor, action, device, subject);
  }

  private void requireFree(String name) {
    if (devices.containsKey(name)) {
      throw new HostException("a device is named " + name + " already");
    }
  }

  /** A user of a door names no paths on the server. */
  private void requireInLibrary(DeviceSettings settings) {
    String pin = settings.description();
    if (pin != null && plant.descriptions().packages().named(pin).isEmpty()) {
      throw new HostException(Status.Code.NOT_FOUND, "the library has no usable file named " + pin);
    }
  }

  private static Device.Origin originOf(DeviceRow row) {
    return Device.Origin.valueOf(row.origin());
  }

  private static DeviceSettings settingsOf(DeviceRow row) {
    return DeviceSettings.of(row.name(), row.endpoint())
        .pinnedTo(row.pin())
        .excluding(row.exclude());
  }

  private static DeviceRow rowOf(
      DeviceSettings settings, Device.Origin origin, @Nullable KnownIdentity known) {
    return new DeviceRow(
        settings.name(),
        origin.name(),
        settings.endpoint(),
        null,
        settings.description(),
        settings.exclude(),
        known == null ? null : known.unit(),
        known == null ? 0 : known.acceptedRevision(),
        known != null && known.safety());
  }
}
