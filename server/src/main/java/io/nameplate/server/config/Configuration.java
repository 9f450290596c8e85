package io.nameplate.server.config;

import static java.util.stream.Collectors.toMap;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.store.Placement;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.cip.Route;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The server's settings, with every default filled in and every path absolute. A new key is a
 * component of its record and a line in that record's {@code read}.
 *
 * @param folder where relative paths start
 */
public record Configuration(
    Path folder,
    Path data,
    List<Path> packages,
    OpcUa opcua,
    Web web,
    Scan scan,
    PlantPolicy policy,
    SecurityOptions security,
    List<DeviceEntry> devices) {
  public Configuration {
    packages = List.copyOf(packages);
    devices = List.copyOf(devices);
  }

  /** Reads a YAML or JSON file, or throws {@link ConfigurationException}. */
  public static Configuration load(Path file) {
    Path folder = Objects.requireNonNullElse(file.toAbsolutePath().normalize().getParent(), file);
    return YamlValue.read(file).section(keys -> read(keys, folder));
  }

  /** What an empty file in this folder would give. */
  public static Configuration defaults(Path folder) {
    return YamlValue.none().section(keys -> read(keys, folder.toAbsolutePath().normalize()));
  }

  /** The keys of each section, by its dotted name, as the readers below ask for them. */
  static Map<String, Set<String>> keys() {
    Map<String, Set<String>> asked = new LinkedHashMap<>();
    read(YamlValue.survey("", asked).keys(), Path.of(""));
    DeviceEntry.read(YamlValue.survey("devices", asked).keys(), new HashSet<>(), Path.of(""));
    return asked;
  }

  /** By name, the devices that have parameters under a key such as {@code record}. */
  public Map<String, Sampling> sampled(Function<DeviceEntry, Sampling> key) {
    return devices.stream()
        .filter(each -> !key.apply(each).names().isEmpty())
        .collect(toMap(DeviceEntry::name, key, (first, second) -> first));
  }

  /** This configuration with what the command line adds. */
  public Configuration plus(
      List<Path> morePackages, List<DeviceEntry> moreDevices, List<String> moreTargets) {
    return new Configuration(
        folder,
        data,
        join(packages, morePackages),
        opcua,
        web,
        new Scan(join(scan.targets(), moreTargets), scan.every()),
        policy,
        security,
        join(devices, moreDevices));
  }

  public Configuration onPort(int port) {
    return new Configuration(
        folder,
        data,
        packages,
        new OpcUa(opcua.bind(), port, opcua.hostnames()),
        web,
        scan,
        policy,
        security,
        devices);
  }

  /** Port 0 takes any free one. */
  public Configuration withWebPort(int port) {
    return new Configuration(
        folder, data, packages, opcua, new Web(web.bind(), port), scan, policy, security, devices);
  }

  /** This configuration with the devices of CSV files. */
  public Configuration plusLists(List<Path> files) {
    Set<String> names = new HashSet<>(devices.stream().map(DeviceEntry::name).toList());
    return plus(List.of(), listed(files, names), List.of());
  }

  private static List<DeviceEntry> listed(List<Path> files, Set<String> names) {
    return files.stream().flatMap(file -> DeviceList.read(file, names).stream()).toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static Configuration read(YamlSection keys, Path folder) {
    Set<String> names = new HashSet<>();
    return new Configuration(
        folder,
        keys.get("data").or(folder.resolve("data"), data -> data.path(folder)),
        keys.get("packages").list(item -> item.path(folder)),
        keys.get("opcua").section(OpcUa::read),
        keys.get("web").section(Web::read),
        keys.get("scan").section(Scan::read),
        PlantPolicy.read(keys, folder),
        keys.get("security").section(security -> SecurityOptions.read(security, folder)),
        join(
            keys.get("devices")
                .list(item -> item.section(device -> DeviceEntry.read(device, names, folder))),
            listed(keys.get("deviceLists").list(item -> item.path(folder)), names)));
  }

  /**
   * The OPC UA endpoint. {@code bind} is null when not set, since its default depends on security.
   */
  public record OpcUa(@Nullable String bind, int port, List<String> hostnames) {
    public OpcUa {
      hostnames = List.copyOf(hostnames);
    }

    private static OpcUa read(YamlSection keys) {
      return new OpcUa(
          keys.get("bind").orNull(YamlValue::host),
          keys.get("port").or(4840, YamlValue::port),
          keys.get("hostnames").list(YamlValue::host));
    }
  }

  /** The HTTP endpoint. {@code port} is null when not set, since only then may it be taken. */
  public record Web(String bind, @Nullable Integer port) {
    private static Web read(YamlSection keys) {
      return new Web(
          keys.get("bind").or("127.0.0.1", YamlValue::host),
          keys.get("port").orNull(YamlValue::port));
    }
  }

  /** Where to look for devices. {@code every} is null for a single scan at start-up. */
  public record Scan(List<String> targets, @Nullable Duration every) {
    public Scan {
      targets = List.copyOf(targets);
    }

    private static Scan read(YamlSection keys) {
      return new Scan(
          keys.get("targets").list(target -> target.checked(Drivers::parseTarget)),
          keys.get("every").orNull(YamlValue::duration));
    }
  }

  /**
   * A device that the user named.
   *
   * @param address empty in the entry of a child
   * @param requestsPerSecond 0 for no limit
   * @param messaging {@code auto}, {@code connected} or {@code unconnected}
   * @param keys those that only a driver reads
   */
  public record DeviceEntry(
      String name,
      String address,
      @Nullable String route,
      @Nullable String description,
      @Nullable String connection,
      @Nullable Duration timeout,
      boolean writeOutputs,
      boolean trustVendorReads,
      List<String> exclude,
      int requestsPerSecond,
      String messaging,
      @Nullable CyclicSettings cyclic,
      Placement placement,
      Sampling recorded,
      Sampling published,
      Map<String, Object> keys) {
    private static final Pattern CHILD = Pattern.compile("(.+)\\.\\d+");

    public DeviceEntry {
      exclude = List.copyOf(exclude);
      keys = Map.copyOf(keys);
    }

    public static DeviceEntry of(String name, String address) {
      return new DeviceEntry(
          checkName(name),
          address,
          null,
          null,
          null,
          null,
          false,
          false,
          List.of(),
          0,
          "auto",
          null,
          Placement.NONE,
          Sampling.NONE,
          Sampling.NONE,
          Map.of());
    }

    /** Returns the name, or throws {@link IllegalArgumentException} if a device cannot have it. */
    public static String checkName(String name) {
      if (!name.matches("[A-Za-z0-9_.-]{1,64}")) {
        throw new IllegalArgumentException(
            "'" + name + "' is not a device name; use 1 to 64 of A-Z a-z 0-9 _ . -");
      }
      return name;
    }

    static DeviceEntry read(YamlSection keys, Set<String> names, Path folder) {
      String name = keys.required("name", setting -> unique(setting, names));
      Function<YamlValue, String> address = setting -> setting.checked(Drivers::parseEndpoint);
      String at =
          isChildOf(name, names) && !keys.all().containsKey("route")
              ? keys.get("address").or("", address)
              : keys.required("address", address);
      return new DeviceEntry(
          name,
          at,
          keys.get("route").orNull(route -> route.checked(Route::parse)),
          keys.get("description").orNull(file -> file.checked(text -> checkPin(text, folder))),
          keys.get("connection").orNull(YamlValue::text),
          keys.get("timeout").orNull(YamlValue::duration),
          keys.get("writeOutputs").or(false, YamlValue::flag),
          keys.get("trustVendorReads").or(false, YamlValue::flag),
          keys.get("exclude").list(YamlValue::nameOrLabel),
          keys.get("requestsPerSecond").or(0, rate -> rate.integer(0, 1_000_000)),
          keys.get("messaging").or("auto", mode -> mode.oneOf("auto", "connected", "unconnected")),
          cyclic(keys.get("cyclic")),
          keys.get("area")
              .or(Placement.NONE, area -> area.parsed(text -> new Placement(text, "")))
              .or(
                  keys.get("remark")
                      .or(
                          Placement.NONE,
                          remark -> remark.parsed(text -> new Placement("", text)))),
          Sampling.read(keys, "record"),
          published(keys),
          DriverKeys.read(keys, at));
    }

    private static Sampling published(YamlSection keys) {
      Sampling published = Sampling.read(keys, "publish");
      if (published.names().contains(MqttSettings.HEALTH_FIELD)) {
        throw keys.get("publish")
            .error("leave out " + MqttSettings.HEALTH_FIELD + ", which every message has");
      }
      return published;
    }

    /** Whether it only gives a child its keys. */
    public boolean isChild() {
      return address.isEmpty();
    }

    /** Such as {@code rack.3.1} after a device named {@code rack}. */
    private static boolean isChildOf(String name, Set<String> earlier) {
      Matcher child = CHILD.matcher(name);
      return child.matches()
          && (earlier.contains(child.group(1)) || isChildOf(child.group(1), earlier));
    }

    /** A bare file name is not checked, since it may be that of any file among the packages. */
    private static String checkPin(String text, Path folder) {
      return text.contains("/") || text.contains("\\") ? PathText.check(text, folder) : text;
    }

    /** A flag, or the keys that say how. */
    private static @Nullable CyclicSettings cyclic(YamlValue setting) {
      if (!setting.isSection()) {
        return setting.or(false, YamlValue::flag) ? CyclicSettings.DEFAULT : null;
      }
      return setting.section(
          keys ->
              new CyclicSettings(
                  keys.get("rpi")
                      .or(
                          CyclicSettings.DEFAULT.rpi(),
                          rpi ->
                              rpi.parsed(
                                  text ->
                                      new CyclicSettings(Durations.parse(text), null, null).rpi())),
                  keys.get("connection").orNull(YamlValue::text),
                  keys.get("multicast").orNull(YamlValue::flag)));
    }

    private static String unique(YamlValue setting, Set<String> names) {
      String name = setting.parsed(DeviceEntry::checkName);
      if (!names.add(name)) {
        throw setting.error("an earlier device is also named '" + name + "'");
      }
      return name;
    }
  }

  public Configuration forDemo() {
    return new Configuration(
        folder, data, packages, opcua, web, scan, policy.forDemo(), security, devices);
  }
}
