package io.nameplate.transport.profinet;

import java.util.Optional;
import java.util.UUID;

/** What the object UUID of an IO device holds. No record gives the device id. */
public record DeviceObject(int vendorId, int deviceId, int instance) {
  private static final long HIGH = 0xDEA00000_6C97_11D1L;
  private static final long NODE = 0x8271;

  public static Optional<DeviceObject> in(UUID object) {
    long low = object.getLeastSignificantBits();
    return object.getMostSignificantBits() == HIGH && low >>> 48 == NODE
        ? Optional.of(
            new DeviceObject(
                (int) low & 0xFFFF, (int) (low >>> 16) & 0xFFFF, (int) (low >>> 32) & 0xFFFF))
        : Optional.empty();
  }

  public UUID uuid() {
    return new UUID(HIGH, NODE << 48 | (long) instance << 32 | (long) deviceId << 16 | vendorId);
  }
}
