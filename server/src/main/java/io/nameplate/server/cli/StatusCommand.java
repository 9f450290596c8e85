package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Placement;
import io.nameplate.host.store.Store;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.DataFolders;
import io.nameplate.server.cli.support.StoredAreas;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.format.MatterView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = {
      "Lists what needs attention in a running server's plant, worst first.",
      "The exit status is 1 if anything does, or if the server is not running."
    },
    footer = "%nExample: nameplate status --config plant.yaml --area Filling")
final class StatusCommand extends Subcommand {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneId.systemDefault());

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The server's configuration, which names its data folder and its areas.")
  @Nullable Path file;

  @Option(
      names = "--devices",
      paramLabel = "FILE",
      description = "A CSV list that 'serve' was given, for its areas.")
  List<Path> lists = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description = "The server's data folder (default: ./data).")
  @Nullable Path data;

  @Option(
      names = "--area",
      description = "Only this area and those within it, and the server's own matters.")
  String area = "";

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    if (file != null && data != null) {
      throw usage("give --config or --data, not both");
    }
    if (!area.isEmpty() && file == null && lists.isEmpty()) {
      throw usage(
          "--area needs the server's --config or --devices, which give devices their areas");
    }
    Configuration all =
        (file == null ? Configuration.defaults(Path.of("")) : Configuration.load(file))
            .plusLists(lists);
    Path folder = requireNonNullElse(data, all.data()).toAbsolutePath().normalize();
    DataFolders.requireOwn(folder);
    boolean used = Files.exists(folder.resolve(Store.FILE));
    if (!used && file == null) {
      throw DataFolders.unused(folder);
    }
    // What a stopped server left is out of date, and opening it could convert the database.
    List<MatterView> matters =
        used && Store.isServed(folder) ? stored(folder, all) : List.of(notRunning(folder));
    if (json) {
      printJson(
          JsonMapper.builder()
              .addModule(
                  new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
              .build()
              .valueToTree(matters));
    } else {
      print(matters);
    }
    return matters.isEmpty() ? DONE : FAILED;
  }

  private List<MatterView> stored(Path folder, Configuration all) {
    try (Store store = Store.visit(folder)) {
      StoredAreas areas = new StoredAreas(store, PlantSetup.placements(all));
      String wanted = areas.require(area);
      return store.read(Matter::all).stream()
          .sorted(Matter.WORST_FIRST)
          .map(matter -> MatterView.of(matter, areas.of(matter.device())))
          .filter(each -> each.device() == null || Placement.isWithin(each.area(), wanted))
          .toList();
    }
  }

  private static MatterView notRunning(Path folder) {
    return MatterView.of(
        new Matter(
            "",
            Matter.Kind.SERVER,
            "",
            Instant.now(),
            Matter.Severity.FAILURE,
            "No server is running on " + folder + ", so the state of the plant is unknown.",
            "Start the server."),
        "");
  }

  private void print(List<MatterView> matters) {
    if (matters.isEmpty()) {
      out().println("Nothing needs attention.");
      return;
    }
    Table table = new Table("SEVERITY", "SINCE", "DEVICE", "AREA", "KIND", "CAUSE AND NEXT STEP");
    for (MatterView each : matters) {
      table.row(
          each.severity(),
          TIME.format(each.since()),
          requireNonNullElse(each.device(), "-"),
          each.area(),
          each.kind(),
          each.text());
      table.row("", "", "", "", "", each.advice());
    }
    table.print(out());
  }
}
