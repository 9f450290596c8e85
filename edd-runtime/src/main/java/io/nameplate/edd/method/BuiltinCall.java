package io.nameplate.edd.method;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Program;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One call of a builtin. */
record BuiltinCall(
    MethodInterpreter interpreter,
    Program.Call call,
    List<Value> arguments,
    Map<Integer, MethodVariables.Slot> slots) {
  /** BI_SUCCESS. */
  static final Value SUCCESS = Value.of(0);

  MethodVariables memory() {
    return interpreter.memory;
  }

  ErrorHandling errorHandling() {
    return interpreter.errorHandling;
  }

  Value value(int position) {
    return arguments.get(position);
  }

  double real(int position) {
    return Operators.real(value(position));
  }

  /** An integer from 0 to {@code most}. */
  int natural(int position, int most) {
    if (!(real(position) >= 0 && real(position) <= most)) {
      throw new EvaluationException(call.callee() + " expects a number from 0 to " + most);
    }
    return (int) real(position);
  }

  String text(int position) {
    return Translations.plain(coded(position));
  }

  /** A text with its translations. */
  String coded(int position) {
    return Operators.text(value(position));
  }

  /** The variable given for a parameter that is changed. */
  MethodVariables.Slot slot(int position) {
    return requireNonNull(slots.get(position));
  }

  /** Gives the call its result, unless that is null because the builtin waits. */
  void finish(@Nullable Value result) {
    if (result != null) {
      memory().set(new MethodVariables.Slot(call.result(), null), result);
    }
  }

  /** Waits for a future; {@code then} gives the result, or waits again. */
  <T extends @Nullable Object> @Nullable Value await(
      CompletableFuture<T> future, Function<T, @Nullable Value> then) {
    interpreter.await(future, value -> finish(then.apply(value)));
    return null;
  }
}
