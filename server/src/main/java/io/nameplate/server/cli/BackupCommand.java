package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.SettingValues;
import io.nameplate.packages.Match;
import io.nameplate.server.config.BackupEntry;
import io.nameplate.server.config.BackupReader;
import io.nameplate.server.config.BackupWriter;
import io.nameplate.server.config.OutputFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Saves the settings of devices to a YAML or JSON file.",
    footer = "%nExample: nameplate backup --config plant.yaml FT101 -o FT101.yaml")
final class BackupCommand extends PlantCommand {
  @Parameters(
      paramLabel = "DEVICE",
      description =
          "None means all that have a description. With --children, what lies behind those named is saved too.")
  List<String> names = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "The file, in JSON if it ends in .json. Other devices that it holds are kept. Default: YAML on standard output.")
  @Nullable Path output;

  @Option(
      names = "--force",
      description =
          "Replaces a device's entry even by another device's settings, or by fewer of them.")
  boolean force;

  private final Map<String, SettingValues> readings = new ConcurrentHashMap<>();

  private boolean lacksChildren;

  /** The devices that have not listed all their parameters. */
  private final Set<String> incomplete = ConcurrentHashMap.newKeySet();

  @Override
  int workOn(ConfiguredDevices known) {
    // A device that is down today must not cost its last good backup.
    Map<String, BackupEntry> entries =
        new TreeMap<>(
            output != null && Files.isRegularFile(output) && output.toFile().length() > 0
                ? BackupReader.read(output)
                : Map.of());
    List<String> wanted = new ArrayList<>();
    Map<String, Optional<BackupEntry>> read = new LinkedHashMap<>();
    List<String> next = names.isEmpty() ? known.names() : names.stream().distinct().toList();
    while (!next.isEmpty()) {
      wanted.addAll(next);
      read.putAll(askEach(known, next, this::save));
      next =
          names.isEmpty() || children
              ? next.stream()
                  .flatMap(name -> childrenOf(known, name).stream())
                  .filter(name -> !wanted.contains(name))
                  .toList()
              : List.of();
    }
    read.entrySet()
        .removeIf(
            each ->
                each.getValue()
                    .filter(found -> wouldLose(each.getKey(), entries.get(each.getKey()), found))
                    .isPresent());
    read.forEach((name, entry) -> entry.ifPresent(found -> entries.put(name, found)));
    boolean savedAny = read.values().stream().anyMatch(Optional::isPresent);
    if (savedAny) {
      if (output == null) {
        out().print(BackupWriter.yaml(entries));
      } else {
        OutputFiles.replace(
            output,
            (output.toString().toLowerCase(Locale.ROOT).endsWith(".json")
                    ? BackupWriter.json(entries)
                    : BackupWriter.yaml(entries))
                .getBytes(UTF_8));
      }
    }
    return read.size() == wanted.size() && !lacksChildren && (savedAny || names.isEmpty())
        ? DONE
        : FAILED;
  }

  private List<String> childrenOf(ConfiguredDevices known, String name) {
    try {
      return known.childrenOf(name);
    } catch (CompletionException failure) {
      complain(err(), HostException.statusOf(failure).detail());
      lacksChildren = true;
      return List.of();
    }
  }

  /**
   * A nightly backup must not take a blank replacement's settings for the good ones, nor half for
   * all.
   */
  private boolean wouldLose(String name, @Nullable BackupEntry earlier, BackupEntry now) {
    if (force || earlier == null) {
      return false;
    }
    boolean replaced =
        !earlier.serialNumber().equals(now.serialNumber())
            && earlier.settings().entrySet().stream()
                .anyMatch(
                    each ->
                        !Optional.ofNullable(now.settings().get(each.getKey()))
                            .map(BackupEntry.Item::texts)
                            .equals(Optional.of(each.getValue().texts())));
    boolean partial =
        !requireNonNull(readings.get(name))
            .lacking(earlier.items().keySet(), !incomplete.contains(name))
            .isEmpty();
    String why =
        replaced
            ? "this is a replacement, with other settings"
            : now.items().isEmpty() && !earlier.items().isEmpty()
                ? "no settings could be saved now"
                : partial ? "settings that it holds could not be read now" : null;
    if (why != null) {
      complain(err(), name + " keeps its earlier backup, since " + why + "; --force replaces it");
    }
    return why != null;
  }

  private CompletableFuture<Optional<BackupEntry>> save(Device device) {
    Binding binding = device.binding();
    if ((names.isEmpty() || children) && binding.match().kind() == Match.Kind.GENERIC) {
      err().println(device.name() + " is left out, since no description fits it");
      return completedFuture(Optional.empty());
    }
    return device
        .transfers()
        .read()
        .thenApply(
            values -> {
              Set<String> missing = values.failed();
              readings.put(device.name(), values);
              if (!device.selfDescription().problem().isEmpty()) {
                incomplete.add(device.name());
              }
              if (values.gaveNothing()) {
                throw new HostException("none of its settings could be read");
              }
              if (values.saved().isEmpty()) {
                warn(device, values.warning());
              } else if (!missing.isEmpty()) {
                warn(
                    device,
                    missing.size() + " settings could not be read, and are listed as 'unread'");
              }
              return Optional.of(BackupEntry.of(binding, values));
            });
  }
}
