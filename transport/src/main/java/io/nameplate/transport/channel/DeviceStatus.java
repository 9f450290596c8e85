package io.nameplate.transport.channel;

/**
 * The status that a device gave a request.
 *
 * @param code as an EDD's RESPONSE_CODES name it; 0 is success
 * @param id for programs, such as {@code CIP_01_0311}
 * @param text for people
 */
public record DeviceStatus(int code, String id, String text, Cause cause) {
  public static final DeviceStatus SUCCESS = new DeviceStatus(0, "", "success (0x00)", Cause.OTHER);

  /** What a refusal comes down to, in any protocol. It picks the OPC UA status code. */
  public enum Cause {
    COMMUNICATION,
    NO_RESOURCES,
    OUT_OF_RANGE,
    NOT_FOUND,
    NOT_SUPPORTED,
    INVALID_STATE,
    NOT_READABLE,
    NOT_WRITABLE,
    DENIED,
    WRONG_LENGTH,
    OTHER
  }

  public boolean isSuccess() {
    return code == 0;
  }

  @Override
  public String toString() {
    return text;
  }
}
