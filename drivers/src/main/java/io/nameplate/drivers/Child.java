package io.nameplate.drivers;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * A device behind another: a module in a slot, or a sensor on a port.
 *
 * @param number of the slot or port, which ends its name
 * @param sharesSettings whether it is a part of its parent, whose settings then hold for it too
 * @param identity given only if another parent may reach it too, and its serial number tells it
 *     from others
 * @param isBridge whether it may reach the same children as its parent, under the same numbers
 */
public record Child(
    int number,
    Endpoint endpoint,
    boolean sharesSettings,
    @Nullable DeviceIdentity identity,
    boolean isBridge) {
  /** One that only its parent reaches. */
  public Child(int number, Endpoint endpoint, boolean sharesSettings) {
    this(number, endpoint, sharesSettings, null, false);
  }
}
