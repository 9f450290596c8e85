package io.nameplate.edd.method;

import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceStatus;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The builtins that send commands, and those that say what happens when something goes wrong. */
final class DeviceBuiltins {
  private static final Value ERROR = Value.of(-1);
  private static final Value NO_DEVICE = Value.of(-3);
  private static final Value COMM_ERR = Value.of(-4);

  private DeviceBuiltins() {}

  static void enter(Builtin.Table table) {
    table.add("ReadCommand WriteCommand send_command", "c", call -> send(call, DeviceAccess.FIRST));
    table.add("send_command_trans", "cn", call -> send(call, call.natural(1, Integer.MAX_VALUE)));
    table.add("get_response_code", "", call -> Value.of(call.errorHandling().lastResponseCode));
    table.add("isOffline", "", call -> Operators.truth(false));
    for (boolean ignore : List.of(true, false)) {
      String verb = ignore ? "IGNORE_" : "ABORT_ON_";
      table.effect(
          verb + "RESPONSE_CODE",
          "n",
          call -> call.errorHandling().ignoredResponseCodes.set(call.natural(0, 0xFF), ignore));
      table.effect(
          verb + "ALL_RESPONSE_CODES",
          "",
          call -> call.errorHandling().ignoredResponseCodes.set(0, 0x100, ignore));
      table.effect(verb + "NO_DEVICE", "", call -> call.errorHandling().ignoresNoDevice = ignore);
      table.effect(verb + "COMM_ERROR", "", call -> call.errorHandling().ignoresCommError = ignore);
    }
    table.add(
        "abort process_abort",
        "",
        call -> {
          throw AbortException.asked("the method gave up");
        });
    table.effect("add_abort_method", "m", call -> abortMethods(call).addLast(call.text(0)));
    table.effect("push_abort_method", "m", call -> abortMethods(call).addFirst(call.text(0)));
    table.effect("pop_abort_method", "", call -> call.errorHandling().abortMethods.pollFirst());
    table.effect(
        "remove_abort_method", "m", call -> call.errorHandling().abortMethods.remove(call.text(0)));
    table.effect("remove_all_abort_methods", "", call -> call.errorHandling().abortMethods.clear());
  }

  private static Deque<String> abortMethods(BuiltinCall call) {
    if (call.errorHandling().isAborting
        || call.errorHandling().abortMethods.size() == ErrorHandling.MAX_ABORT_METHODS) {
      throw AbortException.failure(
          "there are at most "
              + ErrorHandling.MAX_ABORT_METHODS
              + " abort methods, and they add no others");
    }
    return call.errorHandling().abortMethods;
  }

  private static @Nullable Value send(BuiltinCall call, int transaction) {
    MethodInterpreter interpreter = call.interpreter();
    interpreter.limits().request();
    return call.await(
        interpreter.device.send(
            interpreter.name(),
            call.text(0),
            transaction,
            call.memory().own(),
            interpreter::isCancelled),
        reply -> received(call, reply));
  }

  private static Value received(BuiltinCall call, DeviceAccess.Reply reply) {
    Status status = reply.status();
    ErrorHandling errorHandling = call.errorHandling();
    DeviceStatus answer = status.deviceStatus();
    call.memory().receive(reply);
    errorHandling.lastResponseCode = answer == null ? 0 : answer.code();
    if (!status.isBad()) {
      return BuiltinCall.SUCCESS;
    }
    if (reply.attempted()
        && answer != null
        && errorHandling.ignoredResponseCodes.get(answer.code())) {
      return ERROR;
    }
    if (reply.attempted()
        && status.code() == Status.Code.NOT_CONNECTED
        && errorHandling.ignoresNoDevice) {
      return NO_DEVICE;
    }
    if (reply.attempted()
        && status.code() == Status.Code.NO_COMMUNICATION
        && errorHandling.ignoresCommError) {
      return COMM_ERR;
    }
    throw new AbortException(
        new Status(status.code(), call.text(0) + ": " + status.detail(), answer));
  }
}
