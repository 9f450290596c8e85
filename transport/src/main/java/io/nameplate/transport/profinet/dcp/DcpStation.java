package io.nameplate.transport.profinet.dcp;

import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.profinet.RpcPacket;

/**
 * What a station says in its reply to Identify.
 *
 * @param ip 0 until it has been given an address
 * @param name empty until it has been given one
 * @param role bit 0 for a device, bit 1 for a controller
 */
public record DcpStation(
    String mac, int ip, String name, String product, int vendorId, int deviceId, int role) {
  public boolean isController() {
    return (role & 2) != 0;
  }

  public DeviceAddress address() {
    return new DeviceAddress(ip, RpcPacket.PORT);
  }
}
