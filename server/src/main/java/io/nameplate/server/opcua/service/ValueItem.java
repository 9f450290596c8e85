package io.nameplate.server.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.MessageSizes;
import io.nameplate.server.opcua.session.PublishBudget;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;

/** A monitored item for a value, in place of Milo's, whose filter and queue it corrects. */
final class ValueItem extends MonitoredDataItem {
  // The bits of a status code (OPC 10000-4, 7.39).
  private static final long SEMANTICS_CHANGED = 0x4000;
  private static final long OVERFLOW = 0x480;

  private final PublishBudget budget;
  private boolean hasDeadband;
  private boolean semanticsChanged;
  private @Nullable Map<String, Variant> semantics;

  ValueItem(MonitoredDataItem made, MonitoredItemCreateRequest asked, PublishBudget budget) {
    super(
        made.getSession().getServer(),
        made.getSession(),
        made.getId(),
        made.getSubscriptionId(),
        made.getReadValueId(),
        asked.getMonitoringMode(),
        made.getTimestampsToReturn(),
        asked.getRequestedParameters().getClientHandle(),
        made.getSamplingInterval(),
        bounded(asked.getRequestedParameters().getQueueSize()),
        made.isDiscardOldest());
    this.budget = budget;
    setEuRange(made.getEuRange());
  }

  private static UInteger bounded(UInteger queueSize) {
    return uint(Math.min(queueSize.longValue(), ClientLimits.QUEUED_VALUES));
  }

  @Override
  public synchronized void modify(
      TimestampsToReturn timestamps,
      UInteger clientHandle,
      double samplingInterval,
      MonitoringFilter filter,
      UInteger queueSize,
      boolean discardOldest)
      throws UaException {
    super.modify(
        timestamps, clientHandle, samplingInterval, filter, bounded(queueSize), discardOldest);
  }

  @Override
  public synchronized void installFilter(MonitoringFilter asked) throws UaException {
    DataChangeFilter filter = (DataChangeFilter) asked;
    boolean deadband = filter.getDeadbandType().intValue() != DeadbandType.None.getValue();
    if (filter.getTrigger() == null) {
      throw new UaException(StatusCodes.Bad_MonitoredItemFilterInvalid);
    }
    if (deadband && !(filter.getDeadbandValue() >= 0)) {
      throw new UaException(StatusCodes.Bad_DeadbandFilterInvalid);
    }
    super.installFilter(filter);
    hasDeadband = deadband && filter.getTrigger() != DataChangeTrigger.Status;
  }

  /**
   * Takes the properties that give the values their meaning. After a change, the next value passes
   * any filter and says so (OPC 10000-8, 5.2). One that is null is not known at present.
   */
  synchronized void means(Map<String, Variant> properties) {
    Map<String, Variant> before = semantics;
    Map<String, Variant> now = properties.isEmpty() ? Map.of() : new HashMap<>(properties);
    if (before != null) {
      boolean changed = !before.keySet().equals(now.keySet());
      for (Map.Entry<String, Variant> property : now.entrySet()) {
        Variant old = before.getOrDefault(property.getKey(), Variant.NULL_VALUE);
        if (property.getValue().isNull()) {
          property.setValue(old);
        }
        changed |= old.isNotNull() && !old.equals(property.getValue());
      }
      if (changed) {
        semanticsChanged = true;
        setLastValue(null);
      }
    }
    semantics = now;
    if (now.getOrDefault(Parameters.RANGE, Variant.NULL_VALUE).value() instanceof Range range) {
      setEuRange(range);
    }
  }

  /** For a value with no time of its own, which is as old as its last change. */
  synchronized void setIfChanged(DataValue value) {
    DataValue last = getLastValue();
    if (last == null
        || !last.value().equals(value.value())
        || !last.statusCode().equals(value.statusCode())) {
      setValue(value);
    }
  }

  @Override
  public synchronized void setValue(DataValue value) {
    if (hasDeadband) {
      DataValue last = getLastValue();
      if (last != null && hasNoDistance(last.value().value(), value.value().value())) {
        setLastValue(null);
      }
    }
    super.setValue(value);
  }

  /** A change to or from NaN or an infinity, which no deadband can measure. */
  private static boolean hasNoDistance(@Nullable Object last, @Nullable Object next) {
    if (last instanceof Object[] lasts && next instanceof Object[] nexts) {
      return IntStream.range(0, Math.min(lasts.length, nexts.length))
          .anyMatch(i -> hasNoDistance(lasts[i], nexts[i]));
    }
    return last instanceof Number from
        && next instanceof Number to
        && !Double.isFinite(from.doubleValue() - to.doubleValue())
        && !from.equals(to);
  }

  /** The value that follows a lost one says so, and takes over its news (OPC 10000-4, 5.13.1.5). */
  @Override
  protected synchronized void enqueue(DataValue sample) {
    DataValue value = semanticsChanged ? marked(sample, SEMANTICS_CHANGED) : sample;
    semanticsChanged = false;
    if (queue.size() < queue.maxSize()) {
      queue.add(value);
      return;
    }
    int place = discardOldest ? 0 : queue.size() - 1;
    long bits = queue.get(place).statusCode().value() & SEMANTICS_CHANGED;
    if (discardOldest) {
      queue.add(value);
    } else {
      queue.set(place, value);
    }
    if (queue.maxSize() > 1) {
      bits |= OVERFLOW;
      Subscription subscription = session.getSubscriptionManager().getSubscription(subscriptionId);
      if (subscription != null) {
        subscription.getSubscriptionDiagnostics().getMonitoringQueueOverflowCount().increment();
      }
    }
    if (bits != 0) {
      queue.set(place, marked(queue.get(place), bits));
    }
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> gathered, int max) {
    for (int n = 0; n < max && !queue.isEmpty(); n++) {
      DataValue next = queue.get(0);
      if (!budget.take(
          session, gathered, MessageSizes.AROUND_VALUE + budget.sizeOf(next.value()))) {
        if (!gathered.isEmpty()) {
          return false;
        }
        next = DataValues.bad(StatusCodes.Bad_EncodingLimitsExceeded);
      }
      queue.remove();
      gathered.add(wrapQueueValue(next));
    }
    return super.getNotifications(gathered, 0);
  }

  private static DataValue marked(DataValue value, long bits) {
    return value.withStatus(new StatusCode(value.statusCode().value() | bits));
  }
}
