package io.nameplate.server;

import static java.util.stream.Collectors.toMap;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.store.Placement;
import io.nameplate.host.write.PairRole;
import io.nameplate.server.config.BackupFolder;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.PlantPolicy;
import io.nameplate.server.pair.PeerClient;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.ScanTarget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** From what a user configured to what the plant takes. */
public final class PlantSetup {
  private PlantSetup() {}

  /**
   * A path that does not exist is a mistake of the user's; a faulty file in it is only passed over.
   */
  public static List<Path> existing(List<Path> packages) {
    for (Path path : packages) {
      if (!Files.exists(path)) {
        throw new HostException("packages: " + path + " does not exist");
      }
    }
    return packages;
  }

  public static PlantBuilder plant(Configuration configuration) {
    PlantPolicy policy = configuration.policy();
    return Plant.builder()
        .packages(existing(configuration.packages()))
        .signatures(policy.signatures())
        .readOnly(policy.readOnly())
        .pair(
            Optional.ofNullable(policy.redundancy())
                .map(pair -> new PairRole.Options(pair.primary(), new PeerClient(pair.peer())))
                .orElse(null))
        .requireLock(policy.requireLock())
        .children(policy.children())
        .lockTimeout(policy.lockTimeout())
        .healthEvery(policy.healthEvery())
        .driftEvery(policy.driftEvery())
        .backups(plan(policy.backups()))
        .placements(placements(configuration))
        .keepAudit(policy.audit().keep(), policy.audit().entries());
  }

  /** By device. */
  public static Map<String, Placement> placements(Configuration configuration) {
    return configuration.devices().stream()
        .collect(
            toMap(
                Configuration.DeviceEntry::name,
                Configuration.DeviceEntry::placement,
                (first, second) -> first));
  }

  private static @Nullable BackupPlan plan(PlantPolicy.@Nullable Backups backups) {
    if (backups == null) {
      return null;
    }
    Path folder = backups.folder();
    return new BackupPlan(
        backups.every(),
        backups.keep(),
        folder == null ? (device, binding, values) -> {} : new BackupFolder(folder));
  }

  public static List<DeviceSettings> devices(Configuration configuration) {
    return configuration.devices().stream()
        .filter(entry -> !entry.isChild())
        .map(entry -> device(entry, configuration.folder()))
        .toList();
  }

  /** The entries without an address. Their endpoints mean nothing until the children are found. */
  public static List<DeviceSettings> children(Configuration configuration) {
    return configuration.devices().stream()
        .filter(Configuration.DeviceEntry::isChild)
        .map(entry -> device(entry, configuration.folder()))
        .toList();
  }

  public static List<ScanTarget> targets(Configuration configuration) {
    return configuration.scan().targets().stream().map(Drivers::parseTarget).toList();
  }

  static DeviceSettings device(Configuration.DeviceEntry entry, Path folder) {
    LinkOptions link =
        LinkOptions.DEFAULT
            .withRequestsPerSecond(entry.requestsPerSecond())
            .withMessaging(Messaging.valueOf(entry.messaging().toUpperCase(Locale.ROOT)));
    Duration timeout = entry.timeout();
    String route = entry.route();
    return new DeviceSettings(
        entry.name(),
        Drivers.parseEndpoint(
            entry.isChild() ? "127.0.0.1" : entry.address(),
            route == null ? Route.DIRECT : Route.parse(route)),
        timeout == null ? link : link.withTimeout(timeout),
        pin(entry.description(), folder),
        entry.connection(),
        entry.writeOutputs(),
        entry.trustVendorReads(),
        entry.exclude(),
        entry.cyclic(),
        entry.keys());
  }

  /** A file in the folder, else the name of one among the packages. */
  public static @Nullable String pin(@Nullable String description, Path folder) {
    if (description == null) {
      return null;
    }
    Path beside = folder.resolve(description).toAbsolutePath().normalize();
    return Files.isRegularFile(beside) ? beside.toString() : description;
  }
}
