package io.nameplate.transport.net;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;

/** A device that a scan, a broadcast or a walk found. */
public record Discovered(Endpoint endpoint, DeviceIdentity identity) {
  public DeviceAddress address() {
    return endpoint.address();
  }

  public Route route() {
    return endpoint.route();
  }
}
