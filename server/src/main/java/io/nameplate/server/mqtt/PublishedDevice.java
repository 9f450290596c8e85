package io.nameplate.server.mqtt;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Health;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.Watch;
import io.nameplate.server.config.Sampling;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers one device's samples, and passes all its values on after each poll that changed one. */
final class PublishedDevice {
  private final Device device;
  private final String name;
  private final Duration interval;
  private final Consumer<DeviceValues> out;
  private final Map<String, FieldSampler> samplers = new LinkedHashMap<>();
  private final Map<String, Watch> unitWatches = new ConcurrentHashMap<>();
  private final AtomicBoolean started = new AtomicBoolean();
  private volatile @Nullable Watch rounds;
  private volatile boolean closed;
  private List<FieldValue> fields = List.of();
  private Health.State health = Health.State.UNKNOWN;
  private long sentAt;

  /** {@code out} is called on the poller's thread, and must not block. */
  PublishedDevice(Device device, Sampling sampling, Consumer<DeviceValues> out) {
    this.device = device;
    this.name = device.name();
    this.interval = sampling.interval();
    this.out = out;
    for (String each : sampling.names()) {
      samplers.put(
          each, new FieldSampler(each, () -> device.binding().parameters(), Instant.now()));
    }
  }

  Watch.Sink sinkOf(String parameter) {
    return requireNonNull(samplers.get(parameter))::takeValue;
  }

  void start() {
    if (!started.compareAndSet(false, true)) {
      return;
    }
    watchUnits();
    rounds = device.afterEachRound(this::endRound);
    if (closed) {
      close();
    }
  }

  /** Puts the units that the device decides into the poll of their values. */
  void watchUnits() {
    Parameters parameters = device.binding().parameters();
    samplers.forEach(
        (parameter, sampler) -> {
          String unit = FieldSampler.unitOf(parameter);
          if (parameters.find(unit) == null) {
            end(unitWatches.remove(unit));
          } else if (!closed && !unitWatches.containsKey(unit)) {
            Watch watch = device.watch(unit, interval, (as, reading) -> sampler.takeUnit(reading));
            end(unitWatches.put(unit, watch));
          }
        });
  }

  synchronized void healthChanged() {
    if (device.health().state() != health) {
      send();
    }
  }

  /** Passes the values on again, unless that was done within this time. */
  synchronized void repeatAfter(Duration silence) {
    if (System.nanoTime() - sentAt >= silence.toNanos()) {
      send();
    }
  }

  /** The device has left the plant, so its last message has no value. */
  synchronized void removed() {
    Instant now = Instant.now();
    Reading gone = Reading.bad(Status.of(Status.Code.NOT_CONNECTED, "it was removed"), now);
    if (!closed && !fields.isEmpty()) {
      out.accept(
          new DeviceValues(
              name,
              fields.stream()
                  .map(each -> new FieldValue(each.variable(), each.unit(), gone))
                  .toList(),
              Health.State.UNKNOWN,
              now));
    }
    closed = true;
  }

  void close() {
    closed = true;
    end(rounds);
    unitWatches.values().forEach(Watch::close);
  }

  private synchronized void endRound() {
    boolean changed = fields.isEmpty();
    List<FieldValue> now = new ArrayList<>(samplers.size());
    for (FieldSampler sampler : samplers.values()) {
      changed |= sampler.endRound();
      now.add(sampler.shown());
    }
    fields = now;
    if (changed) {
      send();
    }
  }

  private void send() {
    if (!closed && !fields.isEmpty()) {
      health = device.health().state();
      sentAt = System.nanoTime();
      out.accept(new DeviceValues(name, fields, health, Instant.now()));
    }
  }

  private static void end(@Nullable Watch watch) {
    if (watch != null) {
      watch.close();
    }
  }
}
