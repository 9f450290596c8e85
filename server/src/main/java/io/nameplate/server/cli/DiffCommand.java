package io.nameplate.server.cli;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Binding;
import io.nameplate.host.SettingValues;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.config.BackupEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "diff",
    description =
        "Compares a backup with the devices as they are now. Exit status 1 means that something differs or could not be compared.",
    footer = "%nExample: nameplate diff --config plant.yaml backup.yaml")
final class DiffCommand extends PlantCommand {
  @Mixin SavedDevices saved = new SavedDevices();

  @Override
  int workOn(ConfiguredDevices known) {
    Map<String, BackupEntry> entries = saved.read(this);
    Map<String, List<List<String>>> differences =
        askEach(
            known,
            List.copyOf(entries.keySet()),
            device -> {
              Binding binding = device.binding();
              SettingValues then = requireNonNull(entries.get(device.name())).valuesFor(binding);
              return device
                  .transfers()
                  .read()
                  .thenApply(
                      now ->
                          then.compare(now, binding).stream()
                              .map(
                                  each ->
                                      List.of(
                                          each.name(),
                                          binding.text(each.name(), each.left()),
                                          binding.text(each.name(), each.right()),
                                          labelOf(binding, each.name()),
                                          each.note()))
                              .toList());
            });
    Table table = new Table("DEVICE", "NAME", "IN THE FILE", "IN THE DEVICE", "LABEL", "NOTE");
    differences.forEach(
        (device, rows) ->
            rows.forEach(
                row -> table.row(Stream.concat(Stream.of(device), row.stream()).toArray())));
    boolean equal = differences.values().stream().allMatch(List::isEmpty);
    List<String> compared = new ArrayList<>();
    for (String device : differences.keySet()) {
      BackupEntry entry = requireNonNull(entries.get(device));
      if (entry.items().isEmpty()) {
        out()
            .println(
                SourceText.printable(device + ": nothing to compare, since " + entry.warning()));
      } else {
        compared.add(device);
        if (!entry.warning().isEmpty()) {
          err().println(device + ": when the backup was made, " + entry.warning());
        }
      }
    }
    if (!equal) {
      table.print(out());
    } else if (!compared.isEmpty()) {
      out().println("No differences in " + String.join(", ", compared) + ".");
    }
    return equal && differences.size() == entries.size() ? DONE : FAILED;
  }

  static String labelOf(Binding binding, String name) {
    Variable variable = binding.parameters().find(name);
    return variable == null ? "" : variable.label().text();
  }
}
