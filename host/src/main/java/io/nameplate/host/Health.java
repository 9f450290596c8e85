package io.nameplate.host;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A device's condition by NAMUR NE 107.
 *
 * @param reasons empty when all is well
 */
public record Health(State state, List<String> reasons) {
  static final Health UNCHECKED = new Health(State.UNKNOWN, List.of("not checked yet"));

  /** DI's DeviceHealthEnumeration, and {@code UNKNOWN}. */
  public enum State {
    NORMAL,
    FAILURE,
    CHECK_FUNCTION,
    OFF_SPEC,
    MAINTENANCE_REQUIRED,
    UNKNOWN
  }

  public Health {
    reasons = List.copyOf(reasons);
  }

  /** From attribute 5 of the Identity object. The worst finding decides. */
  static Health ofStatusWord(int word) {
    int extended = (word >> 4) & 0xF;
    Map<String, State> findings = new LinkedHashMap<>();
    if ((word & 0x0800) != 0) {
      findings.put("major unrecoverable fault", State.FAILURE);
    }
    if ((word & 0x0400) != 0) {
      findings.put("major recoverable fault", State.FAILURE);
    }
    if (extended == 5 && findings.isEmpty()) {
      findings.put("major fault", State.FAILURE);
    }
    if (extended == 4) {
      findings.put("the stored configuration is bad", State.FAILURE);
    }
    if (extended == 1) {
      findings.put("a firmware update is in progress", State.CHECK_FUNCTION);
    }
    if (extended == 2) {
      findings.put("an I/O connection has faulted", State.OFF_SPEC);
    }
    if ((word & 0x0200) != 0) {
      findings.put("minor unrecoverable fault", State.MAINTENANCE_REQUIRED);
    }
    if ((word & 0x0100) != 0) {
      findings.put("minor recoverable fault", State.MAINTENANCE_REQUIRED);
    }
    return new Health(
        findings.values().stream().findFirst().orElse(State.NORMAL),
        List.copyOf(findings.keySet()));
  }

  /** From what an EDD's GetHealthStatus returned, and the messages that it showed. */
  static Health ofMethod(long code, List<String> messages) {
    State state =
        code == 50
            ? State.NORMAL
            : code == 10
                ? State.FAILURE
                : code == 20
                    ? State.CHECK_FUNCTION
                    : code == 30
                        ? State.OFF_SPEC
                        : code == 40 ? State.MAINTENANCE_REQUIRED : State.UNKNOWN;
    return new Health(
        state,
        state == State.NORMAL || !messages.isEmpty()
            ? messages
            : List.of("GetHealthStatus gave " + code));
  }
}
