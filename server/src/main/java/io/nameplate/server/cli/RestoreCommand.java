package io.nameplate.server.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.SettingValues;
import io.nameplate.host.Transfer;
import io.nameplate.server.config.SettingsFile;
import java.io.Console;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "restore",
    description =
        "Writes the settings of a backup that differ from a device's, and reads them back. At a terminal it asks first.",
    footer = "%nExample: nameplate restore --config plant.yaml backup.yaml FT101")
final class RestoreCommand extends PlantCommand {
  @Mixin SavedDevices saved = new SavedDevices();

  @Option(names = "--dry-run", description = "Shows what would change, and writes nothing.")
  boolean dryRun;

  @Option(
      names = {"-y", "--yes"},
      description = "Does not ask.")
  boolean yes;

  @Option(
      names = "--exclude",
      paramLabel = "NAME",
      split = ",",
      description = "Leaves out parameters, besides the device's own exclude list.")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--other-revision",
      description = "Accepts a backup of another major revision of the same product.")
  boolean otherRevision;

  @Override
  boolean writes() {
    return !dryRun;
  }

  @Override
  int workOn(Known known) {
    Map<String, SettingsFile.Entry> entries = saved.read(this);
    int status = DONE;
    int count = 0;
    for (Map.Entry<String, SettingsFile.Entry> each : entries.entrySet()) {
      err()
          .println(
              SourceText.printable("[%d/%d] %s".formatted(++count, entries.size(), each.getKey())));
      try {
        Device device = known.connect(known.require(each.getKey()).excluding(exclude)).join();
        status = restore(known.plant(), device, each.getValue()) ? status : FAILED;
      } catch (CompletionException | HostException failure) {
        Main.complain(
            err(),
            each.getKey()
                + ": "
                + HostException.statusOf(failure).detail()
                + "; nothing was written");
        status = FAILED;
      }
    }
    return status;
  }

  private boolean restore(Plant plant, Device device, SettingsFile.Entry entry) {
    Binding binding = device.binding();
    for (String name : exclude) {
      if (!has(binding, name) && !entry.settings().containsKey(name)) {
        throw new HostException("--exclude names " + name + ", which the device does not have");
      }
    }
    for (String name : device.settings().exclude()) {
      if (!has(binding, name)) {
        warn(device, "exclude names " + name + ", which the device does not have");
      }
    }
    SettingValues inFile = entry.valuesFor(binding);
    if (!entry.unread().isEmpty()) {
      warn(
          device,
          "not in the backup, and so left as they are: "
              + String.join(", ", entry.unread().keySet()));
    }
    SettingValues values =
        otherRevision
            ? inFile.forRevision(requireNonNull(binding.identity()).majorRevision())
            : inFile;
    List<Transfer.Result> plan = device.transfers().preview(values).join();
    show(
        binding,
        plan,
        "NOW",
        "TO WRITE",
        Set.of(Transfer.Step.DIFFERS, Transfer.Step.FAILED, Transfer.Step.SKIPPED));
    List<String> shown = differing(plan);
    shown.forEach(name -> HostException.require(device.writability(name)));
    int differing = shown.size();
    if (dryRun || differing == 0) {
      out()
          .println(
              device.name()
                  + ": "
                  + (differing == 0
                      ? "nothing to write"
                      : differing + " settings would be written"));
      return plan.stream().noneMatch(each -> each.step() == Transfer.Step.FAILED);
    }
    if (!confirmed(device, differing)) {
      throw new HostException("not confirmed");
    }
    Transfer transfer =
        plant
            .locks()
            .during(
                device,
                actor,
                "restore",
                () ->
                    requireUnchanged(device, binding, values, shown)
                        .thenCompose(
                            same ->
                                device
                                    .transfers()
                                    .restore(
                                        actor, values, String.valueOf(saved.file.getFileName())))
                        .thenComposeAsync(
                            started -> {
                              follow(started);
                              return completedFuture(started);
                            }))
            .join();
    show(binding, transfer.results(), "BEFORE", "WANTED", Set.of(Transfer.Step.FAILED));
    Status outcome = transfer.done().join();
    long written =
        transfer.results().stream().filter(each -> each.step() == Transfer.Step.WRITTEN).count();
    out()
        .println(
            SourceText.printable(
                device.name()
                    + ": "
                    + written
                    + " settings written and verified"
                    + (outcome.isGood() ? "" : "; NOT COMPLETE: " + outcome.detail())));
    return outcome.isGood();
  }

  /** The user may have taken minutes to answer, and has agreed only to what was shown. */
  private static CompletableFuture<?> requireUnchanged(
      Device device, Binding before, SettingValues values, List<String> shown) {
    return device
        .transfers()
        .preview(values)
        .thenAccept(
            now -> {
              if (!Objects.equals(device.binding().identity(), before.identity())
                  || !Set.copyOf(shown).containsAll(differing(now))) {
                throw new HostException("the device has changed since these settings were shown");
              }
            });
  }

  private static List<String> differing(List<Transfer.Result> plan) {
    return plan.stream()
        .filter(each -> each.step() == Transfer.Step.DIFFERS)
        .map(Transfer.Result::name)
        .toList();
  }

  private static boolean has(Binding binding, String name) {
    return binding.parameters().all().stream().anyMatch(each -> each.name().equalsIgnoreCase(name));
  }

  private void warn(Device device, String text) {
    err().println(SourceText.printable(device.name() + ": " + text));
  }

  private void follow(Transfer transfer) {
    while (transfer
        .done()
        .thenApply(status -> false)
        .completeOnTimeout(true, 1, TimeUnit.SECONDS)
        .join()) {
      err().println("  " + Math.round(100 * transfer.progress()) + "%");
    }
  }

  private boolean confirmed(Device device, long count) {
    Console console = terminal();
    return yes
        || console == null
        || requireNonNullElse(
                console.readLine(
                    "Write %d settings to %s at %s? [y/N] ",
                    count, device.name(), device.settings().location()),
                "")
            .strip()
            .matches("(?i)y|yes");
  }

  private void show(
      Binding binding,
      List<Transfer.Result> results,
      String before,
      String wanted,
      Set<Transfer.Step> steps) {
    List<Transfer.Result> shown =
        results.stream().filter(each -> steps.contains(each.step())).toList();
    Table table = new Table("NAME", before, wanted, "LABEL", "NOTE");
    shown.forEach(
        each ->
            table.row(
                each.name(),
                binding.text(each.name(), each.before()),
                binding.text(each.name(), each.wanted()),
                DiffCommand.labelOf(binding, each.name()),
                each.step() == Transfer.Step.SKIPPED
                    ? "skipped: " + each.status().detail()
                    : each.status().detail()));
    if (!shown.isEmpty()) {
      table.print(out());
    }
  }
}
