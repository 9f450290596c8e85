package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.cip.Layout;
import io.nameplate.edd.cip.Layout.Field;
import io.nameplate.edd.cip.Message;
import io.nameplate.edd.cip.Position;
import io.nameplate.edd.cip.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link Executor#write}. Whatever a request carries besides the assigned values is
 * read from the device just before, and each request is sent once.
 */
final class Writing {
  private final Executor executor;
  private final Parameters parameters;
  private final List<Assignment> assignments;
  private final Status[] results;

  /** A checked assignment of a raw value; {@code index} is its place among the results. */
  private record Change(int index, Variable variable, Value value) {}

  /** Neighbouring changes for one WRITE command or, where that is null, for one block. */
  private record Batch(
      @Nullable Command command, @Nullable Source block, Map<String, Change> changes) {}

  Writing(Executor executor, List<Assignment> assignments) {
    this.executor = executor;
    this.parameters = executor.parameters();
    this.assignments = List.copyOf(assignments);
    this.results = new Status[assignments.size()];
  }

  CompletableFuture<List<Status>> run() {
    List<String> links =
        assignments.stream()
            .map(each -> parameters.rawOf(each.name()))
            .filter(Objects::nonNull)
            .flatMap(raw -> requireNonNull(raw.scaling()).links().stream())
            .distinct()
            .toList();
    return present(links)
        .thenCompose(
            factors -> {
              CompletableFuture<?> chain = completedFuture(null);
              for (Batch batch : batches(factors)) {
                chain = chain.thenCompose(before -> send(batch));
              }
              return chain;
            })
        .thenApply(done -> List.of(results));
  }

  private List<Batch> batches(Function<String, Value> factors) {
    List<Batch> batches = new ArrayList<>();
    for (int i = 0; i < assignments.size(); i++) {
      try {
        add(batches, check(i, factors));
      } catch (StatusException refusal) {
        results[i] = StatusException.statusOf(refusal);
      }
    }
    return batches;
  }

  private Change check(int index, Function<String, Value> factors) {
    Variable variable = parameters.get(assignments.get(index).name());
    Value value = assignments.get(index).value();
    Variable raw = parameters.rawOf(variable.name());
    if (raw != null && variable.is(Variable.Trait.WRITABLE)) {
      require(Validation.checkKind(variable, value));
      value = new Scaled(requireNonNull(raw.scaling()), factors).raw(value, raw.type());
      if (!raw.inRange(value) && !variable.ranges().isEmpty()) {
        throw new StatusException(
            Status.Code.OUT_OF_RANGE, "the value is outside " + ValueText.ranges(variable));
      }
      variable = raw;
    }
    require(Validation.check(variable, value));
    return new Change(index, variable, value);
  }

  @SuppressWarnings("ReferenceEquality") // comparing commands by value would walk their layouts
  private void add(List<Batch> batches, Change change) {
    String name = change.variable().name();
    Command command = parameters.writerOf(name);
    List<Place> places = parameters.placesOf(name);
    if (command == null
        && (places.isEmpty() || places.get(0).views().get(0).command().block() == null)) {
      throw new StatusException(Status.Code.NOT_WRITABLE, "no command writes the parameter");
    }
    Source block = command == null ? places.get(0).source() : null;
    Batch last = batches.isEmpty() ? null : batches.get(batches.size() - 1);
    // A second value for one variable is a second request: the user may want a pulse.
    if (last == null
        || last.command() != command
        || last.block() != block
        || last.changes().containsKey(name)) {
      last = new Batch(command, block, new LinkedHashMap<>());
      batches.add(last);
    }
    last.changes().put(name, change);
  }

  private CompletableFuture<?> send(Batch batch) {
    return completedFuture(batch)
        .thenCompose(this::prepare)
        .handle(
            (status, failure) -> {
              Status outcome = failure == null ? status : StatusException.statusOf(failure);
              batch.changes().values().forEach(change -> results[change.index()] = outcome);
              return outcome;
            });
  }

  private CompletableFuture<Status> prepare(Batch batch) {
    Command command = batch.command();
    if (command == null) {
      return fetch(requireNonNull(batch.block())).thenCompose(answer -> patchBlock(batch, answer));
    }
    Map<String, List<Field>> carried = command.request().fieldsByVariable();
    List<String> others =
        carried.keySet().stream().filter(name -> !batch.changes().containsKey(name)).toList();
    if (others.stream().anyMatch(name -> parameters.get(name).is(Variable.Trait.SECRET))) {
      throw overwritesSecret();
    }
    Place mirror = parameters.mirrorOf(command, batch.changes().keySet().iterator().next());
    if (mirror != null && (!others.isEmpty() || command.request().hasGaps())) {
      // The device's own bytes keep what values cannot: unnamed bits, and text after a NUL.
      return fetch(mirror.source())
          .thenCompose(answer -> complete(batch, command, answer.message().trimmed()));
    }
    return present(others)
        .thenCompose(
            values -> {
              Message message = Message.blank(command.request());
              for (String name : others) {
                message = message.with(requireNonNull(carried.get(name)), values.apply(name));
              }
              return complete(batch, command, message);
            });
  }

  private CompletableFuture<Status> complete(Batch batch, Command command, Message others) {
    int wanted = batch.changes().size();
    Message message = apply(batch, others, command.request().fieldsByVariable()::get);
    // A value that did not fit has left its place unfilled, so the rest start again without it.
    boolean again = batch.changes().size() < wanted && !batch.changes().isEmpty();
    return again ? prepare(batch) : transmit(batch, command, message);
  }

