package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One look at a device. It sends a plan's requests, and then tries a computation on the values
 * until that lacks nothing: each try notes the requests and actions that it is still waiting for.
 * So a conditional HEADER costs a second round, and a plain variable none.
 */
final class ReadOperation {
  /** How many variables may, one through the other, decide where a value is read from. */
  private static final int MAX_CHAIN = 16;

  private final OperationContext context;
  private final Parameters parameters;
  private final ReadPlan plan;
  private final DeviceChannel.Priority priority;
  private final Map<ReadSource, ReadSource.Answer> planned = new HashMap<>();
  private final Map<Request, DeviceChannel.Outcome> later = new HashMap<>();
  private final Map<Request, DeviceChannel.Read> wanted = new LinkedHashMap<>();
  private final Map<Step, Reading> acted = new HashMap<>();
  private final Map<Step, Supplier<CompletableFuture<Reading>>> due = new LinkedHashMap<>();

  /** The values whose locations were not planned, and those that are being looked for. */
  private final Map<String, Supplier<Reading>> found = new HashMap<>();

  private final Set<String> chain = new HashSet<>();

  /** Those that have been tried in this round, so that one which many need is tried once. */
  private final Set<String> waiting = new HashSet<>();

  private List<DeviceChannel.Outcome> outcomes = List.of();
  private Instant time = Instant.EPOCH;
  private boolean explaining;

  private record Step(String variable, Rules.Action point) {}

  /** Ends a try that lacks something. */
  private static final class Pending extends RuntimeException {
    Pending() {
      super(null, null, false, false);
    }
  }

  private ReadOperation(OperationContext context, ReadPlan plan, DeviceChannel.Priority priority) {
    this.context = context;
    this.parameters = context.executor().parameters();
    this.plan = plan;
    this.priority = priority;
  }

  /** {@code work} may be run several times, so it changes nothing that a second run would mind. */
  static <T> CompletableFuture<T> run(
      OperationContext context,
      ReadPlan plan,
      DeviceChannel.Priority priority,
      Function<ReadOperation, T> work) {
    ReadOperation fetch = new ReadOperation(context, plan, priority);
    return fetch
        .send(plan.reads())
        .thenCompose(
            outcomes -> {
              fetch.outcomes = outcomes;
              fetch.time = context.executor().now();
              return fetch.attempt(work);
            });
  }

  /** Applies a function to all items, so that what they lack is asked for in one round. */
  static <T, R> List<R> each(Collection<T> items, Function<T, R> function) {
    List<R> results = new ArrayList<>(items.size());
    boolean pending = false;
    for (T item : items) {
      try {
        results.add(function.apply(item));
      } catch (Pending later) {
        pending = true;
      }
    }
    if (pending) {
      throw new Pending();
    }
    return results;
  }

  /** What a user who asks for a name is given. */
  Reading reading(String name) {
    try {
      return reading(parameters.visible(name));
    } catch (StatusException | MalformedException | EvaluationException failure) {
      return Reading.bad(StatusException.statusOf(failure), time);
    }
  }

  /** A stored variable after its read actions, whatever its VALIDITY and range. Never throws. */
  Reading present(String name) {
    try {
      Variable variable = parameters.get(name);
      if (variable.is(Variable.Trait.UNSUPPORTED)) {
        throw StatusException.unsupported();
      }
      Reading reading = wire(name);
      return act(variable, Rules.Action.REFRESH, act(variable, Rules.Action.POST_READ, reading));
    } catch (StatusException
        | MalformedException
        | EvaluationException
        | UnrepresentableException failure) {
      return Reading.bad(StatusException.statusOf(failure), time);
    }
  }

  /** The value of a variable that something else depends on; throws if it cannot be relied on. */
  Value input(String name) {
    return reliable(name, present(name));
  }

  /** As {@link #input}, but as the device sent it: fit to be sent back. */
  Value unchanged(String name) {
    try {
      return reliable(name, wire(name));
    } catch (StatusException
        | MalformedException
        | EvaluationException
        | UnrepresentableException failure) {
      return reliable(name, Reading.bad(StatusException.statusOf(failure), time));
    }
  }

  private static Value reliable(String name, Reading reading) {
    Status status = reading.status();
    if (status.isBad() || status.code() == Status.Code.DOUBTFUL) {
      throw StatusException.lacking(name, status);
    }
    return requireNonNull(reading.value());
  }

