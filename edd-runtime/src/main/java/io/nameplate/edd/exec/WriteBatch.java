package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.MalformedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Assignments that are checked together before any is sent: neighbours that share a request, and
 * the members of a WRITE_AS_ONE. One that fails gets its status and leaves the batch.
 */
final class WriteBatch {
  private final OperationContext context;
  private final Parameters parameters;
  private final WriteRequests requests;
  private final Status[] results;

  /** By the names of their stored variables. */
  private final Map<String, Change> changes = new LinkedHashMap<>();

  private static final class Change {
    final int index;
    final Parameter parameter;
    final Variable variable;
    Value value;
    boolean isRaw;
    List<Command> commands = List.of();

    Change(int index, Parameter parameter, Value value) {
      this.index = index;
      this.parameter = parameter;
      this.variable = parameter.stored();
      this.value = value;
      this.isRaw = parameter.role() == Parameter.Role.STORED;
    }
  }

  /** What a change has come to when it has passed its checks. */
  private record Checked(Value raw, List<Command> commands) {}

  WriteBatch(OperationContext context, Status[] results) {
    this.context = context;
    this.parameters = context.parameters();
    this.requests = new WriteRequests(context);
    this.results = results;
  }

  Set<String> names() {
    return changes.keySet();
  }

  void add(int index, Parameter parameter, Value value) {
    changes.put(parameter.stored().name(), new Change(index, parameter, value));
  }

  CompletableFuture<?> run() {
    for (Change change : present()) {
      attempt(
          change,
          () -> {
            // What needs no answer from the device is refused without a request.
            StatusException.require(
                change.isRaw && !change.variable.rules().isConditional()
                    ? Validation.check(change.parameter.variable(), change.value)
                    : Validation.checkAccess(change.parameter.variable(), change.value));
          });
    }
    boolean edits =
        present().stream()
            .anyMatch(change -> !change.variable.rules().actions(Rules.Action.POST_EDIT).isEmpty());
    return check()
        .thenCompose(done -> act(Rules.Action.PRE_EDIT))
        .thenCompose(done -> act(Rules.Action.POST_EDIT))
        .thenCompose(done -> edits ? check() : completedFuture(Boolean.TRUE))
        .thenCompose(done -> act(Rules.Action.PRE_WRITE))
        .thenCompose(done -> send())
        .thenCompose(done -> afterwards());
  }

  private List<Change> present() {
    return List.copyOf(changes.values());
  }

  private void attempt(Change change, Runnable work) {
    try {
      work.run();
    } catch (StatusException
        | EvaluationException
        | UnrepresentableException
        | MalformedException refusal) {
      fail(change, WriteRequests.unsent(refusal));
    }
  }

  private void fail(Change change, Status status) {
    results[change.index] = status;
    changes.remove(change.variable.name());
    for (String name : change.variable.rules().asOne()) {
      Change partner = changes.get(name);
      if (partner != null) {
        fail(
            partner,
            new Status(
                status.code(),
                "it is written as one with " + change.variable.name() + ": " + status.detail(),
                status.deviceStatus()));
      }
    }
  }

  private CompletableFuture<Boolean> check() {
    Set<String> inputs = new LinkedHashSet<>();
    changes.values().forEach(change -> inputs.addAll(change.parameter.inputs(false)));
    return context.fetch(
        inputs,
        fetch -> {
          // The others were checked on the assumption that one which fails would be written.
          for (int before = -1; before != changes.size(); ) {
            before = changes.size();
            Map<String, Checked> checked = check(fetch);
            if (checked.size() == before) {
              checked.forEach(
                  (name, outcome) -> {
                    Change change = requireNonNull(changes.get(name));
                    change.value = outcome.raw();
                    change.isRaw = true;
                    change.commands = outcome.commands();
                  });
            }
          }
          return true;
        });
  }

