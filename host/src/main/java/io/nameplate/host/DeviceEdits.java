package io.nameplate.host;

import io.nameplate.edd.value.Status;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Sql;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.LinkOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The changes that users make to the list of devices. Each is audited, and outlasts a restart. */
public final class DeviceEdits {
  private final Plant plant;
  private final Inventory inventory;
  private final DeviceRows rows;

  DeviceEdits(Plant plant, Inventory inventory) {
    this.plant = plant;
    this.inventory = inventory;
    this.rows = inventory.rows();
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
          for (Device other : inventory.all()) {
            if (other.settings().endpoint().equals(settings.endpoint())
                || other.link().endpoint().equals(settings.endpoint())) {
              throw new HostException(other.name() + " is at " + settings.location() + " already");
            }
          }
          commit(
              entry,
              null,
              List.of(DeviceRows.rowOf(settings, Device.Origin.ADDED, null, false, null)),
              sql -> 0);
          return inventory.open(settings, Device.Origin.ADDED, null);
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
          inventory.drop(device, "the device was removed");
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
          renamed.forEach((from, row) -> plant.care().alarms().renamed(from, row.name()));
          List<Matter> matters = plant.care().matters();
          inventory.drop(device, "the device was renamed to " + name);
          renamed.keySet().forEach(rows::delete);
          Map<String, String> names = new LinkedHashMap<>();
          renamed.forEach((from, row) -> names.put(from, row.name()));
          plant.care().renamed(names, matters);
          Device reopened = inventory.open(settings, Device.Origin.ADDED, device.link().known());
          renamed.values().forEach(row -> plant.care().alarms().repeat(row.name()));
          reopened.drift().report();
          return reopened;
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

  /** Sets the time-out and the request rate, and connects anew. A scanned device stays one. */
  public CompletableFuture<Device> pace(
      Actor actor, Device device, Duration timeout, int requestsPerSecond) {
    LinkOptions before = device.settings().link();
    return change(
        actor,
        device,
        entry(actor, AuditEntry.Action.CHANGE_DEVICE, device.name(), "connection")
            .values(
                paceText(before.timeout(), before.requestsPerSecond()),
                paceText(timeout, requestsPerSecond)),
        entry -> {
          if (device.origin() == Device.Origin.CHILD) {
            throw new HostException(
                device.name() + " has its time-out and request rate from its parent");
          }
          if (Stream.concat(Stream.of(device), device.childDevices().descendants())
              .anyMatch(each -> each.drift().isBusy())) {
            throw new HostException(
                "connecting anew would break off the transfer or method that is running");
          }
          withChildren(actor, device); // they lose their connection too, so their locks count
          DeviceSettings settings;
          try {
            settings =
                device
                    .settings()
                    .withLink(
                        device
                            .settings()
                            .link()
                            .withTimeout(timeout)
                            .withRequestsPerSecond(requestsPerSecond));
          } catch (IllegalArgumentException outside) {
            throw new HostException(String.valueOf(outside.getMessage()), outside);
          }
          if (!settings.equals(device.settings())) {
            commit(
                entry,
                device,
                List.of(DeviceRows.rowOf(device, settings, device.origin())),
                sql -> 0);
            device.link().open(settings, null);
            // Again, since the old link may have stored its row as it closed.
            inventory.remember(device);
          }
          return device;
        });
  }

  /** Why no user can change a device's settings; empty if one can. */
  public String fixedBecause(Device device) {
    if (device.childDevices().hasFixedSettings()) {
      return device.name()
          + " has its settings from its parent or the configuration, and is changed there";
    }
    return device.origin() == Device.Origin.CONFIGURED
        ? device.name() + " comes from the configuration, and is changed there"
        : "";
  }

  private static String paceText(Duration timeout, int requestsPerSecond) {
    return "time-out "
        + timeout.toMillis()
        + " ms, "
        + (requestsPerSecond == 0 ? "any number of" : requestsPerSecond)
        + " requests a second";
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
              synchronized (inventory) {
                Status right =
                    device == null
                        ? actor.may(Role.ENGINEER)
                        : device.gate().rules().admitUnlocked(actor, Role.ENGINEER);
                if (!right.isGood()) {
                  throw new HostException(right);
                }
                if (device != null && inventory.find(device.name()) != device) {
                  throw new HostException(Status.Code.NOT_FOUND, device.name() + " is gone");
                }
                if (device != null
                    && !fixedBecause(device).isEmpty()
                    && (entry.action() != AuditEntry.Action.REMOVE_DEVICE
                        || device.origin() == Device.Origin.CONFIGURED)) {
                  throw new HostException(fixedBecause(device));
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
    if (inventory.find(name) != null) {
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
