package io.nameplate.server.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Devices from a CSV file as a spreadsheet saves it. Its columns are the keys of a device. */
final class DeviceList {
  private static final Logger log = LoggerFactory.getLogger(DeviceList.class);
  private static final int MAX_TITLE_ROWS = 100;
  private static final Pattern BLANK_ENDS =
      Pattern.compile("^[\\h\\s\\p{Cf}]++|(?<![\\h\\s\\p{Cf}])[\\h\\s\\p{Cf}\\x1A]++$");

  /** A spreadsheet writes its truth values in its user's language. */
  private static final Set<String> YES =
      Set.of("1", "x", "y", "ja", "oui", "wahr", "vrai", "verdadero", "vero", "waar");

  private static final Set<String> NO =
      Set.of("0", "n", "nein", "non", "falsch", "faux", "falso", "onwaar");

  private final Path file;
  private final String text;

  private record Row(int line, List<String> cells) {}

  private DeviceList(Path file) {
    this.file = file;
    this.text = YamlFile.text(file, YamlFile.MAX_BYTES);
  }

  /** {@code names} holds those that are taken, and gains those of this list. */
  static List<Configuration.DeviceEntry> read(Path file, Set<String> names) {
    return new DeviceList(file).read(names);
  }

  private List<Configuration.DeviceEntry> read(Set<String> names) {
    if (text.startsWith("PK\3\4") || text.startsWith("\u00D0\u00CF")) {
      throw new ConfigurationException(file + ": is a workbook; save the sheet as CSV");
    }
    for (char delimiter : ",;\t|".toCharArray()) {
      List<Row> rows = new ArrayList<>();
      int header = parse(delimiter, rows);
      if (header >= 0) {
        return devices(rows.get(header), rows.subList(header + 1, rows.size()), names);
      }
    }
    throw new ConfigurationException(
        file
            + ": no header with the columns 'name' and 'address' is among the first "
            + MAX_TITLE_ROWS
            + " rows");
  }

  /**
   * Fills in the rows that are not blank, and gives the header's index, or -1 if this delimiter
   * shows none.
   */
  private int parse(char delimiter, List<Row> rows) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setTrailingData(true)
            .get();
    int header = -1;
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        List<String> cells = record.stream().map(DeviceList::clean).toList();
        if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
          if (header < 0 && rows.size() == MAX_TITLE_ROWS) {
            break;
          }
          header = header < 0 && DeviceColumns.isHeader(cells) ? rows.size() : header;
          rows.add(new Row(line, cells));
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException malformed) {
      if (header >= 0) {
        throw error(line, "a quotation mark is not closed");
      }
    }
    return header;
  }

  private List<Configuration.DeviceEntry> devices(Row header, List<Row> rows, Set<String> names) {
    DeviceColumns columns;
    try {
      columns = DeviceColumns.of(header.cells());
    } catch (IllegalArgumentException unclear) {
      throw error(header.line(), String.valueOf(unclear.getMessage()));
    }
    if (!columns.others().isEmpty()) {
      log.info("{}: these columns are not used: {}", file, String.join(", ", columns.others()));
    }
    List<Configuration.DeviceEntry> devices = new ArrayList<>();
    for (Row row : rows) {
      if (row.cells().stream().skip(columns.width()).anyMatch(cell -> !cell.isEmpty())) {
        throw error(
            row.line(),
            "the row has more cells than the header; put quotes round a value such as \"1,3\"");
      }
      Map<String, List<String>> values = new LinkedHashMap<>();
      columns
          .keys()
          .forEach(
              (key, index) -> {
                if (index < row.cells().size() && !row.cells().get(index).isEmpty()) {
                  values.put(key, values(row, key, row.cells().get(index)));
                }
              });
      // A printed list repeats its header on each page.
      if (!values.isEmpty() && !row.cells().equals(header.cells())) {
        devices.add(
            Setting.row(file, row.line(), values)
                .section(keys -> Configuration.DeviceEntry.read(keys, names)));
      }
    }
    return devices;
  }

  private List<String> values(Row row, String key, String cell) {
    String lower = cell.toLowerCase(Locale.ROOT);
    return switch (key) {
      case "exclude" ->
          Pattern.compile("[\\h\\s,;]+")
              .splitAsStream(cell)
              .filter(name -> !name.isEmpty())
              .toList();
      case "writeOutputs", "trustVendorReads", "cyclic" ->
          List.of(YES.contains(lower) ? "true" : NO.contains(lower) ? "false" : cell);
      case "requestsPerSecond" -> List.of(number(row, key, cell));
      case "timeout" -> List.of(cell.replaceFirst("^(\\d+),(\\d{1,2})(?!\\d)", "$1.$2"));
      case "description" -> {
        if (!lower.matches("[^\\p{Cc}]*\\.(eds|fdix|edd|ddl|zip)")) {
          throw error(
              row.line(),
              "description: expected the name of an EDS file or a package, found '"
                  + Setting.shorten(cell)
                  + "'; call a column of remarks 'comment'");
        }
        Path beside = file.toAbsolutePath().resolveSibling(cell).normalize();
        yield List.of(Files.isRegularFile(beside) ? beside.toString() : cell);
      }
      default -> List.of(cell);
    };
  }

  private String number(Row row, String key, String cell) {
    if (cell.matches("\\d{1,3}[.,]\\d{3}")) {
      throw error(
          row.line(), key + ": '" + cell + "' may be thousands or a fraction; write only digits");
    }
    return cell.matches("\\d{1,9}([.,]\\d{1,9})?([eE]\\+?\\d\\d?)?")
        ? new BigDecimal(cell.replace(',', '.')).toPlainString()
        : cell;
  }

  /** Undoes the two ways in which a spreadsheet is told to leave a text alone: ="007" and '007. */
  private static String clean(String cell) {
    return BLANK_ENDS.matcher(cell).replaceAll("").replaceFirst("^=\"(.*)\"$|^'(.*)$", "$1$2");
  }

  private ConfigurationException error(int line, String cause) {
    return new ConfigurationException(file + ", line " + line + ": " + cause);
  }
}
