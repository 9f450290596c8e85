package io.nameplate.simulator;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One value of a device, however many names and locations it has. Compared by identity. */
final class SimulatedValue {
  private static final Instant FIRST_CIP_DATE = Instant.parse("1972-01-01T00:00:00Z");

  /** One of the locations. */
  record Slot(SimulatedBlock block, ValueField view) {}

  private final List<Slot> slots;
  private final Value initial;
  private final boolean writable;
  private final @Nullable SimulatedDrift drift;

  /** The items are the cell's names, in the description's order. */
  SimulatedValue(
      List<ValueField.Item> items, List<Slot> slots, Function<String, Variable> variables) {
    List<Variable> all = items.stream().map(item -> variables.apply(item.variable())).toList();
    int leading =
        IntStream.range(0, all.size())
            .filter(i -> all.get(i).defaultValue() != null)
            .findFirst()
            .orElse(0);
    this.slots =
        slots.stream()
            .sorted(Comparator.comparingInt(slot -> -Long.bitCount(slot.view().carried())))
            .toList();
    this.initial = initial(all.get(leading), items.get(leading).element());
    this.writable = all.stream().anyMatch(variable -> variable.is(Variable.Trait.WRITABLE));
    this.drift = SimulatedDrift.of(items.get(0), all, initial, slots);
  }

  /** The locations, those that hold most of the value first. */
  List<Slot> slots() {
    return slots;
  }

  Value initial() {
    return initial;
  }

  boolean isWritable() {
    return writable;
  }

  @Nullable SimulatedDrift drift() {
    return drift;
  }

  /** The default, else zero or its like where that is allowed, else something that is. */
  static Value initial(Variable variable, int element) {
    Value given = variable.defaultValue();
    if (variable.isArray() && element == Layout.Field.WHOLE) {
      return requireNonNullElse(given, new Value.Array(List.of()));
    }
    if (given instanceof Value.Array array) {
      given =
          element >= 0 && element < array.elements().size() ? array.elements().get(element) : null;
    }
    if (given != null) {
      return given;
    }
    List<Value> candidates = new ArrayList<>();
    Enumeration names = variable.enumeration();
    if (names != null && names.kind() == Enumeration.Kind.VALUES) {
      names.entries().forEach(entry -> candidates.add(Value.of(entry.value())));
    }
    Value zero = zero(variable.type());
    candidates.add(zero);
    for (Range range : variable.ranges()) {
      Value limit = range.min() != null ? range.min() : range.max();
      if (zero instanceof Value.Text && limit instanceof Value.Int length) {
        candidates.add(new Value.Text("x".repeat(Math.max(0, length.value().intValue() & 0xFFFF))));
      } else if (limit != null) {
        candidates.add(limit);
      }
    }
    return candidates.stream()
        .filter(variable.type()::holds)
        .filter(variable::inRange)
        .findFirst()
        .orElse(zero);
  }

  private static Value zero(DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> new Value.Bool(false);
      case INTEGER, UNSIGNED_INTEGER -> Value.of(0);
      case FLOAT, DOUBLE -> new Value.Real(0);
      case ASCII -> new Value.Text("");
      case OCTET -> new Value.Octets(Bytes.EMPTY);
      case DATE, DATE_AND_TIME -> new Value.Moment(FIRST_CIP_DATE);
      case TIME, DURATION -> new Value.Span(Duration.ZERO);
    };
  }
}
