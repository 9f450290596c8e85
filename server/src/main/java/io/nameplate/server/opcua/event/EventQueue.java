package io.nameplate.server.opcua.event;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.PublishBudget;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A monitored item for events, in place of Milo's. A refresh, and the events that tell of a loss,
 * pass every filter and do not count towards the queue's size (OPC 10000-9, 4.5 and 5.11).
 */
public final class EventQueue extends MonitoredEventItem {
  private static final int LEAST_SIZE = 100;
  private static final Logger log = LoggerFactory.getLogger(EventQueue.class);

  private enum Kind {
    EVENT,
    ALARM,
    REFRESH,
    OVERFLOW,
    REFRESH_REQUIRED;

    boolean counts() {
      return this == EVENT || this == ALARM;
    }
  }

  private record Entry(Kind kind, List<Variant> fields) {}

  private final PublishBudget budget;
  private final Deque<Entry> entries = new ArrayDeque<>();

  /** Which of the two notices of a loss are in the queue. */
  private final Set<Kind> notices = EnumSet.noneOf(Kind.class);

  private int counted;
  private volatile int size;
  private volatile @Nullable CheckedFilter filter;
  private volatile @Nullable EventFilterResult filterResult;

  public EventQueue(
      MonitoredEventItem made, MonitoredItemCreateRequest asked, PublishBudget budget) {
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
        uint(1),
        made.isDiscardOldest());
    this.budget = budget;
    this.size = revise(asked.getRequestedParameters().getQueueSize());
  }

  /** 0 asks for the server's default, and 1 for its least (OPC 10000-4, 7.21). */
  private static int revise(UInteger asked) {
    return asked.longValue() == 0
        ? ClientLimits.QUEUED_EVENTS
        : (int) Math.max(LEAST_SIZE, Math.min(asked.longValue(), ClientLimits.QUEUED_EVENTS));
  }

  @Override
  public int getQueueSize() {
    return size;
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
    super.modify(timestamps, clientHandle, samplingInterval, filter, uint(1), discardOldest);
    size = revise(queueSize);
  }

  @Override
  public void installFilter(MonitoringFilter asked) throws UaException {
    CheckedFilter checked = new CheckedFilter(session, (EventFilter) asked);
    filterResult = checked.result();
    if (!checked.isUsable()) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    filter = checked;
  }

  @Override
  public @Nullable ExtensionObject getFilterResult() {
    EventFilterResult result = filterResult;
    return result == null
        ? null
        : ExtensionObject.encode(server.getStaticEncodingContext(), result);
  }

  @Override
  public synchronized void setMonitoringMode(MonitoringMode mode) {
    super.setMonitoringMode(mode);
    if (mode == MonitoringMode.Disabled) {
      entries.clear();
      notices.clear();
      counted = 0;
    }
  }

  @Override
  public void onEvent(BaseEventTypeNode event) {
    if (passes(event)) {
      add(entry(event.getNodeId().isNull() ? Kind.EVENT : Kind.ALARM, event));
    }
  }

  void refresh(List<BaseEventTypeNode> retained) {
    List<Entry> all = new ArrayList<>();
    all.add(notice(Kind.REFRESH, NodeIds.RefreshStartEventType, "The refresh begins"));
    retained.stream().filter(this::passes).forEach(event -> all.add(entry(Kind.REFRESH, event)));
    all.add(notice(Kind.REFRESH, NodeIds.RefreshEndEventType, "The refresh has ended"));
    synchronized (this) {
      // Only the last refresh matters to a client that keeps asking and never collects.
      if (entries.size() - counted > ClientLimits.QUEUED_EVENTS) {
        entries.removeIf(entry -> entry.kind() == Kind.REFRESH);
      }
      entries.addAll(all);
    }
  }

  @Override
  public synchronized boolean hasNotifications() {
    return !entries.isEmpty() && monitoringMode == MonitoringMode.Reporting;
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> gathered, int max) {
    for (int n = 0; n < max && !entries.isEmpty(); n++) {
      Variant[] fields = entries.getFirst().fields().toArray(Variant[]::new);
      if (!budget.take(session, gathered, sizeOf(fields))) {
        if (!gathered.isEmpty()) {
          return false;
        }
        shorten(fields, gathered);
      }
      Kind kind = entries.removeFirst().kind();
      counted -= kind.counts() ? 1 : 0;
      notices.remove(kind);
      gathered.add(wrapQueueValue(fields));
    }
    return entries.isEmpty() && super.getNotifications(gathered, 0);
  }

  /** An event that fits in no message goes without its largest fields. */
  private void shorten(Variant[] fields, List<UaStructuredType> gathered) {
    Iterator<Integer> largest =
        IntStream.range(0, fields.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> -budget.sizeOf(fields[i])))
            .toList()
            .iterator();
    while (largest.hasNext() && !budget.take(session, gathered, sizeOf(fields))) {
      fields[largest.next()] = new Variant(new StatusCode(StatusCodes.Bad_EncodingLimitsExceeded));
    }
  }

  private int sizeOf(Variant[] fields) {
    return 2 * Integer.BYTES + Stream.of(fields).mapToInt(budget::sizeOf).sum();
  }

  private synchronized void add(Entry entry) {
    boolean full = counted >= size;
    boolean alarmLost = false;
    Iterator<Entry> victims = discardOldest ? entries.iterator() : entries.descendingIterator();
    while (counted >= size) {
      Kind kind = victims.next().kind();
      if (kind.counts()) {
        victims.remove();
        counted--;
        alarmLost |= kind == Kind.ALARM;
      }
    }
    entries.add(entry);
    counted++;
    if (full) {
      tellOfLoss(alarmLost);
    }
  }

  private void tellOfLoss(boolean alarmLost) {
    Subscription subscription = session.getSubscriptionManager().getSubscription(subscriptionId);
    if (subscription != null) {
      subscription.getSubscriptionDiagnostics().getEventQueueOverflowCount().increment();
    }
    if (notices.add(Kind.OVERFLOW)) {
      Entry overflow =
          notice(Kind.OVERFLOW, NodeIds.EventQueueOverflowEventType, "Events were lost");
      if (discardOldest) {
        entries.addFirst(overflow);
      } else {
        entries.addLast(overflow);
      }
    }
    if (alarmLost && notices.add(Kind.REFRESH_REQUIRED)) {
      entries.add(
          notice(Kind.REFRESH_REQUIRED, NodeIds.RefreshRequiredEventType, "Alarms were lost"));
    }
  }

  private boolean passes(BaseEventTypeNode event) {
    try {
      return requireNonNull(filter).passes(event);
    } catch (UaException | RuntimeException unfit) {
      log.debug("a client's filter cannot be applied to an event", unfit);
      return false;
    }
  }

  private Entry notice(Kind kind, NodeId type, String message) {
    return entry(
        kind, new Event(type, "", 1, message).asNode(server.getOpcUaNamespace().getNodeContext()));
  }

  private Entry entry(Kind kind, BaseEventTypeNode event) {
    return new Entry(kind, List.of(requireNonNull(filter).fieldsOf(event)));
  }
}
