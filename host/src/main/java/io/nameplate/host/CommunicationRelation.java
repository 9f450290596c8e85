package io.nameplate.host;

import io.nameplate.edd.value.Status;
import io.nameplate.host.live.KnownIdentity;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A raw user's relation to the device at one address. It reaches only a device that the plant has.
 */
public final class CommunicationRelation {
  private final Plant plant;
  private final Device device;
  private final DeviceAddress address;
  private final Route route;
  private final @Nullable DeviceIdentity opened;

  private CommunicationRelation(Plant plant, Device device, DeviceAddress address, Route route) {
    this.plant = plant;
    this.device = device;
    this.address = address;
    this.route = route;
    this.opened = device.binding().identity();
  }

  /**
   * Contacts nothing. Throws {@link HostException} (DENIED, NOT_FOUND or NOT_CONNECTED), or {@link
   * IllegalArgumentException} for a host name that no device has.
   */
  public static CommunicationRelation open(
      Plant plant, Actor actor, DeviceAddress address, Route route) {
    HostException.require(actor.may(Role.ENGINEER));
    List<Device> there =
        plant.devices().stream().filter(each -> isAt(each, address, route)).toList();
    if (there.isEmpty() && address.hostName() != null) {
      throw new IllegalArgumentException(
          "\"" + address.host() + "\" is no IP address, and no device's host name");
    }
    if (there.isEmpty()) {
      throw new HostException(
          Status.Code.NOT_FOUND,
          "no configured or scanned device is at "
              + address
              + (route.isDirect() ? "" : " route " + route));
    }
    return there.stream()
        .filter(each -> each.binding().state() == LinkState.CONNECTED)
        .findFirst()
        .map(device -> new CommunicationRelation(plant, device, address, route))
        .orElseThrow(() -> new HostException(there.get(0).binding().unreachable()));
  }

  /**
   * Throws {@link HostException} once the device has left the plant or that address, or is another
   * device or revision than the one that the user's requests were meant for.
   */
  public Device device() {
    if (plant.device(device.name()) != device || !isAt(device, address, route)) {
      throw new HostException(
          Status.Code.NOT_CONNECTED, device.name() + " is no longer at " + address);
    }
    DeviceIdentity now = device.binding().identity();
    if (opened != null
        && now != null
        && (!opened.isSameProduct(now) || KnownIdentity.of(opened).isReplacedBy(now))) {
      throw new HostException(
          Status.Code.NOT_CONNECTED, device.name() + " has been replaced; connect again");
    }
    return device;
  }

  private static boolean isAt(Device device, DeviceAddress address, Route route) {
    Endpoint asked = Endpoint.of(address, route);
    return device.settings().endpoint().equals(asked) || device.link().endpoint().equals(asked);
  }
}
