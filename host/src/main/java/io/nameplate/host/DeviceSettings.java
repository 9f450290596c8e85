package io.nameplate.host;

import io.nameplate.drivers.DriverSettings;
import io.nameplate.edd.source.SourceText;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.util.List;
import java.util.Map;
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
 * @param cyclic null, unless its inputs are to come cyclically
 * @param keys those that only a driver reads
 */
public record DeviceSettings(
    String name,
    Endpoint endpoint,
    LinkOptions link,
    @Nullable String description,
    @Nullable String connection,
    boolean writeOutputs,
    boolean trustVendorReads,
    List<String> exclude,
    @Nullable CyclicSettings cyclic,
    Map<String, Object> keys)
    implements DriverSettings {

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
    keys = Map.copyOf(keys);
  }

  /** An EtherNet/IP device. */
  public static DeviceSettings of(String name, DeviceAddress address) {
    return forEndpoint(name, Endpoint.of(address, Route.DIRECT));
  }

  public static DeviceSettings forEndpoint(String name, Endpoint endpoint) {
    return new DeviceSettings(
        name, endpoint, LinkOptions.DEFAULT, null, null, false, false, List.of(), null, Map.of());
  }

  public DeviceAddress address() {
    return endpoint.address();
  }

  public Route route() {
    return endpoint.route();
  }

  /** The endpoint as text. */
  public String location() {
    return endpoint.toString();
  }

  public DeviceSettings named(String newName) {
    return new DeviceSettings(
        newName,
        endpoint,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        keys);
  }

  public DeviceSettings at(DeviceAddress address, Route route) {
    return withEndpoint(new Endpoint(endpoint.protocol(), address, route, endpoint.ports()));
  }

  public DeviceSettings withEndpoint(Endpoint other) {
    return new DeviceSettings(
        name,
        other,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        keys);
  }

  public DeviceSettings pinnedTo(@Nullable String file) {
    return new DeviceSettings(
        name,
        endpoint,
        link,
        file,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        keys);
  }

  public DeviceSettings withLink(LinkOptions options) {
    return new DeviceSettings(
        name,
        endpoint,
        options,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        keys);
  }

  public DeviceSettings withConnection(@Nullable String keyword) {
    return new DeviceSettings(
        name,
        endpoint,
        link,
        description,
        keyword,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        keys);
  }

  /** Sets {@code writeOutputs} and {@code trustVendorReads}. */
  public DeviceSettings allowing(boolean outputs, boolean vendorReads) {
    return new DeviceSettings(
        name, endpoint, link, description, connection, outputs, vendorReads, exclude, cyclic, keys);
  }

  public DeviceSettings withCyclic(@Nullable CyclicSettings inputs) {
    return new DeviceSettings(
        name,
        endpoint,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        inputs,
        keys);
  }

  public DeviceSettings withKeys(Map<String, Object> others) {
    return new DeviceSettings(
        name,
        endpoint,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        exclude,
        cyclic,
        others);
  }

  /** These settings with further parameters excluded. */
  public DeviceSettings excluding(List<String> more) {
    return withExclude(Stream.concat(exclude.stream(), more.stream()).toList());
  }

  public DeviceSettings withExclude(List<String> entries) {
    return new DeviceSettings(
        name,
        endpoint,
        link,
        description,
        connection,
        writeOutputs,
        trustVendorReads,
        entries,
        cyclic,
        keys);
  }
}
