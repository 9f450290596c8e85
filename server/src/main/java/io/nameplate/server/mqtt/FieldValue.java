package io.nameplate.server.mqtt;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.server.opcua.convert.Statuses;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One published parameter at one moment.
 *
 * @param variable what it was last read as; null while no description has it
 * @param unit empty for none
 */
record FieldValue(@Nullable Variable variable, String unit, Reading reading) {
  /** Whether only the time differs. */
  boolean repeats(FieldValue before) {
    return Objects.equals(reading.value(), before.reading.value())
        && reading.status().code() == before.reading.status().code()
        && Statuses.of(reading.status()).equals(Statuses.of(before.reading.status()))
        && isDescribedAs(before);
  }

  /**
   * By identity, since this is asked of every sample, and a description makes each variable once.
   */
  @SuppressWarnings("ReferenceEquality")
  boolean isDescribedAs(FieldValue other) {
    return variable == other.variable && unit.equals(other.unit);
  }
}
