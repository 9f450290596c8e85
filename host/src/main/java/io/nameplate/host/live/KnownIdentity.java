package io.nameplate.host.live;

import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.channel.DeviceIdentity;

/**
 * Which unit a device is known to be, and what another one at its address amounts to.
 *
 * @param unit the one last taken to be the device
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether the product was ever found to be a safety device
 */
public record KnownIdentity(DeviceIdentity unit, int acceptedRevision, boolean safety) {
  public static KnownIdentity of(DeviceIdentity unit) {
    return new KnownIdentity(unit, unit.majorRevision(), false);
  }

  /** A unit in words, for logs and messages. */
  public static String describe(DeviceIdentity unit) {
    return "%s (vendor %d, product %d, revision %s, serial %s)"
        .formatted(
            SourceText.printable(unit.productName()),
            unit.vendorId(),
            unit.productCode(),
            unit.revisionText(),
            unit.serialText());
  }

  public boolean isReplacedBy(DeviceIdentity other) {
    return !unit.serialText().equals(other.serialText())
        || !unit.revisionText().equals(other.revisionText());
  }

  KnownIdentity followedBy(DeviceIdentity other) {
    return new KnownIdentity(other, acceptedRevision, safety);
  }

  KnownIdentity accepting(DeviceIdentity other) {
    return new KnownIdentity(other, other.majorRevision(), safety && unit.isSameProduct(other));
  }

  KnownIdentity asSafetyDevice() {
    return new KnownIdentity(unit, acceptedRevision, true);
  }

  boolean revisionChanged() {
    return unit.majorRevision() != acceptedRevision;
  }
}
