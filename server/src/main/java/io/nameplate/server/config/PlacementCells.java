package io.nameplate.server.config;

import static java.util.stream.Collectors.joining;

import io.nameplate.host.store.Placement;
import io.nameplate.server.format.CsvFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The area and the remark of a device list's row. Too much text is cut, and stops no server. */
final class PlacementCells {
  private PlacementCells() {}

  /** By key, without the empty ones. The first of several areas counts, and remarks add up. */
  static Map<String, List<String>> values(
      CsvSheet.Row row, DeviceColumns columns, Consumer<String> warn) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    texts(row, columns, "area")
        .filter(text -> !DeviceCells.saysNothing(text))
        .findFirst()
        .ifPresent(
            area ->
                values.put(
                    "area", List.of(cut(fewLevels(area, warn), Placement.MAX_AREA, "area", warn))));
    String remark = texts(row, columns, "remark").distinct().collect(joining("; "));
    if (!remark.isEmpty()) {
      values.put("remark", List.of(cut(remark, Placement.MAX_REMARK, "remark", warn)));
    }
    return values;
  }

  private static Stream<String> texts(CsvSheet.Row row, DeviceColumns columns, String key) {
    return columns.all(key).stream()
        .map(row::cell)
        .filter(cell -> !cell.isEmpty())
        .map(CsvFile::withoutInnerMarks);
  }

  private static String fewLevels(String area, Consumer<String> warn) {
    List<String> levels =
        Stream.of(area.split("/", -1))
            .map(String::strip)
            .filter(level -> !level.isEmpty())
            .toList();
    if (levels.size() > Placement.MAX_LEVELS) {
      warn.accept("the area is cut to " + Placement.MAX_LEVELS + " levels");
    }
    return levels.stream().limit(Placement.MAX_LEVELS).collect(joining("/"));
  }

  private static String cut(String text, int most, String key, Consumer<String> warn) {
    if (text.length() <= most) {
      return text;
    }
    warn.accept("the " + key + " is cut to " + most + " characters");
    return text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most);
  }
}
