package io.nameplate.server.web.routes;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.nameplate.drivers.Health;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.server.web.http.Api;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Prometheus metrics at {@code /metrics}, and liveness at {@code /health}. */
public final class Metrics {
  private final Plant plant;
  private @Nullable PrometheusMeterRegistry registry;

  public Metrics(Plant plant) {
    this.plant = plant;
  }

  public void addTo(Api api) {
    api.root()
        .get("/health", http -> http.contentType("application/json").result("{\"status\":\"up\"}"));
    api.root()
        .get(
            "/metrics",
            http -> {
              api.request(http); // device names are for users only
              http.contentType("text/plain; version=0.0.4; charset=utf-8").result(scrape());
            });
  }

  /**
   * The registry is made at the first scrape, so a server that nobody scrapes does not pay for it.
   */
  private synchronized String scrape() {
    if (registry == null) {
      registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      new JvmMemoryMetrics().bindTo(registry);
      new JvmThreadMetrics().bindTo(registry);
      new ProcessorMetrics().bindTo(registry);
      new UptimeMetrics().bindTo(registry);
      registry.getPrometheusRegistry().register((MultiCollector) this::collect);
    }
    return registry.scrape();
  }

  /** Read from the plant at each scrape, so a removed device leaves no meter behind. */
  private MetricSnapshots collect() {
    List<Device> all = plant.devices();
    return MetricSnapshots.of(
        count(
            "nameplate_devices",
            "Devices by link state",
            all,
            LinkState.values(),
            device -> device.binding().state()),
        count(
            "nameplate_devices_health",
            "Devices by NE 107 state",
            all,
            Health.State.values(),
            device -> device.health().state()),
        gauge(
            "nameplate_device_connected",
            "1 while the right device answers",
            all,
            device -> device.binding().state() == LinkState.CONNECTED ? 1 : 0),
        gauge(
            "nameplate_device_round_trip_seconds",
            "Moving average of the round trip",
            all,
            device -> device.statistics().roundTrip().toNanos() / 1e9),
        gauge(
            "nameplate_device_poll_load",
            "Time of a poll as a share of its interval",
            all,
            Device::pollLoad),
        counter(
            "nameplate_device_requests",
            "Round trips",
            all,
            device -> device.statistics().requests()),
        counter(
            "nameplate_device_errors",
            "Lost connections and failed attempts",
            all,
            device -> device.statistics().errors()));
  }

  private static <S> GaugeSnapshot count(
      String name, String help, List<Device> devices, S[] states, Function<Device, S> stateOf) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
    for (S state : states) {
      gauge.dataPoint(
          point(
              Labels.of("state", state.toString()),
              (double) devices.stream().map(stateOf).filter(state::equals).count()));
    }
    return gauge.build();
  }

  private static GaugeSnapshot gauge(
      String name, String help, List<Device> devices, ToDoubleFunction<Device> value) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
    devices.forEach(
        device ->
            gauge.dataPoint(
                point(Labels.of("device", device.name()), value.applyAsDouble(device))));
    return gauge.build();
  }

  private static CounterSnapshot counter(
      String name, String help, List<Device> devices, ToLongFunction<Device> value) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name(name).help(help);
    for (Device device : devices) {
      counter.dataPoint(
          CounterSnapshot.CounterDataPointSnapshot.builder()
              .labels(Labels.of("device", device.name()))
              .value((double) value.applyAsLong(device))
              .build());
    }
    return counter.build();
  }

  private static GaugeSnapshot.GaugeDataPointSnapshot point(Labels labels, double value) {
    return GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
  }
}
