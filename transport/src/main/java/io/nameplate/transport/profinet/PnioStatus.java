package io.nameplate.transport.profinet;

import io.nameplate.transport.channel.DeviceStatus;

/** The four bytes with which a device ends each call: service, kind of code, code 1 and code 2. */
public record PnioStatus(long value) {
  public static final PnioStatus SUCCESS = new PnioStatus(0);

  private static final int OF_RECORD = 0x80;
  private static final int OF_PROTOCOL = 0x81;
  private static final int CONNECT = 0xDB;
  private static final int WRITE = 0xDF;

  private record Meaning(String text, DeviceStatus.Cause cause) {}

  public boolean isSuccess() {
    return value == 0;
  }

  /** Whether the device may well answer the same read a moment later. */
  public boolean isBusy() {
    return part(2) == OF_RECORD && (part(1) == 0xA7 || part(1) == 0xC2 || part(1) == 0xC3);
  }

  /** At a drive's parameter channel, this says that the answer is not ready. */
  public boolean isStateConflict() {
    return part(2) == OF_RECORD && part(1) == 0xB5;
  }

  public boolean isOutOfArs() {
    return (value & 0xFFFFFF) == 0x814004;
  }

  public boolean isUnknownAr() {
    return (value & 0xFFFFFF) == 0x814005;
  }

  public DeviceStatus deviceStatus() {
    if (isSuccess()) {
      return DeviceStatus.SUCCESS;
    }
    Meaning meaning = part(2) == OF_RECORD ? ofRecord() : ofProtocol();
    return new DeviceStatus(
        (int) value,
        "PNIO_%08X".formatted(value),
        "%s (0x%08X)".formatted(meaning.text(), value),
        meaning.cause());
  }

  private Meaning ofRecord() {
    return switch (part(1)) {
      case 0xA0 -> new Meaning("read error", DeviceStatus.Cause.OTHER);
      case 0xA1 -> new Meaning("write error", DeviceStatus.Cause.OTHER);
      case 0xA2 -> new Meaning("module failure", DeviceStatus.Cause.OTHER);
      case 0xA7, 0xC2 -> new Meaning("busy", DeviceStatus.Cause.NO_RESOURCES);
      case 0xA8 -> new Meaning("version conflict", DeviceStatus.Cause.NOT_SUPPORTED);
      case 0xA9 -> new Meaning("not supported", DeviceStatus.Cause.NOT_SUPPORTED);
      case 0xB0 -> new Meaning("no such index", DeviceStatus.Cause.NOT_FOUND);
      case 0xB1 -> new Meaning("wrong length", DeviceStatus.Cause.WRONG_LENGTH);
      case 0xB2 -> new Meaning("no such slot or subslot", DeviceStatus.Cause.NOT_FOUND);
      case 0xB3, 0xB9 -> new Meaning("wrong type", DeviceStatus.Cause.OUT_OF_RANGE);
      case 0xB4 -> new Meaning("no such API", DeviceStatus.Cause.NOT_FOUND);
      case 0xB5 -> new Meaning("state conflict", DeviceStatus.Cause.INVALID_STATE);
      case 0xB6 ->
          new Meaning(
              "access denied",
              part(3) == WRITE ? DeviceStatus.Cause.NOT_WRITABLE : DeviceStatus.Cause.NOT_READABLE);
      case 0xB7 -> new Meaning("out of range", DeviceStatus.Cause.OUT_OF_RANGE);
      case 0xB8 -> new Meaning("invalid parameter", DeviceStatus.Cause.OUT_OF_RANGE);
      case 0xC3 -> new Meaning("resource unavailable", DeviceStatus.Cause.NO_RESOURCES);
      default -> new Meaning("the device refused", DeviceStatus.Cause.OTHER);
    };
  }

  private Meaning ofProtocol() {
    if (isOutOfArs()) {
      return new Meaning(
          "no device access is free; an engineering tool may have it",
          DeviceStatus.Cause.NO_RESOURCES);
    }
    if (isUnknownAr()) {
      return new Meaning(
          "the device has ended the device access", DeviceStatus.Cause.COMMUNICATION);
    }
    return part(3) == CONNECT && part(2) == OF_PROTOCOL
        ? new Meaning(
            "the device gives a supervisor no device access", DeviceStatus.Cause.NOT_SUPPORTED)
        : new Meaning("the device refused", DeviceStatus.Cause.OTHER);
  }

  private int part(int fromEnd) {
    return (int) (value >> (8 * fromEnd)) & 0xFF;
  }
}
