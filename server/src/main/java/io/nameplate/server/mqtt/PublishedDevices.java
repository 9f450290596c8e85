package io.nameplate.server.mqtt;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Health;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.sampling.StandingWatches;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows the devices that have {@code publish} as they come into the plant and leave it. */
final class PublishedDevices implements Plant.Listener, AutoCloseable {
  private final Plant plant;
  private final Map<String, Sampling> wanted;
  private final Consumer<DeviceValues> out;
  private final StandingWatches watches;
  private final Map<Device, PublishedDevice> devices = new ConcurrentHashMap<>();

  PublishedDevices(Plant plant, Map<String, Sampling> wanted, Consumer<DeviceValues> out) {
    this.plant = plant;
    this.wanted = Map.copyOf(wanted);
    this.out = out;
    this.watches =
        new StandingWatches(plant, "publish", wanted, (device, name) -> of(device).sinkOf(name));
  }

  void start() {
    plant.addListener(this);
    watches.start();
    plant.devices().forEach(this::added);
  }

  void repeatAfter(Duration silence) {
    devices.values().forEach(device -> device.repeatAfter(silence));
  }

  @Override
  public void added(Device device) {
    if (wanted.containsKey(device.name())) {
      // The sinks first, so that the first message has what is known already.
      watches.added(device);
      of(device).start();
    }
  }

  @Override
  public void changed(Device device, Binding before) {
    ifPublished(device, PublishedDevice::watchUnits);
  }

  @Override
  public void healthChanged(Device device, Health before, Health now) {
    ifPublished(device, PublishedDevice::healthChanged);
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    PublishedDevice gone = devices.remove(device);
    if (gone != null) {
      gone.removed();
      gone.close();
    }
  }

  @Override
  public void close() {
    plant.removeListener(this);
    devices.values().forEach(PublishedDevice::close);
    watches.close();
  }

  private PublishedDevice of(Device device) {
    return devices.computeIfAbsent(
        device, each -> new PublishedDevice(each, requireNonNull(wanted.get(each.name())), out));
  }

  private void ifPublished(Device device, Consumer<PublishedDevice> action) {
    PublishedDevice published = devices.get(device);
    if (published != null) {
      action.accept(published);
    }
  }
}
