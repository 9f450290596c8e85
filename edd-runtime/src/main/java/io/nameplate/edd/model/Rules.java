package io.nameplate.edd.model;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an EDD says of a variable beyond its fixed attributes.
 *
 * @param attributes those that depend on other variables
 * @param ranges empty unless a limit depends on other variables
 * @param enumerators empty unless they depend on other variables
 * @param actions the names of the methods to run at each point
 * @param refreshes the variables that a change of this one makes stale
 * @param asOne all members of the variable's WRITE_AS_ONE relations
 * @param target for a member of a COLLECTION, the variable that it stands for
 * @param indexes for an INDEX, the runs of indexes that its array has, if these or the ranges vary
 * @param responseCodes the variable's own texts, by the code of the device's status
 */
public record Rules(
    Map<Attribute, Conditional<Expression>> attributes,
    List<Limits> ranges,
    Conditional<Enumeration.Entry> enumerators,
    Map<Action, Conditional<String>> actions,
    List<String> refreshes,
    List<String> asOne,
    @Nullable String target,
    List<Limits> indexes,
    Map<Integer, Conditional<Command.ResponseCode>> responseCodes) {
  public static final Rules NONE =
      new Rules(
          Map.of(),
          List.of(),
          Conditional.none(),
          Map.of(),
          List.of(),
          List.of(),
          null,
          List.of(),
          Map.of());

  /** The bits of the value of HANDLING. */
  public static final int READ = 1;

  public static final int WRITE = 2;

  /** The attributes that have one value at a time, by their keywords. */
  public enum Attribute {
    LABEL,
    HELP,
    HANDLING,
    VALIDITY,
    CONSTANT_UNIT,
    SCALING_FACTOR,
    /**
     * No keyword of EDDL. It is added after the factor; where no case applies there is no scaling.
     */
    SCALING_OFFSET,
    COUNT
  }

  /** The points at which methods run; the keyword of each ends in {@code _ACTIONS}. */
  public enum Action {
    PRE_READ,
    POST_READ,
    REFRESH,
    PRE_EDIT,
    POST_EDIT,
    PRE_WRITE,
    POST_WRITE;

    public boolean isForReading() {
      return this == PRE_READ || this == POST_READ || this == REFRESH;
    }
  }

  /** A MIN_VALUE with its MAX_VALUE. */
  public record Limits(Conditional<Expression> min, Conditional<Expression> max) {
    public Stream<Conditional<Expression>> both() {
      return Stream.of(min, max);
    }
  }

  public Rules {
    attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    ranges = List.copyOf(ranges);
    actions = Collections.unmodifiableMap(new TreeMap<>(actions));
    refreshes = List.copyOf(refreshes);
    asOne = List.copyOf(asOne);
    indexes = List.copyOf(indexes);
    responseCodes = Map.copyOf(responseCodes);
  }

  public static Rules standingFor(String target) {
    return new Rules(
        Map.of(),
        List.of(),
        Conditional.none(),
        Map.of(),
        List.of(),
        List.of(),
        target,
        List.of(),
        Map.of());
  }

  public Rules with(Attribute attribute, Conditional<Expression> cases) {
    Map<Attribute, Conditional<Expression>> more = new HashMap<>(attributes);
    more.put(attribute, cases);
    return new Rules(
        more, ranges, enumerators, actions, refreshes, asOne, target, indexes, responseCodes);
  }

  /** These rules without the unit and the scaling. */
  public Rules withoutDisplay() {
    Map<Attribute, Conditional<Expression>> rest = new HashMap<>(attributes);
    List.of(Attribute.CONSTANT_UNIT, Attribute.SCALING_FACTOR, Attribute.SCALING_OFFSET)
        .forEach(rest::remove);
    return new Rules(
        rest, ranges, enumerators, actions, refreshes, asOne, target, indexes, responseCodes);
  }

  /** These rules with further relations. */
  public Rules related(List<String> stale, List<String> together) {
    return new Rules(
        attributes,
        ranges,
        enumerators,
        actions,
        Stream.concat(refreshes.stream(), stale.stream()).distinct().toList(),
        Stream.concat(asOne.stream(), together.stream()).distinct().toList(),
        target,
        indexes,
        responseCodes);
  }

  public boolean isConditional() {
    return !attributes.isEmpty()
        || !ranges.isEmpty()
        || !enumerators.isEmpty()
        || !indexes.isEmpty();
  }

  public Conditional<String> actions(Action point) {
    return actions.getOrDefault(point, Conditional.none());
  }

  /** The variables that the attributes depend on; {@code texts} includes LABEL and HELP. */
  public Set<String> inputs(boolean texts) {
    Set<String> names = new LinkedHashSet<>();
    attributes.forEach(
        (attribute, cases) -> {
          if (texts || !isText(attribute)) {
            new Expression.Choice(cases).references(names::add);
          }
        });
    Stream.concat(ranges.stream(), indexes.stream())
        .flatMap(Limits::both)
        .forEach(cases -> new Expression.Choice(cases).references(names::add));
    enumerators.references(names::add);
    return names;
  }

  /**
   * A variable with the attributes that these values give it. Where no branch applies, HANDLING is
   * READ and VALIDITY is FALSE.
   */
  public Variable apply(Variable variable, Function<String, Value> values, boolean texts) {
    Variable.Builder result = variable.toBuilder();
    attributes.forEach(
        (attribute, cases) -> {
          if (texts || !isText(attribute)) {
            set(result, attribute, cases.first(values).map(chosen -> chosen.evaluate(values)));
          }
        });
    List<Range> own =
        ranges.isEmpty() ? variable.ranges() : evaluate(ranges, variable.type(), values);
    result.ranges(
        indexes.isEmpty() ? own : common(own, evaluate(indexes, variable.type(), values)));
    Enumeration listed = variable.enumeration();
    if (listed != null && !enumerators.isEmpty()) {
      result.enumeration(new Enumeration(listed.kind(), enumerators.all(values)));
    }
    return result.build();
  }

  private static boolean isText(Attribute attribute) {
    return attribute == Attribute.LABEL || attribute == Attribute.HELP;
  }

  private static List<Range> evaluate(
      List<Limits> limits, DataType type, Function<String, Value> values) {
    return limits.stream()
        .map(each -> new Range(limit(each.min(), type, values), limit(each.max(), type, values)))
        .filter(range -> range.min() != null || range.max() != null)
        .toList();
  }

  /** Never an empty list, which would allow any value. */
  private static List<Range> common(List<Range> own, List<Range> runs) {
    List<Range> common = new ArrayList<>();
    for (Range run : runs) {
      for (Range range : own.isEmpty() ? List.of(run) : own) {
        Value min = tighter(requireNonNull(run.min()), ">", range.min());
        Value max = tighter(requireNonNull(run.max()), "<", range.max());
        if (Operators.isTrue(Operators.binary("<=", min, max))) {
          common.add(new Range(min, max));
        }
      }
    }
    return common.isEmpty() ? List.of(new Range(Value.of(1), Value.of(0))) : common;
  }

  private static Value tighter(Value limit, String operator, @Nullable Value other) {
    return other != null && Operators.isTrue(Operators.binary(operator, other, limit))
        ? other
        : limit;
  }

  /** Rights are only ever taken away: the fixed variable has all that any branch gives. */
  private static void set(Variable.Builder result, Attribute attribute, Optional<Value> value) {
    switch (attribute) {
      case LABEL -> result.label(label(value));
      case HELP -> result.help(label(value));
      case CONSTANT_UNIT -> result.unit(label(value).text());
      case HANDLING -> {
        int handling = value.map(each -> Operators.integer(each).intValue()).orElse(READ);
        if ((handling & WRITE) == 0) {
          result.trait(Variable.Trait.WRITABLE, false);
        }
        if ((handling & READ) == 0) {
          result.trait(Variable.Trait.SECRET, true);
        }
      }
      case VALIDITY -> {
        if (!value.map(Operators::isTrue).orElse(false)) {
          result.trait(Variable.Trait.INVALID, true).trait(Variable.Trait.WRITABLE, false);
        }
      }
      case SCALING_FACTOR -> {
        double factor = value.map(Operators::real).orElse(1.0);
        if (factor == 0 || !Double.isFinite(factor)) {
          throw new EvaluationException("SCALING_FACTOR is zero or not finite");
        }
        result.scaling(Scaling.factor(BigDecimal.valueOf(factor)));
      }
      case SCALING_OFFSET -> {
        BigDecimal factor = requireNonNull(result.build().scaling()).multiplier().constant();
        result.scaling(
            value
                .map(offset -> Scaling.linear(factor, BigDecimal.valueOf(Operators.real(offset))))
                .orElse(null));
      }
      case COUNT ->
          value.ifPresent(
              count -> result.elements(Operators.index(count, Variable.MAX_ELEMENTS + 1)));
    }
  }

  private static Label label(Optional<Value> value) {
    return value.map(text -> Label.parse(Operators.text(text))).orElse(Label.NONE);
  }

  private static @Nullable Value limit(
      Conditional<Expression> cases, DataType type, Function<String, Value> values) {
    Value limit = cases.first(values).map(chosen -> chosen.evaluate(values)).orElse(null);
    // A fraction is kept, since cutting it off would widen the range of an integer.
    return limit == null || (type.isInteger() && limit instanceof Value.Real)
        ? limit
        : Operators.convert(limit, type);
  }
}
