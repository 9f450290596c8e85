package io.nameplate.server.cli.support;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.KeyAdvice;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.HostNames;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The devices that a server has from its configuration and its database, as a command finds them.
 */
public final class KnownDevices {
  private static final Pattern NAME = Pattern.compile("(?!\\d+(\\.\\d+){3}$)[A-Za-z0-9_.-]+");
  public static final Pattern CHILD = Pattern.compile("(.+)\\.(0|[1-9]\\d{0,4})");

  private final Plant plant;
  private final List<DeviceSettings> all;

  /** A device that has an address, and the slots or ports from it to the child that is meant. */
  public record Way(DeviceSettings first, List<Integer> ports) {
    Way then(int port) {
      return new Way(first, Stream.concat(ports.stream(), Stream.of(port)).toList());
    }

    public Endpoint endpoint() {
      return new Endpoint(first.endpoint().protocol(), first.address(), first.route(), ports);
    }
  }

  public KnownDevices(Plant plant, Configuration configuration) {
    this.plant = plant;
    List<DeviceSettings> configured = PlantSetup.devices(configuration);
    plant.inventory().expect(configured, PlantSetup.children(configuration));
    all =
        Stream.concat(
                configured.stream(),
                plant
                    .inventory()
                    .remembered(configured, PlantSetup.targets(configuration))
                    .stream())
            .toList();
  }

  /** Whether a word could name a device, and is no IP address. */
  public static boolean isName(String word) {
    return NAME.matcher(word).matches();
  }

  public List<DeviceSettings> all() {
    return all;
  }

  /**
   * Also takes the host name of one of the devices. It looks nothing up, and fails with a {@link
   * HostException}.
   */
  public Way named(String name) {
    return find(name)
        .or(() -> withHostName(name))
        .orElseThrow(
            () ->
                new HostException(
                    "no device is named "
                        + name
                        + (all.isEmpty()
                            ? ""
                            : "; the nearest is "
                                + KeyAdvice.nearest(
                                    name, all.stream().map(DeviceSettings::name).toList()))
                        + "; a host name needs its port here, as in HOST:44818"));
  }

  /**
   * A device that the server has is used under its name there, and must be the one that it knows.
   */
  public DeviceSettings at(DeviceSettings unknown) {
    return all.stream()
        .filter(each -> each.location().equals(unknown.location()))
        .findFirst()
        .or(
            () ->
                all.stream()
                    .filter(each -> isOtherNameFor(each.endpoint(), unknown.endpoint()))
                    .findFirst())
        .or(() -> plant.inventory().childAt(unknown.location()))
        .orElseGet(
            () ->
                unknown.named(
                    plant
                        .inventory()
                        .nameAt(unknown.location())
                        .orElse(nameOf(unknown.location()))));
  }

  private Optional<Way> find(String name) {
    Matcher child = CHILD.matcher(name);
    return all.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .map(each -> new Way(each, List.of()))
        .or(
            () ->
                child.matches()
                    ? find(child.group(1)).map(way -> way.then(Integer.parseInt(child.group(2))))
                    : Optional.empty());
  }

  /** As an address, the bare word means the usual port and no route. */
  private Optional<Way> withHostName(String host) {
    return all.stream()
        .filter(
            each ->
                host.equalsIgnoreCase(each.address().hostName())
                    && each.endpoint().equals(Drivers.parseEndpoint(host)))
        .findFirst()
        .map(each -> new Way(each, List.of()));
  }

  /** Whether a host name leads to the same device as an IP address, or as another name. */
  private static boolean isOtherNameFor(Endpoint known, Endpoint given) {
    return known.withAddress(given.address()).equals(given)
        && known.address().port() == given.address().port()
        && resolved(known.address()).equals(resolved(given.address()));
  }

  private static DeviceAddress resolved(DeviceAddress address) {
    return address.hostName() == null
        ? address
        : HostNames.SYSTEM.resolve(address).exceptionally(unknown -> address).join();
  }

  private static String nameOf(String location) {
    String name = location.replaceAll("[^A-Za-z0-9.]+", "_");
    return name.substring(0, Math.min(name.length(), DeviceSettings.MAX_NAME));
  }
}
