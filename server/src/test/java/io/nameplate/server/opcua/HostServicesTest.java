package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.nameplate.host.Actor;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** DI's locks, transfers and alarms, and the audit events, through a client. */
class HostServicesTest extends OnRig {
  private static final String STORED = "AT1/ParameterSet/";

  @AfterEach
  void unlock() throws UaException {
    Rig.call(rig.client, "AT1/Lock/BreakLock");
  }

  private Map<String, Object> fetch(Object id, int acknowledged, int most) throws UaException {
    return structure(
        call("AT1/Transfer/FetchTransferResultData", id, acknowledged, most, false).get(0));
  }

  private static List<String> names(Map<String, Object> batch) {
    return Stream.of((Object[]) batch.get("ParameterDefs"))
        .map(
            each ->
                ((QualifiedName[]) ((DynamicStructType) each).getMembers().get("NodePath"))
                    [1].name())
        .toList();
  }

  @Test
  void aLockIsReleasedWhenItsConnectionIsCutThoughItsSessionLives() throws Exception {
    OpcUaClient other = rig.connect("en");
    assertThat(Rig.call(other, "AT1/Online/Lock/InitLock", "work").getOutputArguments()[0].value())
        .isEqualTo(0);
    assertThat(rig.value("AT1/Lock/LockingUser")).isEqualTo("anonymous");
    assertThat(rig.write(STORED + "mode", ubyte(2))).isEqualTo(StatusCodes.Bad_Locked);
    other.getTransport().disconnect().join();
    Rig.eventually(() -> assertThat(rig.value("AT1/Lock/Locked")).isEqualTo(false));
  }

