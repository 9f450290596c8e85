package io.nameplate.server.web;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.channel.LinkOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Many flow meters of a site, named M1 and so on, whose replies can be held back. */
final class Meters implements AutoCloseable {
  private final Simulator simulator = new Simulator();
  private final Map<String, SimulatedDevice> units = new LinkedHashMap<>();
  private final Map<String, Adapter> adapters = new HashMap<>();
  private volatile CompletableFuture<Boolean> released = completedFuture(true);

  Meters(Site site, int count) {
    List<Device> devices = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      String name = "M" + number;
      // This blocks the network threads of this simulator alone.
      units.put(name, site.demo.blankMeter(number).physics((now, seconds) -> released.join()));
      adapters.put(name, simulator.start(unit(name)));
      devices.add(
          site.plant.add(
              DeviceSettings.of(name, adapter(name).address())
                  .withLink(LinkOptions.DEFAULT.withTimeout(Duration.ofSeconds(60)))));
    }
    devices.forEach(device -> device.firstContact().join());
  }

  List<String> names() {
    return List.copyOf(units.keySet());
  }

  SimulatedDevice unit(String name) {
    return units.get(name);
  }

  Adapter adapter(String name) {
    return adapters.get(name);
  }

  void hold() {
    released = new CompletableFuture<>();
  }

  void release() {
    released.complete(true);
  }

  @Override
  public void close() {
    release();
    simulator.close();
  }
}