  private CompletableFuture<Status> patchBlock(Batch batch, Source.Answer answer) {
    Command read = answer.command();
    if (requireNonNull(read.block()).access() != Command.Block.Access.READ_WRITE) {
      throw new StatusException(
          Status.Code.NOT_WRITABLE, "the block that holds the parameter is read-only");
    }
    Function<String, Place.View> views = name -> parameters.placesOf(name).get(0).in(answer);
    Message patched = apply(batch, answer.message(), name -> views.apply(name).fields());
    Set<Position> assigned = new HashSet<>();
    List<Field> secrets = List.of();
    for (Change change : batch.changes().values()) {
      Place.View view = views.apply(change.variable().name());
      secrets = view.secrets();
      if (change.value() instanceof Value.Octets) {
        checkMembers(read.reply(), answer.message(), patched);
      }
      if (change.variable().is(Variable.Trait.SECRET)) {
        view.fields().forEach(field -> assigned.add(field.at()));
      }
    }
    if (secrets.stream().anyMatch(secret -> !assigned.contains(secret.at()))) {
      throw overwritesSecret();
    }
    return transmit(batch, Command.write(read.name(), read.header(), read.reply()), patched);
  }

  /** Raw bytes must not be a way round the rules of the members that they cover. */
  private void checkMembers(Layout layout, Message before, Message after) {
    if (before.data().size() != after.data().size() && layout.stretches().isEmpty()) {
      throw new StatusException(
          Status.Code.OUT_OF_RANGE, "the block has " + before.data().size() + " bytes");
    }
    layout
        .fieldsByVariable()
        .forEach(
            (name, all) -> {
              Variable member = parameters.get(name);
              List<Field> fields = all.stream().filter(before::covers).toList();
              if (member.parent() == null
                  || member.type().kind() == DataType.Kind.OCTET
                  || fields.isEmpty()
                  || before.get(fields).equals(after.get(fields))) {
                return;
              }
              Status status = Validation.check(member, after.get(fields));
              require(Status.of(status.code(), name + ": " + status.detail()));
            });
  }

  /**
   * Puts the changes into a message. One that does not fit gets its status and leaves the batch.
   */
  private Message apply(
      Batch batch, Message start, Function<String, @Nullable List<Field>> fieldsOf) {
    Message message = start;
    for (Change change : List.copyOf(batch.changes().values())) {
      try {
        List<Field> fields = requireNonNull(fieldsOf.apply(change.variable().name()));
        long elements = fields.stream().mapToInt(Field::element).distinct().count();
        if (change.value() instanceof Value.Array array && array.elements().size() != elements) {
          throw new StatusException(
              Status.Code.OUT_OF_RANGE, "the array has " + elements + " elements");
        }
        message = message.with(fields, change.value());
      } catch (StatusException | UnrepresentableException | MalformedException refusal) {
        results[change.index()] = StatusException.statusOf(refusal);
        batch.changes().remove(change.variable().name());
      }
    }
    return message;
  }

  private CompletableFuture<Status> transmit(Batch batch, Command command, Message message) {
    if (batch.changes().isEmpty()) {
      return completedFuture(Status.GOOD); // the status of no item
    }
    CipRequest request =
        new CipRequest(command.header().service(), command.header().path(), message.data());
    return executor
        .channel()
        .send(request)
        .thenApply(
            outcome -> {
              Status status = Replies.statusOf(outcome, command);
              // A warning says that the device took the value.
              return status.isBad()
                  ? status
                  : new Status(Status.Code.GOOD, status.detail(), status.cip());
            });
  }

  private CompletableFuture<Source.Answer> fetch(Source source) {
    return executor
        .channel()
        .read(List.of(source.read()), CipChannel.Priority.USER)
        .thenApply(
            outcomes -> {
              try {
                Source.Answer answer = source.interpret(outcomes.get(0));
                require(answer.status());
                return answer;
              } catch (StatusException failure) {
                throw unsent("the block", StatusException.statusOf(failure));
              }
            });
  }

  /** The device's present values, as a function that throws for one that cannot be relied on. */
  private CompletableFuture<Function<String, Value>> present(List<String> names) {
    return executor
        .read(names)
        .thenApply(
            readings ->
                name -> {
                  Reading reading = readings.get(names.indexOf(name));
                  if (!reading.status().isGood()
                      && reading.status().code() != Status.Code.BEYOND_RANGE) {
                    throw unsent(name, reading.status());
                  }
                  return requireNonNull(reading.value());
                });
  }

  /** A failed read before a write must not look like a write whose outcome is unknown. */
  private static StatusException unsent(String what, Status read) {
    Status.Code code =
        switch (read.code()) {
          case NO_COMMUNICATION -> Status.Code.NOT_CONNECTED;
          case DOUBTFUL, NO_PLACE, NOT_READABLE -> Status.Code.NOT_WRITABLE;
          default -> read.code();
        };
    return new StatusException(
        new Status(
            code, "not sent, since " + what + " must be read first: " + read.detail(), read.cip()));
  }

  private static StatusException overwritesSecret() {
    return new StatusException(
        Status.Code.NOT_WRITABLE,
        "the write would overwrite a write-only value beside the parameter");
  }

  private static void require(Status status) {
    if (!status.isGood()) {
      throw new StatusException(status);
    }
  }
}
