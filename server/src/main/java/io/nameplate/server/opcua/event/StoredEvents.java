package io.nameplate.server.opcua.event;

import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.TimeQuery;
import io.nameplate.server.opcua.convert.HistoryTimes;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.jspecify.annotations.Nullable;

/** Past events, from the audit trail and the alarms' history, merged in the order of their time. */
public final class StoredEvents implements PastEvents {
  /** The rows that one call looks at. If its filter passes none, the page is empty and goes on. */
  private static final int MAX_ROWS = 5000;

  private static final int MAX_FIELDS = 20_000;

  private final Plant plant;
  private final VirtualNodes nodes;
  private final Events events;
  private final HealthAlarms alarms;
  private final AuditEvents audit;
  private final Function<Session, SessionView> views;

  /** Where each table goes on. */
  private record Position(TimeQuery audit, TimeQuery alarms) {}

  private record Row(long id, Instant time, String device, Role needed, Supplier<Event> event) {}

  /** One table's rows. It holds the database only while it fetches a page. */
  private static final class Rows {
    private final Function<TimeQuery, Stream<Row>> fetch;
    private final Deque<Row> ahead = new ArrayDeque<>();
    private boolean ended;
    private TimeQuery rest;

    Rows(TimeQuery from, Function<TimeQuery, Stream<Row>> fetch) {
      this.rest = from;
      this.fetch = fetch;
    }

    @Nullable Row peek() {
      if (ahead.isEmpty() && !ended) {
        fetch.apply(rest).forEach(ahead::add);
        ended = ahead.size() < TimeQuery.PAGE;
      }
      return ahead.peek();
    }

    void pass() {
      Row row = ahead.remove();
      rest = rest.after(row.time(), row.id());
    }
  }

  public StoredEvents(
      Plant plant,
      VirtualNodes nodes,
      Events events,
      HealthAlarms alarms,
      AuditEvents audit,
      Function<Session, SessionView> views) {
    this.plant = plant;
    this.nodes = nodes;
    this.events = events;
    this.alarms = alarms;
    this.audit = audit;
    this.views = views;
  }

  @Override
  public Page read(
      Session session,
      NodeId notifier,
      ReadEventDetails details,
      @Nullable Object resumeAt,
      int max)
      throws UaException {
    Position from = resumeAt instanceof Position known ? known : start(notifier, details);
    CheckedFilter filter = new CheckedFilter(session, details.getFilter());
    if (!filter.isUsable()) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }

    int most = Math.min(max, Math.max(1, MAX_FIELDS / filter.fieldCount()));
    Role role = views.apply(session).role();
    UaNodeContext context = session.getServer().getOpcUaNamespace().getNodeContext();
    Rows entries =
        new Rows(from.audit(), query -> plant.audit().page(query).stream().map(this::rowOf));
    Rows changes =
        new Rows(
            from.alarms(), query -> plant.care().alarms().page(query).stream().map(this::rowOf));
    List<HistoryEventFieldList> found = new ArrayList<>();
    for (int looked = 0; looked < MAX_ROWS; looked++) {
      Rows next = nextOf(changes, entries, from.audit().backwards());
      Row row = next.peek();
      if (row == null) {
        return new Page(found, null);
      }
      if (role.includes(row.needed()) && events.passesOn(notifier, row.device())) {
        BaseEventTypeNode event = row.event().get().asNode(context);
        if (filter.passes(event)) {
          if (found.size() == most) {
            break; // only now, so that no client is sent for a page that is empty
          }
          found.add(new HistoryEventFieldList(filter.fieldsOf(event)));
        }
      }
      next.pass();
    }
    return new Page(found, new Position(entries.rest, changes.rest));
  }

  private Position start(NodeId notifier, ReadEventDetails details) throws UaException {
    TimeQuery all = rangeOf(details, deviceOf(notifier));
    // An alarm that a client has just seen may still be on its way to the disk.
    plant.care().alarms().stored().completeOnTimeout(null, 2, TimeUnit.SECONDS).join();
    return new Position(all, all);
  }

  /** The times of OPC 10000-11, 6.5.2, in the whole milliseconds that are stored. */
  private static TimeQuery rangeOf(ReadEventDetails details, @Nullable String device)
      throws UaException {
    DateTime start = details.getStartTime();
    DateTime end = details.getEndTime();
    boolean starts = HistoryTimes.isGiven(start);
    if (starts && HistoryTimes.isGiven(end)) {
      boolean forward = start.utcTime() <= end.utcTime();
      long last =
          start.equals(end)
              ? HistoryTimes.millis(end, false)
              : HistoryTimes.millis(end, forward) + (forward ? -1 : 1);
      return TimeQuery.of(device, HistoryTimes.millis(start, forward), last, !forward);
    }
    if (details.getNumValuesPerNode().longValue() == 0 || !(starts || HistoryTimes.isGiven(end))) {
      throw new UaException(StatusCodes.Bad_InvalidTimestampArgument);
    }
    return starts
        ? TimeQuery.of(device, HistoryTimes.millis(start, true), Long.MAX_VALUE, false)
        : TimeQuery.of(device, HistoryTimes.millis(end, false), Long.MIN_VALUE, true);
  }

  /** Null for a notifier of several devices. */
  private @Nullable String deviceOf(NodeId notifier) throws UaException {
    if (notifier.equals(NodeIds.Server)) {
      return null;
    }
    VirtualNode node = nodes.find(notifier, false);
    if (node == null || !node.isNotifier()) {
      throw new UaException(
          node == null && VirtualNodes.isVirtual(notifier)
              ? StatusCodes.Bad_NodeIdUnknown
              : StatusCodes.Bad_HistoryOperationUnsupported);
    }
    return node.owner() == null ? null : node.device().name();
  }

  /** Within one millisecond {@code early} goes first, and backwards last. */
  private static Rows nextOf(Rows early, Rows late, boolean backwards) {
    Row one = early.peek();
    Row other = late.peek();
    if (one == null || other == null) {
      return one == null ? late : early;
    }
    return one.time().isAfter(other.time()) == backwards ? early : late;
  }

  private Row rowOf(AuditEntry entry) {
    return new Row(
        entry.id(),
        entry.time(),
        entry.device(),
        entry.action().readableBy(),
        () -> audit.eventOf(entry));
  }

  private Row rowOf(Alarm alarm) {
    return new Row(
        alarm.id(),
        alarm.time(),
        alarm.device(),
        Role.OBSERVER,
        () -> alarms.eventOf(alarm, alarm.time()));
  }
}
