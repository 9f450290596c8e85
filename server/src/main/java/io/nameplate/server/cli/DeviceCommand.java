package io.nameplate.server.cli;

import io.nameplate.drivers.Driver;
import io.nameplate.drivers.Drivers;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.host.store.Store;
import io.nameplate.packages.Match;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.KnownDevices;
import io.nameplate.server.cli.support.ListingProgress;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that talks to one device, with no server. */
abstract class DeviceCommand extends Subcommand {
  private static final String SLOTS = "slots";
  private static final String PORTS = "ports";
  private static final String IO_LINK = "ioLink";
  private static final String NONE = "none";

  /** The scheme with which a sensor's address is shown. Its master is an EtherNet/IP device. */
  private static final String SENSOR_SCHEME = "iolink";

  @Parameters(
      index = "0",
      paramLabel = "ADDRESS",
      description =
          "The device, at IP[:port] or profinet://IP[:port]. IP:port/3 is its child in slot or port 3. With --config, also a device's name.")
  String target;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "The server's configuration, with its devices' names and keys. A write then obeys its readOnly and its locks, and is in its audit trail.")
  @Nullable Path file;

  @Option(
      names = "--packages",
      paramLabel = "PATH",
      description = "A description, or a folder of them.")
  List<Path> packages = new ArrayList<>();

  @Option(names = "--description", paramLabel = "FILE", description = "Pins a description.")
  @Nullable String description;

  @Option(
      names = "--route",
      description = "Port,link pairs that lead from ADDRESS to the device, such as 1,3.")
  Route route = Route.DIRECT;

  @Option(
      names = "--connection",
      description = "Which of the EDS's connections is in use, such as Connection2.")
  @Nullable String connection;

  @Option(names = "--timeout", description = "How long to wait for an answer, such as 5s.")
  @Nullable Duration timeout;

  @Option(
      names = "--trust-vendor-reads",
      description = "Allows READ commands with a vendor's own service.")
  boolean trustVendorReads;

  @Option(
      names = "--io-link",
      paramLabel = "DIALECT",
      description = "The dialect of an IO-Link master that is not known by its identity.")
  @Nullable String ioLink;

  private @Nullable Configuration configuration;

  abstract int talkTo(Plant plant, Device device) throws IOException;

  /** The parameters that the command is for; none means all. */
  abstract List<String> named();

  /** The plant that the command works in. */
  PlantBuilder plant() {
    if (file != null) {
      Path data = configuration().data();
      PlantBuilder options = PlantSetup.plant(configuration()).guest();
      return Files.exists(data.resolve(Store.FILE)) ? options.data(data) : options;
    }
    return Plant.builder()
        .packages(PlantSetup.existing(packages))
        .healthEvery(null)
        .describeOnDemand();
  }

  /** The server's, or else the defaults. A command that asks for it knows the server's devices. */
  final Configuration configuration() {
    if (configuration == null) {
      configuration =
          (file == null ? Configuration.defaults(Path.of("")) : Configuration.load(file))
              .plus(packages, List.of(), List.of());
    }
    return configuration;
  }

  /** The device's settings before the command's options are applied. */
  private DeviceSettings settings(Plant plant, Endpoint address) {
    DeviceSettings unknown = unknownAt(address);
    return configuration == null ? unknown : new KnownDevices(plant, configuration).at(unknown);
  }

  private DeviceSettings unknownAt(Endpoint address) {
    return DeviceSettings.forEndpoint(
        "device",
        Drivers.parseEndpoint(
            Endpoint.of(
                    address.protocol().equals(SENSOR_SCHEME)
                        ? DeviceIdentity.DEFAULT_PROTOCOL
                        : address.protocol(),
                    address.address())
                .addressText(),
            route.isDirect() ? address.route() : route));
  }

  boolean needsDescription() {
    return true;
  }

  boolean writesOutputs() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    quietPlant();
    Endpoint typed = file != null && KnownDevices.isName(target) ? null : parsedTarget();
    if (!route.isDirect() && (typed == null || !typed.route().isDirect())) {
      throw usage(
          typed == null
              ? "--route goes with an address, and not with a device's name"
              : "give the route in ADDRESS or by --route, not both");
    }
    boolean isChild =
        typed == null ? KnownDevices.CHILD.matcher(target).matches() : typed.isCarriedByParent();
    checkDialect(isChild);
    Plant plant = plant().children(isChild).open();
    return using(
        plant,
        () -> {
          reportRefused(plant.descriptions().packages());
          ListingProgress progress = new ListingProgress(err());
          plant.addListener(progress);
          Endpoint address;
          Device device;
          if (typed == null) {
            KnownDevices.Way way = new KnownDevices(plant, configuration()).named(target);
            address = way.endpoint();
            device = add(plant, way.first(), address);
          } else {
            address = typed;
            device = add(plant, settings(plant, address), address);
          }
          for (int port : address.ports()) {
            device =
                ConfiguredDevices.childOf(ConfiguredDevices.connected(device).join(), port).join();
          }
          Binding binding = ConfiguredDevices.connected(device).join().binding();
          if (named().isEmpty()
              || !named().stream().map(binding.parameters()::find).allMatch(Objects::nonNull)) {
            binding = progress.await(device).join().binding();
          }
          if (binding.match().kind() == Match.Kind.GENERIC && description != null) {
            throw new HostException(description + " cannot be used; 'nameplate inspect' says why");
          }
          if (binding.match().kind() == Match.Kind.GENERIC && needsDescription()) {
            err().println("No description fits this device, so it has only the standard objects.");
          }
          return talkTo(plant, device);
        });
  }

  private Endpoint parsedTarget() {
    try {
      return Drivers.parseEndpointOrChild(target);
    } catch (IllegalArgumentException wrong) {
      throw usage("ADDRESS: " + wrong.getMessage());
    }
  }

  private void checkDialect(boolean isChild) {
    if (ioLink != null && !isChild) {
      throw usage("--io-link needs a sensor's address, such as 192.0.2.21:44818/3");
    }
    try {
      for (Driver driver : Drivers.all()) {
        UnaryOperator<String> check = driver.keys().get(IO_LINK);
        if (ioLink != null && check != null) {
          ioLink = check.apply(ioLink);
        }
      }
    } catch (IllegalArgumentException wrong) {
      throw usage("--io-link: " + wrong.getMessage());
    }
  }

  /** Adds the device at the address, and prepares the way from there to the child that is meant. */
  private Device add(Plant plant, DeviceSettings known, Endpoint address) {
    DeviceSettings first =
        timeout == null ? known : known.withLink(known.link().withTimeout(timeout));
    List<Integer> ports = address.ports();
    if (ports.isEmpty()) {
      return plant.add(withOptions(first));
    }
    plant.descriptions().require(withOptions(first));
    String name = first.name();
    for (int i = 1; i <= ports.size(); i++) {
      int depth = i;
      name += "." + ports.get(i - 1);
      plant
          .inventory()
          .adjustChild(
              name,
              child ->
                  leadingOn(depth == ports.size() ? withOptions(child) : child, address, depth));
    }
    // A station's modules are parts of it, and are described by its file.
    boolean hasParts = !first.endpoint().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL);
    return plant.add(hasParts ? withOptions(first) : leadingOn(first, address, 0));
  }

  /** Has a device on the way sought for the next child alone, unless its own keys say none. */
  private DeviceSettings leadingOn(DeviceSettings parent, Endpoint address, int depth) {
    List<Integer> ports = address.ports();
    String next = depth < ports.size() ? ports.get(depth).toString() : NONE;
    Map<String, Object> keys = new HashMap<>(parent.keys());
    if (ioLink != null && depth == ports.size() - 1) {
      keys.put(IO_LINK, ioLink);
    }
    boolean isMaster =
        !isNone(keys.getOrDefault(IO_LINK, NONE))
            || (address.protocol().equals(SENSOR_SCHEME) && depth == ports.size() - 1);
    keys.merge(
        SLOTS, depth == 0 && !isMaster ? next : NONE, (own, sought) -> isNone(own) ? own : sought);
    keys.merge(PORTS, next, (own, sought) -> isNone(own) ? own : sought);
    // Slots count from 0 and ports from 1.
    keys.replace(PORTS, "0", NONE);
    return parent.withKeys(keys).withCyclic(null);
  }

  private static boolean isNone(Object key) {
    return NONE.equalsIgnoreCase(key.toString());
  }

  private DeviceSettings withOptions(DeviceSettings known) {
    return known
        .withLink(timeout == null ? known.link() : known.link().withTimeout(timeout))
        .pinnedTo(
            description == null ? known.description() : PlantSetup.pin(description, Path.of("")))
        .withConnection(connection == null ? known.connection() : connection)
        .allowing(
            known.writeOutputs() || writesOutputs(), known.trustVendorReads() || trustVendorReads)
        .withExclude(List.of())
        .withCyclic(null);
  }
}
