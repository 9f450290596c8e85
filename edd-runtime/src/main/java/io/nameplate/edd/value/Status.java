package io.nameplate.edd.value;

import io.nameplate.transport.cip.CipStatus;
import org.jspecify.annotations.Nullable;

/**
 * How good a value is, or how a write ended.
 *
 * @param detail the cause in words; empty when all is well
 * @param cip the device's own status, where it gave the cause
 */
public record Status(Code code, String detail, @Nullable CipStatus cip) {
  public static final Status GOOD = of(Code.GOOD, "");

  /** The three grades of OPC UA and of NAMUR. */
  public enum Quality {
    GOOD,
    UNCERTAIN,
    BAD
  }

  /** The cause. */
  public enum Code {
    GOOD(Quality.GOOD),
    /** The device holds a value outside the description's range. */
    BEYOND_RANGE(Quality.UNCERTAIN),
    /** The value came from the device, but the description or the device casts doubt on it. */
    DOUBTFUL(Quality.UNCERTAIN),
    /** A default that nobody set. */
    INITIAL_VALUE(Quality.UNCERTAIN),
    /** For a write: it was not sent. */
    NOT_CONNECTED(Quality.BAD),
    /** For a write: it was sent, and its outcome is unknown. */
    NO_COMMUNICATION(Quality.BAD),
    OVERLOADED(Quality.BAD),
    DEVICE_ERROR(Quality.BAD),
    /** The reply does not have the form that the description gives it. */
    MALFORMED(Quality.BAD),
    /** The description gives the variable no place in this device. */
    NO_PLACE(Quality.BAD),
    NOT_SUPPORTED(Quality.BAD),
    UNKNOWN_NAME(Quality.BAD),
    NOT_READABLE(Quality.BAD),
    NOT_WRITABLE(Quality.BAD),
    TYPE_MISMATCH(Quality.BAD),
    OUT_OF_RANGE(Quality.BAD),
    /** A method was ended by its user, or gave up by itself. */
    ABORTED(Quality.BAD),
    /** A method met a fault in its own code, or passed a limit. */
    METHOD_FAILED(Quality.BAD);

    private final Quality quality;

    Code(Quality quality) {
      this.quality = quality;
    }

    public Quality quality() {
      return quality;
    }
  }

  public static Status of(Code code, String detail) {
    return new Status(code, detail, null);
  }

  public boolean isGood() {
    return code.quality() == Quality.GOOD;
  }

  public boolean isBad() {
    return code.quality() == Quality.BAD;
  }

  /** The status of a value whose attributes could not be found for this reason. */
  public Status asDoubt() {
    return new Status(Code.DOUBTFUL, detail, cip);
  }
}
