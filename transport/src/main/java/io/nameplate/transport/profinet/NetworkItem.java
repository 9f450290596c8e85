package io.nameplate.transport.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What an interface or a port tells of itself, each as a text. */
public enum NetworkItem {
  STATION_NAME,
  MAC_ADDRESS,
  IP_ADDRESS,
  SUBNET_MASK,
  GATEWAY,
  /** Such as {@code port-003.switch-1}, or empty. */
  NEIGHBOUR,
  /** {@code up}, {@code down} or {@code unknown}. */
  LINK_STATE;

  public int index() {
    return this == NEIGHBOUR || this == LINK_STATE
        ? RecordAddress.PORT_DATA
        : RecordAddress.INTERFACE_DATA;
  }

  /** Its text in the record of its {@link #index}. */
  public String in(Bytes record) {
    return requireNonNull(
        (index() == RecordAddress.PORT_DATA ? ofPort(record) : ofInterface(record)).get(this));
  }

  /** In the form of IEC 62453-303-2, Table 4. */
  public static String macText(Bytes mac) {
    return mac.toString().replace(' ', ':');
  }

  private static Map<NetworkItem, String> ofInterface(Bytes record) {
    ByteReader in = Block.firstOf(0x0240, record).reader();
    String name = counted(in);
    in.align(4);
    String mac = macText(in.bytes(6));
    in.align(4);
    return Map.of(
        STATION_NAME,
        name,
        MAC_ADDRESS,
        mac,
        IP_ADDRESS,
        dotted(in),
        SUBNET_MASK,
        dotted(in),
        GATEWAY,
        dotted(in));
  }

  private static Map<NetworkItem, String> ofPort(Bytes record) {
    ByteReader in = Block.firstOf(0x020F, record).reader();
    in.skip(6);
    counted(in);
    int count = in.u8();
    in.align(4);
    List<String> peers = new ArrayList<>();
    while (peers.size() < count) {
      String port = counted(in);
      String station = counted(in);
      // Newer devices name their station in the port's name, and give their chassis a free text.
      peers.add(port.contains(".") || station.isEmpty() ? port : port + "." + station);
      in.align(4);
      in.skip(10);
      in.align(4);
    }
    in.skip(13);
    int link = in.u8();
    return Map.of(
        NEIGHBOUR,
        String.join(", ", peers),
        LINK_STATE,
        link == 1 ? "up" : link == 2 ? "down" : "unknown");
  }

  private static String counted(ByteReader in) {
    return Block.text(in.bytes(in.u8()));
  }

  private static String dotted(ByteReader in) {
    return in.u8() + "." + in.u8() + "." + in.u8() + "." + in.u8();
  }
}
