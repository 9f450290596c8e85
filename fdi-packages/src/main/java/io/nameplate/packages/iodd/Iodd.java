package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.Description;
import java.util.Map;
import java.util.Optional;

/**
 * What the driver needs of an IODD beside its model.
 *
 * @param events the texts of the maker's and the standard's event codes
 * @param hasStatus whether the device declares index 36
 * @param hasEvents whether it declares index 37
 */
public record Iodd(Map<Integer, Label> events, boolean hasStatus, boolean hasEvents)
    implements Description.Source {
  public static Optional<Iodd> of(Description description) {
    return description.source() instanceof Iodd file ? Optional.of(file) : Optional.empty();
  }
}
