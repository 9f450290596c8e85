package io.nameplate.transport.net;

import io.nameplate.transport.channel.DeviceIdentity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Every address from the first IP to the last, at every port from the first to the last. */
public record ScanTarget(String protocol, DeviceAddress first, DeviceAddress last) {
  /** The most addresses in one scan: a /16. */
  public static final int MAX_ADDRESSES = 65_536;

  private static final Pattern FORM =
      Pattern.compile("([\\d.]+)(?:-([\\d.]+)|/(\\d{1,2}))?(?::(\\d+)(?:-(\\d+))?)?");

  public ScanTarget {
    if (Integer.compareUnsigned(first.ip(), last.ip()) > 0 || first.port() > last.port()) {
      throw new IllegalArgumentException("the range ends before it starts");
    }
    if (count(first, last) > MAX_ADDRESSES) {
      throw new IllegalArgumentException(
          "it has " + count(first, last) + " addresses, and a scan takes at most " + MAX_ADDRESSES);
    }
  }

  /**
   * Parses {@code 10.0.0.5}, {@code 10.0.0.5-10.0.1.9}, {@code 10.0.0.5-20} or {@code 10.0.0.0/24},
   * each with an optional {@code :port} or {@code :port-port}. A block leaves out its network and
   * broadcast addresses.
   */
  public static ScanTarget parse(String text) {
    return parse(DeviceIdentity.DEFAULT_PROTOCOL, text, DeviceAddress.DEFAULT_PORT);
  }

  public static ScanTarget parse(String protocol, String text, int defaultPort) {
    try {
      Matcher form = FORM.matcher(text.strip().replaceAll("\\s*-\\s*", "-"));
      if (!form.matches()) {
        throw new IllegalArgumentException(
            "expected an IPv4 address, a range such as 192.168.1.10-20 or a block such as 192.168.1.0/24, with an optional :port");
      }
      String start = form.group(1);
      String end = form.group(2);
      int first = DeviceAddress.parseIp(start);
      int last =
          end == null
              ? first
              : DeviceAddress.parseIp(
                  end.contains(".") ? end : start.substring(0, start.lastIndexOf('.') + 1) + end);
      if (form.group(3) != null) {
        int prefix = Integer.parseInt(form.group(3));
        if (prefix < 16 || prefix > 32) {
          throw new IllegalArgumentException(
              "the prefix must be from /16 to /32, as a scan takes at most "
                  + MAX_ADDRESSES
                  + " addresses");
        }
        int hostBits = (1 << (32 - prefix)) - 1;
        int reserved = prefix < 31 ? 1 : 0;
        last = (first | hostBits) - reserved;
        first = (first & ~hostBits) + reserved;
      }
      int firstPort = form.group(4) == null ? defaultPort : DeviceAddress.parsePort(form.group(4));
      int lastPort = form.group(5) == null ? firstPort : DeviceAddress.parsePort(form.group(5));
      return new ScanTarget(
          protocol,
          new DeviceAddress(DeviceAddress.requireUnicast(first), firstPort),
          new DeviceAddress(DeviceAddress.requireUnicast(last), lastPort));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a scan target: " + e.getMessage(), e);
    }
  }

  public static ScanTarget of(DeviceAddress address) {
    return new ScanTarget(DeviceIdentity.DEFAULT_PROTOCOL, address, address);
  }

  /** The addresses of one scan, each once. */
  public static List<DeviceAddress> addressesOf(List<ScanTarget> targets) {
    Set<DeviceAddress> addresses = new LinkedHashSet<>();
    for (ScanTarget target : targets) {
      addresses.addAll(target.addresses());
      if (addresses.size() > MAX_ADDRESSES) {
        throw new IllegalArgumentException("a scan takes at most " + MAX_ADDRESSES + " addresses");
      }
    }
    return List.copyOf(addresses);
  }

  private static long count(DeviceAddress first, DeviceAddress last) {
    return (Integer.toUnsignedLong(last.ip() - first.ip()) + 1) * (last.port() - first.port() + 1);
  }

  public int size() {
    return (int) count(first, last);
  }

  public List<DeviceAddress> addresses() {
    int ports = last.port() - first.port() + 1;
    return IntStream.range(0, size())
        .mapToObj(i -> new DeviceAddress(first.ip() + i / ports, first.port() + i % ports))
        .toList();
  }

  /** As users write it. */
  @Override
  public String toString() {
    return Endpoint.scheme(protocol)
        + first.host()
        + (first.ip() == last.ip() ? "" : "-" + last.host())
        + ":"
        + first.port()
        + (first.port() == last.port() ? "" : "-" + last.port());
  }
}
