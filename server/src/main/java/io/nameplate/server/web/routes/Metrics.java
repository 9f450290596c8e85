package io.nameplate.server.web.routes;

import io.micrometer.core.instrument.binder.MeterBinder;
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
import io.nameplate.server.notify.Notifier;
import io.nameplate.server.notify.ReceiverState;
import io.nameplate.server.web.http.Api;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Prometheus metrics at {@code /metrics}, and liveness at {@code /health}. */
public final class Metrics {
  private final Plant plant;
  private final Notifier notifier;
  private final List<MeterBinder> parts;
  private @Nullable PrometheusMeterRegistry registry;

  /** {@code parts} are the further parts of the server that have figures to show. */
  public Metrics(Plant plant, Notifier notifier, List<MeterBinder> parts) {
    this.parts = List.copyOf(parts);
    this.notifier = notifier;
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
      for (MeterBinder part : parts) {
        part.bindTo(registry);
      }
      registry.getPrometheusRegistry().register((MultiCollector) this::collect);
      registry.getPrometheusRegistry().register((MultiCollector) this::collectReceivers);
    }
    return registry.scrape();
  }

  /** Read from the plant at each scrape, so a removed device leaves no meter behind. */
  private MetricSnapshots collect() {
    List<Device> all = plant.devices();
    Map<Labels, Device> named = labelled(all, device -> Labels.of("device", device.name()));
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
            named,
            device -> device.binding().state() == LinkState.CONNECTED ? 1 : 0),
        gauge(
            "nameplate_device_round_trip_seconds",
            "Moving average of the round trip",
            named,
            device -> device.statistics().roundTrip().toNanos() / 1e9),
        gauge(
            "nameplate_device_poll_load",
            "Time of a poll as a share of its interval",
            named,
            Device::pollLoad),
        counter(
            "nameplate_device_requests",
            "Round trips",
            named,
            device -> device.statistics().requests()),
        counter(
            "nameplate_device_errors",
            "Lost connections and failed attempts",
            named,
            device -> device.statistics().errors()));
  }

  private MetricSnapshots collectReceivers() {
    Map<Labels, ReceiverState> all =
        labelled(notifier.states(), each -> Labels.of("receiver", String.valueOf(each.number())));
    return MetricSnapshots.of(
        gauge(
            "nameplate_receiver_failing",
            "1 while the last message did not arrive",
            all,
            each -> each.problem() == null ? 0 : 1),
        gauge(
            "nameplate_notices_waiting",
            "Notices yet to be delivered",
            all,
            ReceiverState::waiting),
        counter("nameplate_notices_delivered", "Notices delivered", all, ReceiverState::delivered),
        counter(
            "nameplate_notices_dropped",
            "Notices removed before they were delivered",
            all,
            ReceiverState::dropped),
        counter(
            "nameplate_receiver_failures", "Attempts that failed", all, ReceiverState::failures));
  }

  private static <T> Map<Labels, T> labelled(List<T> all, Function<T, Labels> labels) {
    Map<Labels, T> byLabels = new HashMap<>();
    all.forEach(each -> byLabels.put(labels.apply(each), each));
    return byLabels;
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

  private static <T> GaugeSnapshot gauge(
      String name, String help, Map<Labels, T> all, ToDoubleFunction<T> value) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
    all.forEach((labels, each) -> gauge.dataPoint(point(labels, value.applyAsDouble(each))));
    return gauge.build();
  }

  private static <T> CounterSnapshot counter(
      String name, String help, Map<Labels, T> all, ToLongFunction<T> value) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name(name).help(help);
    all.forEach(
        (labels, each) ->
            counter.dataPoint(
                CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value((double) value.applyAsLong(each))
                    .build()));
    return counter.build();
  }

  private static GaugeSnapshot.GaugeDataPointSnapshot point(Labels labels, double value) {
    return GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
  }
}