  /**
   * The right to write follows from the assignments before; the scaling and the range from all,
   * since they reach the device together. Stops at the first change that fails.
   */
  private Map<String, Checked> check(ReadOperation fetch) {
    int count = changes.size();
    Map<String, Value> earlier = new HashMap<>();
    Map<String, Value> all = new HashMap<>();
    changes.forEach(
        (name, change) -> {
          if (change.isRaw) {
            all.put(name, change.value);
          }
        });
    Function<String, Value> afterwards =
        name -> all.containsKey(name) ? all.get(name) : fetch.input(name);
    Map<String, Checked> checked = new HashMap<>();
    for (Change change : present()) {
      if (changes.size() == count) {
        attempt(
            change,
            () -> {
              change.parameter.requireWritable(
                  name -> earlier.containsKey(name) ? earlier.get(name) : fetch.input(name));
              Value raw =
                  change.isRaw ? change.value : change.parameter.toRaw(change.value, afterwards);
              earlier.put(change.variable.name(), raw);
              all.put(change.variable.name(), raw);
            });
      }
    }
    for (Change change : present()) {
      if (changes.size() == count) {
        attempt(
            change,
            () -> {
              Value raw = requireNonNull(all.get(change.variable.name()));
              parameters.requireFit(change.parameter, raw, afterwards);
              checked.put(
                  change.variable.name(), new Checked(raw, commandsFor(change.variable, fetch)));
            });
      }
    }
    return checked;
  }

  /** None for a LOCAL variable and for a member of a block. */
  private List<Command> commandsFor(Variable variable, ReadOperation fetch) {
    CommandIndex commandIndex = parameters.commandIndex();
    if (!commandIndex.hasWriter(variable.name())) {
      if (!variable.is(Variable.Trait.LOCAL) && commandIndex.blockOf(variable.name()) == null) {
        throw new StatusException(Status.Code.NOT_WRITABLE, "no command writes the parameter");
      }
      return List.of();
    }
    List<Command> commands = commandIndex.writersOf(variable.name(), fetch::input);
    for (String partner : variable.rules().asOne()) {
      if (!changes.containsKey(partner)
          && parameters.get(partner).is(Variable.Trait.WRITABLE)
          && changes.keySet().stream()
              .filter(commandIndex::hasWriter)
              .flatMap(name -> commandIndex.writersOf(name, fetch::input).stream())
              .noneMatch(command -> command.sets().contains(partner))) {
        throw new StatusException(
            Status.Code.NOT_WRITABLE,
            "it is written as one with " + partner + ", which needs a value too");
      }
    }
    return commands;
  }

  /** A pre-edit action sees the old value, and cannot change the new one. */
  private CompletableFuture<?> act(Rules.Action point) {
    boolean isBeforeEdit = point == Rules.Action.PRE_EDIT;
    CompletableFuture<?> chain = completedFuture(null);
    for (Change change : present()) {
      chain =
          chain.thenCompose(
              before ->
                  !changes.containsKey(change.variable.name())
                      ? completedFuture(change)
                      : context
                          .act(change.variable, point, isBeforeEdit ? null : change.value)
                          .handle(
                              (value, failure) -> {
                                if (failure != null) {
                                  fail(change, WriteRequests.unsent(failure));
                                } else if (!isBeforeEdit) {
                                  change.value = requireNonNull(value);
                                }
                                return change;
                              }));
    }
    return chain;
  }

  private CompletableFuture<?> send() {
    for (Change change : present()) {
      // So that a value which cannot be encoded is found before any part of it has left.
      attempt(
          change,
          () ->
              change.commands.forEach(
                  command ->
                      Message.blank(command.request())
                          .with(
                              requireNonNull(
                                  command.request().fieldsByVariable().get(change.variable.name())),
                              change.value)));
    }
    IdentityHashMap<Object, List<Change>> routes = new IdentityHashMap<>();
    List<Object> order = new ArrayList<>();
    for (Change change : present()) {
      Object holder =
          requireNonNullElse(parameters.commandIndex().blockOf(change.variable.name()), change);
      for (Object route : change.commands.isEmpty() ? List.of(holder) : change.commands) {
        routes
            .computeIfAbsent(
                route,
                key -> {
                  order.add(key);
                  return new ArrayList<>();
                })
            .add(change);
      }
    }
    CompletableFuture<?> chain = completedFuture(null);
    for (Object route : order) {
      chain = chain.thenCompose(before -> send(route, requireNonNull(routes.get(route))));
    }
    return chain;
  }

