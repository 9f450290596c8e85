package io.nameplate.server.history;

import io.nameplate.edd.value.DataType;

/**
 * What a recorded value was read as.
 *
 * @param basis what else gives the number its meaning: the product, and a raw value's scaling
 * @param description the id of the description
 */
public record ValueMeaning(DataType type, String unit, String basis, String description) {
  /** For a parameter that has had no value yet. */
  static final ValueMeaning NONE = new ValueMeaning(DataType.DOUBLE, "", "", "");

  /** Whether a number says the same under both. */
  public boolean isComparableTo(ValueMeaning other) {
    return unit.equals(other.unit) && basis.equals(other.basis);
  }
}
