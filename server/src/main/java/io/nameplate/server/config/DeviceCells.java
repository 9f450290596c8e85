package io.nameplate.server.config;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns the cells of a device list's row into the values that a configuration would have. */
final class DeviceCells {
  /** A spreadsheet writes its truth values in its user's language. */
  private static final Set<String> YES =
      Set.of(
          "true",
          "yes",
          "on",
          "1",
          "x",
          "y",
          "ja",
          "oui",
          "wahr",
          "vrai",
          "verdadero",
          "vero",
          "waar");

  private static final Set<String> NO =
      Set.of("false", "no", "off", "0", "n", "nein", "non", "falsch", "faux", "falso", "onwaar");

  private static final Pattern DESCRIPTION =
      Pattern.compile("(?i)[^\\p{Cc}]*\\.(eds|fdix|edd|ddl|zip)");
  private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}(:\\d+)?");

  private static final Pattern PARAMETER = Pattern.compile("[A-Za-z_][\\w/.]{0,255}");
  private static final Pattern NOTHING = Pattern.compile("(?i)[-–—/.]*|n/?a|n\\.a\\.|none");

  /** Not blanks, which labels hold. */
  private static final Pattern BETWEEN_ENTRIES = Pattern.compile("[,;\\v]");

  private DeviceCells() {}

  /**
   * By key, without the empty ones and those of {@link PlacementCells}. Throws {@link
   * IllegalArgumentException}.
   */
  static Map<String, List<String>> values(CsvSheet.Row row, DeviceColumns columns, Path folder) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String key : columns.keys().keySet()) {
      List<String> cells =
          columns.used(key).stream().map(row::cell).filter(cell -> !cell.isEmpty()).toList();
      if (!cells.isEmpty() && !DeviceColumns.FREE_TEXT.contains(key)) {
        values.put(
            key,
            switch (key) {
              case "exclude", "record", "publish" -> entries(cells);
              case "sampling" ->
                  List.of(saysNothing(cells.get(0)) ? "" : single(key, cells.get(0)));
              case "description" -> description(row, columns, folder);
              default -> List.of(single(key, cells.get(0)));
            });
      }
    }
    return values;
  }

  /** Whether a cell could be the value of one of {@link DeviceColumns#BY_CONTENT}. */
  static boolean fits(String key, String cell) {
    if (!key.equals("sampling")) {
      return entries(List.of(cell)).stream()
          .allMatch(entry -> PARAMETER.matcher(entry).matches() && !isYes(entry) && !isNo(entry));
    }
    try {
      return saysNothing(cell) || !Durations.parse(single(key, cell)).isZero();
    } catch (IllegalArgumentException other) {
      return false;
    }
  }

  static boolean isYes(String cell) {
    return YES.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean isNo(String cell) {
    return NO.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean isDescription(String cell) {
    return DESCRIPTION.matcher(cell).matches();
  }

  static boolean isAddress(String cell) {
    return ADDRESS.matcher(cell).matches();
  }

  /** Empty, or what people type so that a cell does not look forgotten. */
  static boolean saysNothing(String cell) {
    return NOTHING.matcher(cell).matches();
  }

  private static List<String> entries(List<String> cells) {
    return cells.stream()
        .filter(cell -> !saysNothing(cell))
        .flatMap(cell -> BETWEEN_ENTRIES.splitAsStream(cell.replaceAll("\\h", " ")))
        .map(String::strip)
        .filter(entry -> !entry.isEmpty())
        .distinct()
        .toList();
  }

  private static String single(String key, String cell) {
    return switch (key) {
      case "writeOutputs", "trustVendorReads", "cyclic" ->
          isYes(cell) ? "true" : isNo(cell) ? "false" : cell;
      case "requestsPerSecond" -> number(key, cell);
      case "timeout", "sampling" -> cell.replaceFirst("^(\\d+),(\\d{1,2})(?!\\d)", "$1.$2");
      default -> cell;
    };
  }

  /** Beside a column such as 'EDS', one headed 'Description' may hold remarks. */
  private static List<String> description(CsvSheet.Row row, DeviceColumns columns, Path folder) {
    List<Integer> all = columns.all("description");
    // GSDML and IODD files end as many others do, so they count only where a file must stand.
    List<Integer> files =
        all.stream()
            .filter(
                i ->
                    isDescription(row.cell(i))
                        || (!mayBeRemark(columns, i)
                            && row.cell(i).toLowerCase(Locale.ROOT).endsWith(".xml")))
            .toList();
    for (int column : all) {
      String cell = row.cell(column);

      if (files.isEmpty() && !cell.isEmpty() && !mayBeRemark(columns, column)) {
        throw new IllegalArgumentException(
            "description: expected the name of an EDS file or a package, found '%s' under %s; call a column of remarks 'comment'"
                .formatted(YamlValue.shorten(cell), columns.title(column)));
      }
      if (files.contains(column) && !cell.equals(row.cell(files.get(0)))) {
        throw new IllegalArgumentException(
            "the columns %s and %s name different descriptions; keep one"
                .formatted(columns.title(files.get(0)), columns.title(column)));
      }
    }
    if (files.isEmpty()) {
      return List.of("");
    }
    String name = row.cell(files.get(0));
    Path beside = folder.resolve(name).normalize();
    return List.of(Files.isRegularFile(beside) ? beside.toString() : name);
  }

  private static boolean mayBeRemark(DeviceColumns columns, int column) {
    return columns.all("description").size() > 1
        && KeyAdvice.plain(columns.headings().get(column)).equals("description");
  }

  private static String number(String key, String cell) {
    if (cell.matches("\\d{1,3}[.,]\\d{3}")) {
      throw new IllegalArgumentException(
          key + ": '" + cell + "' may be thousands or a fraction; write only digits");
    }
    return cell.matches("\\d{1,9}([.,]\\d{1,9})?([eE]\\+?\\d\\d?)?")
        ? new BigDecimal(cell.replace(',', '.')).toPlainString()
        : cell;
  }
}
