package io.nameplate.server.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.SettingValues;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.server.cli.support.Confirmation;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.config.BackupEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
      description =
          "Leaves out parameters, by name or label, besides the device's own exclude list.")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--include",
      paramLabel = "NAME",
      split = ",",
      description =
          "Also writes these commands, or with writeOutputs these outputs, which are otherwise held back.")
  List<String> include = new ArrayList<>();

  @Option(
      names = "--other-revision",
      description = "Accepts a backup of another major revision of the same product.")
  boolean otherRevision;

  @Override
  boolean writes() {
    return !dryRun;
  }

  @Override
  int workOn(ConfiguredDevices known) {
    Map<String, BackupEntry> entries = saved.read(this);
    int status = DONE;
    int count = 0;
    for (Map.Entry<String, BackupEntry> each : entries.entrySet()) {
      err()
          .println(
              SourceText.printable("[%d/%d] %s".formatted(++count, entries.size(), each.getKey())));
      try {
        Device device = known.connect(each.getKey()).join();
        status = restore(known.plant(), device, each.getValue()) ? status : FAILED;
      } catch (CompletionException | HostException failure) {
        complain(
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

  private boolean restore(Plant plant, Device device, BackupEntry entry) {
    Binding binding = device.binding();
    DownloadSelection selection = new DownloadSelection(include, exclude);
    SettingValues inFile = entry.valuesFor(binding);
    if (inFile.saved().isEmpty()) {
      warn(device, inFile.warning());
    }
    if (!entry.unread().isEmpty()) {
      warn(
          device,
          "not in the backup, and so left as they are: "
              + String.join(", ", entry.unread().keySet()));
    }
    SettingValues values = otherRevision ? device.acceptingRevisionOf(inFile) : inFile;
    List<Transfer.Result> plan = device.transfers().preview(actor, values, selection).join();
    show(
        binding,
        plan,
        "NOW",
        "TO WRITE",
        Set.of(Transfer.Step.DIFFERS, Transfer.Step.FAILED, Transfer.Step.SKIPPED));
    List<String> shown = differing(plan);
    List<String> heldBack =
        plan.stream().filter(each -> each.heldBack() != null).map(Transfer.Result::name).toList();
    if (!heldBack.isEmpty()) {
      out()
          .println(
              SourceText.printable(
                  device.name()
                      + ": held back: "
                      + String.join(", ", heldBack)
                      + "; --include NAME writes one"));
    }
    int differing = shown.size();
    if (dryRun || differing == 0) {
      List<Transfer.Result> failed =
          plan.stream().filter(each -> each.step() == Transfer.Step.FAILED).toList();
      out()
          .println(
              device.name()
                  + ": "
                  + (differing > 0
                      ? differing + " settings would be written"
                      : failed.isEmpty() ? "nothing to write" : "nothing can be written"));
      if (!failed.isEmpty()) {
        complain(
            err(),
            device.name()
                + ": "
                + failed.get(0).name()
                + ": "
                + failed.get(0).status().detail()
                + (failed.size() > 1
                    ? "; " + (failed.size() - 1) + " more cannot be written"
                    : ""));
      }
      return failed.isEmpty();
    }
    if (!yes
        && !Confirmation.ask(
            err(),
            "Write %d settings to %s at %s?"
                .formatted(differing, device.name(), device.location()))) {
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
                    requireUnchanged(device, binding, values, selection, shown)
                        .thenCompose(
                            same ->
                                device
                                    .transfers()
                                    .restore(
                                        actor,
                                        values,
                                        selection,
                                        String.valueOf(saved.file.getFileName())))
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
  private CompletableFuture<?> requireUnchanged(
      Device device,
      Binding before,
      SettingValues values,
      DownloadSelection selection,
      List<String> shown) {
    return device
        .transfers()
        .preview(actor, values, selection)
        .thenAccept(
            now -> {
              if (!device.binding().isAs(before)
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

  private void follow(Transfer transfer) {
    while (transfer
        .done()
        .thenApply(status -> false)
        .completeOnTimeout(true, 1, TimeUnit.SECONDS)
        .join()) {
      err().println("  " + Math.round(100 * transfer.progress()) + "%");
    }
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
                each.step() == Transfer.Step.SKIPPED && each.heldBack() == null
                    ? "skipped: " + each.status().detail()
                    : each.status().detail()));
    if (!shown.isEmpty()) {
      table.print(out());
    }
  }
}
