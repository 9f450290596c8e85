package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which devices the plant has, from its configuration, its database and its scans. */
public final class Inventory {

  private final Plant plant;

  private final Map<String, Device> devices = new ConcurrentHashMap<>();

  private final DeviceRows rows;
  private volatile Set<String> expectedNames = Set.of();
  private volatile Set<Endpoint> expectedEndpoints = Set.of();

  /** Of those that are no children. A name in it may be out of date. */
  private final Map<Endpoint, Set<String>> namesByEndpoint = new ConcurrentHashMap<>();

  private final Map<String, DeviceSettings> configuredChildren = new ConcurrentHashMap<>();
  private final Map<String, UnaryOperator<DeviceSettings>> adjustments = new ConcurrentHashMap<>();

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
    expectedNames = listed.stream().map(DeviceSettings::name).collect(toSet());
    expectedEndpoints = listed.stream().map(DeviceSettings::endpoint).collect(toSet());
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
   * Changes the settings of a child that is yet to be found, as the options of a command do. The
   * change may be applied to its own result.
   */
  public void adjustChild(String name, UnaryOperator<DeviceSettings> change) {
    adjustments.put(name, change);
  }

  DeviceSettings adjusted(DeviceSettings child) {
    return adjustments.getOrDefault(child.name(), UnaryOperator.identity()).apply(child);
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
        || expectedNames.contains(name)
        || expectedEndpoints.contains(endpoint);
  }

  /** The first by name of the devices at an endpoint that are no children. */
  Optional<Device> listedAt(Endpoint endpoint) {
    return namesByEndpoint.getOrDefault(endpoint, Set.of()).stream()
        .sorted()
        .map(devices::get)
        .filter(
            each ->
                each != null
                    && each.origin() != Device.Origin.CHILD
                    && each.settings().endpoint().equals(endpoint))
        .findFirst();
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
    index(device);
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

  Device open(DeviceSettings settings, Device.Origin origin, @Nullable KnownIdentity seen) {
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
    index(device);
    plant.tell(listener -> listener.added(device));
    remember(device);
    device.childDevices().resume();
    device.open();
    return device;
  }

  private void index(Device device) {
    if (device.origin() != Device.Origin.CHILD) {
      namesByEndpoint
          .computeIfAbsent(device.settings().endpoint(), key -> ConcurrentHashMap.newKeySet())
          .add(device.name());
    }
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
}
