package io.nameplate.edd.value;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import org.jspecify.annotations.Nullable;

/**
 * How good a value is, or how a write ended.
 *
 * @param detail the cause in words; empty when all is well
 * @param deviceStatus the device's own status, where it gave the cause
 */
public record Status(Code code, String detail, @Nullable DeviceStatus deviceStatus) {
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
    /** The description gives the variable no location in this device. */
    NO_PLACE(Quality.BAD),
    NOT_SUPPORTED(Quality.BAD),
    UNKNOWN_NAME(Quality.BAD),
    NOT_READABLE(Quality.BAD),
    NOT_WRITABLE(Quality.BAD),
    /** The user's role does not allow it. */
    DENIED(Quality.BAD),
    LOCKED(Quality.BAD),
    REQUIRES_LOCK(Quality.BAD),
    /** A transfer or a method has the device. */
    BUSY(Quality.BAD),
    /** The host could not store the change or its audit entry, so it was not made. */
    NOT_STORED(Quality.BAD),
    /** The device took a write, and did not give the value back. */
    NOT_VERIFIED(Quality.BAD),
    NOT_FOUND(Quality.BAD),
    INVALID(Quality.BAD),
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

  /** What became of a request, with no description to explain the device's status. */
  public static Status of(DeviceChannel.Outcome outcome) {
    if (outcome instanceof DeviceChannel.Outcome.Failed failed) {
      Code code =
          switch (failed.failure()) {
            case NOT_CONNECTED -> Code.NOT_CONNECTED;
            case NO_ANSWER, IGNORED -> Code.NO_COMMUNICATION;
            case OVERLOADED -> Code.OVERLOADED;
            case TOO_LARGE -> Code.NOT_SUPPORTED;
            case REFUSED -> Code.DEVICE_ERROR;
          };
      return of(code, failed.reason());
    }
    DeviceStatus device = ((DeviceChannel.Outcome.Answered) outcome).reply().deviceStatus();
    return device.isSuccess() ? GOOD : new Status(Code.DEVICE_ERROR, device.text(), device);
  }

  public boolean isGood() {
    return code.quality() == Quality.GOOD;
  }

  public boolean isBad() {
    return code.quality() == Quality.BAD;
  }

  /** The status of a value whose attributes could not be found for this reason. */
  public Status asDoubt() {
    return new Status(Code.DOUBTFUL, detail, deviceStatus);
  }
}
