package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Makes the requests that change a device. Whatever one carries besides the given values is read
 * from the device just before.
 */
final class WriteRequests {
  static final Status READ_ONLY =
      Status.of(Status.Code.NOT_WRITABLE, "a method that runs by itself cannot write");

  private final OperationContext context;
  private final Parameters parameters;

  WriteRequests(OperationContext context) {
    this.context = context;
    this.parameters = context.parameters();
  }

  /** The data of a command's request; {@code given} has values for some of its variables. */
  CompletableFuture<Message> compose(Command command, Map<String, Value> given) {
    Map<String, List<Field>> carried = command.request().fieldsByVariable();
    List<String> others =
        carried.keySet().stream().filter(name -> !given.containsKey(name)).toList();
    if (others.stream().anyMatch(name -> parameters.get(name).is(Variable.Trait.SECRET))) {
      throw overwritesSecret();
    }
    ReadSource mirror = parameters.commandIndex().mirrorOf(command);
    // The device's own bytes keep what values cannot: unnamed bits, and text after a NUL.
    CompletableFuture<Message> start =
        mirror != null && (!others.isEmpty() || command.request().hasGaps())
            ? fetch(mirror).thenApply(answer -> answer.message().trimmed())
            : context.fetch(
                others,
                fetch -> {
                  Message message = Message.blank(command.request());
                  for (String name : others) {
                    message =
                        message.with(
                            requireNonNull(carried.get(name)), other(command, name, fetch));
                  }
                  return message;
                });
    return start.thenApply(
        rest -> {
          Message message = rest;
          for (Map.Entry<String, Value> each : given.entrySet()) {
            message = message.with(requireNonNull(carried.get(each.getKey())), each.getValue());
          }
          checkCounts(carried, message);
          return message;
        });
  }

  /** A variable that a command carries but does not set may have its default. */
  private Value other(Command command, String name, ReadOperation fetch) {
    Variable variable = parameters.get(name);
    Value initial = variable.defaultValue();
    boolean isSet =
        command.operation() == Command.Operation.WRITE && !command.variant().info().contains(name);
    return !isSet && initial != null && !parameters.hasLocation(variable)
        ? initial
        : fetch.unchanged(name);
  }

  /** A request must not say one length for a LIST and hold another. */
  private void checkCounts(Map<String, List<Field>> carried, Message message) {
    carried.forEach(
        (name, fields) -> {
          Conditional<Expression> cases =
              parameters.get(name).rules().attributes().get(Rules.Attribute.COUNT);
          Expression count = cases == null ? null : new Expression.Choice(cases);
          if (count != null
              && carried.keySet().containsAll(count.references())
              && Operators.real(
                      count.evaluate(input -> message.get(requireNonNull(carried.get(input)))))
                  != Operators.elements(message.get(fields)).size()) {
            throw new StatusException(
                Status.Code.OUT_OF_RANGE,
                "the length of " + name + " would not be its COUNT; write both together");
          }
        });
  }

  /** Sends a request once. {@code method} is null for a user's assignments. */
  CompletableFuture<Sender.Result> send(
      Command command, Message message, @Nullable String method, Map<String, Value> changes) {
    return context
        .sender()
        .send(
            new Sender.Write(
                command.target().request(message.data()),
                command,
                method,
                changes.entrySet().stream()
                    .map(each -> new Assignment(each.getKey(), each.getValue()))
                    .toList()));
  }

  /** The present contents of a block or attribute, which must be beyond doubt. */
  CompletableFuture<ReadSource.Answer> fetch(ReadSource source) {
    return context
        .executor()
        .channel()
        .read(List.of(source.read()), DeviceChannel.Priority.USER)
        .thenApply(
            outcomes -> {
              try {
                ReadSource.Answer answer = source.interpret(outcomes.get(0));
                StatusException.require(answer.status());
                return answer;
              } catch (StatusException failure) {
                throw StatusException.lacking("the block", StatusException.statusOf(failure));
              }
            });
  }

  /** A failure before a write must not look like a write whose outcome is unknown. */
  static Status unsent(Throwable failure) {
    Status status = StatusException.statusOf(failure);
    Status.Code code =
        switch (status.code()) {
          case NO_COMMUNICATION -> Status.Code.NOT_CONNECTED;
          case DOUBTFUL, NO_PLACE, NOT_READABLE -> Status.Code.NOT_WRITABLE;
          default -> status.code();
        };
    return new Status(code, status.detail(), status.deviceStatus());
  }

  static StatusException overwritesSecret() {
    return new StatusException(
        Status.Code.NOT_WRITABLE,
        "the write would overwrite a write-only value beside the parameter");
  }
}
