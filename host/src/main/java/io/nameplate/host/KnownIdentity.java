package io.nameplate.host;

import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.cip.CipIdentity;

/**
 * Which unit a device is known to be, and what another one at its address amounts to.
 *
 * @param unit the one last taken to be the device
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether the product was ever found to be a safety device
 */
record KnownIdentity(CipIdentity unit, int acceptedRevision, boolean safety) {
  static KnownIdentity of(CipIdentity unit) {
    return new KnownIdentity(unit, unit.majorRevision(), false);
  }

  static boolean isSameProduct(CipIdentity a, CipIdentity b) {
    return a.vendorId() == b.vendorId()
        && a.productCode() == b.productCode()
        && a.deviceType() == b.deviceType();
  }

  static boolean isSameUnit(CipIdentity a, CipIdentity b) {
    return isSameProduct(a, b) && a.serialNumber() == b.serialNumber();
  }

  /** A unit in words, for logs and messages. */
  static String describe(CipIdentity unit) {
    return "%s (vendor %d, product %d, revision %s, serial %s)"
        .formatted(
            SourceText.printable(unit.productName()),
            unit.vendorId(),
            unit.productCode(),
            unit.revisionText(),
            unit.serialText());
  }

  boolean isReplacedBy(CipIdentity other) {
    return unit.serialNumber() != other.serialNumber()
        || !unit.revisionText().equals(other.revisionText());
  }

  KnownIdentity followedBy(CipIdentity other) {
    return new KnownIdentity(other, acceptedRevision, safety);
  }

  KnownIdentity accepting(CipIdentity other) {
    return new KnownIdentity(other, other.majorRevision(), safety && isSameProduct(unit, other));
  }

  KnownIdentity asSafetyDevice() {
    return new KnownIdentity(unit, acceptedRevision, true);
  }

  boolean revisionChanged() {
    return unit.majorRevision() != acceptedRevision;
  }
}
