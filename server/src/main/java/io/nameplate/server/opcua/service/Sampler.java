package io.nameplate.server.opcua.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Watch;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.ConditionalAttributes;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds monitored items: live values from the devices' pollers, all others from a timer. */
public final class Sampler implements Plant.Listener {

  private static final Logger log = LoggerFactory.getLogger(Sampler.class);
  private static final Watch IDLE = () -> {};

  private final VirtualNodes nodes;
  private final Attributes attributes;
  private final Sessions sessions;
  private final ScheduledExecutorService timer;
  private final Map<ValueItem, Watch> watches = new ConcurrentHashMap<>();
  private final Set<String> removedNames = ConcurrentHashMap.newKeySet();
  private final Set<ValueItem> asking = ConcurrentHashMap.newKeySet();
  private final Map<Long, TimedGroup> groups = new HashMap<>();

  /** The items of one interval whose values the server has at hand. */
  private record TimedGroup(Set<ValueItem> items, Future<?> task) {}

  public Sampler(
      VirtualNodes nodes,
      Attributes attributes,
      Sessions sessions,
      ScheduledExecutorService timer) {
    this.sessions = sessions;
    this.nodes = nodes;
    this.attributes = attributes;
    this.timer = timer;
  }

  /** Whole steps, so that nearly equal intervals share their polls. */
  double revise(ReadValueId asked, double requested) {
    VirtualNode node = nodes.find(asked.getNodeId(), false);
    double least =
        node != null && ConditionalAttributes.decide(node, asked)
            ? ConditionalAttributes.MIN_INTERVAL_MS
            : ClientLimits.MIN_SAMPLING_MS;
    return requested > least ? Math.ceil(requested / 10) * 10 : least;
  }

  void start(DataItem item) {
    if (item instanceof ValueItem ours) {
      watches.computeIfAbsent(ours, this::watch);
    }
  }

  void restart(DataItem item) {
    if (item instanceof ValueItem ours) {
      watches.computeIfPresent(
          ours,
          (key, old) -> {
            old.close();
            return watch(ours);
          });
    }
  }

  void stop(DataItem item) {
    Watch watch = item instanceof ValueItem ours ? watches.remove(ours) : null;
    if (watch != null) {
      watch.close();
    }
  }

  /** A device that takes the name of a removed one takes its items too. */
  @Override
  public void added(Device device) {
    if (removedNames.remove(device.name())) {
      restartAll(device);
    }
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    removedNames.add(device.name());
    restartAll(device);
  }

  /** Under another description an item may have become a live value, or ceased to be one. */
  @Override
  public void changed(Device device, Binding before) {
    if (!before.description().id().equals(device.binding().description().id())) {
      restartAll(device);
    }
  }

  private void restartAll(Device device) {
    String prefix = device.name() + "/";
    timer.execute(
        () ->
            watches.keySet().stream()
                .filter(
                    item ->
                        item.getReadValueId()
                            .getNodeId()
                            .getIdentifier()
                            .toString()
                            .startsWith(prefix))
                .forEach(this::restart));
  }

  public void close() {
    List.copyOf(watches.keySet()).forEach(this::stop);
  }

  private Watch watch(ValueItem item) {
    if (!item.isSamplingEnabled()) {
      return IDLE;
    }
    ReadValueId asked = item.getReadValueId();
    long interval = (long) item.getSamplingInterval();
    VirtualNode node = nodes.find(asked.getNodeId());
    ValueSource.Parameter live =
        node == null || !Attributes.isValue(asked.getAttributeId()) ? null : node.live();
    if (node != null && ConditionalAttributes.decide(node, asked)) {
      sample(item);
      return join(item, Math.max(interval, ConditionalAttributes.MIN_INTERVAL_MS));
    }
    if (node == null || live == null || live.variable().is(Variable.Trait.SECRET)) {
      sample(item);
      return join(item, interval);
    }
    Languages languages = Languages.of(item.getSession());
    VirtualNode edits = node.edits() == null ? null : node;
    boolean selects = DataValues.selects(asked);
    return SemanticsWatch.of(
        item,
        node,
        semanticsOf(node),
        timer,
        (variable, reading) -> {
          DataValue edited = edits == null ? null : edits.edited(languages);
          DataValue whole = edited != null ? edited : live.dataValue(variable, reading, languages);
          item.setValue(selects ? DataValues.select(whole, asked) : whole);
        });
  }

  private synchronized Watch join(ValueItem item, long interval) {
    groups
        .computeIfAbsent(
            interval,
            key -> {
              Set<ValueItem> items = ConcurrentHashMap.newKeySet();
              return new TimedGroup(
                  items,
                  timer.scheduleWithFixedDelay(
                      () -> items.forEach(this::sample),
                      interval,
                      interval,
                      TimeUnit.MILLISECONDS));
            })
        .items()
        .add(item);
    return () -> leave(item, interval);
  }

  private synchronized void leave(ValueItem item, long interval) {
    TimedGroup group = groups.get(interval);
    if (group != null && group.items().remove(item) && group.items().isEmpty()) {
      group.task().cancel(false);
      groups.remove(interval);
    }
  }

  private void sample(ValueItem item) {
    try {
      ReadValueId asked = item.getReadValueId();
      SessionView sessionView = sessions.viewerOf(item.getSession());
      VirtualNode node = nodes.find(asked.getNodeId(), false);
      if (node == null || !ConditionalAttributes.decide(node, asked)) {
        sampleAtHand(item, node, sessionView);
      } else if (asking.add(item)) {
        completedFuture(node)
            .thenCompose(each -> ConditionalAttributes.read(each, asked, sessionView, attributes))
            .whenComplete(
                (value, bug) -> {
                  item.setValue(
                      bug == null ? value : DataValues.bad(StatusCodes.Bad_InternalError));
                  asking.remove(item);
                });
      }
    } catch (RuntimeException bug) {
      log.error("sampling {} failed", item.getReadValueId().getNodeId(), bug);
      item.setValue(DataValues.bad(StatusCodes.Bad_InternalError));
    }
  }

  private void sampleAtHand(ValueItem item, @Nullable VirtualNode node, SessionView sessionView) {
    ReadValueId asked = item.getReadValueId();
    boolean value = Attributes.isValue(asked.getAttributeId());
    if (node != null && value && node.spec().source instanceof ValueSource.Parameter) {
      item.means(semanticsOf(node));
      item.setValue(attributes.read(node, asked, sessionView));
      return;
    }
    Runnable take = () -> item.setIfChanged(attributes.read(asked, sessionView));
    take.run();
    if (node != null && value && node.spec().refresh != null && asking.add(item)) {
      completedFuture(node.device())
          .thenCompose(node.spec().refresh::apply)
          .whenCompleteAsync(
              (done, bug) -> {
                asking.remove(item);
                take.run();
              },
              timer);
    }
  }

  /** The unit, range and the like of a parameter; those that the device decides are null. */
  private Map<String, Variant> semanticsOf(VirtualNode node) {
    Map<String, Variant> all = new HashMap<>();
    for (VirtualNode property : SemanticsWatch.propertiesOf(node)) {
      all.put(
          SemanticsWatch.nameOf(property),
          property.live() == null
              ? Attributes.value(property, Languages.DEFAULT).value()
              : Variant.NULL_VALUE);
    }
    return all;
  }
}
