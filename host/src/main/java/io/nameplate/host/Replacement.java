package io.nameplate.host;

import io.nameplate.transport.channel.DeviceIdentity;
import org.jspecify.annotations.Nullable;

/**
 * Another device, or other firmware, that answers at a device's address and that no user has
 * accepted yet.
 *
 * @param before null if an older version of Nameplate saw the change, and did not store it
 */
public record Replacement(@Nullable DeviceIdentity before, DeviceIdentity now) {}
