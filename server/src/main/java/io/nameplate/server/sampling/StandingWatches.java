package io.nameplate.server.sampling;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.Watch;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import io.nameplate.server.config.Sampling;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Watches chosen parameters of devices for as long as those are in the plant. */
public final class StandingWatches implements Plant.Listener, AutoCloseable {
  private final Plant plant;
  private final String key;
  private final Map<String, Sampling> wanted;
  private final BiFunction<Device, String, Watch.Sink> sinks;
  private final Map<Device, List<Watch>> watches = new ConcurrentHashMap<>();

  /**
   * @param key the configuration's key that names the parameters, for messages
   * @param wanted by the device's name
   * @param sinks gives the sink for a device's parameter. The last reading that it gets from a
   *     device that is removed is Bad.
   */
  public StandingWatches(
      Plant plant,
      String key,
      Map<String, Sampling> wanted,
      BiFunction<Device, String, Watch.Sink> sinks) {
    this.plant = plant;
    this.key = key;
    this.wanted = Map.copyOf(wanted);
    this.sinks = sinks;
  }

  public void start() {
    plant.addListener(this);
    plant.devices().forEach(this::added);
  }

  @Override
  public void added(Device device) {
    Sampling sampling = wanted.get(device.name());
    if (sampling != null) {
      watches.computeIfAbsent(
          device,
          each ->
              sampling.names().stream()
                  .map(name -> each.watch(name, sampling.interval(), sinks.apply(each, name)))
                  .toList());
      checkNames(device, sampling);
    }
  }

  @Override
  public void changed(Device device, Binding before) {
    Sampling sampling = wanted.get(device.name());
    if (sampling != null) {
      checkNames(device, sampling);
    }
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    List<Watch> ended = watches.remove(device);
    if (ended != null) {
      ended.forEach(Watch::close);
      plant.care().attention().reportServer(key + " " + device.name(), null);
    }
  }

  @Override
  public void close() {
    plant.removeListener(this);
    watches.values().forEach(each -> each.forEach(Watch::close));
    watches.clear();
  }

  /** A misspelt name would otherwise give Bad values for months before anybody looked. */
  private void checkNames(Device device, Sampling sampling) {
    Binding binding = device.binding();
    if (binding.state() == LinkState.CONNECTED) {
      List<String> unknown =
          sampling.names().stream()
              .filter(name -> binding.parameters().find(name) == null)
              .toList();
      plant
          .care()
          .attention()
          .reportServer(
              key + " " + device.name(),
              unknown.isEmpty()
                  ? null
                  : new Attention.Finding(
                      Matter.Severity.WARNING,
                      "'%s' of %s names what its description does not have: %s"
                          .formatted(key, device.name(), String.join(", ", unknown)),
                      "Use a parameter's name as its NodeId has it, such as Param3/Scaled."));
    }
  }
}
