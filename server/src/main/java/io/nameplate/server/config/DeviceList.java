package io.nameplate.server.config;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.server.config.Configuration.DeviceEntry;
import io.nameplate.server.config.CsvSheet.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Devices from a CSV file as a spreadsheet saves it. Its columns are the keys of a device. */
final class DeviceList {
  private static final int MAX_FAULTS = 50;
  private static final Logger log = LoggerFactory.getLogger(DeviceList.class);
  private static final String UNCLOSED = "a quotation mark is not closed";

  private final Path file;
  private final Path folder;
  private final CsvSheet sheet;
  private final Row header;
  private final DeviceColumns columns;
  private final List<String> faults = new ArrayList<>();

  /** The unused columns that no row has yet made a fault. */
  private final NavigableMap<Integer, UnusedColumn> unused = new TreeMap<>();

  private DeviceList(Path file, CsvSheet sheet) {
    this.file = file;
    this.folder = requireNonNull(file.toAbsolutePath().getParent());
    this.sheet = sheet;
    this.header = sheet.rows().get(sheet.header());
    this.columns = readHeader();
    Stream.concat(columns.unused().stream(), columns.freeText().stream())
        .forEach(column -> unused.put(column, new UnusedColumn(columns, column)));
  }

  /** {@code names} holds those that are taken, and gains those of this list. */
  static List<DeviceEntry> read(Path file, Set<String> names) {
    String text = YamlFile.text(file, YamlFile.MAX_BYTES);
    if (text.startsWith("PK\3\4") || text.startsWith("\u00D0\u00CF")) {
      throw new ConfigurationException(file + ": is a workbook; save the sheet as CSV");
    }
    for (char delimiter : CsvSheet.delimiters(text)) {
      CsvSheet sheet = CsvSheet.parse(file, text, delimiter);
      if (sheet.header() >= 0) {
        return new DeviceList(file, sheet).devices(names);
      }
    }
    if (file.toString().matches("(?i).*\\.(ya?ml|json)")) {
      throw new ConfigurationException(
          file + ": is not a CSV list; a configuration goes after --config");
    }
    throw new ConfigurationException(file + whyNoHeader(text));
  }

  private static String whyNoHeader(String text) {
    List<String> lines = text.lines().limit(CsvSheet.MAX_TITLE_ROWS).toList();
    String nearest = "";
    for (int i = 0; i < lines.size(); i++) {
      for (char delimiter : CsvSheet.delimiters(text)) {
        List<String> cells = CsvSheet.split(lines.get(i), delimiter);
        if (DeviceColumns.isHeader(cells)) {
          return ", line %d: the header stands within quotation marks; remove the stray one on or above this line"
              .formatted(i + 1);
        }
        boolean named = DeviceColumns.has(cells, "name");
        if (nearest.isEmpty() && (named || DeviceColumns.has(cells, "address"))) {
          nearest = "; line %d lacks '%s'".formatted(i + 1, named ? "address" : "name");
        }
      }
    }
    return ": no header with the columns 'name' and 'address' is among the first %d rows%s"
        .formatted(CsvSheet.MAX_TITLE_ROWS, nearest);
  }

  private DeviceColumns readHeader() {
    try {
      DeviceColumns top =
          DeviceColumns.of(
              header.cells(),
              sheet.rows().stream()
                  .skip(sheet.header())
                  .filter(row -> !row.cells().equals(header.cells()))
                  .toList());
      Row next = sheet.rows().get(Math.min(sheet.header() + 1, sheet.rows().size() - 1));
      return top.keys().keySet().stream()
              .filter(key -> !DeviceColumns.BY_CONTENT.contains(key))
              .flatMap(key -> top.all(key).stream())
              .filter(column -> !top.freeText().contains(column))
              .allMatch(column -> next.cell(column).isEmpty())
          ? top.above(next.cells())
          : top;
    } catch (IllegalArgumentException unclear) {
      throw new ConfigurationException(at(header.line(), String.valueOf(unclear.getMessage())));
    }
  }

