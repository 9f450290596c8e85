package io.nameplate.edd.method;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one method. It takes a slice of steps at a time on its own threads, and holds none while it
 * waits for the device or the user. One slice runs at a time, so its state needs no lock.
 */
public final class MethodInterpreter implements MethodRun {
  private static final Logger LOG = LoggerFactory.getLogger(MethodInterpreter.class);
  private static final int SLICE = 500;

  /** A name for a result that nothing reads. */
  private static final String UNUSED = "#";

  private static final ExecutorService THREADS =
      Executors.newFixedThreadPool(
          2,
          task -> {
            Thread thread = new Thread(task, "edd-method");
            thread.setDaemon(true);
            return thread;
          });

  final DeviceAccess device;
  final MethodVariables memory;
  final ErrorHandling errorHandling = new ErrorHandling();

  private final Dialog dialog;
  private final String name;
  private final @Nullable String subject;
  private final CompletableFuture<Result> result = new CompletableFuture<>();
  private volatile boolean abortAsked;
  private volatile boolean isCutOff;

  /** The question or delay that an abort must cut short. */
  private volatile CompletableFuture<?> pause = completedFuture(null);

  /** Why the method ended, while its abort methods run. */
  private volatile @Nullable Status failure;

  private MethodLimits limits;
  private @Nullable Runnable suspension;
  private String place = "";

  private MethodInterpreter(
      DeviceAccess device, Dialog dialog, String name, @Nullable String subject) {
    this.device = device;
    this.dialog = dialog;
    this.name = name;
    this.subject = subject;
    this.memory = new MethodVariables(device);
    this.limits = new MethodLimits(device, subject != null);
  }

  public static MethodRun start(
      DeviceAccess device, String method, List<Value> arguments, Dialog dialog) {
    MethodInterpreter interpreter = new MethodInterpreter(device, dialog, method, null);
    interpreter.resume(
        () -> interpreter.call(method, interpreter.checked(arguments), Map.of(), UNUSED));
    return interpreter;
  }

  /** Runs a method as an action of a variable. The result's value is the variable's afterwards. */
  public static CompletableFuture<Result> act(
      DeviceAccess device, String method, String variable, @Nullable Value value) {
    MethodInterpreter interpreter = new MethodInterpreter(device, Dialog.NONE, method, variable);
    interpreter.resume(
        () -> {
          if (value != null) {
            interpreter.memory.fetched(variable, value);
          }
          interpreter.call(method, List.of(), Map.of(), UNUSED);
        });
    return interpreter.result();
  }

  @Override
  public CompletableFuture<Result> result() {
    return result.copy();
  }

  @Override
  public void abort() {
    abortAsked = true;
    if (isCancelled()) {
      pause.cancel(false);
    }
  }

  @Override
  public void cutOff() {
    isCutOff = true;
    abort();
  }

  @Override
  public boolean isAborting() {
    return failure != null;
  }

  MethodLimits limits() {
    return limits;
  }

  String name() {
    return name;
  }

  /** The variable whose action this is. */
  String subject() {
    if (subject == null) {
      throw AbortException.failure("this builtin is for actions only");
    }
    return subject;
  }

  /** Abort methods put the device back in order, so only {@link #cutOff} cancels them. */
  boolean isCancelled() {
    return isCutOff || (abortAsked && failure == null);
  }

  /** Ends the slice; {@code then} starts the next once the future has completed. */
  <T extends @Nullable Object> void await(CompletableFuture<T> future, Consumer<T> then) {
    suspension =
        () ->
            future.whenComplete(
                (value, fault) ->
                    resume(
                        () -> {
                          if (fault != null && !pause.isCompletedExceptionally()) {
                            throw new IllegalStateException(fault);
                          }
                          if (fault != null) {
                            throw AbortException.asked(
                                abortAsked ? "aborted by the user" : "a question was not answered");
                          }
                          then.accept(value);
                        }));
  }

