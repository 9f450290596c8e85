package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Store;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All devices that the database holds, also those that this run does not serve. */
final class DeviceRows {
  private static final Logger log = LoggerFactory.getLogger(DeviceRows.class);

  private final Store store;
  private final Map<String, DeviceRow> rows = new ConcurrentHashMap<>();

  /**
   * Indexes, so that listing children does not search all rows. A name in them may be out of date.
   */
  private final Map<String, Set<String>> namesByParent = new ConcurrentHashMap<>();

  private final Map<Endpoint, Set<String>> addedByEndpoint = new ConcurrentHashMap<>();

  DeviceRows(Store store) {
    this.store = store;
    store.read(DeviceRow::all).forEach(this::put);
  }

  @Nullable DeviceRow find(String name) {
    return rows.get(name);
  }

  /** Takes note of a row that has been stored. */
  void put(DeviceRow row) {
    index(row);
    rows.put(row.name(), row);
  }

  /** Stores a row if it has changed, without waiting. */
  void save(DeviceRow row) {
    index(row);
    if (row.equals(rows.put(row.name(), row))) {
      return;
    }
    // A device that was removed meanwhile must not come back.
    store
        .change(sql -> row.equals(rows.get(row.name())) ? row.save(sql) : 0)
        .exceptionally(
            failure -> {
              rows.remove(row.name(), row);
              log.error(
                  "the identity of {} was not stored: {}",
                  row.name(),
                  HostException.statusOf(failure).detail());
              return 0;
            });
  }

  void delete(String name) {
    rows.remove(name);
    store.change(sql -> DeviceRow.remove(sql, name));
  }

  Stream<DeviceIdentity> safetyDevices() {
    return rows.values().stream()
        .filter(DeviceRow::safety)
        .map(row -> requireNonNull(row.identity()));
  }

  List<DeviceRow> childrenOf(String parent) {
    return named(namesByParent.get(parent)).filter(row -> parent.equals(row.parent())).toList();
  }

  /** Whether a user has added a device of this name or at this endpoint. */
  boolean hasAdded(String name, Endpoint endpoint) {
    return Stream.concat(named(Set.of(name)), named(addedByEndpoint.get(endpoint)))
        .anyMatch(
            row ->
                originOf(row) == Device.Origin.ADDED
                    && (row.name().equals(name) || row.endpoint().equals(endpoint)));
  }

  private Stream<DeviceRow> named(@Nullable Set<String> names) {
    return Stream.ofNullable(names).flatMap(Set::stream).map(rows::get).filter(Objects::nonNull);
  }

  private void index(DeviceRow row) {
    String parent = row.parent();
    if (parent != null) {
      namesByParent.computeIfAbsent(parent, key -> ConcurrentHashMap.newKeySet()).add(row.name());
    }
    if (originOf(row) == Device.Origin.ADDED) {
      addedByEndpoint
          .computeIfAbsent(row.endpoint(), key -> ConcurrentHashMap.newKeySet())
          .add(row.name());
    }
  }

  List<DeviceSettings> remembered(List<DeviceSettings> listed, List<ScanTarget> targets) {
    Set<Endpoint> scope =
        targets.stream()
            .flatMap(
                target ->
                    target.addresses().stream()
                        .map(address -> Endpoint.of(target.protocol(), address)))
            .collect(toSet());
    Set<String> names = listed.stream().map(DeviceSettings::name).collect(toSet());
    Set<String> locations = listed.stream().map(DeviceSettings::location).collect(toSet());
    return rows.values().stream()
        .filter(
            row ->
                originOf(row) == Device.Origin.ADDED
                    || (originOf(row) == Device.Origin.SCANNED
                        && scope.contains(
                            Endpoint.of(row.endpoint().protocol(), row.endpoint().address()))))
        .map(DeviceRows::settingsOf)
        .filter(each -> !names.contains(each.name()) && !locations.contains(each.location()))
        .sorted(Comparator.comparing(DeviceSettings::name))
        .toList();
  }

  Optional<String> nameAt(String location) {
    List<String> names =
        rows.values().stream()
            .filter(row -> row.endpoint().toString().equals(location))
            .map(DeviceRow::name)
            .toList();
    return names.size() == 1 ? Optional.of(names.get(0)) : Optional.empty();
  }

  /** The settings that a device had when a scan last found it, if its name is still free. */
  Optional<DeviceSettings> scannedAs(DeviceIdentity identity, Predicate<String> isFree) {
    return rows.values().stream()
        .filter(
            row ->
                originOf(row) == Device.Origin.SCANNED
                    && isFree.test(row.name())
                    && row.identity() != null
                    && row.identity().isSameDevice(identity))
        .min(Comparator.comparing(DeviceRow::name))
        .map(DeviceRows::settingsOf);
  }

  static Device.Origin originOf(DeviceRow row) {
    return Device.Origin.valueOf(row.origin());
  }

  static DeviceSettings settingsOf(DeviceRow row) {
    return DeviceSettings.forEndpoint(row.name(), row.endpoint())
        .pinnedTo(row.pin())
        .withLink(row.link())
        .excluding(row.exclude());
  }

  static @Nullable KnownIdentity knownIn(@Nullable DeviceRow row) {
    return row == null || row.identity() == null
        ? null
        : new KnownIdentity(row.identity(), row.replaced(), row.acceptedRevision(), row.safety());
  }

  static DeviceRow rowOf(Device device, DeviceSettings settings, Device.Origin origin) {
    return rowOf(device, settings, origin, device.childDevices().parentName());
  }

  /**
   * What a child has from its parent or the configuration is not stored, so that it ends with
   * those.
   */
  static DeviceRow rowOf(
      Device device, DeviceSettings settings, Device.Origin origin, @Nullable String parent) {
    ChildDevices own = device.childDevices();
    return rowOf(
        own.hasFixedSettings()
            ? DeviceSettings.forEndpoint(settings.name(), settings.endpoint())
            : settings,
        origin,
        parent,
        own.sharesSettings(),
        device.link().known());
  }

  static DeviceRow rowOf(
      DeviceSettings settings,
      Device.Origin origin,
      @Nullable String parent,
      boolean sharesSettings,
      @Nullable KnownIdentity known) {
    return new DeviceRow(
        settings.name(),
        origin.name(),
        settings.endpoint(),
        parent,
        sharesSettings,
        settings.description(),
        settings.exclude(),
        origin == Device.Origin.ADDED || origin == Device.Origin.SCANNED
            ? settings.link()
            : LinkOptions.DEFAULT,
        known == null ? null : known.identity(),
        known == null ? null : known.replaced(),
        known == null ? 0 : known.acceptedRevision(),
        known != null && known.safety());
  }
}
