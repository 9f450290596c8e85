package io.nameplate.transport.cip;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The (port, link address) hops from the addressed node to a device behind it. */
public record Route(List<Hop> hops) {
  public static final Route DIRECT = new Route(List.of());

  /** A route leaves at least this much of an unconnected message to the request that it carries. */
  private static final int MAX_BYTES = 400;

  private static final int EXTENDED_LINK = 0x10;
  private static final int EXTENDED_PORT = 0x0F;

  /**
   * One port segment.
   *
   * @param link a slot or node number from 0 to 255, or an IPv4 address with an optional TCP port
   */
  public record Hop(int port, String link) {
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern LINK =
        Pattern.compile(OCTET + "((\\." + OCTET + "){3}(:[1-9]\\d{0,4})?)?");

    public Hop {
      if (port < 1 || port > 0xFFFF) {
        throw new IllegalArgumentException("port " + port + " is not from 1 to 65535");
      }
      if (!LINK.matcher(link).matches()) {
        throw new IllegalArgumentException(
            "link \"" + link + "\" is neither a number from 0 to 255 nor an IPv4 address");
      }
    }

    private void encode(ByteWriter out) {
      boolean text = link.contains(".");
      out.u8(Math.min(port, EXTENDED_PORT) | (text ? EXTENDED_LINK : 0));
      if (text) {
        out.u8(link.length());
      }
      if (port >= EXTENDED_PORT) {
        out.u16(port);
      }
      if (text) {
        out.bytes(Bytes.copyOf(link.getBytes(US_ASCII))).growTo(out.size() + out.size() % 2);
      } else {
        out.u8(Integer.parseInt(link));
      }
    }

    private static Hop decode(ByteReader in) {
      int first = in.u8();
      boolean text = (first & EXTENDED_LINK) != 0;
      int size = text ? in.u8() : 1;
      int port = (first & EXTENDED_PORT) == EXTENDED_PORT ? in.u16() : first & EXTENDED_PORT;
      Bytes link = in.bytes(size);
      in.skip(text ? size % 2 : 0);
      return new Hop(
          port, text ? new String(link.toArray(), US_ASCII).trim() : Integer.toString(link.get(0)));
    }
  }

  public Route {
    hops = List.copyOf(hops);
    if (encode(hops).size() > MAX_BYTES) {
      throw new IllegalArgumentException("its hops take more than " + MAX_BYTES + " bytes");
    }
  }

  /** Parses port,link pairs such as {@code 1,3} or {@code 1,2,2,10.0.0.7}; blank is direct. */
  public static Route parse(String text) {
    if (text.isBlank()) {
      return DIRECT;
    }
    try {
      String[] parts = text.strip().split("\\s*,\\s*", -1);
      if (parts.length % 2 != 0) {
        throw new IllegalArgumentException("expected port,link pairs, such as 1,3");
      }
      List<Hop> hops = new ArrayList<>();
      for (int i = 0; i < parts.length; i += 2) {
        if (!parts[i].matches("\\d{1,9}")) {
          throw new IllegalArgumentException("port \"" + parts[i] + "\" is not a number");
        }
        hops.add(
            new Hop(Integer.parseInt(parts[i]), parts[i + 1].replaceFirst("^0+(?=\\d+$)", "")));
      }
      return new Route(hops);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("\"" + text + "\" is not a route: " + e.getMessage(), e);
    }
  }

  /** Decodes the port segments with which a path starts, and ignores what follows them. */
  public static Route decode(Bytes path) {
    ByteReader in = path.reader();
    List<Hop> hops = new ArrayList<>();
    try {
      while (in.remaining() > 0 && path.get(in.position()) < 0x20) {
        hops.add(Hop.decode(in));
      }
      return new Route(hops);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("bad route: " + e.getMessage());
    }
  }

  public boolean isDirect() {
    return hops.isEmpty();
  }

  /** This route with one more hop, to a slot or node number. */
  public Route then(int port, int link) {
    return new Route(
        Stream.concat(hops.stream(), Stream.of(new Hop(port, Integer.toString(link)))).toList());
  }

  public Bytes encode() {
    return encode(hops);
  }

  private static Bytes encode(List<Hop> hops) {
    ByteWriter out = new ByteWriter();
    hops.forEach(hop -> hop.encode(out));
    return out.toBytes();
  }

  /** The text that {@link #parse} takes. */
  @Override
  public String toString() {
    return hops.stream().map(hop -> hop.port + "," + hop.link).collect(Collectors.joining(","));
  }
}
