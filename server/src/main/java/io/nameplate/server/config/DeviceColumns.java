package io.nameplate.server.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the header of a device list says.
 *
 * @param keys the column of each key of a device
 * @param others the headings of the columns that mean nothing to us
 * @param width the number of columns, with or without a heading
 */
record DeviceColumns(Map<String, Integer> keys, List<String> others, int width) {
  private static final Map<String, List<String>> OTHER_HEADINGS =
      Map.of(
          "name", List.of("devicename", "tag", "tagname", "device"),
          "address", List.of("ipaddress", "ip"),
          "description", List.of("eds", "edsfile"));

  /** Passing over one of these would reach another device than the one that is meant. */
  private static final Map<String, String> MISLEADING =
      Map.of(
          "port", "write a TCP port in the address, as in 192.0.2.10:44818",
          "slot", "write slot 3 as 1,3 in a column 'route'");

  static boolean isHeader(List<String> cells) {
    List<String> headings = cells.stream().map(DeviceColumns::plain).toList();
    return find(headings, "name") >= 0 && find(headings, "address") >= 0;
  }

  /** Throws {@link IllegalArgumentException} for a header that could be taken in two ways. */
  static DeviceColumns of(List<String> cells) {
    Section device = Setting.none().keys();
    Configuration.DeviceEntry.read(device, new HashSet<>());
    List<String> headings = cells.stream().map(DeviceColumns::plain).toList();
    Map<String, Integer> keys = new LinkedHashMap<>();
    List<String> absent = new ArrayList<>();
    for (String key : device.known()) {
      int index = find(headings, key);
      if (index < 0) {
        absent.add(key);
      } else if (headings.lastIndexOf(headings.get(index)) != index) {
        throw new IllegalArgumentException("two columns are headed '" + cells.get(index) + "'");
      } else {
        keys.put(key, index);
      }
    }
    List<String> others = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      if (!keys.containsValue(i) && !headings.get(i).isEmpty()) {
        others.add(Setting.shorten(cells.get(i)));
        refuseIfMisleading(Setting.shorten(cells.get(i)), absent);
      }
    }
    return new DeviceColumns(keys, others, cells.size());
  }

  private static void refuseIfMisleading(String cell, List<String> absent) {
    String heading = plain(cell);
    String advice = MISLEADING.get(heading);
    for (String key : absent) {
      if (heading.length() + key.length() - 2 * Section.shared(heading, plain(key)) <= 2) {
        advice = "head it '" + key + "' if that is meant";
      }
    }
    if (advice != null) {
      throw new IllegalArgumentException(
          "the column '"
              + cell
              + "' would not be used; "
              + advice
              + ", or else give it another heading");
    }
  }

  private static int find(List<String> headings, String key) {
    return Stream.concat(
            Stream.of(plain(key)), OTHER_HEADINGS.getOrDefault(key, List.of()).stream())
        .mapToInt(headings::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  private static String plain(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
