package io.nameplate.simulator.adapter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The attributes that every EtherNet/IP device has, as one on loopback would give them. */
final class StandardObjects {
  static final CipPath STATUS = CipPath.of(CipClass.IDENTITY, 1, 5);

  /** What is the same in all devices is shared, since thousands may run at once. */
  private static final Map<CipPath, Bytes> COMMON =
      Map.ofEntries(
          Map.entry(CipPath.of(CipClass.IDENTITY, 1, 8), Bytes.hex("03")), // Operational.
          tcpIp(1, "01000000"), // Has a valid configuration.
          tcpIp(2, "04000000"), // Could use DHCP.
          tcpIp(3, "00000000"), // Uses a static address.
          tcpIp(4, "0200 20F6 2401"), // The path of its link.
          tcpIp(5, "0100007F 000000FF 00000000 00000000 00000000 0000"), // 127.0.0.1/8 alone.
          tcpIp(13, "7800"), // Drops a session that is idle for 120 s.
          Map.entry(CipPath.of(CipClass.ETHERNET_LINK, 1, 1), Bytes.hex("64000000")), // 100 Mbit/s.
          Map.entry(
              CipPath.of(CipClass.ETHERNET_LINK, 1, 2),
              Bytes.hex("0F000000"))); // Up, full duplex, negotiated.

  private StandardObjects() {}

  static Map<CipPath, Bytes> of(CipIdentity identity) {
    Map<CipPath, Bytes> all = new HashMap<>(COMMON);
    List<Bytes> attributes = identity.attributes(AttributeDevice.IDLE_STATUS);
    for (int i = 0; i < attributes.size(); i++) {
      all.put(CipPath.of(CipClass.IDENTITY, 1, i + 1), attributes.get(i));
    }
    Bytes name = Bytes.copyOf(("sim-" + identity.serialText()).getBytes(US_ASCII));
    all.put(
        CipPath.of(CipClass.TCP_IP_INTERFACE, 1, 6),
        new ByteWriter().u16(name.size()).bytes(name).toBytes());
    // A locally administered MAC address that ends in the serial number.
    all.put(
        CipPath.of(CipClass.ETHERNET_LINK, 1, 3),
        new ByteWriter().u16(2).u32(Integer.reverseBytes((int) identity.serialNumber())).toBytes());
    return all;
  }

  private static Map.Entry<CipPath, Bytes> tcpIp(int attribute, String hex) {
    return Map.entry(CipPath.of(CipClass.TCP_IP_INTERFACE, 1, attribute), Bytes.hex(hex));
  }
}
