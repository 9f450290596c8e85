package io.nameplate.drivers;

import static java.util.stream.Collectors.toMap;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The drivers on the class path, and the addresses that name them. */
public final class Drivers {
  private static final Pattern SCHEME = Pattern.compile("\\s*([A-Za-z][A-Za-z0-9-]*)://(.*)");
  private static final Pattern ROUTED = Pattern.compile("(\\S+) route (.+)");
  private static final Pattern CHILD =
      Pattern.compile("([\\w-]+://[^/]+|[^/]+:\\d+)/(\\d{1,5}(?:/\\d{1,5}){0,7})");
  private static final Map<String, Driver> ALL =
      new TreeMap<>(
          ServiceLoader.load(Driver.class, Driver.class.getClassLoader()).stream()
              .map(ServiceLoader.Provider::get)
              .collect(toMap(Driver::protocol, driver -> driver)));

  private Drivers() {}

  public static List<Driver> all() {
    return List.copyOf(ALL.values());
  }

  /** Throws {@link IllegalArgumentException} for a protocol that has no driver. */
  public static Driver of(String protocol) {
    Driver driver = ALL.get(protocol);
    if (driver == null) {
      throw new IllegalArgumentException(
          "there is no protocol \"" + protocol + "\"; an address without a scheme is EtherNet/IP");
    }
    return driver;
  }

  public static boolean reachesChild(ConnectedDevice parent, Request request) {
    return ALL.values().stream().anyMatch(driver -> driver.reachesChild(parent, request));
  }

  /** Parses {@code [protocol://]IP[:port]}. */
  public static Endpoint parseEndpoint(String text) {
    return parseEndpoint(text, Route.DIRECT);
  }

  /**
   * The same, or a location as it is shown, such as {@code profinet://192.0.2.8/3} or {@code
   * 192.0.2.20:44818 route 1,3}. Without a scheme a child's needs the port, so that a CIDR block is
   * not taken for one.
   */
  public static Endpoint parseEndpointOrChild(String text) {
    Matcher routed = ROUTED.matcher(text.strip());
    String address = routed.matches() ? routed.group(1) : text;
    Route route = routed.matches() ? Route.parse(routed.group(2)) : Route.DIRECT;
    Matcher child = CHILD.matcher(address.strip());
    if (!child.matches()) {
      return parseEndpoint(address, route);
    }
    Endpoint at = endpointOf(driverIn(address), child.group(1), Route.DIRECT);
    return new Endpoint(
        at.protocol(),
        at.address(),
        route,
        Stream.of(child.group(2).split("/", -1)).map(Integer::valueOf).toList());
  }

  /** Only an EtherNet/IP device can have a route. */
  public static Endpoint parseEndpoint(String text, Route route) {
    return endpointOf(addressedDriverIn(text), text, route);
  }

  private static Endpoint endpointOf(Driver driver, String text, Route route) {
    if (!route.isDirect() && !driver.protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL)) {
      throw new IllegalArgumentException("only an EtherNet/IP device has a route");
    }
    return new Endpoint(
        driver.protocol(),
        DeviceAddress.parseOrAt(withoutScheme(text), driver.defaultPort()),
        route,
        List.of());
  }

  /** Parses what {@link ScanTarget#parse} takes, with an optional {@code protocol://} before it. */
  public static ScanTarget parseTarget(String text) {
    Driver driver = addressedDriverIn(text);
    return ScanTarget.parse(driver.protocol(), withoutScheme(text), driver.defaultPort());
  }

  private static Driver addressedDriverIn(String text) {
    Driver driver = driverIn(text);
    Optional<String> refusal = driver.whyNoAddress();
    if (refusal.isPresent()) {
      throw new IllegalArgumentException(refusal.get());
    }
    return driver;
  }

  private static Driver driverIn(String text) {
    Matcher form = SCHEME.matcher(text);
    return of(
        form.matches() ? form.group(1).toLowerCase(Locale.ROOT) : DeviceIdentity.DEFAULT_PROTOCOL);
  }

  private static String withoutScheme(String text) {
    Matcher form = SCHEME.matcher(text);
    return form.matches() ? form.group(2) : text;
  }
}
