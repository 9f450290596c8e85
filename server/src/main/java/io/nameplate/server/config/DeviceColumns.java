package io.nameplate.server.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the header of a device list says.
 *
 * @param headings as typed, and empty for a column that has none
 * @param keys the columns of each key of a device, the one with the most exact heading first
 */
record DeviceColumns(List<String> headings, Map<String, List<Integer>> keys) {
  /** The keys whose columns hold people's own words, for which no list is refused. */
  static final Set<String> FREE_TEXT = Set.of("area", "remark");

  private static final Map<String, String> OTHER_HEADINGS =
      Map.of(
          "name",
          "devicename tag tagname device tagno tagnumber devicetag",
          "address",
          "ipaddress ip ipaddr ipadresse adresseip ipv4 ipv4address deviceip",
          "remark",
          "remarks comment comments",
          "description",
          "eds edsfile edsfilename descriptionfile",
          "exclude",
          "excludes exclusions excludelist excludeparameters excludedparameters"
              + " excludeparams excludedparams");

  /**
   * Lists had columns with these headings before they were keys, such as a 'Record' of row numbers.
   * So a column gives such a key only if all its cells are of the key's form.
   */
  static final Set<String> BY_CONTENT = Set.of("record", "publish", "sampling");

  static boolean isHeader(List<String> cells) {
    return has(cells, "name") && has(cells, "address");
  }

  static boolean has(List<String> cells, String key) {
    return !find(cells.stream().map(KeyAdvice::plain).toList(), key).isEmpty();
  }

  /** Throws {@link IllegalArgumentException} for a header that could be taken in two ways. */
  static DeviceColumns of(List<String> cells, List<CsvSheet.Row> rows) {
    List<String> plain = cells.stream().map(KeyAdvice::plain).toList();
    Map<String, List<Integer>> keys = new LinkedHashMap<>();
    for (String key : KeyAdvice.deviceKeys()) {
      List<Integer> columns = find(plain, key);
      if (BY_CONTENT.contains(key)) {
        columns =
            columns.stream()
                .filter(
                    column ->
                        rows.stream().allMatch(row -> DeviceCells.fits(key, row.cell(column))))
                .toList();
      } else if (!FREE_TEXT.contains(key)
          && columns.size() > 1
          && plain.get(columns.get(0)).equals(plain.get(columns.get(1)))) {
        throw new IllegalArgumentException(
            "two columns are headed '" + YamlValue.shorten(cells.get(columns.get(0))) + "'");
      }
      if (!columns.isEmpty()) {
        keys.put(key, columns);
      }
    }
    return new DeviceColumns(cells.stream().map(YamlValue::shorten).toList(), keys);
  }

  /** This header with a second row of headings, as beneath merged cells. */
  DeviceColumns above(List<String> cells) {
    List<String> both = new ArrayList<>(headings);
    for (int i = 0; i < Math.min(cells.size(), both.size()); i++) {
      both.set(i, (both.get(i) + " " + YamlValue.shorten(cells.get(i))).strip());
    }
    return new DeviceColumns(both, keys);
  }

  List<Integer> all(String key) {
    return keys.getOrDefault(key, List.of());
  }

  /** The column of a key that the list has. */
  int first(String key) {
    return all(key).get(0);
  }

  /** The columns that give the key its value. Names and addresses are never mixed from two. */
  List<Integer> used(String key) {
    return key.equals("name") || key.equals("address") ? List.of(first(key)) : all(key);
  }

  /** Without those in which an inventory tells what its server has found. */
  List<Integer> unused() {
    List<Integer> used = keys.keySet().stream().flatMap(key -> used(key).stream()).toList();
    boolean isInventory = headings.containsAll(InventoryFile.FINDINGS);
    return IntStream.range(0, headings.size())
        .filter(
            i ->
                !used.contains(i)
                    && !(isInventory && InventoryFile.FINDINGS.contains(headings.get(i))))
        .boxed()
        .toList();
  }

  List<Integer> freeText() {
    return FREE_TEXT.stream().flatMap(key -> all(key).stream()).toList();
  }

  /** The column as a message names it. */
  String title(int column) {
    return headings.get(column).isEmpty()
        ? (column + 1) + " (no heading)"
        : "'" + headings.get(column) + "'";
  }

  private static List<Integer> find(List<String> headings, String key) {
    return Stream.of((KeyAdvice.plain(key) + " " + OTHER_HEADINGS.getOrDefault(key, "")).split(" "))
        .flatMap(
            heading ->
                IntStream.range(0, headings.size())
                    .filter(i -> headings.get(i).equals(heading))
                    .limit(FREE_TEXT.contains(key) ? headings.size() : 2)
                    .boxed())
        .toList();
  }
}
