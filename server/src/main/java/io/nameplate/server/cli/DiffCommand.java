package io.nameplate.server.cli;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Variable;
import io.nameplate.host.Binding;
import io.nameplate.host.SettingValues;
import io.nameplate.server.config.SettingsFile;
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
  int workOn(Known known) {
    Map<String, SettingsFile.Entry> entries = saved.read(this);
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
                          then.compare(now).stream()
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
    if (!equal) {
      table.print(out());
    } else if (!differences.isEmpty()) {
      out().println("No differences in " + String.join(", ", differences.keySet()) + ".");
    }
    return equal && differences.size() == entries.size() ? DONE : FAILED;
  }

  static String labelOf(Binding binding, String name) {
    Variable variable = binding.parameters().find(name);
    return variable == null ? "" : variable.label().text();
  }
}
