package io.nameplate.edd.model;

import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What IF and SELECT choose among: values, each with the condition under which it applies. */
public record Conditional<T>(List<Case<T>> cases) {
  public record Case<T>(Expression when, T value) {}

  public Conditional {
    cases = List.copyOf(cases);
  }

  public static <T> Conditional<T> none() {
    return new Conditional<>(List.of());
  }

  public static <T> Conditional<T> of(T value) {
    return new Conditional<>(List.of(new Case<>(Expression.always(), value)));
  }

  public boolean isEmpty() {
    return cases.isEmpty();
  }

  /** Whether no condition depends on a variable. */
  public boolean isFixed() {
    return cases.stream().allMatch(each -> each.when() instanceof Expression.Constant);
  }

  /** The values of all cases, whether they apply or not. */
  public List<T> values() {
    return cases.stream().map(Case::value).toList();
  }

  public Optional<T> first(Function<String, Value> values) {
    for (Case<T> each : cases) {
      if (each.when().holds(values)) {
        return Optional.of(each.value());
      }
    }
    return Optional.empty();
  }

  public List<T> all(Function<String, Value> values) {
    return cases.stream().filter(each -> each.when().holds(values)).map(Case::value).toList();
  }

  public <R> Conditional<R> map(Function<T, R> mapping) {
    return new Conditional<>(
        cases.stream().map(each -> new Case<>(each.when(), mapping.apply(each.value()))).toList());
  }

  /** Names the variables of the conditions. */
  public void references(Consumer<String> names) {
    cases.forEach(each -> each.when().references(names));
  }
}
