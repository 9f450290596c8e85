package io.nameplate.host;

import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.cip.Identity;

/**
 * Which unit a device is known to be, and what another one at its address amounts to.
 *
 * @param unit the one last taken to be the device
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether the product was ever found to be a safety device
 */
record Recognition(Identity unit, int acceptedRevision, boolean safety) {
  static Recognition of(Identity unit) {
    return new Recognition(unit, unit.majorRevision(), false);
  }

  static boolean isSameProduct(Identity a, Identity b) {
    return a.vendorId() == b.vendorId()
        && a.productCode() == b.productCode()
        && a.deviceType() == b.deviceType();
  }

  static boolean isSameUnit(Identity a, Identity b) {
    return isSameProduct(a, b) && a.serialNumber() == b.serialNumber();
  }

  /** A unit in words, for logs and messages. */
  static String describe(Identity unit) {
    return "%s (vendor %d, product %d, revision %s, serial %s)"
        .formatted(
            SourceText.printable(unit.productName()),
            unit.vendorId(),
            unit.productCode(),
            unit.revisionText(),
            unit.serialText());
  }

  boolean isReplacedBy(Identity other) {
    return unit.serialNumber() != other.serialNumber()
        || !unit.revisionText().equals(other.revisionText());
  }

  Recognition followedBy(Identity other) {
    return new Recognition(other, acceptedRevision, safety);
  }

  Recognition accepting(Identity other) {
    return new Recognition(other, other.majorRevision(), safety && isSameProduct(unit, other));
  }

  Recognition asSafetyDevice() {
    return new Recognition(unit, acceptedRevision, true);
  }

  boolean revisionChanged() {
    return unit.majorRevision() != acceptedRevision;
  }
}
