package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Role;
import io.nameplate.host.care.AlarmRequests;
import io.nameplate.server.opcua.event.AuditEvents;
import io.nameplate.server.opcua.event.Event;
import io.nameplate.server.opcua.event.HealthAlarms;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The methods of an alarm and of its ShelvingState (OPC 10000-9, 5.5, 5.7 and 5.8.17). */
final class AlarmMethods {
  private final AlarmRequests requests;
  private final AuditEvents audit;
  private final NodeSpec alarm;
  private final HealthAlarms.Kind kind;

  @FunctionalInterface
  private interface Handler {
    CompletableFuture<AlarmRequests.Verdict> run(
        AlarmRequests.Asked asked, MethodHandler.Call call);
  }

  AlarmMethods(AlarmRequests requests, AuditEvents audit, NodeSpec alarm, HealthAlarms.Kind kind) {
    this.requests = requests;
    this.audit = audit;
    this.alarm = alarm;
    this.kind = kind;
  }

  void install() {
    serve(
        "Acknowledge",
        NodeIds.AcknowledgeableConditionType_Acknowledge,
        (asked, call) -> comment(asked, call, true));
    serve(
        "AddComment",
        NodeIds.ConditionType_AddComment,
        (asked, call) -> comment(asked, call, false));
    serve(
        "ShelvingState/TimedShelve",
        NodeIds.ShelvedStateMachineType_TimedShelve,
        (asked, call) -> requests.shelveFor(asked, Duration.ofMillis(call.number(0))));
    serve(
        "ShelvingState/OneShotShelve",
        NodeIds.ShelvedStateMachineType_OneShotShelve,
        (asked, call) -> requests.shelveOnce(asked));
    serve(
        "ShelvingState/Unshelve",
        NodeIds.ShelvedStateMachineType_Unshelve,
        (asked, call) -> requests.unshelve(asked));
    refuse("Enable", StatusCodes.Bad_ConditionAlreadyEnabled);
    refuse("Disable", StatusCodes.Bad_NotSupported);
    // An event names only its condition, so clients shelve through that.
    alarm.callsOn.add(alarm.get("ShelvingState"));
  }

  private void refuse(String method, long code) {
    alarm.get(method).handledBy(Role.OPERATOR, call -> MethodHandler.Result.of(code).now());
  }

  private void serve(String path, NodeId idInType, Handler handler) {
    NodeSpec method = alarm.get(path);
    String name = String.valueOf(method.browseName.name());
    method.declarations.add(idInType);
    method.handledBy(
        Role.OPERATOR,
        call ->
            handler
                .run(
                    new AlarmRequests.Asked(
                        call.actor(), call.device().name(), kind.state(), kind.browseName),
                    call)
                .whenComplete(
                    (verdict, failure) ->
                        audit.called(
                            call,
                            call.object().at(alarm).id(),
                            name,
                            idInType,
                            verdict == AlarmRequests.Verdict.DONE))
                .thenApply(verdict -> MethodHandler.Result.of(codeOf(verdict))));
  }

  private CompletableFuture<AlarmRequests.Verdict> comment(
      AlarmRequests.Asked asked, MethodHandler.Call call, boolean acknowledge) {
    String text =
        call.arguments().get(1).value() instanceof LocalizedText given
            ? requireNonNullElse(given.text(), "")
            : "";
    return requests.comment(asked, Event.idOf(call.bytes(0)), text, acknowledge);
  }

  private static long codeOf(AlarmRequests.Verdict verdict) {
    return switch (verdict) {
      case DONE -> StatusCodes.Good;
      case OUT_OF_DATE -> StatusCodes.Bad_EventIdUnknown;
      case ALREADY_ACKNOWLEDGED -> StatusCodes.Bad_ConditionBranchAlreadyAcked;
      case ALREADY_SHELVED -> StatusCodes.Bad_ConditionAlreadyShelved;
      case NOT_SHELVED -> StatusCodes.Bad_ConditionNotShelved;
      case TIME_OUT_OF_RANGE -> StatusCodes.Bad_ShelvingTimeOutOfRange;
    };
  }
}
