package io.nameplate.transport.net;

import static java.util.stream.Collectors.joining;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where a device is reached.
 *
 * @param route the CIP hops from the address to it
 * @param ports for a device whose requests are carried by its parent's channel: its port or slot
 *     there, after those of any parents in between
 */
public record Endpoint(String protocol, DeviceAddress address, Route route, List<Integer> ports) {
  public Endpoint {
    ports = List.copyOf(ports);
  }

  public static Endpoint of(String protocol, DeviceAddress address) {
    return new Endpoint(protocol, address, Route.DIRECT, List.of());
  }

  /** An EtherNet/IP device. */
  public static Endpoint of(DeviceAddress address, Route route) {
    return new Endpoint(DeviceIdentity.DEFAULT_PROTOCOL, address, route, List.of());
  }

  static String scheme(String protocol) {
    return protocol.equals(DeviceIdentity.DEFAULT_PROTOCOL) ? "" : protocol + "://";
  }

  /** The device at a port or slot of this one, which carries its requests. */
  public Endpoint atPort(String childProtocol, int port) {
    return new Endpoint(
        childProtocol, address, route, Stream.concat(ports.stream(), Stream.of(port)).toList());
  }

  public Endpoint withAddress(DeviceAddress other) {
    return new Endpoint(protocol, other, route, ports);
  }

  public boolean isCarriedByParent() {
    return !ports.isEmpty();
  }

  /** Such as {@code 192.0.2.7:44818} or {@code profinet://192.0.2.8:34964/3}. */
  public String addressText() {
    return scheme(protocol) + address + ports.stream().map(port -> "/" + port).collect(joining());
  }

  /** The same, with the route if there is one. Locks are stored under this text. */
  @Override
  public String toString() {
    return route.isDirect() ? addressText() : addressText() + " route " + route;
  }
}