  private Reading reading(Parameter parameter) {
    Variable stored = parameter.stored();
    Variable raw = stored;
    Status status = Status.GOOD;
    try {
      if (stored.rules().isConditional()) {
        each(parameter.inputs(false), this::present);
        raw = parameter.raw(this::input);
      }
    } catch (StatusException | EvaluationException failure) {
      if (parameter.role() != Parameter.Role.STORED) {
        throw failure;
      }
      status = StatusException.statusOf(failure).asDoubt();
    }
    if (parameter.isValue()) {
      if (raw.is(Variable.Trait.INVALID)) {
        throw StatusException.invalid();
      }
      if (raw.is(Variable.Trait.SECRET)) {
        throw StatusException.secret();
      }
      Reading own = present(stored.name());
      Value value = own.value();
      if (value == null) {
        return own;
      }
      if (!status.isGood()) {
        return new Reading(value, status, time);
      }
      Value held = parameter.held(raw, name -> value);
      status = own.status().isGood() ? Validation.ofReading(raw, held) : own.status();
      if (parameter.role() == Parameter.Role.STORED) {
        return new Reading(held, status, time);
      }
    }
    for (String link : parameter.links()) {
      Status linked = reading(link).status();
      if (linked.isBad()) {
        throw new StatusException(linked);
      }
      status = linked.isGood() ? status : linked;
    }
    return new Reading(
        parameter.value(raw, name -> requireNonNull(present(name).value())), status, time);
  }

  /** A variable as the device gave it, or as the host holds it. */
  private Reading wire(String name) {
    Variable variable = parameters.get(name);
    Value assumed = context.executor().assumed(name);
    if (assumed != null) {
      return new Reading(assumed, Status.GOOD, time);
    }
    List<FieldLocation> locations = plan.locationsOf(name);
    if (locations != null) {
      return read(
          variable,
          locations,
          source ->
              planned.computeIfAbsent(
                  source, key -> key.interpret(outcomes.get(plan.indexOf(key)))));
    }
    Supplier<Reading> known = found.get(name);
    if (known != null) {
      return known.get();
    }
    if (waiting.contains(name)) {
      throw new Pending();
    }
    if (chain.size() == MAX_CHAIN || !chain.add(name)) {
      throw new StatusException(
          Status.Code.MALFORMED,
          "where " + name + " is read from depends on itself, or on too long a chain of variables");
    }
    try {
      Reading reading = unplanned(variable);
      found.put(name, () -> reading);
      return reading;
    } catch (StatusException
        | MalformedException
        | EvaluationException
        | UnrepresentableException failure) {
      found.put(
          name,
          () -> {
            throw failure;
          });
      throw failure;
    } catch (Pending pending) {
      waiting.add(name);
      throw pending;
    } finally {
      chain.remove(name);
    }
  }

  private Reading unplanned(Variable variable) {
    if (variable.is(Variable.Trait.SECRET)) {
      throw StatusException.secret();
    }
    if (variable.is(Variable.Trait.LOCAL)) {
      return context.executor().local(variable, time);
    }
    List<FieldLocation> all = parameters.commandIndex().locationsOf(variable.name());
    List<FieldLocation> locations =
        all.stream().filter(location -> location.source().applies(this::input)).toList();
    if (locations.isEmpty()) {
      throw new StatusException(
          Status.Code.NO_PLACE,
          "the description gives this parameter no location in the device"
              + (all.isEmpty() ? "" : " at present"));
    }
    List<FieldLocation> safe =
        locations.stream()
            .filter(
                location ->
                    location.source().target().mayRead(context.executor().trustsVendorReads()))
            .toList();
    if (safe.isEmpty()) {
      throw StatusException.untrusted(locations.get(0).source().target());
    }
    act(variable, Rules.Action.PRE_READ, new Reading(null, Status.GOOD, time));
    List<FieldLocation> used =
        safe.stream()
            .filter(location -> location.givesAll(variable))
            .findFirst()
            .map(List::of)
            .orElse(safe);
    if (variable.is(Variable.Trait.VARYING) && !used.get(0).givesAll(variable)) {
      return byElements(variable, used);
    }
    return fetch(variable, used);
  }

