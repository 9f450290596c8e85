package io.nameplate.server.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.server.cli.support.KnownDevices;
import io.nameplate.server.cli.support.ListingProgress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;

/** The devices that a command may work on. None is contacted until it is asked for. */
final class ConfiguredDevices {

  private final Plant plant;
  private final ListingProgress progress;
  private final Map<String, DeviceSettings> listed;

  ConfiguredDevices(Plant plant, Map<String, DeviceSettings> listed, ListingProgress progress) {
    this.progress = progress;
    this.plant = plant;
    this.listed = listed;
  }

  Plant plant() {
    return plant;
  }

  /** Without their children, which only they can tell. */
  List<String> names() {
    return List.copyOf(listed.keySet());
  }

  /** Of a device that has been asked for; those that have entries of their own are left out. */
  List<String> childrenOf(String name) {
    Device parent = plant.device(name);
    return parent == null
        ? List.of()
        : parent.seekChildren().join().stream()
            .map(Device::name)
            .filter(child -> !listed.containsKey(child))
            .toList();
  }

  /** Fails with a {@link HostException} unless the right device answers. */
  CompletableFuture<Device> connect(String name) {
    return find(name).thenCompose(ConfiguredDevices::connected).thenCompose(progress::await);
  }

  static CompletableFuture<Device> connected(Device device) {
    return device
        .firstContact()
        .thenApply(
            binding -> {
              if (binding.state() != LinkState.CONNECTED) {
                throw new HostException(
                    Status.Code.NOT_CONNECTED, device.location() + ": " + binding.problem());
              }
              return device;
            });
  }

  static CompletableFuture<Device> childOf(Device parent, int number) {
    return parent
        .seekChildren()
        .thenApply(
            children ->
                children.stream()
                    .filter(each -> each.name().equals(parent.name() + "." + number))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new HostException(
                                Status.Code.NOT_FOUND,
                                parent.location() + " has no child " + number)));
  }

  private synchronized CompletableFuture<Device> find(String name) {
    DeviceSettings settings = listed.get(name);
    Matcher child = KnownDevices.CHILD.matcher(name);
    if (settings != null) {
      Device added = plant.device(name);
      return added != null && added.origin() != Device.Origin.CHILD
          ? completedFuture(added)
          : completedFuture(settings).thenApply(plant::add);
    }
    if (!child.matches()) {
      return failedFuture(
          new HostException(
              Status.Code.NOT_FOUND, "no device of that name is configured or was scanned"));
    }
    return find(child.group(1))
        .thenCompose(ConfiguredDevices::connected)
        .thenCompose(parent -> childOf(parent, Integer.parseInt(child.group(2))));
  }
}
