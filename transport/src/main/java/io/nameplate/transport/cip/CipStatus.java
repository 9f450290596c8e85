package io.nameplate.transport.cip;

import io.nameplate.transport.channel.DeviceStatus;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A general status and its extended status words. Unknown codes are kept as they came. */
public record CipStatus(int general, List<Integer> extended) {
  public static final CipStatus SUCCESS = of(0);

  public CipStatus {
    extended = List.copyOf(extended);
  }

  public static CipStatus of(int general, Integer... extended) {
    return new CipStatus(general, List.of(extended));
  }

  public boolean isSuccess() {
    return general == 0;
  }

  public boolean is(GeneralStatus status) {
    return general == status.code();
  }

  public boolean is(ExtendedStatus status) {
    return is(GeneralStatus.CONNECTION_FAILURE)
        && !extended.isEmpty()
        && extended.get(0) == status.code();
  }

  public DeviceStatus toDeviceStatus() {
    if (isSuccess()) {
      return DeviceStatus.SUCCESS;
    }
    String id =
        "CIP_%02X".formatted(general)
            + extended.stream().limit(4).map("_%04X"::formatted).collect(Collectors.joining());
    return new DeviceStatus(general, id, toString(), cause());
  }

  private DeviceStatus.Cause cause() {
    return switch (general) {
      case 0x01, 0x07 -> DeviceStatus.Cause.COMMUNICATION;
      case 0x02 -> DeviceStatus.Cause.NO_RESOURCES;
      case 0x03, 0x09, 0x20 -> DeviceStatus.Cause.OUT_OF_RANGE;
      case 0x04, 0x05, 0x14, 0x16 -> DeviceStatus.Cause.NOT_FOUND;
      case 0x08, 0x2E -> DeviceStatus.Cause.NOT_SUPPORTED;
      case 0x0B, 0x0C, 0x10 -> DeviceStatus.Cause.INVALID_STATE;
      case 0x0E, 0x29 -> DeviceStatus.Cause.NOT_WRITABLE;
      case 0x0F -> DeviceStatus.Cause.DENIED;
      case 0x13, 0x15 -> DeviceStatus.Cause.WRONG_LENGTH;
      case 0x2C -> DeviceStatus.Cause.NOT_READABLE;
      default -> DeviceStatus.Cause.OTHER;
    };
  }

  /** For example {@code connection failure (0x01): port not available (0x0311)}. */
  @Override
  public String toString() {
    String name =
        GeneralStatus.ofCode(general)
            .map(CipStatus::words)
            .orElse(general >= 0xD0 ? "object-specific error" : "unknown status");
    String text = "%s (0x%02X)".formatted(name, general);
    if (extended.isEmpty()) {
      return text;
    }
    String detail =
        Arrays.stream(ExtendedStatus.values())
            .filter(this::is)
            .map(CipStatus::words)
            .findFirst()
            .orElse("extended status");
    return extended.stream()
        .map("0x%04X"::formatted)
        .collect(Collectors.joining(", ", text + ": " + detail + " (", ")"));
  }

  private static String words(Enum<?> status) {
    return status.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
