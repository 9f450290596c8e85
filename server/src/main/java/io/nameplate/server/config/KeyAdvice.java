package io.nameplate.server.config;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Says what an unknown key was meant to be: another word, another place or another spelling. */
public final class KeyAdvice {
  private static final String DEVICE = "devices";
  private static final Pattern NO_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  /** The keys of each section of a configuration, by its dotted name. */
  private static final Map<String, Set<String>> SECTIONS = Configuration.keys();

  /** Other words for a key. They only choose the advice, so a file has one way to say a thing. */
  private static final Map<String, String> OTHER_WORDS =
      Map.ofEntries(
          Map.entry("name", "tag tagname id label device devicename alias"),
          Map.entry("address", "ip ipaddress ipaddr ipv4 host hostname target url endpoint"),
          Map.entry("route", "path cippath routepath routing via"),
          Map.entry("description", "eds edsfile edd fdix file package pin"),
          Map.entry("exclude", "skip ignore omit except blacklist donotrestore donotwrite"),
          Map.entry("requestsPerSecond", "rate ratelimit rps maxrate"),
          Map.entry("packages", "eds edsfiles edsdir edsfolder edspath descriptions library"),
          Map.entry("data", "datadir datafolder datapath database db storage"),
          Map.entry("deviceLists", "csv csvfile list lists devicefile"),
          Map.entry("devices", "device instruments nodes"),
          Map.entry("opcua", "server ua opc endpoint"),
          Map.entry("web", "http https console ui api"),
          Map.entry("scan", "discover discovery"),
          Map.entry("bind", "host ip address listen interface"),
          Map.entry("targets", "range ranges subnet subnets network networks addresses hosts cidr"),
          Map.entry("every", "interval period frequency"),
          Map.entry("rpi", "interval period rate every"),
          Map.entry("keep", "retention age maxage days"),
          Map.entry("certificate", "cert crt"));

  /** What users expect of a device, and is said in another way. */
  private static final Map<String, String> NOT_OF_A_DEVICE =
      Map.of(
          "port tcpport", "write a TCP port in the 'address', as in 192.0.2.10:44818",
          "slot rack backplane node", "write slot 3 as 'route: 1,3'",
          "readonly writable write",
              "'readOnly' holds for all devices, and stands at the top level with no indentation",
          "comment comments remarks note notes", "write it as 'remark', or after a #",
          "enabled disabled active", "to leave a device out, put # before its lines");

  private KeyAdvice() {}

  /** Those that a device list can have as columns. One headed "Drive" stays the user's own. */
  static List<String> deviceKeys() {
    return SECTIONS.getOrDefault(DEVICE, Set.of()).stream()
        .filter(key -> !DriverKeys.ALL.contains(key))
        .toList();
  }

  /** For the key {@code typed} in a section that takes those {@code known}. */
  static String forKey(String section, String typed, YamlValue value, Set<String> known) {
    String key = YamlValue.shorten(typed);
    boolean isAddress = section.equals(DEVICE) && value.isAddress();
    String nearest =
        "the nearest known key is '" + (isAddress ? "address" : nearest(key, known)) + "'";
    // A backup has sections too, but none of these keys.
    if (!known.equals(SECTIONS.get(section))
        || known.stream()
            .anyMatch(each -> !key.startsWith("-") && plain(each).equals(plain(key)))) {
      return nearest;
    }
    return YamlMistakes.inKey(key)
        .or(() -> section.equals(DEVICE) ? ofDevice(key) : Optional.empty())
        .or(() -> meant(key, known).map(each -> "the nearest known key is '" + each + "'"))
        .or(() -> elsewhere(section, key).map(place -> place + "; here " + nearest))
        .or(
            () ->
                (isAddress || (section.equals(DEVICE) && value.isSection()))
                        && !isNear(key, nearest(key, known))
                    ? Optional.of("if it names a device, write '- name: " + key + "'; " + nearest)
                    : Optional.empty())
        .orElse(nearest);
  }

  /** The one of {@code known}, which is not empty, that is spelt most like {@code typed}. */
  public static String nearest(String typed, Collection<String> known) {
    String word = YamlValue.shorten(typed).toLowerCase(Locale.ROOT);
    return Collections.min(
        known, Comparator.comparingInt(name -> distance(word, name.toLowerCase(Locale.ROOT))));
  }

  /** Whether at most two letters must be added or dropped to make one of the other. */
  public static boolean isNear(String typed, String known) {
    String a = plain(YamlValue.shorten(typed));
    String b = plain(known);
    return a.length() + b.length() - 2 * shared(a, b) <= 2;
  }

  /** Only the letters and digits, in lower case. */
  static String plain(String text) {
    return NO_LETTER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  private static Optional<String> ofDevice(String key) {
    return NOT_OF_A_DEVICE.entrySet().stream()
        .filter(entry -> isAmong(key, entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private static Optional<String> meant(String key, Set<String> known) {
    return known.stream()
        .filter(each -> isAmong(key, OTHER_WORDS.getOrDefault(each, each)))
        .findFirst();
  }

  private static Optional<String> elsewhere(String section, String key) {
    int dot = key.lastIndexOf('.');
    if (dot > 0 && SECTIONS.containsKey(key.substring(0, dot))) {
      return Optional.of(
          "write '%s:', and indent '%s:' on the line beneath it"
              .formatted(key.substring(0, dot), key.substring(dot + 1)));
    }
    List<String> places =
        SECTIONS.entrySet().stream()
            .filter(entry -> !entry.getKey().equals(section))
            .filter(entry -> entry.getValue().stream().anyMatch(key::equalsIgnoreCase))
            .map(
                entry ->
                    switch (entry.getKey()) {
                      case "" -> "at the top level";
                      case DEVICE -> "to a device under 'devices', in line with its 'name'";
                      default -> "under '" + entry.getKey() + "'";
                    })
            .toList();
    return places.isEmpty()
        ? Optional.empty()
        : Optional.of("it belongs " + String.join(" or ", places) + ", so check its indentation");
  }

  private static boolean isAmong(String key, String words) {
    return List.of(words.split(" ")).contains(plain(key));
  }

  /** Letters not shared, less letters shared, so that "lock" is near "requireLock". */
  private static int distance(String a, String b) {
    return a.length() + b.length() - 4 * shared(a, b);
  }

  /** The most letters that both have in the same order. */
  private static int shared(String a, String b) {
    int[][] common = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i < a.length(); i++) {
      for (int j = 0; j < b.length(); j++) {
        common[i + 1][j + 1] =
            a.charAt(i) == b.charAt(j)
                ? common[i][j] + 1
                : Math.max(common[i][j + 1], common[i + 1][j]);
      }
    }
    return common[a.length()][b.length()];
  }
}
