package io.nameplate.server.history;

import static java.util.Objects.requireNonNull;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Watch;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.sampling.StandingWatches;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Samples the parameters that are recorded, and with each its live unit and scaling. */
final class Recorders implements Plant.Listener, AutoCloseable {
  private final Plant plant;
  private final HistoryStore store;
  private final Map<String, Sampling> wanted;
  private final StandingWatches values;
  private final Map<Device, Map<String, ParameterRecorder>> recorders = new ConcurrentHashMap<>();
  private final Map<Device, Map<String, Watch>> properties = new ConcurrentHashMap<>();

  Recorders(Plant plant, HistoryStore store, Map<String, Sampling> wanted) {
    this.plant = plant;
    this.store = store;
    this.wanted = wanted;
    values = new StandingWatches(plant, "record", wanted, this::recorder);
  }

  void start() {
    plant.addListener(this);
    plant.devices().forEach(this::added);
    values.start();
  }

  @Override
  public void added(Device device) {
    Sampling sampling = wanted.get(device.name());
    if (sampling == null) {
      return;
    }
    Map<String, Watch> watches =
        properties.computeIfAbsent(device, key -> new ConcurrentHashMap<>());
    Set<String> needed = new HashSet<>();
    for (String name : sampling.names()) {
      for (String property :
          ParameterRecorder.liveProperties(device.binding().parameters(), name)) {
        ParameterRecorder recorder = recorder(device, name);
        needed.add(property);
        watches.computeIfAbsent(
            property,
            key ->
                device.watch(
                    key,
                    sampling.interval(),
                    (variable, reading) -> recorder.property(key, reading)));
      }
    }
    watches.forEach(
        (property, watch) -> {
          if (!needed.contains(property) && watches.remove(property, watch)) {
            watch.close();
          }
        });
  }

  @Override
  public void changed(Device device, Binding before) {
    added(device);
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    recorders.remove(device);
    Optional.ofNullable(properties.remove(device))
        .ifPresent(each -> each.values().forEach(Watch::close));
  }

  @Override
  public void close() {
    plant.removeListener(this);
    values.close();
    properties.values().forEach(each -> each.values().forEach(Watch::close));
  }

  private ParameterRecorder recorder(Device device, String name) {
    RecordedSeries series = store.series(device.name(), name);
    Duration interval = requireNonNull(wanted.get(device.name())).interval();
    return recorders
        .computeIfAbsent(device, key -> new ConcurrentHashMap<>())
        .computeIfAbsent(
            name,
            key ->
                new ParameterRecorder(
                    sample -> store.add(series, sample), device::binding, name, interval));
  }
}
