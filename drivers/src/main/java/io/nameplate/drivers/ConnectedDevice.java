package io.nameplate.drivers;

import io.nameplate.packages.Description;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;

/** A device for the length of one connection, as a driver is given it. */
public record ConnectedDevice(
    DriverSettings settings,
    DeviceIdentity identity,
    Description description,
    DeviceChannel channel) {}