  private List<DeviceEntry> devices(Set<String> names) {
    List<DeviceEntry> devices = new ArrayList<>();
    for (int i = 0; i < sheet.rows().size() && faults.size() <= MAX_FAULTS; i++) {
      Row row = sheet.rows().get(i);
      try {
        checkQuotes(row);
        // A printed list repeats its header on each page.
        if (i > sheet.header() && !row.cells().equals(header.cells())) {
          readRow(row, names, devices);
        }
      } catch (IllegalArgumentException wrong) {
        faults.add(at(row.line(), String.valueOf(wrong.getMessage())));
      } catch (ConfigurationException wrong) {
        faults.addAll(wrong.faults());
      }
    }
    if (sheet.unclosed() > 0) {
      faults.add(at(sheet.unclosed(), UNCLOSED));
    }
    logUnused();
    if (faults.size() > MAX_FAULTS) {
      faults.subList(MAX_FAULTS, faults.size()).clear();
      faults.add(file + ": has more faults than these " + MAX_FAULTS);
    }
    if (!faults.isEmpty()) {
      throw new ConfigurationException(faults);
    }
    return devices;
  }

  private void readRow(Row row, Set<String> names, List<DeviceEntry> devices) {
    if (row.cells().stream().skip(header.cells().size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new IllegalArgumentException(
          "the row has more cells than the header; put quotes round a value such as \"1,3\"");
    }
    Map<String, List<String>> values = DeviceCells.values(row, columns, folder);
    if (!values.containsKey("address")
        && CsvSheet.DELIMITERS
            .chars()
            .anyMatch(other -> isDevice(CsvSheet.split(row.cell(0), (char) other)))) {
      throw new IllegalArgumentException(
          "the whole row is in one cell; part its cells as in the header, with no quotes round the row");
    }
    if (values.entrySet().stream()
        .allMatch(
            each ->
                DeviceColumns.BY_CONTENT.contains(each.getKey())
                    || each.getValue().equals(List.of("")))) {
      return;
    }
    for (String address : values.getOrDefault("address", List.of())) {
      // Lists say DHCP, spare or tbd where a device has no address.
      if (address.matches("(?i)(?!localhost$)[a-z][\\w-]*")) {
        throw new IllegalArgumentException(
            "address: \""
                + address
                + "\" is not a device address: expected an IPv4 address, or a host name with its domain or port");
      }
    }
    // Only now, since a row with nothing but such text is a subheading or a note, and no device.
    values.putAll(
        PlacementCells.values(row, columns, cause -> log.warn("{}", at(row.line(), cause))));
    DeviceEntry device =
        YamlValue.row(file, row.line(), values)
            .section(keys -> DeviceEntry.read(keys, names, folder));
    devices.add(device);
    for (int column : List.copyOf(unused.headMap(row.cells().size()).keySet())) {
      requireNonNull(unused.get(column))
          .objection(row, device)
          .ifPresent(
              cause -> {
                faults.add(at(header.line(), cause));
                unused.remove(column);
              });
    }
  }

  /**
   * A stray quotation mark makes one cell of all up to the next, such as that of 2" pipe. The rows
   * between would be lost, or one device would get the address of another.
   */
  private void checkQuotes(Row row) {
    if (row.source().size() > 1) {
      long devices =
          row.source().stream()
              .filter(line -> isDevice(CsvSheet.split(line, sheet.delimiter())))
              .count();
      if (devices > (isDevice(row.cells()) ? 1 : 0)) {
        throw new IllegalArgumentException(
            "%s before line %d, so the rows up to there would be one cell; remove it"
                .formatted(UNCLOSED, row.line() + row.source().size() - 1));
      }
    }
    boolean tookCells =
        row.line() > header.line()
            && row.cells().size() < header.cells().size()
            && row.cells().stream().anyMatch(cell -> cell.indexOf(sheet.delimiter()) >= 0);
    if (tookCells && sheet.hasTextAfterQuote(row)) {
      throw new IllegalArgumentException(
          "a stray quotation mark joins several cells into one; remove it");
    }
  }

  /** The address may lie further right, since a quoted cell before it may have been cut. */
  private boolean isDevice(List<String> cells) {
    int name = columns.first("name");
    return name < cells.size()
        && !DeviceCells.isAddress(cells.get(name))
        && cells.stream().skip(columns.first("address")).anyMatch(DeviceCells::isAddress);
  }

  private void logUnused() {
    if (columns.all("name").size() > 1) {
      log.info(
          "{}: the names are taken from the column {}, not {}",
          file,
          columns.title(columns.first("name")),
          columns.title(columns.all("name").get(1)));
    }
    String titles =
        unused.keySet().stream()
            .filter(
                column ->
                    !columns.headings().get(column).isEmpty()
                        && !columns.freeText().contains(column))
            .limit(100)
            .map(columns.headings()::get)
            .collect(joining(", "));
    if (!titles.isEmpty()) {
      log.info("{}: these columns are not used: {}", file, titles);
    }
  }

  private String at(int line, String cause) {
    return file + ", line " + line + ": " + cause;
  }
}
