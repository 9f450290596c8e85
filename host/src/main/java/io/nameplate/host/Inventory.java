package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Status;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Sql;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which devices the plant has. Changes by users are audited, and outlast a restart. */
public final class Inventory {

  private final Plant plant;

  private final Map<String, Device> devices = new ConcurrentHashMap<>();

  private final DeviceRows rows;
  private volatile List<DeviceSettings> expected = List.of();
  private final Map<String, DeviceSettings> configuredChildren = new ConcurrentHashMap<>();

  Inventory(Plant plant) {
    this.plant = plant;

    this.rows = new DeviceRows(plant.store());
    rows.safetyDevices().forEach(plant.descriptions()::noteSafety);
  }

  /** Adds the devices of a configuration, or none if a description that one pins is missing. */
  public synchronized List<Device> configure(List<DeviceSettings> listed) {
    listed.forEach(plant.descriptions()::require);
    return listed.stream().map(settings -> open(settings, Device.Origin.CONFIGURED, null)).toList();
  }

  /**
   * Tells of the configuration's entries before any device is added, so that none of them is taken
   * for a child that is found. The endpoints in those of children are not used.
   */
  public void expect(List<DeviceSettings> listed, List<DeviceSettings> children) {
    children.forEach(plant.descriptions()::require);
    children.forEach(settings -> configuredChildren.put(settings.name(), settings));
    expected = List.copyOf(listed);
  }

  /** The settings of the child that the database has at a location, as far as they are its own. */
  public Optional<DeviceSettings> childAt(String location) {
    return nameAt(location)
        .map(rows::find)
        .filter(row -> DeviceRows.originOf(row) == Device.Origin.CHILD)
        .map(
            row ->
                configuredChildren
                    .getOrDefault(row.name(), DeviceRows.settingsOf(row))
                    .withEndpoint(row.endpoint()));
  }

  /**
   * The settings of the devices that users added in earlier runs, and of those that scans found
   * within these targets. Others are not contacted, but get their names back when a scan finds
   * them.
   */
  public List<DeviceSettings> remembered(List<DeviceSettings> listed, List<ScanTarget> targets) {
    return rows.remembered(listed, targets);
  }

  /**
   * The name of the one device that the database has at a location, however it came into the plant.
   */
  public Optional<String> nameAt(String location) {
    return rows.nameAt(location);
  }

  /** Serves devices that {@link #remembered} gave. */
  public synchronized List<Device> resume(List<DeviceSettings> remembered) {
    return remembered.stream()
        .map(
            settings ->
                open(
                    settings,
                    DeviceRows.originOf(requireNonNull(rows.find(settings.name()))),
                    null))
        .toList();
  }