  /** {@code route} is a WRITE command, a block, or for a LOCAL variable its change. */
  private CompletableFuture<?> send(Object route, List<Change> members) {
    members.removeIf(change -> !changes.containsKey(change.variable.name()));
    if (members.isEmpty()) {
      return completedFuture(null);
    }
    return completedFuture(route)
        .thenCompose(
            key -> {
              if (route instanceof Command command) {
                return requests
                    .compose(command, valuesOf(members))
                    .thenCompose(message -> transmit(command, message, members));
              }
              if (route instanceof ReadSource block) {
                return requests
                    .fetch(block)
                    .thenCompose(
                        answer ->
                            patch(
                                new BlockPatch(
                                    parameters, answer, context.executor().isRestoring()),
                                members));
              }
              context.executor().keep(members.get(0).variable, members.get(0).value);
              return completedFuture(Status.GOOD);
            })
        .exceptionally(WriteRequests::unsent)
        .thenAccept(status -> record(members, status));
  }

  private void record(List<Change> members, Status status) {
    members.removeIf(change -> !changes.containsKey(change.variable.name()));
    if (!status.isBad()) {
      for (Change change : members) {
        results[change.index] = status;
        context.executor().written(change.variable, change.value);
      }
      return;
    }
    List<Change> partly =
        present().stream().filter(change -> results[change.index] != null).toList();
    members.forEach(change -> fail(change, status));
    members.forEach(change -> results[change.index] = status);
    for (Change change : partly) {
      if (!changes.containsKey(change.variable.name())) {
        // Some of it has reached the device, which must not be taken for "not sent".
        results[change.index] =
            new Status(
                status.code() == Status.Code.DEVICE_ERROR
                    ? status.code()
                    : Status.Code.NO_COMMUNICATION,
                "written in part: " + status.detail(),
                status.deviceStatus());
      }
    }
  }

  private CompletableFuture<Status> patch(BlockPatch patch, List<Change> members) {
    members.forEach(change -> attempt(change, () -> patch.set(change.variable, change.value)));
    return members.stream().anyMatch(change -> changes.containsKey(change.variable.name()))
        ? transmit(patch.command(), patch.message(), members)
        : completedFuture(Status.GOOD); // the status of no item
  }

  private CompletableFuture<Status> transmit(
      Command command, Message message, List<Change> members) {
    return requests
        .send(command, message, null, valuesOf(members))
        .thenCompose(
            sent ->
                ResponseCodes.explained(
                    context,
                    sent.status(),
                    command,
                    members.stream().map(change -> change.variable).toList()));
  }

  private Map<String, Value> valuesOf(List<Change> members) {
    Map<String, Value> values = new LinkedHashMap<>();
    members.stream()
        .filter(change -> changes.containsKey(change.variable.name()))
        .forEach(change -> values.put(change.variable.name(), change.value));
    return values;
  }

  /** The value has been written, so a failed action is only mentioned. */
  private CompletableFuture<?> afterwards() {
    CompletableFuture<?> chain = completedFuture(null);
    for (Change change : context.executor().isDryRun() ? List.<Change>of() : present()) {
      chain =
          chain.thenCompose(
              before ->
                  context
                      .act(change.variable, Rules.Action.POST_WRITE, change.value)
                      .handle(
                          (value, failure) -> {
                            if (failure != null) {
                              results[change.index] =
                                  Status.of(
                                      Status.Code.GOOD,
                                      "written, but " + StatusException.statusOf(failure).detail());
                            }
                            return change;
                          }));
    }
    return chain;
  }
}
