package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.method.MethodInterpreter;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one read, write or method may do, handed down to the actions that it sets off.
 *
 * @param acting the variables whose actions are running, the innermost last
 * @param actionsLeft shared by all actions under the outermost one
 */
record OperationContext(
    CommandExecutor executor, Sender sender, List<String> acting, AtomicInteger actionsLeft) {
  static final int MAX_NESTED_ACTIONS = 100;

  OperationContext(CommandExecutor executor, Sender sender) {
    this(executor, sender, List.of(), new AtomicInteger());
  }

  Parameters parameters() {
    return executor.parameters();
  }

  boolean isReadOnly() {
    return sender.equals(Sender.READ_ONLY);
  }

  /** An action sees its own variable as it is, with no further action. */
  boolean isActingOn(String variable) {
    return !acting.isEmpty() && acting.get(acting.size() - 1).equals(variable);
  }

  /**
   * Computes something from the device's present values, of which it likely needs {@code names}.
   */
  <T> CompletableFuture<T> fetch(Collection<String> names, Function<ReadOperation, T> work) {
    return ReadOperation.run(
        this,
        new ReadPlan(parameters(), List.of(), names, executor.trustsVendorReads()),
        DeviceChannel.Priority.USER,
        work);
  }

  /** Runs a variable's actions of one kind in order, and gives its value afterwards. */
  CompletableFuture<@Nullable Value> act(
      Variable variable, Rules.Action point, @Nullable Value value) {
    Conditional<String> actions = variable.rules().actions(point);
    if (actions.isEmpty() || isActingOn(variable.name())) {
      return completedFuture(value);
    }
    if (acting.contains(variable.name())
        || (!acting.isEmpty() && actionsLeft.decrementAndGet() < 0)) {
      return failedFuture(
          new StatusException(
              Status.Code.METHOD_FAILED,
              "actions set one another off without end, at " + variable.name()));
    }
    OperationContext inner =
        new OperationContext(
            executor,
            point.isForReading() ? Sender.READ_ONLY : sender,
            Stream.concat(acting.stream(), Stream.of(variable.name())).toList(),
            acting.isEmpty() ? new AtomicInteger(MAX_NESTED_ACTIONS) : actionsLeft);
    return inner
        .fetch(
            List.of(),
            fetch ->
                actions.all(
                    name ->
                        value != null && name.equals(variable.name()) ? value : fetch.input(name)))
        .thenCompose(
            methods -> {
              CompletableFuture<@Nullable Value> chain = completedFuture(value);
              for (String method : methods) {
                if (executor.isDryRun() && writes(method)) {
                  continue;
                }
                chain =
                    chain.thenCompose(
                        before ->
                            MethodInterpreter.act(
                                    new CommandDeviceAccess(inner), method, variable.name(), before)
                                .<@Nullable Value>thenApply(
                                    result -> after(variable, method, result, before)));
              }
              return chain;
            });
  }

  /** Runs one kind of action for several variables, one after another. */
  CompletableFuture<Map<String, Value>> act(Map<String, Value> values, Rules.Action point) {
    Map<String, Value> results = new LinkedHashMap<>();
    CompletableFuture<?> chain = completedFuture(null);
    for (Map.Entry<String, Value> each : values.entrySet()) {
      chain =
          chain
              .thenCompose(before -> act(parameters().get(each.getKey()), point, each.getValue()))
              .thenAccept(value -> results.put(each.getKey(), requireNonNull(value)));
    }
    return chain.thenApply(done -> results);
  }

  private static @Nullable Value after(
      Variable variable, String method, MethodRun.Result result, @Nullable Value before) {
    Status status = result.status();
    if (status.isBad()) {
      // Whatever became of the action's own requests says nothing of the one that it stands beside.
      throw new StatusException(
          new Status(
              status.code() == Status.Code.NOT_CONNECTED
                  ? status.code()
                  : Status.Code.METHOD_FAILED,
              "the action " + method + ": " + status.detail(),
              status.deviceStatus()));
    }
    Value value = result.value();
    if (value != null && !Validation.elementsOf(value).stream().allMatch(variable.type()::holds)) {
      throw new StatusException(
          Status.Code.METHOD_FAILED,
          "the action " + method + " leaves a value that does not fit " + variable.type());
    }
    return value == null ? before : value;
  }

  private boolean writes(String method) {
    Program program = parameters().program(method);
    return program != null && program.method().writes();
  }
}