  /**
   * Adds a device by its name, address, route, pinned description and exclusions; other settings
   * are not kept.
   */
  public CompletableFuture<Device> add(Actor actor, DeviceSettings wanted) {
    DeviceSettings settings =
        DeviceSettings.forEndpoint(wanted.name(), wanted.endpoint())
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
          commit(
              entry,
              null,
              List.of(DeviceRows.rowOf(settings, Device.Origin.ADDED, null, false, null)),
              sql -> 0);
          return open(settings, Device.Origin.ADDED, null);
        });
  }

  /**
   * Stops serving a device and its children. Their offline values and snapshots stay, for later
   * ones of those names.
   */
  public CompletableFuture<Device> remove(Actor actor, Device device) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.REMOVE_DEVICE, device.name(), "")
            .values(device.settings().location(), null),
        entry -> {
          List<String> names = withChildren(actor, device).stream().map(Device::name).toList();
          commit(
              entry,
              device,
              List.of(),
              sql -> {
                for (String name : names) {
                  DeviceRow.remove(sql, name);
                }
                return 0;
              });
          drop(device, "the device was removed");
          // Again, since a link may have stored its row before it was closed.
          names.forEach(rows::delete);
          return device;
        });
  }

  /**
   * Gives the device under its new name, which its NodeIds, values, snapshots and children follow.
   */
  public CompletableFuture<Device> rename(Actor actor, Device device, String name) {
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "name")
            .values(device.name(), name),
        entry -> {
          requireNoChild(device, "renamed");
          DeviceSettings settings = device.settings().named(name);
          Map<String, DeviceRow> renamed = new LinkedHashMap<>();
          for (Device each : withChildren(actor, device)) {
            String to = name + each.name().substring(device.name().length());
            requireFree(to);
            renamed.put(
                each.name(),
                each == device
                    ? DeviceRows.rowOf(each, settings, Device.Origin.ADDED)
                    : DeviceRows.rowOf(
                        each,
                        each.settings().named(to),
                        each.origin(),
                        to.substring(0, to.lastIndexOf('.'))));
          }
          commit(
              entry,
              device,
              List.copyOf(renamed.values()),
              sql -> {
                for (Map.Entry<String, DeviceRow> each : renamed.entrySet()) {
                  DeviceRow.rename(sql, each.getKey(), each.getValue().name());
                }
                return 0;
              });
          drop(device, "the device was renamed to " + name);
          renamed.keySet().forEach(rows::delete);
          return open(settings, Device.Origin.ADDED, device.link().known());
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
          device.childDevices().settingsChanged();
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
            entries.stream()
                .filter(
                    each ->
                        device
                            .childDevices()
                            .sharing()
                            .allMatch(
                                other ->
                                    ParameterNames.matching(other.binding().parameters(), each)
                                        .isEmpty()))
                .forEach(each -> ParameterNames.require(binding.parameters(), "exclude", each));
          }
          commit(
              entry,
              device,
              List.of(DeviceRows.rowOf(device, settings, device.origin())),
              sql -> 0);
          device.link().repin(settings);
          device.childDevices().settingsChanged();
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
          requireNoChild(device, "adopted");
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

  DeviceRows rows() {
    return rows;
  }

  @Nullable DeviceSettings configuredChild(String name) {
    return configuredChildren.get(name);
  }

  Set<String> configuredChildren() {
    return configuredChildren.keySet();
  }

  /** Whether a device of the user's, served yet or not, has this name or endpoint. */
  boolean isClaimed(String name, Endpoint endpoint) {
    return rows.hasAdded(name, endpoint)
        || expected.stream()
            .anyMatch(each -> each.name().equals(name) || each.endpoint().equals(endpoint));
  }

  /** The devices that are known by an identity. */
  Stream<Device> knownAs(DeviceIdentity identity) {
    return devices.values().stream()
        .filter(
            device -> {
              KnownIdentity known = device.link().known();
              return known != null && known.identity().isSameDevice(identity);
            });
  }

  void move(Device device, Endpoint to) {
    String from = device.location();
    device.link().open(device.settings().withEndpoint(to), null);
    plant.locks().moved(device, from);
  }

  /** Serves a device that a scan found, under the name that it had before if it had one. */
  Device open(Discovered found) {
    DeviceSettings settings =
        rows.scannedAs(found.identity(), name -> !devices.containsKey(name))
            .orElseGet(
                () ->
                    DeviceSettings.forEndpoint(
                        ScanResults.nameFor(
                            found.identity(),
                            name -> rows.find(name) != null || devices.containsKey(name)),
                        found.endpoint()));
    return open(
        settings.withEndpoint(found.endpoint()),
        Device.Origin.SCANNED,
        KnownIdentity.of(found.identity()));
  }

  /** Stores a device's endpoint, parent and identity, if they have changed. */
  void remember(Device device) {
    if (!plant.isGuest() && devices.get(device.name()) == device) {
      rows.save(DeviceRows.rowOf(device, device.settings(), device.origin()));
    }
  }

  private Device open(DeviceSettings settings, Device.Origin origin, @Nullable KnownIdentity seen) {
    Device child = devices.get(settings.name());
    if (child != null && child.origin() == Device.Origin.CHILD) {
      drop(child, "another device has its name");
    }
    DeviceRow row = rows.find(settings.name());
    String parent = row != null && row.endpoint().equals(settings.endpoint()) ? row.parent() : null;
    return start(
        new Device(
            plant,
            settings,
            row == null || row.identity() == null ? seen : DeviceRows.knownIn(row),
            origin,
            parent));
  }

  /** {@code first} runs before anyone hears of the child. */
  Device openChild(DeviceSettings settings, Device parent, Consumer<Device> first) {
    Device child =
        new Device(
            plant,
            settings,
            DeviceRows.knownIn(rows.find(settings.name())),
            Device.Origin.CHILD,
            parent.name());
    first.accept(child);
    return start(child);
  }

  private Device start(Device device) {
    if (devices.putIfAbsent(device.name(), device) != null) {
      throw new HostException("two devices are named " + device.name());
    }
    plant.tell(listener -> listener.added(device));
    remember(device);
    device.childDevices().resume();
    device.open();
    return device;
  }

  /** Drops a child for good, without a user's word. */
  void forget(Device child, String why) {
    List<String> names =
        Stream.concat(Stream.of(child), child.childDevices().descendants())
            .filter(each -> each.origin() == Device.Origin.CHILD)
            .map(Device::name)
            .toList();
    drop(child, why);
    if (!plant.isGuest()) {
      names.forEach(rows::delete);
    }
  }

  void drop(Device device, String why) {
    Device parent = device.parent();
    device.childDevices().leave(why);
    devices.remove(device.name(), device);
    device.close(why);
    plant.locks().forget(device);
    plant.tell(listener -> listener.removed(device, parent));
  }

  private void keep(AuditEntry entry, Device device, DeviceSettings settings) {
    boolean isChild = device.origin() == Device.Origin.CHILD;
    commit(
        entry,
        device,
        List.of(
            DeviceRows.rowOf(
                device, settings, isChild ? Device.Origin.CHILD : Device.Origin.ADDED)),
        sql -> 0);
    if (!isChild) {
      device.adopted();
    }
  }

  /**
   * The device and the children that come and go with it, none of which may be in use by another.
   */
  private static List<Device> withChildren(Actor actor, Device device) {
    List<Device> all = new ArrayList<>(List.of(device));
    for (Device child : device.children()) {
      if (child.origin() == Device.Origin.CHILD) {
        HostException.require(child.gate().rules().admitUnlocked(actor, Role.ENGINEER));
        all.addAll(withChildren(actor, child));
      }
    }
    return all;
  }

  private static void requireNoChild(Device device, String what) {
    if (device.origin() == Device.Origin.CHILD) {
      throw new HostException(
          device.name() + " is named for its slot or port, and is " + what + " with its parent");
    }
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
                if (device != null
                    && device.childDevices().hasFixedSettings()
                    && entry.action() != AuditEntry.Action.REMOVE_DEVICE) {
                  throw new HostException(
                      device.name()
                          + " has its settings from its parent or the configuration, and is changed there");
                }
                if (device != null && device.origin() == Device.Origin.CONFIGURED) {
                  throw new HostException(
                      device.name() + " comes from the configuration, and is changed there");
                }
                return work.apply(entry);
              }
            },
            plant.background())
        .exceptionallyCompose(
            failure -> plant.audit().refuse(entry, HostException.statusOf(failure)));
  }

  private void commit(
      AuditEntry entry, @Nullable Device before, List<DeviceRow> after, Sql.Work<?> first) {
    plant
        .audit()
        .save(
            List.of(entry.done()),
            sql -> {
              if (before != null) {
                for (Device each :
                    Stream.concat(Stream.of(before), before.childDevices().descendants())
                        .toList()) {
                  plant.locks().refuseForeign(sql, each);
                }
              }
              first.on(sql);
              for (DeviceRow row : after) {
                row.save(sql);
              }
              return 0;
            })
        .join();
    after.forEach(rows::put);
  }

  private AuditEntry entry(Actor actor, AuditEntry.Action action, String device, String subject) {
    return plant.audit().entry(actor, action, device, subject);
  }

  private void requireFree(String name) {
    if (devices.containsKey(name)) {
      throw new HostException("a device is named " + name + " already");
    }
  }

  /** A remote user names no paths on the server. */
  private void requireInLibrary(DeviceSettings settings) {
    String pin = settings.description();
    if (pin != null && plant.descriptions().packages().named(pin).isEmpty()) {
      throw new HostException(Status.Code.NOT_FOUND, "the library has no usable file named " + pin);
    }
  }
}
