package io.nameplate.server.web.routes;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Watch;
import io.nameplate.server.web.http.EventStreams;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What changes in one device: its state, and some of its values with their attributes. */
public final class DeviceEvents implements EventStreams.Source {
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Plant plant;
  private final Device device;
  private final ValueSide side;
  private final List<String> names;
  private final Duration interval;
  private final LabelLanguage language;
  private final Map<String, Sample> samples = new ConcurrentHashMap<>();
  private final List<Watch> watches = new ArrayList<>();
  private final EventStreams.Changes<ParameterView> parameters =
      new EventStreams.Changes<>(ParameterView::name);
  private final EventStreams.Changes<ValueView> values =
      new EventStreams.Changes<>(ValueView::name);

  /** Samples whose attributes depend on other values, and were read again after them. */
  private Map<String, Sample> checked = Map.of();

  private Map<String, Sample> checking = Map.of();

  /** When each value's unit or names were last found to have changed. */
  private final Map<String, Long> redefined = new HashMap<>();

  private Map<String, ResolvedVariable> attributes = Map.of();
  private @Nullable CompletableFuture<List<ResolvedVariable>> resolving;
  private long resolvedAt;
  private @Nullable DeviceDetail detail;
  private boolean removed;

  /** {@code variable} is what the value was read as. */
  private record Sample(@Nullable Variable variable, Reading reading, long nanos) {}

  DeviceEvents(
      Plant plant,
      Device device,
      ValueSide side,
      List<String> names,
      Duration interval,
      LabelLanguage language) {
    this.plant = plant;
    this.device = device;
    this.side = side;
    this.names = names;
    this.interval = interval;
    this.language = language;
    resolvedAt = System.nanoTime() - interval.toNanos();
    if (side == ValueSide.ONLINE) {
      names.forEach(
          name ->
              watches.add(
                  device.watch(
                      name,
                      interval,
                      (variable, reading) ->
                          samples.put(name, new Sample(variable, reading, System.nanoTime())))));
    } else {
      sampleOffline(); // the first read waits for the database, which a report must not
    }
  }

  /** A reading that should have been renewed long ago is no longer Good. */
  public static Reading aged(Reading reading, Duration age, Duration interval) {
    return reading.status().isBad() || age.compareTo(interval.multipliedBy(2).plus(GRACE)) <= 0
        ? reading
        : new Reading(
            reading.value(),
            Status.of(Status.Code.DOUBTFUL, "stale: the device has not given a new value in time"),
            reading.time());
  }

  @Override
  public void report(Actor actor, BiConsumer<String, Object> events) {
    if (!removed && plant.device(device.name()) != device) {
      removed = true;
      events.accept("removed", List.of(device.name()));
    }
    DeviceDetail now = DeviceDetail.of(plant, device, actor);
    if (!now.equals(detail)) {
      detail = now;
      events.accept("device", now);
    }
    if (side == ValueSide.OFFLINE) {
      sampleOffline();
    }
    send(events, "parameters", resolve());
    send(
        events,
        "values",
        values.update(names.stream().flatMap(name -> view(name).stream()).toList()));
  }

  @Override
  public void close() {
    watches.forEach(Watch::close);
  }

  private static void send(BiConsumer<String, Object> events, String name, List<?> changed) {
    if (!changed.isEmpty()) {
      events.accept(name, changed);
    }
  }

  private void sampleOffline() {
    Parameters known = device.binding().parameters();
    for (String name : names) {
      Reading reading = device.offline().read(name);
      Sample old = samples.get(name);
      boolean same =
          old != null
              && Objects.equals(old.reading().value(), reading.value())
              && old.reading().status().equals(reading.status());
      samples.put(
          name,
          new Sample(
              known.find(name), old != null && same ? old.reading() : reading, System.nanoTime()));
    }
  }

  /**
   * Works out, once per interval and after each sample that depends on them, the attributes that
   * follow other values; gives those that changed.
   */
  private List<ParameterView> resolve() {
    Map<String, Sample> latest = new HashMap<>(samples);
    latest.keySet().removeIf(name -> !isDependent(name));
    if (resolving == null
        && (System.nanoTime() - resolvedAt >= interval.toNanos() || !latest.equals(checked))) {
      checking = latest;
      resolvedAt = System.nanoTime();
      Parameters known = device.binding().parameters();
      resolving =
          completedFuture(names.stream().filter(name -> known.find(name) != null).toList())
              .thenCompose(each -> side.resolve(device, each));
    }
    if (resolving == null || !resolving.isDone()) {
      return List.of();
    }
    // It fails if the description changes meanwhile.
    List<ResolvedVariable> resolved = resolving.exceptionally(failure -> List.of()).join();
    resolving = null;
    checked = checking;
    for (ResolvedVariable now : resolved) {
      ResolvedVariable before = attributes.get(now.variable().name());
      if (before != null && isRedefined(before.variable(), now.variable())) {
        redefined.put(now.variable().name(), System.nanoTime());
      }
    }
    attributes = resolved.stream().collect(toMap(each -> each.variable().name(), each -> each));
    return parameters.update(
        resolved.stream().map(each -> ParameterView.of(device, side, each, language)).toList());
  }

  private boolean isDependent(String name) {
    return side == ValueSide.ONLINE && !device.binding().parameters().inputs(name).isEmpty();
  }

  private static boolean isRedefined(Variable before, Variable now) {
    return !before.unit().equals(now.unit())
        || !Objects.equals(before.enumeration(), now.enumeration());
  }

  /** A value whose unit may depend on others is held back until that is known. */
  private Optional<ValueView> view(String name) {
    Sample sample = samples.get(name);
    if (sample != null && !sample.reading().status().isBad() && isDependent(name)) {
      sample = checked.get(name);
    }
    if (sample == null) {
      return Optional.empty();
    }
    Reading reading =
        aged(sample.reading(), Duration.ofNanos(System.nanoTime() - sample.nanos()), interval);
    ResolvedVariable resolved = attributes.get(name);
    if (resolved == null && !reading.status().isBad()) {
      return Optional.empty();
    }
    Long changed = redefined.get(name);
    if (side == ValueSide.ONLINE
        && changed != null
        && sample.nanos() - changed < 0
        && !reading.status().isBad()) {
      reading =
          new Reading(
              reading.value(),
              Status.of(Status.Code.DOUBTFUL, "its unit or meaning has just changed"),
              reading.time());
    }
    boolean fits =
        resolved != null
            && sample.variable() != null
            && resolved.variable().type().equals(sample.variable().type());
    return Optional.of(
        ValueView.of(
            name,
            resolved != null && fits ? ValueView.naming(resolved) : sample.variable(),
            reading,
            language));
  }
}
