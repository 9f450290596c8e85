package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.host.store.AuditEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** HistoryRead of events, by the rules of OPC 10000-11, 6.5.2. */
class PastEventsTest extends OnRig {
  private static final Instant NOON = Instant.parse("2020-01-01T12:00:00Z");
  private static final DateTime NONE = DateTime.MIN_VALUE;
  private static final int CROWD = 5200;
  private static final EventFilter USERS =
      RawSubscription.filter(
          List.of(), RawSubscription.field(NodeIds.AuditEventType, "ClientUserId"));

  /** The answers to the last reading. */
  private final List<HistoryReadResult> answers = new ArrayList<>();

  @BeforeAll
  void fillTheTrail() {
    // Stored out of the order of their times, as after the clock was set back.
    List<AuditEntry> entries =
        new ArrayList<>(
            List.of(
                note(3, "d", "AT1"), note(0, "a", "AT1"), note(1, "b", ""), note(1, "c", "AT1")));
    entries.addAll(Collections.nCopies(CROWD, note(100, "crowd", "")));
    entries.add(note(101, "last", "AT1"));
    rig.server.plant().audit().record(entries).join();
  }

  private static AuditEntry note(int second, String user, String device) {
    return new AuditEntry(
        0,
        NOON.plusSeconds(second),
        user,
        "web",
        AuditEntry.Action.MESSAGE,
        device,
        "",
        null,
        null,
        AuditEntry.Outcome.DONE,
        "");
  }

  private static DateTime at(int second) {
    return new DateTime(NOON.plusSeconds(second));
  }

  static HistoryReadResult page(
      OpcUaClient client, NodeId node, ReadEventDetails details, ByteString point)
      throws UaException {
    return client.historyRead(
            details,
            TimestampsToReturn.Source,
            false,
            List.of(new HistoryReadValueId(node, null, QualifiedName.NULL_VALUE, point)))
        .getResults()[0];
  }

  static List<List<Object>> eventsIn(OpcUaClient client, HistoryReadResult result) {
    ExtensionObject data = result.getHistoryData();
    return data == null || data.isNull()
        ? List.of()
        : Stream.of(
                requireNonNullElse(
                    ((HistoryEvent) data.decode(client.getStaticEncodingContext())).getEvents(),
                    new HistoryEventFieldList[0]))
            .map(event -> Stream.of(event.getEventFields()).map(Variant::value).toList())
            .toList();
  }

  private List<List<Object>> read(
      NodeId node, DateTime start, DateTime end, int count, EventFilter filter) throws UaException {
    answers.clear();
    ByteString point = ByteString.NULL_VALUE;
    do {
      answers.add(
          page(rig.client, node, new ReadEventDetails(uint(count), start, end, filter), point));
      point = answers.get(answers.size() - 1).getContinuationPoint();
    } while (!point.isNullOrEmpty() && answers.size() < 100);
    return answers.stream().flatMap(answer -> eventsIn(rig.client, answer).stream()).toList();
  }

  private List<Object> users(NodeId node, DateTime start, DateTime end, int count)
      throws UaException {
    return read(node, start, end, count, USERS).stream().map(event -> event.get(1)).toList();
  }

  private long status() {
    return answers.get(0).getStatusCode().value();
  }

  @Test
  void theStartIsIncludedAndTheEndIsNotInBothDirections() throws UaException {
    assertThat(users(NodeIds.Server, at(0), at(3), 0)).containsExactly("a", "b", "c");
    assertThat(users(NodeIds.Server, at(3), at(0), 0)).containsExactly("d", "c", "b");
    assertThat(users(NodeIds.Server, at(1), at(1), 0)).containsExactly("b", "c");
    assertThat(
            users(
                NodeIds.Server,
                new DateTime(at(0).getUtcTime() + 1),
                new DateTime(at(3).getUtcTime() + 1),
                0))
        .containsExactly("b", "c", "d");
    assertThat(users(NodeIds.Server, at(2), at(2), 0)).isEmpty();
    assertThat(status()).isEqualTo(StatusCodes.Good_NoData);
  }

  @Test
  void aCountEndsAnOpenRangeAndPagesAClosedOne() throws UaException {
    assertThat(users(NodeIds.Server, at(1), NONE, 2)).containsExactly("b", "c");
    assertThat(users(NodeIds.Server, NONE, at(2), 2)).containsExactly("c", "b");
    assertThat(users(NodeIds.Server, at(4), at(-1), 2)).containsExactly("d", "c", "b", "a");
    assertThat(answers).hasSize(2);
  }