  CompletableFuture<@Nullable Value> show(Prompt prompt) {
    limits.request();
    CompletableFuture<@Nullable Value> shown = (abortAsked ? Dialog.NONE : dialog).show(prompt);
    CompletableFuture<@Nullable Value> done =
        shown.copy().orTimeout(MethodLimits.MAX_ANSWER_TIME.toSeconds(), TimeUnit.SECONDS);
    if (prompt instanceof Prompt.Delay delay) {
      CompletableFuture<@Nullable Value> waited =
          new CompletableFuture<@Nullable Value>()
              .completeOnTimeout(null, delay.duration().toNanos(), TimeUnit.NANOSECONDS);
      done = done.thenCompose(answer -> waited);
    }
    done.whenComplete((answer, fault) -> shown.cancel(false));
    pause = done;
    if (isCancelled()) {
      done.cancel(false);
    }
    return done;
  }

  /** Hands the host the variables of its own that the method has assigned. */
  void save() {
    Map<String, Value> kept = new LinkedHashMap<>();
    for (String each : memory.assigned()) {
      Variable variable = memory.describe(each);
      if (variable.is(Variable.Trait.LOCAL) && !each.equals(subject)) {
        Status status = device.check(variable, memory.get(each));
        if (status.isBad() && variable.is(Variable.Trait.INDEX)) {
          continue; // a loop leaves its index past the end
        }
        if (status.isBad()) {
          throw new AbortException(Status.of(status.code(), each + ": " + status.detail()));
        }
        kept.put(each, memory.get(each));
      }
    }
    kept.forEach(device::keep);
  }

  private List<Value> checked(List<Value> arguments) {
    List<Method.Parameter> parameters = program(name).method().parameters();
    if (parameters.size() != arguments.size()) {
      throw new AbortException(
          Status.of(
              Status.Code.TYPE_MISMATCH, name + " takes " + parameters.size() + " argument(s)"));
    }
    for (int i = 0; i < parameters.size(); i++) {
      Status status =
          device.check(
              Variable.builder(parameters.get(i).name(), parameters.get(i).type()).build(),
              arguments.get(i));
      if (status.isBad()) {
        throw new AbortException(
            Status.of(status.code(), parameters.get(i).name() + ": " + status.detail()));
      }
    }
    return arguments;
  }

  private void resume(Runnable first) {
    THREADS.execute(
        () -> {
          suspension = null;
          long start = System.nanoTime();
          try {
            attempt(first);
            for (int i = 0; i < SLICE && suspension == null && !result.isDone(); i++) {
              attempt(this::step);
            }
            if (suspension == null && !result.isDone()) {
              attempt(() -> limits.worked(System.nanoTime() - start));
            }
          } catch (RuntimeException bug) {
            LOG.error("The method {} failed at {}", name, place, bug);
            result.complete(
                new Result(
                    Status.of(Status.Code.METHOD_FAILED, "internal error; see the log"), null));
          }
          if (!result.isDone()) {
            requireNonNullElse(suspension, (Runnable) () -> resume(() -> {})).run();
          }
        });
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (MethodVariables.Missing missing) {
      fetch(missing.name, work);
    } catch (EvaluationException fault) {
      fail(Status.of(Status.Code.METHOD_FAILED, String.valueOf(fault.getMessage())));
    } catch (AbortException abort) {
      fail(abort.status());
    }
  }

  private void fetch(String variable, Runnable again) {
    await(
        device.read(variable),
        reading -> {
          Status status = reading.status();
          if (status.isBad() || status.code() == Status.Code.DOUBTFUL) {
            throw new AbortException(
                new Status(
                    status.isBad() ? status.code() : Status.Code.METHOD_FAILED,
                    "reading " + variable + ": " + status.detail(),
                    status.deviceStatus()));
          }
          limits.request();
          memory.saw(variable, requireNonNull(reading.value()));
          attempt(again);
        });
  }

