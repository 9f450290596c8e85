package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.library.WriteEffects;
import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.store.ValueTable;
import io.nameplate.packages.Description;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceIdentity;
import org.jspecify.annotations.Nullable;

/**
 * What a device is at one moment.
 *
 * @param identity the one last accepted; null before the first contact
 * @param problem why the state is not {@code CONNECTED}; else empty
 * @param revisionChanged whether the major revision is another than the accepted one
 * @param replacement null unless one waits to be accepted
 */
public record Binding(
    LinkState state,
    @Nullable DeviceIdentity identity,
    Match match,
    WriteEffects effects,
    String problem,
    boolean revisionChanged,
    @Nullable Replacement replacement) {
  public Description description() {
    return match.description();
  }

  public Parameters parameters() {
    return effects.parameters();
  }

  /** Whether names and values mean under the other binding what they mean under this one. */
  public boolean isAs(Binding other) {
    return description().id().equals(other.description().id())
        && (identity == null
            || other.identity == null
            || !KnownIdentity.of(identity).isReplacedBy(other.identity));
  }

  /** The device's, or before its first contact the description's. */
  public int majorRevision() {
    return identity == null ? description().product().majorRevision() : identity.majorRevision();
  }

  /** The status of a read or write that cannot be sent in this state. */
  public Status unreachable() {
    return Status.of(Status.Code.NOT_CONNECTED, problem);
  }

  /**
   * Stored values are filed by product: the description's where it names one, else the device's.
   */
  public ValueTable table(String device, ValueTable.Area area) {
    Description.Product product = description().product();
    boolean general = !match.kind().hasFile() || description().kind() == Description.Kind.PROFILE;
    return general && identity != null
        ? new ValueTable(device, area, identity.vendorId(), identity.productCode())
        : new ValueTable(device, area, product.vendorId(), product.productCode());
  }

  /** A parameter's value as people read it; empty for none, and for a secret. */
  public String text(String name, @Nullable Value value) {
    Variable variable = parameters().find(name);
    return variable == null && value != null
        ? ValueText.format(DataType.DOUBLE, value)
        : requireNonNullElse(AuditTrail.text(variable, value), "");
  }
}
