package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.packages.Description;
import io.nameplate.packages.LoadResult;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;

/** The device PT1 of a site: it measures 2 bar, in the unit that its {@code scale} selects. */
final class Gauge implements AutoCloseable {
  static final String PATH = "devices/PT1";
  final SimulatedDevice unit;
  private final Site site;
  private final Description description;
  private final Simulator simulator = new Simulator();
  private final Adapter adapter;
  private final Device device;

  Gauge(Site site) throws IOException {
    this.site = site;
    try (InputStream edd = Gauge.class.getResourceAsStream("gauge.edd")) {
      LoadResult loadResult =
          site.plant.imports().add(Site.LOCAL, "gauge.edd", edd.readAllBytes()).join().get(0);
      assertThat(loadResult.diagnostics()).isEmpty();
      description = loadResult.descriptions().get(0);
    }
    unit = make(1);
    adapter = simulator.start(unit);
    device = site.plant.edits().add(Site.LOCAL, DeviceSettings.of("PT1", adapter.address())).join();
    device.firstContact().join();
  }

  /** Puts another gauge with the same settings in its place. */
  SimulatedDevice replace() {
    SimulatedDevice next = make(2);
    adapter.replace(next);
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> device.binding().identity().serialText().equals("00000002"));
    return next;
  }

  private SimulatedDevice make(long serial) {
    SimulatedDevice made =
        new SimulatedDevice(description, serial).set("scale", 0).set("limit", 3).set("span", 1);
    return made.physics(
        (now, seconds) -> made.set("pressure", made.number("scale") == 0 ? 2 : 200));
  }

  @Override
  public void close() {
    site.plant.edits().remove(Site.LOCAL, device).join();
    simulator.close();
  }
}
