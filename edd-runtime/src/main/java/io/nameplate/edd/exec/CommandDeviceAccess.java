package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.method.DeviceAccess;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Target;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The device as a method reaches it: through the description's own commands. */
final class CommandDeviceAccess implements DeviceAccess {
  private static final Status ABORTED = Status.of(Status.Code.ABORTED, "aborted by the user");

  private final OperationContext context;
  private final Parameters parameters;
  private final BiConsumer<Variable, Value> listener;

  CommandDeviceAccess(OperationContext context) {
    this(context, (variable, value) -> {});
  }

  CommandDeviceAccess(OperationContext context, BiConsumer<Variable, Value> listener) {
    this.listener = listener;
    this.context = context;
    this.parameters = context.parameters();
  }

  @Override
  public @Nullable Program program(String method) {
    return parameters.program(method);
  }

  @Override
  public @Nullable Variable variable(String name) {
    Parameter parameter = parameters.lookUp(name);
    return parameter == null ? null : parameter.stored();
  }

  @Override
  public CompletableFuture<Reading> read(String name) {
    return context
        .fetch(
            List.of(name),
            fetch -> {
              Reading reading = fetch.present(name);
              Value value = reading.value();
              Parameter parameter = parameters.parameter(name);
              return value == null || !parameter.stored().is(Variable.Trait.VARYING)
                  ? reading
                  : new Reading(
                      parameter.held(parameter.raw(fetch::input), own -> value),
                      reading.status(),
                      reading.time());
            })
        .thenApply(
            reading -> {
              tell(name, reading.status().isBad() ? null : reading.value());
              return reading;
            })
        .exceptionally(failure -> Reading.bad(StatusException.statusOf(failure), now()));
  }

  @Override
  public CompletableFuture<Variable> resolve(String name, Map<String, Value> own) {
    return context.fetch(
        List.of(), fetch -> parameters.resolve(name, values(own, fetch)).variable());
  }

  @Override
  public Status check(Variable variable, Value value) {
    return Validation.checkValue(variable, value);
  }

  @Override
  public void keep(String name, Value value) {
    context.executor().keep(parameters.get(name), value);
  }

  @Override
  public Instant now() {
    return context.executor().now();
  }

  @Override
  public CompletableFuture<Reply> send(
      String method,
      String command,
      int transaction,
      Map<String, Value> own,
      BooleanSupplier cancelled) {
    List<Command> variants = parameters.commandIndex().named(command);
    return context
        .fetch(List.of(), fetch -> choose(variants, transaction, values(own, fetch)))
        .thenCompose(chosen -> send(method, chosen, own, cancelled))
        .thenApply(
            reply -> {
              reply.values().forEach(this::tell);
              return reply;
            })
        .exceptionally(failure -> refused(WriteRequests.unsent(failure)));
  }

  private void tell(String name, @Nullable Value value) {
    Variable variable = variable(name);
    if (variable != null && value != null) {
      listener.accept(variable, value);
    }
  }

  private static boolean onlyReads(Command command) {
    return command.operation() == Command.Operation.READ
        || command.target().access() == Target.Access.READ;
  }

  private static Reply refused(Status status) {
    return new Reply(status, false, Map.of(), Set.of());
  }

  private Function<String, Value> values(Map<String, Value> own, ReadOperation fetch) {
    return name -> own.containsKey(name) ? own.get(name) : fetch.input(name);
  }

  /** The variant whose HEADER applies, for the values that its indexes have. */
  private static Command choose(
      List<Command> variants, int transaction, Function<String, Value> values) {
    int number =
        transaction == FIRST && !variants.isEmpty() ? variants.get(0).transaction() : transaction;
    List<Command> candidates =
        variants.stream().filter(each -> each.transaction() == number).toList();
    Command.Variant first =
        candidates.isEmpty() ? Command.Variant.PLAIN : candidates.get(0).variant();
    if (first.others() != null) {
      candidates =
          first
              .others()
              .apply(
                  first.indexes().keySet().stream()
                      .collect(Collectors.toMap(name -> name, values)));
    }
    return candidates.stream()
        .filter(
            each ->
                each.variant().indexes().entrySet().stream()
                        .allMatch(index -> index.getValue().equals(values.apply(index.getKey())))
                    && each.variant().when().holds(values))
        .findFirst()
        .orElseThrow(
            () ->
                new StatusException(
                    Status.Code.METHOD_FAILED, "it has no such transaction, index or HEADER"));
  }

