package io.nameplate.edd.exec;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A description's rules applied to stored values, with no device. It runs no actions, and changes
 * nothing: the caller stores what {@link #check} gives.
 */
public final class OfflineRules {
  /**
   * The outcome of {@link #check}.
   *
   * @param raw the name and value to store; null if the status is Bad
   */
  public record Checked(Status status, @Nullable Assignment raw) {}

  private final Parameters parameters;
  private final Function<String, @Nullable Value> stored;

  /**
   * {@code stored} gives raw values by the names of {@link Parameters#storedName}, and null where
   * there is none; the description's default then stands in.
   */
  public OfflineRules(Parameters parameters, Function<String, @Nullable Value> stored) {
    this.parameters = parameters;
    this.stored = stored;
  }

  /** A variable's attributes under the stored values. The name must be known. */
  public ResolvedVariable resolve(String name) {
    return parameters.resolve(name, this::find);
  }

  /**
   * The value of any name that {@link Parameters#find} knows, so also of {@code X/Scaled} and
   * {@code X/EURange}. It is INITIAL_VALUE if it is a default, or is computed with one.
   */
  public Reading read(String name, Instant time) {
    try {
      Parameter parameter = parameters.visible(name);
      Set<String> used = new HashSet<>();
      Function<String, Value> values =
          input -> {
            used.add(input);
            return value(input);
          };
      if (parameter.isValue() && parameter.stored().is(Variable.Trait.SECRET)) {
        throw StatusException.secret();
      }
      if (parameter.role() == Parameter.Role.STORED && resolve(name).status().isBad()) {
        return new Reading(
            value(parameter.stored().name()), resolve(name).status().asDoubt(), time);
      }
      Variable raw = parameter.raw(values);
      if (parameter.isValue() && raw.is(Variable.Trait.INVALID)) {
        throw StatusException.invalid();
      }
      if (parameter.role() == Parameter.Role.STORED) {
        used.clear();
      }
      Value value = parameter.value(raw, values);
      Status status =
          used.stream().anyMatch(input -> stored.apply(input) == null)
              ? Status.of(Status.Code.INITIAL_VALUE, "the description's default")
              : parameter.isValue()
                  ? Validation.ofReading(raw, parameter.held(raw, values))
                  : Status.GOOD;
      return new Reading(value, status, time);
    } catch (StatusException | EvaluationException failure) {
      return Reading.bad(StatusException.statusOf(failure), time);
    }
  }

  /**
   * Checks a value as a write to the device would: HANDLING, VALIDITY, type, range and enumeration.
   * A value for {@code X/Scaled} becomes the nearest raw value of {@code X}.
   */
  public Checked check(Assignment assignment) {
    try {
      Parameter parameter = parameters.visible(assignment.name());
      parameter.requireWritable(this::value);
      Value raw = parameter.toRaw(assignment.value(), this::value);
      parameters.requireFit(parameter, raw, this::value);
      Variable held = parameter.stored();
      return new Checked(
          Status.GOOD, new Assignment(held.name(), Operators.convert(raw, held.type())));
    } catch (StatusException | EvaluationException refusal) {
      return new Checked(StatusException.statusOf(refusal), null);
    }
  }

  private @Nullable Value find(String name) {
    if (parameters.has(name, Variable.Trait.UNSUPPORTED)) {
      return null;
    }
    Value value = stored.apply(name);
    return value != null ? value : parameters.get(name).defaultValue();
  }

  private Value value(String name) {
    Value value = find(name);
    if (value == null) {
      throw new StatusException(Status.Code.NO_PLACE, name + " has no stored value and no default");
    }
    return value;
  }
}
