package io.nameplate.drivers;

import io.nameplate.edd.value.Status;
import java.util.List;
import java.util.Optional;

/**
 * A device's condition by NAMUR NE 107.
 *
 * @param reasons empty when all is well
 */
public record Health(State state, List<String> reasons) {
  public static final Health UNCHECKED = new Health(State.UNKNOWN, List.of("not checked yet"));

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

  /** From what an EDD's GetHealthStatus returned, and the messages that it showed. */
  public static Health ofMethod(long code, List<String> messages) {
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
            : List.of(
                state == State.UNKNOWN
                    ? "its description gave the code " + code + ", which is no NE 107 state"
                    : "the device gives no reason"));
  }

  /** For a source that gave no result. A lost link is reported by the link itself. */
  public static Optional<Health> unknown(String source, Status why) {
    return why.code() == Status.Code.NOT_CONNECTED
        ? Optional.empty()
        : Optional.of(
            new Health(
                State.UNKNOWN,
                List.of(
                    source
                        + " gave no result"
                        + (why.detail().isEmpty() ? "" : ": " + why.detail()))));
  }
}