  private CompletableFuture<Reply> send(
      String method, Command command, Map<String, Value> own, BooleanSupplier cancelled) {
    if (onlyReads(command) && !command.target().mayRead(context.executor().trustsVendorReads())) {
      throw StatusException.untrusted(command.target());
    }
    List<String> carried = List.copyOf(command.request().fieldsByVariable().keySet());
    Map<String, Value> given = new LinkedHashMap<>();
    carried.stream()
        .filter(own::containsKey)
        .forEach(name -> given.put(name, requireNonNull(own.get(name))));
    WriteRequests requests = new WriteRequests(context);
    if (onlyReads(command)) {
      return check(given, own)
          .thenCompose(checked -> requests.compose(command, given))
          .thenCompose(
              message ->
                  context
                      .executor()
                      .channel()
                      .read(
                          List.of(ReadSource.readOf(List.of(command), message)),
                          DeviceChannel.Priority.USER))
          .thenCompose(outcomes -> receive(command, outcomes.get(0)));
    }
    Map<String, Value> shown = new LinkedHashMap<>(given);
    shown.keySet().removeIf(name -> parameters.get(name).is(Variable.Trait.SECRET));
    if (context.isReadOnly()) {
      return completedFuture(refused(WriteRequests.READ_ONLY));
    }
    return check(given, own)
        .thenCompose(checked -> context.act(given, Rules.Action.PRE_WRITE))
        .thenCompose(values -> requests.compose(command, values))
        .thenCompose(
            message ->
                cancelled.getAsBoolean()
                    ? completedFuture(Sender.Result.refused(ABORTED))
                    : requests.send(command, message, method, shown))
        .thenCompose(
            sent ->
                sent.outcome() == null
                    ? completedFuture(refused(sent.status()))
                    : receive(command, sent.outcome()));
  }

  /** A method is not bound by HANDLING, which is for users, but by type, range and enumeration. */
  private CompletableFuture<Boolean> check(Map<String, Value> given, Map<String, Value> own) {
    return context.fetch(
        List.of(),
        fetch -> {
          given.forEach(
              (name, value) -> {
                try {
                  parameters.requireFit(parameters.parameter(name), value, values(own, fetch));
                } catch (StatusException refusal) {
                  Status status = StatusException.statusOf(refusal);
                  throw new StatusException(
                      new Status(
                          status.code(), name + ": " + status.detail(), status.deviceStatus()));
                }
              });
          return true;
        });
  }

  private CompletableFuture<Reply> receive(Command command, DeviceChannel.Outcome outcome) {
    Map<String, List<Field>> fields = command.reply().fieldsByVariable();
    fields
        .keySet()
        .removeIf(
            name ->
                command.variant().info().contains(name)
                    || parameters.get(name).is(Variable.Trait.UNSUPPORTED)
                    || parameters.get(name).is(Variable.Trait.SECRET));
    Status status = ResponseCodes.statusOf(outcome, command);
    if (status.isBad()) {
      // What the method assigned stays, so that it can be sent again; what it read is no longer
      // known.
      fields.keySet().removeAll(command.request().fieldsByVariable().keySet());
      return ResponseCodes.explained(context, status, command, List.of())
          .thenApply(refusal -> new Reply(refusal, true, Map.of(), fields.keySet()));
    }
    return completedFuture(outcome)
        .thenCompose(
            answered -> {
              Message message = ReadSource.messageOf(command, answered);
              if (ReadSource.isMistyped(command, message)) {
                // A method cannot see a quality, and may write what it works out from the value.
                throw new StatusException(Status.Code.MALFORMED, ReadSource.MISTYPED);
              }
              Map<String, Value> values = new LinkedHashMap<>();
              // An array of which only some elements came is read when the method next looks at it.
              fields.forEach(
                  (name, pieces) -> {
                    if (CommandIndex.isWhole(parameters.get(name), pieces)) {
                      values.put(name, message.get(pieces));
                    }
                  });
              return context.act(values, Rules.Action.POST_READ);
            })
        .handle(
            (values, failure) ->
                failure == null
                    ? new Reply(status, true, values, fields.keySet())
                    : new Reply(
                        StatusException.statusOf(failure), true, Map.of(), fields.keySet()));
  }
}
