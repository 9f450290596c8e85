package io.nameplate.server.history;

import io.nameplate.edd.value.Value;
import java.util.OptionalDouble;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/**
 * A recorded value, which holds until the next one. Only a Bad one has no value.
 *
 * @param time in milliseconds since 1970
 * @param status OPC UA's code, since those never change
 */
public record PastValue(long time, long status, ValueMeaning meaning, @Nullable Value value) {
  /** On the first value with another meaning than the one before. */
  public static final long SEMANTICS_CHANGED = 0x4000;

  /** The server was stopped, or the parameter not named under {@code record}. */
  static final long NOT_RECORDED = StatusCodes.Bad_OutOfService;

  static final long LOST = StatusCodes.Bad_DataLost;

  public boolean isGood() {
    return status >>> 30 == 0;
  }

  public boolean isBad() {
    return value == null;
  }

  /** Empty unless it is one finite number. */
  public OptionalDouble number() {
    OptionalDouble number = value == null ? OptionalDouble.empty() : value.asDouble();
    return Double.isFinite(number.orElse(0)) ? number : OptionalDouble.empty();
  }
}