  /** A LIST whose commands each give some elements: those above its COUNT are not asked for. */
  private Reading byElements(Variable list, List<FieldLocation> locations) {
    Expression cases =
        new Expression.Choice(requireNonNull(list.rules().attributes().get(Rules.Attribute.COUNT)));
    int count = Operators.index(cases.evaluate(this::input), list.elements() + 1);
    Reading reading =
        fetch(
            list.toBuilder().elements(count).build(),
            FieldLocation.ofFirstElements(count, locations));
    return new Reading(
        new Value.Array(Operators.elements(requireNonNull(reading.value())).subList(0, count)),
        reading.status(),
        time);
  }

  private Reading fetch(Variable variable, List<FieldLocation> locations) {
    each(locations, location -> outcome(location.source()));
    return read(variable, locations, source -> source.interpret(outcome(source)));
  }

  /** Reads from the answers, and gives a refusal the text that the description has for it. */
  private Reading read(
      Variable variable,
      List<FieldLocation> locations,
      Function<ReadSource, ReadSource.Answer> answers) {
    return FieldLocation.read(
        variable,
        locations,
        source -> {
          try {
            return answers.apply(source);
          } catch (StatusException refusal) {
            if (explaining) {
              throw refusal; // a code's condition may need what the same command refuses
            }
            Command command =
                locations.stream()
                    .filter(each -> each.source().equals(source))
                    .findFirst()
                    .orElseThrow()
                    .views()
                    .get(0)
                    .command();
            explaining = true;
            try {
              throw new StatusException(
                  ResponseCodes.explained(
                      StatusException.statusOf(refusal), command, List.of(variable), this::input));
            } finally {
              explaining = false;
            }
          }
        },
        this::input,
        time);
  }

  private DeviceChannel.Outcome outcome(ReadSource source) {
    DeviceChannel.Read read = source.read(this::input);
    DeviceChannel.Outcome outcome = later.get(read.request());
    if (outcome == null) {
      wanted.put(read.request(), read);
      throw new Pending();
    }
    return outcome;
  }

  /** A reading after a variable's actions of one kind. */
  private Reading act(Variable variable, Rules.Action point, Reading before) {
    if (variable.rules().actions(point).isEmpty() || context.isActingOn(variable.name())) {
      return before;
    }
    Step step = new Step(variable.name(), point);
    Reading after = acted.get(step);
    if (after == null) {
      due.put(
          step,
          () ->
              context
                  .act(variable, point, before.value())
                  .handle(
                      (value, failure) ->
                          failure != null
                              ? Reading.bad(StatusException.statusOf(failure), time)
                              : new Reading(
                                  value,
                                  variable.is(Variable.Trait.LOCAL) ? Status.GOOD : before.status(),
                                  time)));
      throw new Pending();
    }
    if (after.status().isBad()) {
      throw new StatusException(after.status());
    }
    return after;
  }

  private <T> CompletableFuture<T> attempt(Function<ReadOperation, T> work) {
    try {
      return completedFuture(work.apply(this));
    } catch (Pending pending) {
      return supply().thenCompose(supplied -> attempt(work));
    }
  }

  /** Runs the actions that are due, or else sends the requests that are wanted. */
  private CompletableFuture<?> supply() {
    waiting.clear();
    List<DeviceChannel.Read> reads = List.copyOf(wanted.values());
    wanted.clear();
    if (due.isEmpty()) {
      return send(reads)
          .thenAccept(
              answers -> {
                for (int i = 0; i < reads.size(); i++) {
                  later.put(reads.get(i).request(), answers.get(i));
                }
              });
    }
    CompletableFuture<?> done = completedFuture(null);
    for (Map.Entry<Step, Supplier<CompletableFuture<Reading>>> each :
        new LinkedHashMap<>(due).entrySet()) {
      if (each.getKey().point() == Rules.Action.PRE_READ) {
        later.clear(); // the request must follow the action
      }
      done =
          done.thenCompose(before -> each.getValue().get())
              .thenAccept(reading -> acted.put(each.getKey(), reading));
    }
    due.clear();
    return done;
  }

  private CompletableFuture<List<DeviceChannel.Outcome>> send(List<DeviceChannel.Read> reads) {
    return reads.isEmpty()
        ? completedFuture(List.of())
        : context.executor().channel().read(reads, priority);
  }
}
