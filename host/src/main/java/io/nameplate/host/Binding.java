package io.nameplate.host;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.Description;
import io.nameplate.packages.Match;
import io.nameplate.transport.cip.Identity;
import org.jspecify.annotations.Nullable;

/**
 * What a device is at one moment.
 *
 * @param identity of the unit that was last taken to be this device; null before the first contact
 * @param problem why the state is not {@code CONNECTED}; else empty
 * @param revisionChanged whether the major revision is another than the accepted one
 */
public record Binding(
    LinkState state,
    @Nullable Identity identity,
    Match match,
    Parameters parameters,
    String problem,
    boolean revisionChanged) {
  public Description description() {
    return match.description();
  }

  /** The status of a read or write that cannot be sent in this state. */
  Status unreachable() {
    return Status.of(Status.Code.NOT_CONNECTED, problem);
  }
}
