package io.nameplate.host.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Replacement;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The device that belongs at an address, held against what answers there. Its link's monitor guards
 * changes.
 */
final class ExpectedDevice {
  private static final Logger log = LoggerFactory.getLogger(ExpectedDevice.class);

  private final LinkServices services;
  private final Supplier<DeviceSettings> settings;
  private final Function<DeviceIdentity, Optional<String>> otherOwner;
  private volatile @Nullable KnownIdentity known;

  /** Kept across outages, so that a wrong device with a loose cable is audited once. */
  private @Nullable String reportedMismatch;

  ExpectedDevice(
      LinkServices services,
      Supplier<DeviceSettings> settings,
      Function<DeviceIdentity, Optional<String>> otherOwner,
      @Nullable KnownIdentity known) {
    this.services = services;
    this.settings = settings;
    this.otherOwner = otherOwner;
    this.known = known;
  }

  @Nullable KnownIdentity known() {
    return known;
  }

  /** Only for a device that has been seen. Gives its identity. */
  DeviceIdentity markSafetyDevice() {
    KnownIdentity marked = requireNonNull(known).asSafetyDevice();
    known = marked;
    return marked.identity();
  }

  /** Takes a device as the right one on a user's word. True if it replaces another. */
  boolean accept(DeviceIdentity identity) {
    KnownIdentity before = known;
    log.info("{}: accepted {}", settings.get().name(), KnownIdentity.describe(identity));
    known = before == null ? KnownIdentity.of(identity) : before.accepting(identity);
    return before != null && !before.identity().isSameDevice(identity);
  }

  /** Audits a mismatch, unless it is the one that was found last. */
  void report(DeviceIdentity found, @Nullable String mismatch) {
    if (mismatch != null && !mismatch.equals(reportedMismatch)) {
      audit(AuditEntry.Action.WRONG_DEVICE, known, found, mismatch);
    }
    reportedMismatch = mismatch;
  }

  /** Why an identity is not that of this device, or null if it is the device or its replacement. */
  @Nullable String mismatch(DeviceIdentity identity) {
    KnownIdentity expected = known;
    if (expected != null && !expected.identity().isSameProduct(identity)) {
      return "found "
          + KnownIdentity.describe(identity)
          + " in place of "
          + KnownIdentity.describe(expected.identity());
    }
    if (expected != null && !expected.identity().isSameDevice(identity)) {
      Optional<String> other = otherOwner.apply(identity);
      if (other.isPresent()) {
        return "the address now belongs to " + other.get();
      }
    }
    return pinMismatch(identity);
  }

  @Nullable String pinMismatch(DeviceIdentity identity) {
    Match match = services.descriptions().match(settings.get(), identity);
    return match.kind() == Match.Kind.PINNED && !match.description().describes(identity)
        ? match.description().fileName() + " does not describe " + KnownIdentity.describe(identity)
        : null;
  }

  /** Takes a device without a mismatch as the present one. True if it replaces another. */
  boolean recognise(DeviceIdentity identity) {
    KnownIdentity before = known;
    known = before == null ? KnownIdentity.of(identity) : before.followedBy(identity);
    if (before != null && before.isReplacedBy(identity)) {
      log.warn(
          "{}: {} has replaced {}",
          settings.get().name(),
          KnownIdentity.describe(identity),
          KnownIdentity.describe(before.identity()));
      audit(AuditEntry.Action.REPLACED, before, identity, "");
      return true;
    }
    return false;
  }

  Binding bind(LinkState state, String problem) {
    KnownIdentity now = known;
    return bind(
        state,
        problem,
        now != null && (now.replaced() != null || now.revisionChanged())
            ? new Replacement(now.replaced(), now.identity())
            : null);
  }

  /** While a device with a mismatch answers. */
  Binding bindWrong(DeviceIdentity found, String mismatch) {
    KnownIdentity now = known;
    return bind(
        LinkState.WRONG_DEVICE,
        mismatch,
        new Replacement(
            now == null ? null : requireNonNullElse(now.replaced(), now.identity()), found));
  }

  private Binding bind(LinkState state, String problem, @Nullable Replacement replacement) {
    KnownIdentity now = known;
    DeviceIdentity identity = now == null ? null : now.identity();
    Match match = services.descriptions().match(settings.get(), identity);
    return new Binding(
        state,
        identity,
        match,
        services.descriptions().effects(match.description(), settings.get().connection()),
        problem,
        now != null && now.revisionChanged(),
        replacement);
  }

  private void audit(
      AuditEntry.Action action, @Nullable KnownIdentity before, DeviceIdentity now, String detail) {
    AuditTrail audit = services.audit();
    if (audit != null) {
      audit.end(
          audit
              .entry(Actor.SERVER, action, settings.get().name(), "")
              .values(
                  before == null ? null : KnownIdentity.describe(before.identity()),
                  KnownIdentity.describe(now)),
          Status.of(Status.Code.GOOD, detail));
    }
  }
}
