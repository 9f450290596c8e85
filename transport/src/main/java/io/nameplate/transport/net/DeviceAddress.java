package io.nameplate.transport.net;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 address or a host name, and a TCP port.
 *
 * @param ip the address with its first octet in the highest byte; 0 with a host name
 * @param hostName in lower case; {@link HostNames} looks it up
 */
public record DeviceAddress(int ip, int port, @Nullable String hostName)
    implements Comparable<DeviceAddress> {
  /** EtherNet/IP's. */
  public static final int DEFAULT_PORT = 44818;

  private static final String LABEL = "[a-z0-9]([a-z0-9_-]{0,61}[a-z0-9])?";
  private static final Pattern HOST_NAME =
      Pattern.compile("(?=.{1,253}$)" + LABEL + "(\\." + LABEL + ")*");

  /**
   * What starts or ends as an IP address does is a mistyped one, and a resolver might guess at it.
   */
  private static final Pattern NUMERIC =
      Pattern.compile("\\d+\\..*|(.*\\.)?(\\d+|0x\\p{XDigit}+)|(.*\\.)?\\d+\\.\\d+\\..*");

  public DeviceAddress(int ip, int port) {
    this(ip, port, null);
  }

  public DeviceAddress {
    if (port < 1 || port > 0xFFFF) {
      throw new IllegalArgumentException("port " + port + " is not from 1 to 65535");
    }
  }

  /** Parses {@code IP[:port]} or {@code NAME[:port]}, and looks nothing up. */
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
      String host = parts[0].toLowerCase(Locale.ROOT);
      boolean isName = HOST_NAME.matcher(host).matches() && !NUMERIC.matcher(host).matches();
      return new DeviceAddress(
          isName ? 0 : requireUnicast(parseIp(host)),
          parts.length == 2 ? parsePort(parts[1]) : defaultPort,
          isName ? host : null);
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

  /** The dotted address or the host name, without the port. */
  public String host() {
    return hostName == null ? dotted(ip) : hostName;
  }

  /** Only for an IP address. */
  public InetSocketAddress socketAddress() {
    if (hostName != null) {
      throw new IllegalStateException(hostName + " has not been looked up");
    }
    try {
      return new InetSocketAddress(
          InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(ip).array()), port);
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are always an address", e);
    }
  }

  @Override
  public int compareTo(DeviceAddress other) {
    int byHost =
        ip == 0 && other.ip == 0
            ? host().compareTo(other.host())
            : Integer.compareUnsigned(ip, other.ip);
    return byHost == 0 ? Integer.compare(port, other.port) : byHost;
  }

  @Override
  public String toString() {
    return host() + ":" + port;
  }
}
