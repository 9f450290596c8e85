package io.nameplate.edd.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The builtins that talk to the user. Those in lower case take the items of {@code %{0}} last. */
final class UserBuiltins {
  private UserBuiltins() {}

  static void enter(Builtin.Table table) {
    table.add(
        "PUT_MESSAGE put_message",
        "s*",
        call -> tell(call, new Prompt.Message(MessageFormatter.fill(call, 0, 1))));
    table.add("DELAY delay", "ns*", call -> delay(call, MessageFormatter.fill(call, 1, 2)));
    table.add("DELAY_TIME", "n", call -> delay(call, Label.NONE));
    table.add("BUILD_MESSAGE", "s*", UserBuiltins::build);
    table.put(
        "ACKNOWLEDGE acknowledge",
        new Builtin(
            "s*",
            true,
            call ->
                ask(
                    call,
                    new Prompt.Acknowledge(MessageFormatter.fill(call, 0, 1)),
                    answer -> BuiltinCall.SUCCESS)));
    table.put(
        "SELECT_FROM_LIST",
        new Builtin(
            "ss",
            true,
            call ->
                choose(
                    call,
                    new Prompt.Choice(
                        MessageFormatter.fill(call, 0, 2),
                        MessageFormatter.options(call.coded(1))))));
    table.put(
        "GET_DEV_VAR_VALUE GET_LOCAL_VAR_VALUE", new Builtin("st", true, UserBuiltins::input));
  }

  private static Value build(BuiltinCall call) {
    Label message = MessageFormatter.fill(call, 0, 1);
    if (message.translations().isEmpty()) {
      return new Value.Text(message.text());
    }
    Map<String, String> texts = new TreeMap<>(message.translations());
    texts.put("en", message.text());
    return Operators.bounded(Translations.marked(texts));
  }

  private static @Nullable Value tell(BuiltinCall call, Prompt prompt) {
    return call.await(call.interpreter().show(prompt), answer -> BuiltinCall.SUCCESS);
  }

  private static @Nullable Value delay(BuiltinCall call, Label text) {
    call.natural(0, Integer.MAX_VALUE);
    Duration duration = Duration.ofMillis(Math.round(1000 * call.real(0)));
    call.interpreter().limits().willPause(duration);
    return call.await(
        call.interpreter().show(new Prompt.Delay(text, duration)),
        answer -> {
          call.interpreter().limits().hasPaused(duration);
          return BuiltinCall.SUCCESS;
        });
  }

  private static @Nullable Value ask(
      BuiltinCall call, Prompt prompt, Function<@Nullable Value, @Nullable Value> then) {
    return call.await(
        call.interpreter().show(prompt),
        answer -> {
          call.interpreter().limits().answered();
          return then.apply(answer);
        });
  }

  private static @Nullable Value choose(BuiltinCall call, Prompt.Choice prompt) {
    return ask(
        call,
        prompt,
        answer ->
            answer instanceof Value.Int index
                    && index.value().signum() >= 0
                    && Operators.real(index) < prompt.options().size()
                ? answer
                : again(call, "the answer is none of the options", () -> choose(call, prompt)));
  }

  private static @Nullable Value input(BuiltinCall call) {
    Label text = MessageFormatter.fill(call, 0, 2);
    MethodVariables.Slot slot = call.slot(1);
    Variable declared = call.memory().describe(slot.name());
    if (Program.isLocal(slot.name())) {
      return input(call, new Prompt.Input(text, asked(declared, slot), call.memory().get(slot)));
    }
    DeviceAccess device = call.interpreter().device;
    Value known = slot.index() == null ? call.memory().peek(slot.name()) : call.memory().get(slot);
    CompletableFuture<@Nullable Value> current =
        known != null
            ? completedFuture(known)
            : device.read(slot.name()).<@Nullable Value>thenApply(Reading::value);
    return call.await(
        device
            .resolve(slot.name(), call.memory().own())
            .thenCombine(
                current,
                (variable, value) ->
                    new Prompt.Input(
                        text,
                        asked(variable, slot),
                        variable.is(Variable.Trait.SECRET) ? null : value)),
        prompt -> input(call, prompt));
  }

  private static Variable asked(Variable variable, MethodVariables.Slot slot) {
    Variable.Builder asked = variable.toBuilder().trait(Variable.Trait.WRITABLE, true);
    if (slot.index() != null) {
      asked
          .elements(Variable.SCALAR)
          .defaultValue(null)
          .type(variable.isArray() ? variable.type() : DataType.unsigned(1));
    }
    return asked.build();
  }

  private static @Nullable Value input(BuiltinCall call, Prompt.Input prompt) {
    return ask(
        call,
        prompt,
        answer -> {
          Status status =
              answer == null ? null : call.interpreter().device.check(prompt.variable(), answer);
          if (answer == null || status == null || status.isBad()) {
            return again(
                call,
                status == null ? "a value is needed" : status.detail(),
                () -> input(call, prompt));
          }
          call.memory().set(call.slot(1), answer);
          return BuiltinCall.SUCCESS;
        });
  }

  private static @Nullable Value again(
      BuiltinCall call, String reason, Supplier<@Nullable Value> question) {
    return call.await(
        call.interpreter().show(new Prompt.Message(Label.of(reason))), shown -> question.get());
  }
}
