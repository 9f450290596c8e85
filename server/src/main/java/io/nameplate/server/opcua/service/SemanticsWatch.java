package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.host.Watch;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Watches a live value whose unit or range the device decides. A new value is passed on only with a
 * unit and range as new as itself, so that 5 m never becomes a plain 500.
 */
final class SemanticsWatch implements Watch {
  /** What gives a value its meaning: the properties of OPC 10000-8, 5.3, and FDI's factor. */
  private static final List<String> PROPERTIES =
      List.of(
          Parameters.UNIT,
          Parameters.RANGE,
          ScaledValue.FACTOR,
          "EnumValues",
          "TrueState",
          "FalseState");

  /** Answers that are this close belong to one poll. */
  private static final Duration SAME_POLL = Duration.ofMillis(25);

  private final ValueItem item;
  private final Device device;
  private final Executor executor;
  private final Map<String, Variant> fixed = new HashMap<>();
  private final Map<String, ValueSource.Parameter> live = new LinkedHashMap<>();
  private final List<String> names;
  private final List<Watch> watches = new ArrayList<>();
  private CompletableFuture<?> delivered = completedFuture(null);
  private @Nullable Value last;
  private volatile boolean closed;

  private SemanticsWatch(
      ValueItem item, VirtualNode node, Map<String, Variant> known, Executor executor) {
    this.item = item;
    this.device = node.device();
    this.executor = executor;
    fixed.putAll(known);
    for (VirtualNode property : propertiesOf(node)) {
      ValueSource.Parameter source = property.live();
      if (source != null) {
        live.put(nameOf(property), source);
      }
    }
    names = live.values().stream().map(source -> source.variable().name()).toList();
  }

  /** The node's properties that give its value a meaning, and need no reading of that value. */
  static List<VirtualNode> propertiesOf(VirtualNode node) {
    if (node.spec().children.isEmpty()) {
      return List.of();
    }
    return PROPERTIES.stream()
        .map(node.spec()::find)
        .filter(Objects::nonNull)
        .filter(
            spec ->
                !(spec.source instanceof ValueSource.Parameter parameter)
                    || parameter.variable().rules().enumerators().isEmpty())
        .map(node::at)
        .toList();
  }

  static String nameOf(VirtualNode property) {
    return requireNonNull(property.spec().browseName.name());
  }

  /** Watches a live value; with fixed properties alone, that costs nothing more for each sample. */
  static Watch of(
      ValueItem item, VirtualNode node, Map<String, Variant> known, Executor executor, Sink sink) {
    item.means(known);
    String name = requireNonNull(node.live()).variable().name();
    Duration interval = Duration.ofMillis((long) item.getSamplingInterval());
    if (propertiesOf(node).stream().allMatch(property -> property.live() == null)) {
      return node.device().watch(name, interval, sink);
    }
    SemanticsWatch watch = new SemanticsWatch(item, node, known, executor);
    // These only put the properties in the value's poll, and so in the cache.
    watch.names.forEach(
        each -> watch.watches.add(node.device().watch(each, interval, (variable, reading) -> {})));
    watch.watches.add(
        node.device()
            .watch(
                name,
                interval,
                (variable, reading) ->
                    watch.sampled(reading, () -> sink.accept(variable, reading))));
    return watch;
  }

  @Override
  public void close() {
    closed = true;
    watches.forEach(Watch::close);
  }

  /** The poller calls this for one sample at a time. */
  private void sampled(Reading reading, Runnable deliver) {
    Instant since = reading.time().minus(SAME_POLL);
    List<Reading> cached =
        names.stream()
            .flatMap(name -> device.latest(name).stream())
            .filter(property -> !property.time().isBefore(since))
            .toList();
    boolean isNew = reading.value() != null && !reading.value().equals(last);
    last = reading.value();
    CompletableFuture<List<Reading>> properties =
        cached.size() == names.size()
            ? completedFuture(cached)
            : isNew
                // Not on this thread, which holds the poller's lock.
                ? completedFuture(names)
                    .thenComposeAsync(all -> device.read(all, Duration.ZERO), executor)
                : completedFuture(List.of());
    delivered =
        delivered
            .handle((done, bug) -> done)
            .thenAcceptBoth(
                properties.exceptionally(bug -> List.of()),
                (done, readings) -> {
                  if (!closed) {
                    item.means(semantics(readings));
                    deliver.run();
                  }
                });
  }

  private Map<String, Variant> semantics(List<Reading> readings) {
    Map<String, Variant> all = new HashMap<>(fixed);
    Iterator<Reading> next = readings.iterator();
    live.forEach(
        (name, source) ->
            all.put(
                name,
                next.hasNext()
                    ? source.dataValue(source.variable(), next.next(), Languages.DEFAULT).value()
                    : Variant.NULL_VALUE));
    return all;
  }
}
