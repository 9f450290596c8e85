package io.nameplate.host.network;

import io.nameplate.drivers.NetworkStatus;
import org.jspecify.annotations.Nullable;

/**
 * What one device told of the network.
 *
 * @param ipAddress at which it is reached; empty for a device behind another
 * @param status null if it has told nothing. A silent device has its last, only to be known by
 * @param silence why it did not answer; null if it did
 */
public record NetworkReport(
    String device,
    String area,
    String ipAddress,
    @Nullable NetworkStatus status,
    @Nullable String silence) {}
