package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.edd.model.Variable;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.packages.Match;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.ListingProgress;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that talks to one device, with no server. */
abstract class DeviceCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "ADDRESS",
      description =
          "The device, at IP[:port] or profinet://IP[:port]; add /3 for its module in slot 3.")
  Endpoint address;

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

  abstract int talkTo(Plant plant, Device device) throws IOException;

  /** The parameters that the command is for; none means all. */
  abstract List<String> named();

  /** The plant that the command works in. */
  PlantBuilder plant() {
    return Plant.builder()
        .packages(PlantSetup.existing(packages))
        .healthEvery(null)
        .describeOnDemand();
  }

  /** The device's settings before the command's options are applied. */
  DeviceSettings settings(Plant plant) {
    return DeviceSettings.forEndpoint(
        "device",
        Drivers.parseEndpoint(
            Endpoint.of(address.protocol(), address.address()).addressText(), route));
  }

  boolean writesOutputs() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    quietPlant();
    Plant plant = plant().open();
    return using(
        plant,
        () -> {
          reportRefused(plant.descriptions().packages());
          ListingProgress progress = new ListingProgress(err());
          plant.addListener(progress);
          DeviceSettings known = settings(plant);
          Device device =
              plant.add(
                  known
                      .withLink(timeout == null ? known.link() : known.link().withTimeout(timeout))
                      .pinnedTo(
                          description == null
                              ? known.description()
                              : PlantSetup.pin(description, Path.of("")))
                      .withConnection(connection == null ? known.connection() : connection)
                      .allowing(
                          known.writeOutputs() || writesOutputs(),
                          known.trustVendorReads() || trustVendorReads)
                      .withExclude(List.of())
                      .withCyclic(null));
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
          if (binding.match().kind() == Match.Kind.GENERIC) {
            err().println("No description fits this device, so it has only the standard objects.");
          }
          return talkTo(plant, device);
        });
  }

  static Variable variable(Device device, String name) {
    Binding binding = device.binding();
    Variable variable = binding.parameters().find(name);
    if (variable == null) {
      throw new HostException(
          requireNonNullElse(
                  binding.match().fileName(),
                  binding.match().kind() == Match.Kind.DEVICE
                      ? "the device"
                      : "the generic description")
              + " has no parameter "
              + name);
    }
    return variable;
  }
}
