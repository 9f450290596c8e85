package io.nameplate.server.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.library.Descriptions;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.packages.Description;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.PlantPolicy;
import io.nameplate.server.mqtt.MqttPublisher;
import io.nameplate.server.notify.Notifier;
import io.nameplate.server.security.ServerCertificate;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description = {
      "Checks a configuration and its packages.",
      "It starts nothing, contacts nothing and changes no file."
    },
    footer = "%nExample: nameplate check --config plant.yaml")
final class CheckCommand extends Subcommand {
  @Mixin ConfigurationOptions sources = new ConfigurationOptions();

  private int errors;
  private int warnings;

  @Override
  public Integer call() {
    if (sources.isEmpty()) {
      throw usage("there is nothing to check: give --config, --packages or --devices");
    }
    quietPlant();
    Configuration all = sources.load(List.of(), List.of());
    checkFolder("data", all.data());
    Optional.ofNullable(all.policy().backups())
        .map(PlantPolicy.Backups::folder)
        .ifPresent(folder -> checkFolder("backups.folder", folder));
    checkCertificate(all);
    all.policy().receivers().forEach(this::checkReceiver);
    checkBroker(all);
    List<DeviceSettings> devices = PlantSetup.devices(all);
    int descriptions;
    // The data folder is not opened, since that would make or migrate the database.
    Stream<Path> imported = Stream.of(all.data().resolve("packages")).filter(Files::isDirectory);
    try (Plant plant =
        PlantSetup.plant(all)
            .packages(Stream.concat(all.packages().stream(), imported).toList())
            .guest()
            .open()) {
      plant.descriptions().packages().loadResults().forEach(this::checkFile);
      Map<String, String> locations = new HashMap<>();
      PlantSetup.children(all).forEach(child -> checkPin(plant.descriptions(), child));
      for (DeviceSettings device : devices) {
        checkPin(plant.descriptions(), device);
        String other = locations.putIfAbsent(device.location(), device.name());
        if (other != null) {
          warn(other + " and " + device.name() + " are both at " + device.location());
        }
      }
      descriptions =
          (int)
              plant.descriptions().byId().values().stream()
                  .filter(each -> each.kind() != Description.Kind.GENERIC)
                  .count();
    }
    if (!devices.isEmpty()) {
      Table table = new Table("DEVICE", "ADDRESS", "DESCRIPTION");
      devices.forEach(
          each ->
              table.row(
                  each.name(),
                  each.location(),
                  requireNonNullElse(each.description(), "the best match")));
      table.print(out());
      out().println();
    }
    out()
        .printf(
            Locale.ROOT,
            "Devices: %d, scan targets: %d, descriptions: %d, warnings: %d, errors: %d%n",
            devices.size(),
            all.scan().targets().size(),
            descriptions,
            warnings,
            errors);
    return errors == 0 ? DONE : FAILED;
  }

  private void checkFolder(String key, Path folder) {
    Path nearest = folder;
    while (!Files.exists(nearest, LinkOption.NOFOLLOW_LINKS)) {
      nearest = requireNonNull(nearest.getParent());
    }
    if (!Files.isDirectory(nearest)) {
      fail(key + ": " + nearest + " is not a folder");
    } else if (!Files.isWritable(nearest)) {
      warn(key + ": this user cannot write to " + nearest + ", as the server's user must");
    }
  }

  /** Only the plant's own: asking for any other would make it. */
  private void checkCertificate(Configuration all) {
    if (all.security().certificate() != null) {
      try {
        List<String> hostnames = all.opcua().hostnames();
        ServerCertificate.of(all.security(), all.data(), hostnames)
            .warnings(hostnames, Instant.now())
            .forEach(this::warn);
      } catch (HostException unusable) {
        fail(String.valueOf(unusable.getMessage()));
      }
    }
  }

  private void checkReceiver(NotifyEntry entry) {
    try {
      Notifier.check(entry);
    } catch (ConfigurationException unusable) {
      fail(String.valueOf(unusable.getMessage()));
    }
  }

  private void checkBroker(Configuration all) {
    MqttSettings mqtt = all.policy().mqtt();
    MqttSettings.warnings(mqtt, all.sampled(Configuration.DeviceEntry::published).keySet())
        .forEach(this::warn);
    if (mqtt != null) {
      try {
        MqttPublisher.check(mqtt);
      } catch (ConfigurationException unusable) {
        fail(String.valueOf(unusable.getMessage()));
      }
    }
  }

  private void checkFile(LoadResult loadResult) {
    Optional<Diagnostic> error =
        loadResult.diagnostics().stream().filter(Diagnostic::isError).findFirst();
    if (error.isPresent()) {
      errors++;
      err().println(error.get().summary());
    } else if (!loadResult.diagnostics().isEmpty()) {
      warn(loadResult.file() + " loads with warnings, which 'nameplate inspect' lists");
    }
  }

  private void checkPin(Descriptions descriptions, DeviceSettings device) {
    if (device.description() == null) {
      return;
    }
    try {
      List<Description> pinned = descriptions.pinnedBy(device);
      if (pinned.isEmpty()) {
        fail(
            "device "
                + device.name()
                + ": the description "
                + device.description()
                + " is refused; 'nameplate inspect' says why");
        return;
      }
      for (String name : device.exclude()) {
        if (pinned.stream()
            .allMatch(
                each ->
                    ParameterNames.matching(
                            descriptions.parameters(each, device.connection()), name)
                        .isEmpty())) {
          warn(
              "device "
                  + device.name()
                  + ": exclude: "
                  + pinned.get(0).fileName()
                  + " has no parameter "
                  + name
                  + ", so the device cannot be restored");
        }
      }
    } catch (HostException unusable) {
      fail(String.valueOf(unusable.getMessage()));
    }
  }

  private void fail(String message) {
    errors++;
    err().println(SourceText.printable("error: " + message));
  }

  private void warn(String message) {
    warnings++;
    err().println(SourceText.printable("warning: " + message));
  }
}
