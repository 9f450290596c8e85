package io.nameplate.transport.net;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/**
 * An IPv4 address and a TCP port. Host names are not taken: looking one up would block.
 *
 * @param ip the address with its first octet in the highest byte
 */
public record DeviceAddress(int ip, int port) implements Comparable<DeviceAddress> {
  /** EtherNet/IP's. */
  public static final int DEFAULT_PORT = 44818;

  public DeviceAddress {
    if (port < 1 || port > 0xFFFF) {
      throw new IllegalArgumentException("port " + port + " is not from 1 to 65535");
    }
  }

  /** Parses {@code IP[:port]}. */
  public static DeviceAddress parse(String text) {
    return parseOrAt(text, DEFAULT_PORT);
  }

  /** The same, with another port for a text that names none. */
  public static DeviceAddress parseOrAt(String text, int defaultPort) {
    try {
      String[] parts = text.strip().split(":", -1);
      if (parts.length > 2) {
        throw new IllegalArgumentException(
            "expected an IPv4 address and an optional port, such as 192.168.1.10:44818");
      }
      return new DeviceAddress(
          requireUnicast(parseIp(parts[0])), parts.length == 2 ? parsePort(parts[1]) : defaultPort);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a device address: " + e.getMessage(), e);
    }
  }

  public static DeviceAddress of(InetSocketAddress address) {
    if (!(address.getAddress() instanceof Inet4Address ip)) {
      throw new IllegalArgumentException(address + " is not an IPv4 address");
    }
    return new DeviceAddress(ByteBuffer.wrap(ip.getAddress()).getInt(), address.getPort());
  }

  static int parseIp(String text) {
    if (!text.matches("\\d{1,3}(\\.\\d{1,3}){3}")) {
      throw new IllegalArgumentException("expected an IPv4 address, such as 192.168.1.10");
    }
    int ip = 0;
    for (String octet : text.split("\\.", -1)) {
      // Decimal even with leading zeros, as a device's own display pads them.
      int value = Integer.parseInt(octet);
      if (value > 0xFF) {
        throw new IllegalArgumentException(octet + " is more than 255");
      }
      ip = (ip << 8) | value;
    }
    return ip;
  }

  static int parsePort(String text) {
    if (!text.matches("\\d{1,9}")) {
      throw new IllegalArgumentException("port \"" + text + "\" is not a number from 1 to 65535");
    }
    return Integer.parseInt(text);
  }

  static int requireUnicast(int ip) {
    if (ip >>> 24 == 0 || ip >>> 24 >= 224) {
      throw new IllegalArgumentException(dotted(ip) + " cannot be the address of one device");
    }
    return ip;
  }

  private static String dotted(int ip) {
    return (ip >>> 24) + "." + ((ip >> 16) & 0xFF) + "." + ((ip >> 8) & 0xFF) + "." + (ip & 0xFF);
  }

  /** The dotted address, without the port. */
  public String host() {
    return dotted(ip);
  }

  public InetSocketAddress socketAddress() {
    try {
      return new InetSocketAddress(
          InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(ip).array()), port);
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are always an address", e);
    }
  }

  @Override
  public int compareTo(DeviceAddress other) {
    return ip == other.ip
        ? Integer.compare(port, other.port)
        : Integer.compareUnsigned(ip, other.ip);
  }

  @Override
  public String toString() {
    return host() + ":" + port;
  }
}
