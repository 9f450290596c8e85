package io.nameplate.simulator;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.cip.CipClass;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A slow wave that starts at a number's initial value and stays within its range. */
record SimulatedDrift(Variable variable, double centre, double amplitude, double phase, int seed) {

  /** The wave of a value that has these names and locations, or null if it is not a measurement. */
  static @Nullable SimulatedDrift of(
      ValueField.Item item, List<Variable> names, Value initial, List<SimulatedValue.Slot> slots) {
    Variable variable =
        names.stream().filter(name -> name.is(Variable.Trait.DYNAMIC)).findFirst().orElse(null);
    if (variable == null
        || !variable.type().isNumber()
        || names.stream()
            .anyMatch(name -> name.enumeration() != null || name.is(Variable.Trait.OUTPUT))
        || slots.stream()
            .anyMatch(slot -> Objects.equals(slot.block().header().classId(), CipClass.IDENTITY))) {
      return null;
    }
    double low = -Float.MAX_VALUE;
    double high = Float.MAX_VALUE;
    if (variable.type().isInteger()) {
      int bits = 8 * variable.type().size();
      for (SimulatedValue.Slot slot : slots) {
        bits = Math.min(bits, Long.numberOfTrailingZeros(~slot.view().carried()));
      }
      low = variable.type().kind() == DataType.Kind.INTEGER ? -Math.pow(2, bits - 1) : 0;
      high = low + Math.pow(2, bits) - 1;
    }
    for (Variable name : names) {
      for (Range range :
          name.ranges().stream().filter(each -> each.contains(initial)).limit(1).toList()) {
        low = range.min() == null ? low : Math.max(low, range.min().asDouble().orElse(low));
        high = range.max() == null ? high : Math.min(high, range.max().asDouble().orElse(high));
      }
    }
    double start = initial.asDouble().orElse(Double.NaN);
    if (!(low < high && low <= start && start <= high)) {
      return null;
    }
    // A swing across all that 32 bits can hold would look like no measurement.
    double amplitude = Math.min(high - low, Math.max(100, Math.abs(start) / 5)) / 2;
    double centre = Math.max(low + amplitude, Math.min(high - amplitude, start));
    double phase = Math.asin(Math.max(-1, Math.min(1, (start - centre) / amplitude)));
    return new SimulatedDrift(
        variable, centre, amplitude, phase, item.variable().hashCode() + item.element());
  }

  /** The value after some time; empty where rounding would take it out of range. */
  Optional<Value> after(double seconds, long serialNumber) {
    double period = new SplittableRandom(31 * serialNumber + seed).nextDouble(20, 60);
    double number = centre + amplitude * Math.sin(phase + 2 * Math.PI * seconds / period);
    return variable
        .type()
        .number(new BigDecimal(variable.type().isInteger() ? Math.rint(number) : number))
        .filter(variable::inRange);
  }
}
