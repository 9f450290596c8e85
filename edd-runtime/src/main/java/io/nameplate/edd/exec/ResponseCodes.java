package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;

/** What the outcome of a request means for the command that sent it (IEC 62769-102-2, 7). */
final class ResponseCodes {
  private ResponseCodes() {}

  /** Good for a success, doubtful for what RESPONSE_CODES calls a warning, else Bad. */
  static Status statusOf(DeviceChannel.Outcome outcome, Command command) {
    Status plain = Status.of(outcome);
    DeviceStatus device = plain.deviceStatus();
    if (device == null) {
      return plain;
    }
    Conditional<Command.ResponseCode> cases = command.responseCodes().get(device.code());
    if (cases == null || !isSettled(cases)) {
      return plain;
    }
    Command.ResponseCode listed = cases.values().get(0);
    boolean warning = listed.kind().equals("SUCCESS") || listed.kind().endsWith("_WARNING");
    return new Status(
        warning ? Status.Code.DOUBTFUL : Status.Code.DEVICE_ERROR,
        listed.text().text().strip() + " (" + device + ")",
        device);
  }

  /**
   * A refusal with the text that depends on a condition, or that one of the variables has for it.
   * It stays a refusal: the conditions are read afterwards, and may have changed since.
   */
  static Status explained(
      Status status, Command command, List<Variable> variables, Function<String, Value> values) {
    DeviceStatus device = status.deviceStatus();
    if (device == null || status.code() != Status.Code.DEVICE_ERROR) {
      return status;
    }
    try {
      return Stream.concat(
              Stream.of(command.responseCodes()),
              variables.stream().map(each -> each.rules().responseCodes()))
          .flatMap(codes -> Stream.ofNullable(codes.get(device.code())))
          .flatMap(cases -> cases.first(values).stream())
          .findFirst()
          .map(
              listed ->
                  new Status(
                      status.code(), listed.text().text().strip() + " (" + device + ")", device))
          .orElse(status);
    } catch (StatusException | EvaluationException unknown) {
      return status;
    }
  }

  /** The same, with values that are read from the device if a condition needs them. */
  static CompletableFuture<Status> explained(
      OperationContext context, Status status, Command command, List<Variable> variables) {
    return status.code() != Status.Code.DEVICE_ERROR
        ? completedFuture(status)
        : context
            .fetch(List.of(), fetch -> explained(status, command, variables, fetch::input))
            .exceptionally(failure -> status);
  }

  private static boolean isSettled(Conditional<Command.ResponseCode> cases) {
    return cases.cases().get(0).when() instanceof Expression.Constant;
  }
}
