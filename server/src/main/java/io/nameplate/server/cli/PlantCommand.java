package io.nameplate.server.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.KnownDevices;
import io.nameplate.server.cli.support.ListingProgress;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * A command that works on the devices of a configuration, whether or not their server is running.
 */
abstract class PlantCommand extends Subcommand {
  /** Devices that are asked at one time. */
  static final int AT_ONCE = 16;

  @Mixin ConfigurationOptions source = new ConfigurationOptions();

  @Option(
      names = "--device",
      paramLabel = "NAME=ADDRESS",
      description = "A device that the configuration does not list.")
  List<String> listed = new ArrayList<>();

  @Option(
      names = "--children",
      description =
          "Seeks children behind each known rack or master, as the key of that name does.")
  boolean children;

  final Actor actor = Actor.local("cli");

  abstract int workOn(ConfiguredDevices known) throws IOException;

  /**
   * Whether the command changes devices, and so needs an audit trail even where no server has run.
   */
  boolean writes() {
    return false;
  }

  @Override
  public final Integer call() throws IOException {
    quietPlant();
    Configuration all = source.load(entries(listed), List.of());
    PlantBuilder options = PlantSetup.plant(all).guest();
    if (children) {
      options.children(true);
    }
    if (writes() || Files.isDirectory(all.data())) {
      options.data(all.data());
    }
    Plant plant = options.open();
    return using(
        plant,
        () -> {
          reportRefused(plant.descriptions().packages());

          Map<String, DeviceSettings> devices = new TreeMap<>();
          for (DeviceSettings each : new KnownDevices(plant, all).all()) {
            if (devices.put(each.name(), each) != null) {
              throw new HostException("two devices are named " + each.name());
            }
          }
          if (devices.isEmpty()) {
            throw usage("there are no devices: give --config FILE or --device NAME=ADDRESS");
          }
          ListingProgress progress = new ListingProgress(err());
          plant.addListener(progress);
          return workOn(new ConfiguredDevices(plant, devices, progress));
        });
  }

  /** Asks the devices, several at a time. One that fails is named and left out. */
  final <T> Map<String, T> askEach(
      ConfiguredDevices known,
      List<String> names,
      Function<Device, CompletableFuture<T>> question) {
    Map<String, T> answers = new LinkedHashMap<>();
    for (int from = 0; from < names.size(); from += AT_ONCE) {
      List<String> some = names.subList(from, Math.min(from + AT_ONCE, names.size()));
      List<CompletableFuture<T>> asked =
          some.stream()
              .map(name -> completedFuture(name).thenCompose(known::connect).thenCompose(question))
              .toList();
      for (int i = 0; i < some.size(); i++) {
        String step = "[%d/%d] %s: ".formatted(from + i + 1, names.size(), some.get(i));
        try {
          answers.put(some.get(i), asked.get(i).join());
          err().println(SourceText.printable(step + "read"));
        } catch (CompletionException failure) {
          err().println(SourceText.printable(step + HostException.statusOf(failure).detail()));
        }
      }
    }
    return answers;
  }

  final void warn(Device device, String text) {
    err().println(SourceText.printable(device.name() + ": " + text));
  }
}
