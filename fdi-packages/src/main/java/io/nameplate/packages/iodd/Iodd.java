package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.Description;
import java.util.Map;
import java.util.Optional;

/**
 * What the driver and {@code inspect} need of an IODD beside its model.
 *
 * @param events the texts of the maker's and the standard's event codes
 * @param hasStatus whether the device declares index 36
 * @param hasEvents whether it declares index 37
 * @param places of the parameters, by their names
 */
public record Iodd(
    Map<Integer, Label> events, boolean hasStatus, boolean hasEvents, Map<String, Place> places)
    implements Description.Source {
  /**
   * Where a parameter lies.
   *
   * @param bitOffset from the lowest bit of the last byte
   * @param bitLength of one element, if it is an array
   */
  public record Place(int index, int subindex, int bitOffset, int bitLength) {}

  public static Optional<Iodd> of(Description description) {
    return description.source() instanceof Iodd file ? Optional.of(file) : Optional.empty();
  }
}
