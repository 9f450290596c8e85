package io.nameplate.transport.net;

import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;

/** A device that a scan, a broadcast or a walk found. */
public record Discovered(DeviceAddress address, Route route, CipIdentity identity) {}
