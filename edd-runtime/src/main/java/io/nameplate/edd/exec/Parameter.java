package io.nameplate.edd.exec;

import static io.nameplate.edd.exec.StatusException.require;
import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What a name stands for. Its methods take the values of other variables as a function, so they
 * serve the device's present values and stored ones alike.
 *
 * @param stored the variable that holds the data: itself, the one that a collection's member stands
 *     for, or the one that it is computed from
 */
record Parameter(Variable variable, Variable stored, Role role) {
  enum Role {
    STORED,
    SCALED,
    FACTOR,
    UNIT,
    RANGE,
    SCALED_RANGE
  }

  /** A variable, and after it all that is computed from it. */
  static List<Parameter> family(Variable variable, Variable stored) {
    List<Parameter> family = new ArrayList<>(List.of(new Parameter(variable, stored, Role.STORED)));
    Rules rules = stored.rules();
    String shown = variable.name();
    List<Variable> components = ScaledValue.componentsOf(variable);
    if (!components.isEmpty()) {
      shown = components.get(0).name();
      family.add(new Parameter(components.get(0), stored, Role.SCALED));
      family.add(new Parameter(components.get(1), stored, Role.FACTOR));
      boolean linked = !requireNonNull(stored.scaling()).links().isEmpty();
      if (!rules.ranges().isEmpty() || (linked && !stored.ranges().isEmpty())) {
        family.add(new Parameter(rangeOf(shown), stored, Role.SCALED_RANGE));
      }
    }
    if (rules.attributes().containsKey(Rules.Attribute.CONSTANT_UNIT)) {
      Variable unit =
          Variable.builder(shown + "/" + Parameters.UNIT, DataType.of(DataType.Kind.ASCII)).build();
      family.add(new Parameter(unit, stored, Role.UNIT));
    }
    if (!rules.ranges().isEmpty() && stored.type().isNumber()) {
      family.add(new Parameter(rangeOf(variable.name()), stored, Role.RANGE));
    }
    return family;
  }

  private static Variable rangeOf(String name) {
    return Variable.builder(name + "/" + Parameters.RANGE, DataType.DOUBLE).elements(2).build();
  }

  /** Whether its value is the stored one, raw or scaled, rather than an attribute of it. */
  boolean isValue() {
    return role == Role.STORED || role == Role.SCALED;
  }

  boolean isProperty() {
    return !isValue() && role != Role.FACTOR;
  }

  /** The variables that its attributes depend on; {@code texts} includes LABEL and HELP. */
  Set<String> inputs(boolean texts) {
    if (!stored.rules().isConditional()) {
      return links().isEmpty() ? Set.of() : new LinkedHashSet<>(links());
    }
    Set<String> inputs = (texts ? stored.rules() : valueRules()).inputs(texts);
    inputs.addAll(links());
    return inputs;
  }

  /** The variables that supply the terms of an EDS's scaling, if this one is computed with it. */
  List<String> links() {
    Scaling scaling = stored.scaling();
    boolean scales = role == Role.SCALED || role == Role.FACTOR || role == Role.SCALED_RANGE;
    return !scales
            || scaling == null
            || stored.rules().attributes().containsKey(Rules.Attribute.SCALING_FACTOR)
        ? List.of()
        : scaling.links();
  }

  /** The stored variable with the attributes that the values give it, apart from its texts. */
  Variable raw(Function<String, Value> values) {
    return stored.rules().isConditional() ? valueRules().apply(stored, values, false) : stored;
  }

  private Rules valueRules() {
    return role == Role.STORED && stored.is(Variable.Trait.INDEPENDENT_RAW)
        ? stored.rules().withoutDisplay()
        : stored.rules();
  }

  Variable resolve(Function<String, Value> values) {
    if (!isValue()) {
      return variable;
    }
    Variable raw = stored.rules().apply(stored, values, true);
    return (role == Role.STORED ? raw : shown(raw, values))
        .toBuilder().name(variable.name()).build();
  }

