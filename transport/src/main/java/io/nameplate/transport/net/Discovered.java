package io.nameplate.transport.net;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;

/**
 * A device that a scan, a broadcast or a walk found.
 *
 * @param reachable false if it answered a broadcast from an address of another subnet
 */
public record Discovered(Endpoint endpoint, DeviceIdentity identity, boolean reachable) {
  public Discovered(Endpoint endpoint, DeviceIdentity identity) {
    this(endpoint, identity, true);
  }

  public DeviceAddress address() {
    return endpoint.address();
  }

  public Route route() {
    return endpoint.route();
  }
}
