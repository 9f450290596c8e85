package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.nameplate.host.Actor;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Shelving as OPC 10000-9, 5.8.17 has it, with the NodeIds of the standard's NodeSet. */
class ShelvingTest extends OnRig {
  private static final String ALARM = "AT1/Online/DeviceHealthAlarms/Failure";
  private static final String SHELF = ALARM + "/ShelvingState";
  private static final NodeId UNSHELVED = new NodeId(0, 2930);
  private static final NodeId TIMED = new NodeId(0, 2932);
  private static final NodeId ONE_SHOT = new NodeId(0, 2933);

  @BeforeEach
  void beginAnAlarm() throws UaException {
    Rig.call(rig.client, SHELF + "/Unshelve");
    health(0x0030);
    health(0x0430);
  }

  private void health(int status) {
    rig.unit.status(status);
    rig.server.plant().device("AT1").checkHealth().join();
  }

  private long status(String method, Object... arguments) throws UaException {
    return Rig.call(rig.client, SHELF + "/" + method, arguments).getStatusCode().value();
  }

  private Object state() throws UaException {
    return rig.value(SHELF + "/CurrentState/Id");
  }

  @Test
  void eachTransitionIsAllowedButThatToTheSameState() throws UaException {
    Object began = rig.value(ALARM + "/ActiveState/TransitionTime");
    assertThat(began).isEqualTo(rig.value(ALARM + "/Time"));
    assertThat(status("Unshelve")).isEqualTo(StatusCodes.Bad_ConditionNotShelved);
    call(SHELF + "/TimedShelve", 600_000.0);
    assertThat(state()).isEqualTo(TIMED);
    assertThat((Double) rig.value(SHELF + "/UnshelveTime")).isBetween(1.0, 600_000.0);
    assertThat(rig.value(ALARM + "/SuppressedOrShelved")).isEqualTo(true);
    assertThat(status("TimedShelve", 1000.0)).isEqualTo(StatusCodes.Bad_ConditionAlreadyShelved);
    call(SHELF + "/OneShotShelve");
    assertThat(state()).isEqualTo(ONE_SHOT);
    assertThat(status("OneShotShelve")).isEqualTo(StatusCodes.Bad_ConditionAlreadyShelved);
    call(SHELF + "/TimedShelve", rig.value(ALARM + "/MaxTimeShelved"));
    call(SHELF + "/Unshelve");
    assertThat(state()).isEqualTo(UNSHELVED);
    assertThat(rig.value(SHELF + "/UnshelveTime")).isEqualTo(0.0);
    assertThat(rig.value(ALARM + "/SuppressedOrShelved")).isEqualTo(false);
    assertThat(rig.value(ALARM + "/ActiveState/TransitionTime")).isEqualTo(began);
  }

  @Test
  void aTimeOutOfRangeIsRefused() throws UaException {
    double most = (Double) rig.value(ALARM + "/MaxTimeShelved");
    for (double time :
        new double[] {
          0, -1, most + 1, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
        }) {
      assertThat(status("TimedShelve", time))
          .as("%s", time)
          .isEqualTo(StatusCodes.Bad_ShelvingTimeOutOfRange);
    }
    assertThat(state()).isEqualTo(UNSHELVED);
  }

  @Test
  void onlyOneShotShelvingEndsWithTheAlarm() throws UaException {
    call(SHELF + "/TimedShelve", 600_000.0);
    health(0x0030);
    assertThat(state()).isEqualTo(TIMED);
    call(SHELF + "/OneShotShelve");
    health(0x0430);
    assertThat(state()).isEqualTo(ONE_SHOT);
    health(0x0030);
    assertThat(state()).isEqualTo(UNSHELVED);
  }

  @Test
  void theTypesMethodsWorkOnTheConditionAndOnItsShelvingState() throws UaException {
    for (String object : List.of(ALARM, SHELF)) {
      // OneShotShelve and Unshelve of ShelvedStateMachineType, and then of AlarmConditionType.
      List<CallMethodRequest> calls =
          Stream.of(2948, 2947, 9212, 9211)
              .map(method -> new CallMethodRequest(Rig.id(object), new NodeId(0, method), null))
              .toList();
      assertThat(rig.client.call(calls).getResults())
          .extracting(CallMethodResult::getStatusCode)
          .containsOnly(StatusCode.GOOD);
    }
  }

  @Test
  void timedShelvingIsAuditedAndRunsOutWithAnEvent() throws UaException {
    RawSubscription subscription = new RawSubscription(rig.connect("en"), 20);
    NodeId audit = NodeIds.AuditConditionShelvingEventType;
    subscription.listen(
        0,
        List.of(subscription.ofType(audit)),
        RawSubscription.field(audit, "ShelvingTime"),
        RawSubscription.field(audit, "SourceNode"),
        RawSubscription.field(audit, "MethodId"));
    subscription.listen(
        0,
        List.of(subscription.ofType(NodeIds.AlarmConditionType)),
        RawSubscription.field(NodeIds.AlarmConditionType, "ShelvingState/CurrentState/Id"),
        RawSubscription.field(NodeIds.AlarmConditionType, "ShelvingState/UnshelveTime"),
        RawSubscription.field(NodeIds.AlarmConditionType, "SuppressedOrShelved"));
    call(SHELF + "/TimedShelve", 50.0);
    subscription.until(
        () ->
            assertThat(subscription.events)
                .contains(List.of(audit, 50.0, Rig.id(ALARM), new NodeId(0, 2949)))
                .containsSubsequence(
                    List.of(rig.di(15292), TIMED, 50.0, true),
                    List.of(rig.di(15292), UNSHELVED, 0.0, false)));
    assertThat(rig.server.plant().audit().find(Actor.SERVER, AuditQuery.latest(1)))
        .extracting(AuditEntry::action, AuditEntry::subject)
        .containsExactly(tuple(AuditEntry.Action.SHELVE, "Failure"));
  }
}