  /** Its value, where {@code raw} comes from {@link #raw}. */
  Value value(Variable raw, Function<String, Value> values) {
    return switch (role) {
      case STORED -> held(raw, values);
      case SCALED -> scaled(raw, values).shown(held(raw, values));
      case FACTOR -> scaled(raw, values).factor();
      case UNIT -> new Value.Text(raw.unit());
      case RANGE -> span(raw);
      case SCALED_RANGE -> {
        List<Value> ends = Operators.elements(scaled(raw, values).shown(span(raw)));
        yield new Value.Array(
            ends.stream().sorted(Comparator.comparingDouble(Operators::real)).toList());
      }
    };
  }

  /** The raw value that a given one means. Nothing but its kind is checked. */
  Value toRaw(Value given, Function<String, Value> values) {
    require(Validation.checkKind(variable, given));
    if (role != Role.SCALED) {
      return given;
    }
    Variable raw = raw(values);
    Value value = scaled(raw, values).raw(given, raw.type());
    if (!raw.inRange(Operators.convert(value, raw.type()))) {
      throw new StatusException(
          Status.Code.OUT_OF_RANGE, "the value is outside " + ValueText.ranges(shown(raw, values)));
    }
    return value;
  }

  /** Throws unless it may be written while the variables have these values. */
  void requireWritable(Function<String, Value> values) {
    if (!variable.is(Variable.Trait.WRITABLE)) {
      throw new StatusException(Status.Code.NOT_WRITABLE, "the parameter is read-only");
    }
    Variable raw = raw(values);
    if (!raw.is(Variable.Trait.WRITABLE)) {
      throw new StatusException(
          Status.Code.NOT_WRITABLE,
          "the parameter is "
              + (raw.is(Variable.Trait.INVALID) ? "not valid" : "read-only")
              + " at present");
    }
  }

  /** The stored value; a LIST with a COUNT has just that many elements. */
  Value held(Variable raw, Function<String, Value> values) {
    Value value = values.apply(stored.name());
    if (!(value instanceof Value.Array list)
        || !stored.rules().attributes().containsKey(Rules.Attribute.COUNT)) {
      return value;
    }
    if (list.elements().size() < raw.elements()) {
      throw new StatusException(
          Status.Code.MALFORMED, "the list has fewer elements than its COUNT of " + raw.elements());
    }
    return new Value.Array(list.elements().subList(0, raw.elements()));
  }

  private static ScaledValue scaled(Variable raw, Function<String, Value> values) {
    Scaling scaling = raw.scaling();
    if (scaling == null) {
      throw new StatusException(
          Status.Code.NO_PLACE,
          "the description gives no scaling for the device's present settings");
    }
    return new ScaledValue(scaling, values);
  }

  private static Variable shown(Variable raw, Function<String, Value> values) {
    return ScaledValue.valueOf(raw, scaled(raw, values));
  }

  /** The lowest and the highest limit; the type's own stands in for one that is not given. */
  private static Value span(Variable raw) {
    DataType type = raw.type();
    boolean signed = type.kind() != DataType.Kind.UNSIGNED_INTEGER;
    double count = Math.pow(2, 8 * type.size() - (signed ? 1 : 0));
    double most =
        type.isInteger()
            ? count - 1
            : type.equals(DataType.FLOAT) ? Float.MAX_VALUE : Double.MAX_VALUE;
    double least = !signed ? 0 : type.isInteger() ? -count : -most;
    return new Value.Array(
        List.of(
            new Value.Real(limits(raw, Range::min, least).min().orElse(least)),
            new Value.Real(limits(raw, Range::max, most).max().orElse(most))));
  }

  private static DoubleStream limits(
      Variable raw, Function<Range, @Nullable Value> end, double absent) {
    return raw.ranges().stream()
        .mapToDouble(
            range -> {
              Value limit = end.apply(range);
              return limit == null ? absent : Operators.real(limit);
            });
  }
}