  @Test
  void aLockMethodIsAlsoCalledByItsDeclaration() throws UaException {
    assertThat(
            rig.client
                .call(
                    List.of(
                        new CallMethodRequest(
                            Rig.id("AT1/Lock"), rig.di(6393), new Variant[] {new Variant("")})))
                .getResults()[0]
                .getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    assertThat(
            List.of(
                call("AT1/Lock/RenewLock"), call("AT1/Lock/ExitLock"), call("AT1/Lock/ExitLock")))
        .containsExactly(List.of(0), List.of(0), List.of(-1));
  }

  @Test
  void transferResultsComeInBatchesThatAreRepeatedUntilAcknowledged() throws UaException {
    call("AT1/Lock/InitLock", "");
    Object id = call("AT1/Transfer/TransferFromDevice").get(0);
    Rig.eventually(() -> assertThat(names(fetch(id, 0, 2))).containsExactly("mode", "alarms"));
    assertThat(fetch(id, 0, 2))
        .containsEntry("SequenceNumber", 1)
        .containsEntry("EndOfResults", false);
    Map<String, Object> rest = fetch(id, 1, 0);
    assertThat(rest).containsEntry("SequenceNumber", 2).containsEntry("EndOfResults", true);
    assertThat(names(rest)).startsWith("temperature").doesNotContain("pin", "ph");
    assertThat(fetch(-5, 0, 0)).containsEntry("Status", -1);
    assertThat(rig.value(STORED + "temperature/Scaled")).isEqualTo(25.0);
  }

  @Test
  void aSnapshotIsComparedAndRestored() throws UaException {
    Object id = call("AT1/Settings/TakeSnapshot", "good").get(0);
    rig.unit.put(Rig.attribute(2), Bytes.hex("02"));
    assertThat((String[]) call("AT1/Settings/ListSnapshots").get(3)).contains("good");
    assertThat(call("AT1/Settings/Compare", "snapshot:" + id, "online"))
        .containsExactly(
            new String[] {"mode"}, new String[] {"1"}, new String[] {"2"}, new String[] {""});
    assertThat(call("AT1/Settings/RestoreSnapshot", id)).containsExactly(0, -1);
    call("AT1/Lock/InitLock", "");
    Object transfer = call("AT1/Settings/RestoreSnapshot", id).get(0);
    Rig.eventually(() -> assertThat(fetch(transfer, 0, 0)).containsEntry("EndOfResults", true));
    assertThat(rig.sets()).containsExactly(Bytes.hex("01"));
  }

  @Test
  void writesAndMessagesAreSentAsAuditEvents() throws UaException {
    List<Variant[]> events =
        rig.events(
            Rig.id("AT1"),
            NodeIds.AuditWriteUpdateEventType,
            "Message",
            "EventType",
            "ClientUserId",
            "OldValue",
            "NewValue",
            "Status");
    rig.write(Rig.LIVE + "mode", ubyte(2));
    call("AT1/LogAuditTrailMessage", "probe changed");
    Rig.eventually(() -> assertThat(events).hasSize(2));
    assertThat(events.get(0))
        .extracting(Variant::value)
        .endsWith(NodeIds.AuditWriteUpdateEventType, "anonymous", ubyte(1), ubyte(2), true);
    assertThat(((LocalizedText) events.get(1)[0].value()).text())
        .isEqualTo("MESSAGE AT1 probe changed");
  }

  @Test
  void aHealthAlarmIsRaisedRefreshedAcknowledgedAndCleared() throws UaException {
    rig.unit.status(0x0130);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(4);
    assertThat((LocalizedText[]) rig.value("AT1/Online/DeviceHealthDiagnostics"))
        .extracting(LocalizedText::text)
        .containsExactly("minor recoverable fault");
    List<Variant[]> events =
        rig.events(
            NodeIds.Server, rig.di(15739), "EventType", "EventId", "ActiveState/Id", "Retain");
    UInteger subscription =
        rig.client.getSubscriptions().stream()
            .map(each -> each.getSubscriptionId().orElseThrow())
            .max(Comparator.naturalOrder())
            .orElseThrow();
    rig.client.call(
        List.of(
            new CallMethodRequest(
                NodeIds.ConditionType,
                NodeIds.ConditionType_ConditionRefresh,
                new Variant[] {new Variant(subscription)})));
    Rig.eventually(
        () ->
            assertThat(events)
                .extracting(event -> event[0].value())
                .containsSubsequence(
                    NodeIds.RefreshStartEventType, rig.di(15739), NodeIds.RefreshEndEventType));
    Variant eventId =
        events.stream()
            .filter(event -> event[0].value().equals(rig.di(15739)))
            .findFirst()
            .orElseThrow()[1];
    String alarm = "AT1/Online/DeviceHealthAlarms/MaintenanceRequired";
    CallMethodRequest acknowledge =
        new CallMethodRequest(
            Rig.id(alarm),
            NodeIds.AcknowledgeableConditionType_Acknowledge,
            new Variant[] {eventId, new Variant(LocalizedText.english("seen"))});
    assertThat(rig.client.call(List.of(acknowledge, acknowledge)).getResults())
        .extracting(result -> result.getStatusCode().value())
        .containsExactly(StatusCodes.Good, StatusCodes.Bad_EventIdUnknown);
    assertThat(rig.value(alarm + "/AckedState/Id")).isEqualTo(true);
    rig.unit.status(0x0030);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(0);
    Rig.eventually(
        () ->
            assertThat(events.get(events.size() - 1))
                .extracting(Variant::value)
                .startsWith(rig.di(15739))
                .endsWith(false, false));
  }

  @Test
  void anotherSessionDoesNotMoveThePlaceInATransfersResults() throws UaException {
    call("AT1/Lock/InitLock", "");
    Object id = call("AT1/Transfer/TransferFromDevice").get(0);
    Rig.eventually(() -> assertThat(names(fetch(id, 0, 2))).containsExactly("mode", "alarms"));
    Rig.call(rig.connect("en"), "AT1/Transfer/FetchTransferResultData", id, 0, 0, false);
    assertThat(names(fetch(id, 1, 0))).startsWith("temperature");
  }

  @Test
  void theRestOfACallIsDroppedWhenItsConnectionIsCut() throws Exception {
    OpcUaClient other = rig.connect("en");
    other.callAsync(
        List.of(
            new CallMethodRequest(
                Rig.id("AT1/Online/MethodSet"),
                Rig.id("AT1/Online/MethodSet/soak"),
                new Variant[0]),
            new CallMethodRequest(
                Rig.id("AT1/Online/MethodSet"),
                Rig.id("AT1/Online/MethodSet/soak"),
                new Variant[0])));
    Rig.eventually(() -> assertThat(soaks()).containsExactly(AuditEntry.Outcome.PENDING));
    other.getTransport().disconnect().join();

    Rig.eventually(
        () -> assertThat(rig.write(Rig.LIVE + "mode", ubyte(1))).isEqualTo(StatusCodes.Good));
    assertThat(soaks()).containsExactly(AuditEntry.Outcome.FAILED);
  }

  private List<AuditEntry.Outcome> soaks() {
    return rig.server.plant().audit().find(Actor.local("test"), AuditQuery.latest(1000)).stream()
        .filter(entry -> entry.subject().equals("soak"))
        .map(AuditEntry::outcome)
        .toList();
  }

  @Test
  void anAlarmIsNotCalledOverWhileTheHealthIsUnknown() throws UaException {
    String quality = "AT1/Online/DeviceHealthAlarms/Failure/Quality";
    rig.unit.status(0x0830);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(1);
    rig.adapter.faults().fail(CipPath.of(1, 1, 5), CipStatus.of(0x02));
    rig.read("AT1/Online/DeviceHealth");
    assertThat(rig.value(quality)).isEqualTo(new StatusCode(StatusCodes.Bad_NoData));

    rig.adapter.faults().clear();
    rig.unit.status(0x0030);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(0);
    assertThat(rig.value(quality)).isEqualTo(StatusCode.GOOD);
  }
}
