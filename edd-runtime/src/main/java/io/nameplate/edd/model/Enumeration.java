package io.nameplate.edd.model;

import java.util.List;

/** Names for the values of a variable or for its bits. The variable may hold unlisted values. */
public record Enumeration(Kind kind, List<Entry> entries) {
  /** ENUMERATED and BIT_ENUMERATED. */
  public enum Kind {
    VALUES,
    BITS
  }

  /** For {@link Kind#BITS} the value is the bit's position, from 0. */
  public record Entry(long value, Label label, Label help) {}

  public Enumeration {
    entries = List.copyOf(entries);
  }
}