  private void step() {
    if (isCancelled()) {
      throw AbortException.asked("aborted by the user");
    }
    MethodVariables.Frame frame = memory.frame();
    Program.Step step = frame.program.steps().get(frame.next);
    place = step.place();
    limits.step(1);
    Program.Instruction instruction = step.instruction();
    int next = frame.next + 1;
    if (instruction instanceof Program.Declare declare) {
      limits.step(Math.max(declare.local().elements(), declare.local().chars()) / 16);
      memory.declare(
          declare.local(),
          MethodVariables.zero(declare.local().type(), declare.local().elements()));
    } else if (instruction instanceof Program.Store store) {
      MethodVariables.Slot slot = memory.slot(store.target());
      memory.set(slot, store.value().evaluate(memory::get));
      limits.step(MethodVariables.sizeOf(memory.peek(slot.name())) / 16);
    } else if (instruction instanceof Program.JumpUnless jump) {
      next = jump.condition().holds(memory::get) ? next : jump.to();
      if (next <= frame.next) {
        limits.repeat();
      }
    } else if (instruction instanceof Program.Require require) {
      if (!require
          .validity()
          .first(memory::get)
          .map(valid -> valid.holds(memory::get))
          .orElse(false)) {
        throw new AbortException(
            Status.of(Status.Code.NOT_SUPPORTED, "the method's VALIDITY is FALSE at present"));
      }
    } else if (instruction instanceof Program.Refuse refuse) {
      throw new AbortException(Status.of(Status.Code.NOT_SUPPORTED, refuse.reason()));
    } else if (instruction instanceof Program.Call call) {
      invoke(call);
    } else {
      Expression value = ((Program.Return) instruction).value();
      leave(value == null ? null : value.evaluate(memory::get));
    }
    frame.next = next;
  }

  private void invoke(Program.Call call) {
    List<Value> arguments =
        call.arguments().stream().map(each -> each.evaluate(memory::get)).toList();
    limits.step(arguments.stream().mapToInt(MethodVariables::sizeOf).sum() / 16);
    Map<Integer, MethodVariables.Slot> slots = new HashMap<>();
    call.targets().forEach((position, target) -> slots.put(position, memory.slot(target)));
    if (call.isBuiltin()) {
      BuiltinCall invocation = new BuiltinCall(this, call, arguments, slots);
      invocation.finish(requireNonNull(Builtin.find(call.callee())).body().call(invocation));
    } else {
      if (memory.isRunning(call.callee())) {
        limits.repeat();
      }
      call(call.callee(), arguments, slots, call.result());
    }
  }

  private Program program(String method) {
    Program program = device.program(method);
    if (program == null) {
      throw new AbortException(
          Status.of(Status.Code.UNKNOWN_NAME, "the description has no method " + method));
    }
    return program;
  }

  private void call(
      String method,
      List<Value> arguments,
      Map<Integer, MethodVariables.Slot> shared,
      String into) {
    memory.enter(new MethodVariables.Frame(program(method), shared, into), arguments);
  }

  private void leave(@Nullable Value given) {
    DataType type = memory.frame().program.method().result();
    if (type != null && (given == null || given instanceof Value.Array)) {
      throw new EvaluationException("the method ends without a value of its TYPE");
    }
    Value value = type == null || given == null ? null : Operators.cast(given, type);
    if (memory.depth() == 1) {
      end(value == null ? null : Translations.plain(value));
      return;
    }
    MethodVariables.Frame frame = memory.leave();
    frame.shared.forEach(
        (position, slot) ->
            memory.set(
                slot,
                requireNonNull(frame.values.get(frame.program.parameters().get(position).name()))));
    memory.set(
        new MethodVariables.Slot(frame.result, null),
        requireNonNullElse(value, BuiltinCall.SUCCESS));
  }

  private void end(@Nullable Value value) {
    Status reason = failure;
    if (reason != null) {
      fail(reason);
      return;
    }
    if (errorHandling.savesOnExit) {
      save();
    }
    result.complete(new Result(Status.GOOD, subject == null ? value : memory.own().get(subject)));
  }

  /** Goes on with the next abort method, if there is one. */
  private void fail(Status status) {
    Status reason = failure;
    boolean wasAborting = reason != null;
    if (reason == null) {
      reason =
          new Status(
              status.code(),
              status.detail() + (place.isEmpty() ? "" : " (" + place + ")"),
              status.deviceStatus());
      failure = reason;
      limits = new MethodLimits(device, subject != null);
      errorHandling.isAborting = true;
    }
    suspension = null;
    while (memory.depth() > 0) {
      memory.leave();
    }
    if (isCutOff && (wasAborting || !errorHandling.abortMethods.isEmpty())) {
      reason =
          new Status(
              reason.code(),
              reason.detail() + "; its abort methods were cut off",
              reason.deviceStatus());
    }
    String next = isCutOff ? null : errorHandling.abortMethods.poll();
    if (next == null) {
      result.complete(new Result(reason, null));
    } else {
      call(next, List.of(), Map.of(), UNUSED);
    }
  }
}
