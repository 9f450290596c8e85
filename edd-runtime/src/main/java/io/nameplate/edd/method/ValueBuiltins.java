package io.nameplate.edd.method;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The builtins for values, lists, text and mathematics. */
final class ValueBuiltins {
  private static final Pattern LEADING_NUMBER =
      Pattern.compile("\\s*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)");
  private static final Pattern LEADING_INTEGER = Pattern.compile("\\s*+([+-]?\\d{1,19})");

  private ValueBuiltins() {}

  static void enter(Builtin.Table table) {
    values(table);
    text(table);
    mathematics(table);
  }

  private static void values(Builtin.Table table) {
    table.effect("save_values", "", call -> call.interpreter().save());
    table.effect("save_on_exit", "", call -> call.errorHandling().savesOnExit = true);
    table.effect("discard_on_exit", "", call -> call.errorHandling().savesOnExit = false);
    table.add("fgetval dgetval", "", call -> new Value.Real(Operators.real(subject(call))));
    table.add("igetval lgetval", "", call -> new Value.Int(Operators.integer(subject(call))));
    table.add("sgetval", "", ValueBuiltins::subject);
    table.effect(
        "fsetval dsetval isetval lsetval ssetval",
        "v",
        call ->
            call.memory()
                .set(new MethodVariables.Slot(call.interpreter().subject(), null), call.value(0)));
    table.effect(
        "assign_int assign_float assign_double assign_var iassign lassign fassign dassign vassign",
        "tv",
        call -> call.memory().set(call.slot(0), call.value(1)));
    table.add("int_value ivar_value", "n", call -> new Value.Int(Operators.integer(call.value(0))));
    table.add("float_value fvar_value", "n", call -> new Value.Real(call.real(0)));
    table.effect(
        "ListInsert",
        "inv",
        call ->
            edit(
                call,
                list -> list.add(Operators.index(call.value(1), list.size() + 1), call.value(2))));
    table.effect(
        "ListDeleteElementAt",
        "in",
        call -> edit(call, list -> list.remove(Operators.index(call.value(1), list.size()))));
  }

  private static Value subject(BuiltinCall call) {
    return call.memory().get(call.interpreter().subject());
  }

  private static void edit(BuiltinCall call, Consumer<List<Value>> change) {
    String name = call.text(0);
    if (!call.memory().describe(name).is(Variable.Trait.VARYING)
        || call.arguments().stream().anyMatch(Value.Array.class::isInstance)) {
      throw new EvaluationException("expected a LIST, and a single value");
    }
    List<Value> elements = new ArrayList<>(Operators.elements(call.memory().get(name)));
    call.interpreter().limits().step(elements.size() / 16);
    change.accept(elements);
    call.memory().set(new MethodVariables.Slot(name, null), new Value.Array(elements));
  }

  private static void text(Builtin.Table table) {
    table.add("strlen", "s", call -> Value.of(call.text(0).length()));
    table.add(
        "strcmp", "ss", call -> Value.of(Integer.signum(call.text(0).compareTo(call.text(1)))));
    table.add(
        "strstr",
        "ss",
        call -> {
          call.interpreter()
              .limits()
              .step(call.text(0).length() / 16 * (call.text(1).length() / 16));
          int at = call.text(0).indexOf(call.text(1));
          return new Value.Text(at < 0 ? "" : call.text(0).substring(at));
        });
    table.add(
        "strmid",
        "snn",
        call -> {
          String rest =
              call.text(0)
                  .substring(Math.min(call.text(0).length(), call.natural(1, Integer.MAX_VALUE)));
          return new Value.Text(
              rest.substring(0, Math.min(rest.length(), call.natural(2, Integer.MAX_VALUE))));
        });
    table.add("strtrim", "s", call -> new Value.Text(call.text(0).strip()));
    table.add("strupr", "s", call -> Operators.bounded(call.text(0).toUpperCase(Locale.ROOT)));
    table.add("strlwr", "s", call -> Operators.bounded(call.text(0).toLowerCase(Locale.ROOT)));
    table.add(
        "atoi", "s", call -> new Value.Int(new BigInteger(leading(LEADING_INTEGER, call.text(0)))));
    table.add(
        "atof",
        "s",
        call -> new Value.Real(Double.parseDouble(leading(LEADING_NUMBER, call.text(0)))));
    table.add("itoa", "n", call -> new Value.Text(Operators.integer(call.value(0)).toString()));
    table.add(
        "ftoa",
        "n",
        call -> new Value.Text(ValueText.format(DataType.FLOAT, new Value.Real(call.real(0)))));
    table.add(
        "get_enum_string",
        "in",
        call ->
            new Value.Text(
                ValueText.meanings(call.memory().describe(call.text(0)), call.value(1)).stream()
                    .map(Label::text)
                    .collect(Collectors.joining(", "))));
  }

  private static String leading(Pattern number, String text) {
    Matcher found = number.matcher(text);
    return found.lookingAt() ? found.group(1) : "0";
  }

  private static void mathematics(Builtin.Table table) {
    BiConsumer<String, DoubleUnaryOperator> real =
        (name, function) ->
            table.add(name, "n", call -> new Value.Real(function.applyAsDouble(call.real(0))));
    real.accept("fabs", Math::abs);
    real.accept("sqrt", Math::sqrt);
    real.accept("cbrt", Math::cbrt);
    real.accept("exp", Math::exp);
    real.accept("log", Math::log);
    real.accept("log10", Math::log10);
    real.accept("log2", x -> Math.log(x) / Math.log(2));
    real.accept("sin", Math::sin);
    real.accept("cos", Math::cos);
    real.accept("tan", Math::tan);
    real.accept("asin", Math::asin);
    real.accept("acos", Math::acos);
    real.accept("atan", Math::atan);
    real.accept("sinh", Math::sinh);
    real.accept("cosh", Math::cosh);
    real.accept("tanh", Math::tanh);
    real.accept("floor", Math::floor);
    real.accept("ceil", Math::ceil);
    real.accept("trunc", x -> x < 0 ? Math.ceil(x) : Math.floor(x));
    real.accept("round", x -> Math.abs(x % 1) == 0.5 ? x + Math.copySign(0.5, x) : Math.rint(x));
    table.add("abs", "n", call -> Operators.unary(call.real(0) < 0 ? "-" : "+", call.value(0)));
    table.add("pow", "nn", call -> new Value.Real(Math.pow(call.real(0), call.real(1))));
    table.add("fmod", "nn", call -> new Value.Real(call.real(0) % call.real(1)));
    table.add("is_NaN", "n", call -> Operators.truth(Double.isNaN(call.real(0))));
  }
}
