package io.nameplate.simulator.adapter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;

/** Gives simulated devices the ports, LLDP neighbours and ring state of a network. */
public final class Cabling {
  private static final int RING = 0x47;
  private static final int LLDP_TABLE = 0x10A;
  private static final int LOOPBACK = 0x7F00_0001;
  private static final CipPath NEIGHBOURS = CipPath.of(LLDP_TABLE, 0, 2);

  private Cabling() {}

  public static void connect(AttributeDevice one, int port, AttributeDevice other, int otherPort) {
    addNeighbour(one, port, macOf(other), "Port " + otherPort);
    addNeighbour(other, otherPort, macOf(one), "Port " + port);
  }

  /** A neighbour that is not simulated, such as a switch. */
  public static void addNeighbour(AttributeDevice device, int port, Bytes mac, String portLabel) {
    int instance = 1 + count(device, NEIGHBOURS);
    CipPath ports = CipPath.of(CipClass.ETHERNET_LINK, 0, 2);
    device
        .putReadOnly(ports, u16(Math.max(port, count(device, ports))))
        .putReadOnly(CipPath.of(CipClass.ETHERNET_LINK, port, 1), Bytes.hex("64000000"))
        .putReadOnly(CipPath.of(CipClass.ETHERNET_LINK, port, 2), Bytes.hex("0F000000"))
        .putReadOnly(CipPath.of(LLDP_TABLE, instance, 1), u16(port))
        .putReadOnly(CipPath.of(LLDP_TABLE, instance, 2), mac)
        .putReadOnly(
            CipPath.of(LLDP_TABLE, instance, 3),
            new ByteWriter()
                .u8(portLabel.length())
                .bytes(Bytes.copyOf(portLabel.getBytes(US_ASCII)))
                .toBytes())
        .putReadOnly(NEIGHBOURS, u16(instance));
  }

  public static void countFcsErrors(AttributeDevice device, int port, long errors) {
    device.putReadOnly(
        CipPath.of(CipClass.ETHERNET_LINK, port, 5),
        new ByteWriter().u32(0).u32(errors).bytes(Bytes.zeros(10 * 4)).toBytes());
  }

  /** Has a supervisor report a break between the last nodes that it reaches. */
  public static void breakRing(
      AttributeDevice supervisor, AttributeDevice lastOnPort1, AttributeDevice lastOnPort2) {
    supervisor
        .putReadOnly(CipPath.of(RING, 1, 1), Bytes.hex("01"))
        .putReadOnly(CipPath.of(RING, 1, 2), Bytes.hex("01"))
        .putReadOnly(CipPath.of(RING, 1, 5), u16(1))
        .putReadOnly(CipPath.of(RING, 1, 6), ringNode(lastOnPort1))
        .putReadOnly(CipPath.of(RING, 1, 7), ringNode(lastOnPort2))
        .putReadOnly(CipPath.of(RING, 1, 10), ringNode(supervisor));
  }

  private static Bytes ringNode(AttributeDevice device) {
    return new ByteWriter().u32(LOOPBACK).bytes(macOf(device)).toBytes();
  }

  private static Bytes macOf(AttributeDevice device) {
    return device.get(CipPath.of(CipClass.ETHERNET_LINK, 1, 3)).orElseThrow();
  }

  private static int count(AttributeDevice device, CipPath path) {
    return device.get(path).map(bytes -> bytes.reader().u16()).orElse(0);
  }

  private static Bytes u16(int number) {
    return new ByteWriter().u16(number).toBytes();
  }
}
