package io.nameplate.drivers;

import io.nameplate.transport.net.Endpoint;

/**
 * A device behind another: a module in a slot, or a sensor on a port.
 *
 * @param number of the slot or port, which ends its name
 * @param sharesSettings whether it is a part of its parent, whose settings then hold for it too
 */
public record Child(int number, Endpoint endpoint, boolean sharesSettings) {}
