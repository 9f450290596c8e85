package io.nameplate.edd.exec;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A description, indexed for the executor: every variable by name, with the commands that read and
 * write it. Immutable, and shared by all devices of one type and connection.
 *
 * <p>Where a unit or a range depends on other variables, it is a read-only parameter of its own,
 * which {@link #find} knows and {@link #all} leaves out: see {@link #UNIT} and {@link #RANGE}.
 */
public final class Parameters {
  /**
   * {@code X/EngineeringUnits} is the present unit as text, empty for none. If X is scaled, it is
   * {@code X/Scaled/EngineeringUnits} instead.
   */
  public static final String UNIT = "EngineeringUnits";

  /**
   * {@code X/EURange} is an array of two reals, the present lowest and highest value. If X is
   * scaled there is {@code X/Scaled/EURange} too, also where only the scaling varies.
   */
  public static final String RANGE = "EURange";

  private final Map<String, Parameter> byName = new LinkedHashMap<>();
  private final Map<String, Set<String>> dependents = new HashMap<>();
  private final List<Variable> all;
  private final Map<String, Program> programs;
  private final CommandIndex commandIndex;

  /** Indexes a description for a device whose controller uses this connection, if one is known. */
  public Parameters(DeviceDescription description, @Nullable String connection) {
    Map<String, Variable> variables = new HashMap<>();
    description.variables().forEach(variable -> variables.put(variable.name(), variable));
    for (Variable variable : description.variables()) {
      Variable stored = variables.getOrDefault(variable.rules().target(), variable);
      // A member has the rights that its variable has now, which an attached EDS may have narrowed.
      Variable named =
          variable.rules().target() == null
              ? variable
              : stored.toBuilder().name(variable.name()).rules(variable.rules()).build();
      Parameter.family(named, stored).forEach(each -> byName.put(each.variable().name(), each));
    }
    all =
        byName.values().stream()
            .filter(each -> !each.isProperty() && isVisible(each))
            .map(Parameter::variable)
            .toList();
    programs = description.programs();
    commandIndex = new CommandIndex(description.commands(), this::get, connection);
    findDependents(description);
  }

  /** The variables that users see, each after its parent, with the components that scaling adds. */
  public Collection<Variable> all() {
    return all;
  }

  /**
   * A variable with its fixed attributes; null for an unknown or PRIVATE one. It is WRITABLE if any
   * branch of its HANDLING allows writing.
   */
  public @Nullable Variable find(String name) {
    Parameter parameter = byName.get(name);
    return parameter != null && isVisible(parameter) ? parameter.variable() : null;
  }

  /** Whether the description says where a variable's value comes from: the device, or the host. */
  public boolean hasLocation(Variable variable) {
    String name = storedName(variable.name());
    return !commandIndex.locationsOf(name).isEmpty() || variable.is(Variable.Trait.LOCAL);
  }

  /**
   * The variable that holds the data of a name: X for {@code X/Scaled} and its like, and for a
   * member of a COLLECTION that stands for X. Any other name is its own.
   */
  public String storedName(String name) {
    Parameter parameter = byName.get(name);
    return parameter == null ? name : parameter.stored().name();
  }

  /** Whether {@link #resolve} can give anything but what {@link #find} gives. */
  public boolean isConditional(String name) {
    Parameter parameter = byName.get(name);
    return parameter != null
        && parameter.isValue()
        && (parameter.stored().rules().isConditional() || !parameter.links().isEmpty());
  }

  /** The names whose values {@link #resolve} may ask for; some may be PRIVATE. */
  public Set<String> inputs(String name) {
    Parameter parameter = byName.get(name);
    return parameter == null ? Set.of() : parameter.inputs(true);
  }

  /**
   * A variable with the attributes that some raw values give it; {@code values} gives null for one
   * that is not known. {@link CommandExecutor#resolve} does this with the device's present values.
   *
   * @throws IllegalArgumentException for an unknown name
   */
  public ResolvedVariable resolve(String name, Function<String, @Nullable Value> values) {
    Parameter parameter = byName.get(name);
    if (parameter == null) {
      throw new IllegalArgumentException("the description has no parameter " + name);
    }
    try {
      return new ResolvedVariable(
          parameter.resolve(
              input -> {
                Value value = values.apply(input);
                if (value == null) {
                  throw new StatusException(
                      Status.Code.NO_PLACE, "it depends on " + input + ", which has no value");
                }
                return value;
              }),
          Status.GOOD);
    } catch (StatusException | EvaluationException failure) {
      return new ResolvedVariable(
          parameter.variable().toBuilder().trait(Variable.Trait.WRITABLE, false).build(),
          StatusException.statusOf(failure));
    }
  }

  /**
   * The other variables whose value or attributes may change when this one does, by a condition, a
   * scaling, a UNIT or a REFRESH. One step only, and by their {@link #storedName}s.
   */
  public Set<String> dependents(String name) {
    return Collections.unmodifiableSet(dependents.getOrDefault(storedName(name), Set.of()));
  }

  /**
   * Whether two parameters go out in one request when they are neighbours in a call of {@link
   * CommandExecutor#write}: they share a WRITE command or a block.
   */
  public boolean areWrittenTogether(String one, String other) {
    return commandIndex.shareWriter(storedName(one), storedName(other));
  }

  /** Whether a variable has a trait, even a PRIVATE one. */
  public boolean has(String name, Variable.Trait trait) {
    Parameter parameter = byName.get(name);
    return parameter != null && parameter.variable().is(trait);
  }

  /** Whether the description has a METHOD of this name, also one that users are not offered. */
  public boolean hasMethod(String name) {
    return programs.containsKey(name);
  }

  @Nullable Program program(String name) {
    return programs.get(name);
  }

  CommandIndex commandIndex() {
    return commandIndex;
  }

  @Nullable Parameter lookUp(String name) {
    return byName.get(name);
  }

  Parameter parameter(String name) {
    Parameter parameter = byName.get(name);
    if (parameter == null) {
      throw unknown(name);
    }
    return parameter;
  }

  /** As {@link #parameter}, for a name that a user gave. */
  Parameter visible(String name) {
    Parameter parameter = parameter(name);
    if (!isVisible(parameter)) {
      throw unknown(name);
    }
    return parameter;
  }

  Variable get(String name) {
    return parameter(name).variable();
  }

  /** Throws unless a raw value suits a variable while the others have these values. */
  void requireFit(Parameter parameter, Value value, Function<String, Value> values) {
    Variable raw = parameter.raw(values);
    StatusException.require(Validation.checkValue(raw, value));
    if (value instanceof Value.Array array) {
      // The length of an array in a block is the device's to say.
      boolean exact =
          raw.is(Variable.Trait.VARYING)
              ? raw.rules().attributes().containsKey(Rules.Attribute.COUNT)
              : commandIndex.blockOf(raw.name()) == null;
      StatusException.require(
          Validation.checkValue(
              parameter.stored().toBuilder().ranges(List.of()).enumeration(null).build(), value));
      if (exact && array.elements().size() != raw.elements()) {
        throw new StatusException(
            Status.Code.OUT_OF_RANGE, "the array has " + raw.elements() + " elements");
      }
    }
  }

  private static boolean isVisible(Parameter parameter) {
    return !parameter.stored().is(Variable.Trait.PRIVATE);
  }

  private static StatusException unknown(String name) {
    return new StatusException(
        Status.Code.UNKNOWN_NAME, "the description has no parameter " + name);
  }

  private void findDependents(DeviceDescription description) {
    BiConsumer<String, String> follows =
        (cause, effect) -> {
          if (!cause.equals(effect)) {
            dependents.computeIfAbsent(cause, key -> new LinkedHashSet<>()).add(effect);
          }
        };
    for (Parameter parameter : byName.values()) {
      parameter.inputs(true).forEach(input -> follows.accept(input, parameter.stored().name()));
    }
    for (Variable variable : description.variables()) {
      variable.rules().refreshes().forEach(stale -> follows.accept(variable.name(), stale));
      for (FieldLocation location : commandIndex.locationsOf(variable.name())) {
        location.source().inputs().forEach(input -> follows.accept(input, variable.name()));
        location.selectors().forEach(input -> follows.accept(input, variable.name()));
      }
    }
  }
}
