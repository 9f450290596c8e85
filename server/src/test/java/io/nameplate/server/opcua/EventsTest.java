package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a control system's alarm list needs of events. */
class EventsTest extends OnRig {
  private static final int HEALTHY = 0x0030;
  private static final int FAULTY = 0x0430;
  private static final String FAILURE = "AT1/Online/DeviceHealthAlarms/Failure";

  private OpcUaClient client;
  private RawSubscription subscription;
  private List<ContentFilterElement> alarms;

  @BeforeEach
  void subscribe() throws UaException {
    health(HEALTHY);
    client = rig.connect("en");
    subscription = new RawSubscription(client, 20);
    alarms = List.of(subscription.ofType(NodeIds.AlarmConditionType));
  }

  private void health(int status) {
    rig.unit.status(status);
    rig.server.plant().device("AT1").checkHealth().join();
  }

  @Test
  void aRefreshPassesAFilterAndTheDefaultQueue() throws UaException {
    health(FAULTY);
    assertThat(subscription.listen(0, alarms).getRevisedQueueSize()).isEqualTo(uint(10_000));
    assertThat(subscription.refresh(rig.client)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    subscription.refresh(client);
    subscription.until(
        () ->
            assertThat(subscription.types())
                .endsWith(
                    NodeIds.RefreshStartEventType, rig.di(15292), NodeIds.RefreshEndEventType));
  }

  @Test
  void anOverflowAsksForARefreshWhichCannotOverflow() throws UaException {
    int size = subscription.listen(1, alarms).getRevisedQueueSize().intValue();
    for (int n = 0; n <= size; n++) {
      health(n % 2 == 0 ? FAULTY : HEALTHY);
    }
    // Another client's event shows that the events before it have been queued.
    RawSubscription witness = new RawSubscription(rig.connect("en"), 20);
    witness.listen(0, alarms);
    subscription.refresh(client);
    health(HEALTHY);
    witness.until(() -> assertThat(witness.events).isNotEmpty());
    subscription.until(
        () ->
            assertThat(subscription.types())
                .startsWith(NodeIds.EventQueueOverflowEventType)
                .containsSubsequence(
                    NodeIds.RefreshRequiredEventType,
                    NodeIds.RefreshStartEventType,
                    rig.di(15292),
                    NodeIds.RefreshEndEventType)
                .hasSize(size + 5));
  }

  @Test
  void aFilterThatCannotWorkIsRefused() throws UaException {
    var severity = RawSubscription.field(NodeIds.BaseEventType, "Severity");
    List<ContentFilterElement> doubling =
        IntStream.range(1, 60)
            .mapToObj(next -> new ElementOperand(uint(next)))
            .map(next -> subscription.element(FilterOperator.And, next, next))
            .toList();
    for (List<ContentFilterElement> where :
        List.of(
            List.of(subscription.element(FilterOperator.Equals, severity, null)),
            List.of(subscription.element(FilterOperator.Not, new ElementOperand(uint(0)))),
            Stream.concat(doubling.stream(), alarms.stream()).toList())) {
      assertThat(subscription.listen(0, where).getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_EventFilterInvalid);
    }
    subscription.listen(
        0, alarms, RawSubscription.field(NodeIds.ObjectsFolder, "Severity"), severity);
    health(FAULTY);
    subscription.until(
        () ->
            assertThat(subscription.events)
                .contains(Arrays.asList(rig.di(15292), null, ushort(900))));
  }

  @Test
  void anItemThatBeginsDisabledReportsOnceEnabled() throws UaException {
    UInteger item =
        subscription
            .add(
                NodeIds.Server,
                AttributeId.EventNotifier,
                MonitoringMode.Disabled,
                0,
                RawSubscription.filter(alarms),
                1)
            .getMonitoredItemId();
    client.setMonitoringMode(subscription.id, MonitoringMode.Reporting, List.of(item));
    health(FAULTY);
    subscription.until(() -> assertThat(subscription.types()).contains(rig.di(15292)));
  }

  @Test
  void anAcknowledgementIsAuditedAndKeepsTheAlarmsHistory() throws UaException {
    health(FAULTY);
    subscription.listen(
        0,
        List.of(subscription.ofType(NodeIds.AuditConditionEventType)),
        RawSubscription.field(NodeIds.AuditEventType, "Status"));
    Object since = rig.value(FAILURE + "/Quality/SourceTimestamp");
    call(FAILURE + "/Acknowledge", rig.value(FAILURE + "/EventId"), LocalizedText.english("seen"));
    subscription.until(
        () ->
            assertThat(subscription.events)
                .containsExactly(List.of(NodeIds.AuditConditionAcknowledgeEventType, true)));
    assertThat(rig.value(FAILURE + "/LastSeverity")).isEqualTo(ushort(1));
    assertThat(rig.value(FAILURE + "/Quality/SourceTimestamp")).isEqualTo(since);
  }

  @Test
  void aSessionIsAudited() throws UaException {
    subscription.listen(0, List.of(subscription.ofType(NodeIds.AuditSessionEventType)));
    rig.connect("en").disconnect();
    subscription.until(
        () ->
            assertThat(subscription.types())
                .containsSubsequence(
                    NodeIds.AuditCreateSessionEventType,
                    NodeIds.AuditActivateSessionEventType,
                    NodeIds.AuditSessionEventType));
  }

  @Test
  void aWritesEventHasTheClientsId() throws UaException {
    NodeId type = NodeIds.AuditWriteUpdateEventType;
    subscription.listen(
        0,
        List.of(subscription.ofType(type)),
        RawSubscription.field(type, "ClientAuditEntryId"),
        RawSubscription.field(type, "NewValue"),
        RawSubscription.field(NodeIds.ConditionType, "ClientUserId"));
    var header =
        new RequestHeader(
            client.getSession().getAuthenticationToken(),
            DateTime.now(),
            uint(900),
            uint(0),
            "shift 2",
            uint(0),
            null);
    var write =
        new WriteValue(
            Rig.id(Rig.LIVE + "temperature"),
            AttributeId.Value.uid(),
            null,
            DataValue.valueOnly(new Variant((short) -7)));
    client.sendRequest(new WriteRequest(header, new WriteValue[] {write}));
    subscription.until(
        () ->
            assertThat(subscription.events)
                .containsExactly(Arrays.asList(type, "shift 2", (short) -7, null)));
  }

  @Test
  void theNotifiersLeadToTheAlarmsSource() throws UaException {
    assertThat(rig.targets(NodeIds.Server, NodeIds.HasNotifier))
        .containsExactly(Rig.id("AT1"), Rig.id("server:Plant"));
    assertThat(rig.targets(Rig.id("AT1"), NodeIds.HasNotifier))
        .containsExactly(Rig.id("AT1/Online"));
  }
}