  @Test
  void whatCannotBeReadIsRefusedWithItsCause() throws UaException {
    users(NodeIds.Server, at(0), NONE, 0);
    assertThat(status()).isEqualTo(StatusCodes.Bad_InvalidTimestampArgument);
    users(Rig.id("AT1/Link"), at(0), at(9), 0);
    assertThat(status()).isEqualTo(StatusCodes.Bad_HistoryOperationUnsupported);
    users(Rig.id("Nobody"), at(0), at(9), 0);
    assertThat(status()).isEqualTo(StatusCodes.Bad_NodeIdUnknown);
    read(NodeIds.Server, at(0), at(9), 0, new EventFilter(null, new ContentFilter(null)));
    assertThat(status()).isEqualTo(StatusCodes.Bad_EventFilterInvalid);
  }

  @Test
  void aDeviceAndItsAreaGiveOnlyTheirOwn() throws UaException {
    for (NodeId node : List.of(Rig.id("AT1"), Rig.id("AT1/Online"), Rig.id("server:Plant"))) {
      assertThat(users(node, at(0), at(200), 0)).containsExactly("a", "c", "d", "last");
      assertThat(Rig.attribute(rig.client, node, AttributeId.EventNotifier)).hasToString("5");
    }
    assertThat(Rig.attribute(rig.client, NodeIds.Server, AttributeId.EventNotifier))
        .hasToString("5");
  }

  @Test
  void eventsOfOneInstantAreEachGivenOnceOverManyPages() throws UaException {
    var ids =
        RawSubscription.filter(List.of(), RawSubscription.field(NodeIds.BaseEventType, "EventId"));
    List<List<Object>> events = read(NodeIds.Server, at(100), at(100), 700, ids);
    assertThat(Set.copyOf(events)).hasSize(CROWD).hasSameSizeAs(events);
    List<List<Object>> backwards = new ArrayList<>(read(NodeIds.Server, at(100), at(99), 0, ids));
    assertThat(answers)
        .extracting(answer -> eventsIn(rig.client, answer).size())
        .containsExactly(1000, 1000, 1000, 1000, 1000, 200);
    Collections.reverse(backwards);
    assertThat(backwards).isEqualTo(events);
    assertThat(read(NodeIds.Server, NONE, at(100), 2500, ids))
        .hasSize(2500)
        .startsWith(events.get(CROWD - 1))
        .endsWith(events.get(CROWD - 2500));
  }

  @Test
  void aFilterThatPassesLittleIsWorkedOffInSeveralCalls() throws UaException {
    var user = RawSubscription.field(NodeIds.AuditEventType, "ClientUserId");
    var where =
        new RawSubscription(rig.connect("en"), 1000)
            .element(FilterOperator.Equals, user, new LiteralOperand(new Variant("last")));
    assertThat(
            read(NodeIds.Server, at(0), at(200), 0, RawSubscription.filter(List.of(where), user)))
        .extracting(event -> event.get(1))
        .containsExactly("last");
    assertThat(answers).hasSizeGreaterThan(1);
  }

  @Test
  void pastEventsAreThoseThatWereGivenLive() throws UaException {
    String alarm = "AT1/Online/DeviceHealthAlarms/Failure";
    NodeId write = NodeIds.AuditWriteUpdateEventType;
    RawSubscription live = new RawSubscription(rig.connect("en"), 20);
    List<ContentFilterElement> where =
        List.of(
            live.element(
                FilterOperator.Or, new ElementOperand(uint(1)), new ElementOperand(uint(2))),
            live.ofType(write),
            live.ofType(NodeIds.AlarmConditionType));
    SimpleAttributeOperand[] fields = {
      RawSubscription.field(NodeIds.AlarmConditionType, "ActiveState/Id"),
      RawSubscription.field(NodeIds.AlarmConditionType, "AckedState/Id"),
      RawSubscription.field(write, "NewValue"),
      RawSubscription.field(NodeIds.BaseEventType, "EventId"),
      RawSubscription.field(NodeIds.BaseEventType, "Time"),
      RawSubscription.field(NodeIds.BaseEventType, "Message"),
      RawSubscription.field(NodeIds.BaseEventType, "SourceNode"),
      RawSubscription.field(NodeIds.AlarmConditionType, "Comment")
    };
    live.listen(0, where, fields);
    rig.unit.status(0x0430);
    rig.read("AT1/Online/DeviceHealth");
    call(alarm + "/Acknowledge", rig.value(alarm + "/EventId"), LocalizedText.english("seen"));
    rig.unit.status(0x0030);
    rig.read("AT1/Online/DeviceHealth");
    rig.write(Rig.LIVE + "temperature", (short) -7);
    live.until(
        () ->
            assertThat(live.events)
                .extracting(event -> event.subList(0, 4))
                .containsExactly(
                    Arrays.asList(rig.di(15292), true, false, null),
                    Arrays.asList(rig.di(15292), true, true, null),
                    Arrays.asList(rig.di(15292), false, true, null),
                    Arrays.asList(write, null, null, (short) -7)));
    assertThat(read(Rig.id("AT1"), at(200), NONE, 100, RawSubscription.filter(where, fields)))
        .isEqualTo(live.events);
  }
}
