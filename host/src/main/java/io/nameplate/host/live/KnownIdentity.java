package io.nameplate.host.live;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.channel.DeviceIdentity;
import org.jspecify.annotations.Nullable;

/**
 * The identity that a device is known by, and what another one at its address amounts to.
 *
 * @param identity the one last taken to be the device
 * @param replaced the one that it replaces, until a user accepts that
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether the product was ever found to be a safety device
 */
public record KnownIdentity(
    DeviceIdentity identity,
    @Nullable DeviceIdentity replaced,
    int acceptedRevision,
    boolean safety) {
  public static KnownIdentity of(DeviceIdentity identity) {
    return new KnownIdentity(identity, null, identity.majorRevision(), false);
  }

  /** An identity in words, for logs and messages. */
  public static String describe(DeviceIdentity identity) {
    return "%s (vendor %d, product %d, revision %s, serial %s)"
        .formatted(
            SourceText.printable(identity.productName()),
            identity.vendorId(),
            identity.productCode(),
            identity.revisionText(),
            identity.serialText());
  }

  public boolean isReplacedBy(DeviceIdentity other) {
    return !identity.serialText().equals(other.serialText())
        || !identity.revisionText().equals(other.revisionText());
  }

  KnownIdentity followedBy(DeviceIdentity other) {
    DeviceIdentity accepted = requireNonNullElse(replaced, identity);
    return new KnownIdentity(
        other, of(accepted).isReplacedBy(other) ? accepted : null, acceptedRevision, safety);
  }

  KnownIdentity accepting(DeviceIdentity other) {
    return new KnownIdentity(
        other, null, other.majorRevision(), safety && identity.isSameProduct(other));
  }

  KnownIdentity asSafetyDevice() {
    return new KnownIdentity(identity, replaced, acceptedRevision, true);
  }

  boolean revisionChanged() {
    return identity.majorRevision() != acceptedRevision;
  }
}
