package io.nameplate.host;

import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a device. Start from {@link #of}: later versions add components.
 *
 * @param description pins a description: an absolute path, or the name of a file among the packages
 * @param connection which of the EDS's alternative connections the controller uses
 * @param writeOutputs allows writes to what a controller normally owns
 * @param trustVendorReads allows READ commands with a service that is not known to only read
 * @param exclude the parameters that no download or restore writes, by name or label
 * @param cyclic null, unless its inputs are to come over a class 1 connection
 */
public record DeviceSettings(
    String name,
    DeviceAddress address,
    Route route,
    LinkOptions link,
    @Nullable String description,
    @Nullable String connection,
    boolean writeOutputs,
    boolean trustVendorReads,
    List<String> exclude,
    @Nullable CyclicSettings cyclic) {
  public static final int MAX_NAME = 64;
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]{1," + MAX_NAME + "}");

  public DeviceSettings {
    if (!NAME.matcher(name).matches()) {
      throw new HostException(
          "a device name has 1 to 64 of A-Z a-z 0-9 _ . - and '"
              + SourceText.printable(name)
              + "' has not");
    }
    exclude = List.copyOf(exclude);
  }

  /** Settings with no cyclic inputs. */
  public DeviceSettings(
      String name,
      DeviceAddress address,
      Route route,
      LinkOptions link,
      @Nullable String description,
      @Nullable String connection,
      boolean writeOutputs,
      boolean trustVendorReads,
      List<String> exclude) {
    this(
        name,
        address,
        route,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        null);
  }

  public static DeviceSettings of(String name, DeviceAddress address) {
    return new DeviceSettings(
        name, address, Route.DIRECT, LinkOptions.DEFAULT, null, null, false, false, List.of());
  }

  public DeviceSettings named(String newName) {
    return new DeviceSettings(
        newName,
        address,
        route,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic);
  }

  public DeviceSettings at(DeviceAddress newAddress, Route newRoute) {
    return new DeviceSettings(
        name,
        newAddress,
        newRoute,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic);
  }

  public DeviceSettings pinnedTo(@Nullable String file) {
    return new DeviceSettings(
        name,
        address,
        route,
        link,
        file,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic);
  }

  public DeviceSettings withCyclic(@Nullable CyclicSettings inputs) {
    return new DeviceSettings(
        name,
        address,
        route,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        inputs);
  }

  /** These settings with further parameters excluded. */
  public DeviceSettings excluding(List<String> more) {
    return withExclude(Stream.concat(exclude.stream(), more.stream()).toList());
  }

  DeviceSettings withExclude(List<String> entries) {
    return new DeviceSettings(
        name,
        address,
        route,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        entries,
        cyclic);
  }

  /** The address, with the route if there is one. */
  public String location() {
    return route.equals(Route.DIRECT) ? address.toString() : address + " route " + route;
  }

  boolean isAt(DeviceAddress otherAddress, Route otherRoute) {
    return address.equals(otherAddress) && route.equals(otherRoute);
  }
}
