package io.nameplate.edd.method;

import io.nameplate.edd.value.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A function that methods can call.
 *
 * @param parameters a letter for each: {@code n} a number, {@code s} a string, {@code v} any value,
 *     {@code t} a variable that is changed, and the names of a {@code c}ommand, a {@code m}ethod or
 *     an {@code i}tem that holds data. A {@code *} stands for any further items.
 */
public record Builtin(String parameters, boolean asksUser, Body body) {
  private static final Map<String, Builtin> ALL = table();

  /**
   * Gives the result, or null after {@link BuiltinCall#await}. It reads before it changes anything.
   */
  interface Body {
    @Nullable Value call(BuiltinCall call);
  }

  /** Where each family enters its builtins; {@code names} has blanks between synonyms. */
  interface Table {
    void put(String names, Builtin builtin);

    default void add(String names, String parameters, Body body) {
      put(names, new Builtin(parameters, false, body));
    }

    default void effect(String names, String parameters, Consumer<BuiltinCall> effect) {
      add(
          names,
          parameters,
          call -> {
            effect.accept(call);
            return BuiltinCall.SUCCESS;
          });
    }
  }

  public static @Nullable Builtin find(String name) {
    return ALL.get(name);
  }

  public static Set<String> names() {
    return ALL.keySet();
  }

  private static Map<String, Builtin> table() {
    Map<String, Builtin> all = new TreeMap<>();
    Table table =
        (names, builtin) ->
            Arrays.stream(names.split(" ", -1)).forEach(name -> all.put(name, builtin));
    DeviceBuiltins.enter(table);
    UserBuiltins.enter(table);
    ValueBuiltins.enter(table);
    return Collections.unmodifiableMap(all);
  }
}
