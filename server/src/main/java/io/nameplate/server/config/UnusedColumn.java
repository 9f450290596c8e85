package io.nameplate.server.config;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.server.config.Configuration.DeviceEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column of a device list that gives no key. Its heading says what it might mean, and each cell
 * whether passing over it could change which device is reached or what is written. So 'Slot' is
 * harmless while it is empty or agrees with the route, and 'Path' while it names documents.
 */
final class UnusedColumn {
  /** The patterns are searched in the heading's words, in lower case and parted by blanks. */
  private record Rule(
      Pattern heading, Pattern unless, BiPredicate<String, DeviceEntry> matters, String advice) {}

  private static final String NEVER = "(?!)";
  private static final String REMARK = "comment|remark|\\bnotes?\\b|bemerkung|kommentar";
  private static final String OTHER_EQUIPMENT =
      "\\b(mac|gateway|gw|mask|subnet|netmask|network|dns|ntp|dhcp|plc|controller|scanner|switch"
          + "|patch|panel|router|server|hmi|web|http|serial|old|previous|former)\\b";
  private static final String LEAVES_OUT =
      "exclu|skip|\\bomit|ignor|\\bexcept(ions)?\\b|\\b(do ?not|don ?t|never|keep|preserve|leave)\\b"
          + "|\\b(no|not|nicht) ?(to )?(be )?(writ|restor|download|schreib)|(black|block|deny) ?list"
          + "|ausschl|ausgeschl|ausnahm";
  private static final String READ_ONLY =
      "(read|view|monitor) ?only|^r ?o$|write ?(protect|lock|inhibit)|^(protect|protected|locked)$"
          + "|schreibschutz|nur lesen";

  private static final String AS_ROUTE =
      "write the way to the device in a column 'route', as 1,3 for slot 3";
  private static final String AS_EXCLUDE =
      "list the parameters to leave out in a column 'exclude', or delete the row to leave out the device";
  private static final String AS_READ_ONLY =
      "a list cannot keep writes from one device; 'readOnly: true' in the configuration keeps them from all";

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern PLACE =
      Pattern.compile(
          "(?is)[\\[{(#]?(node ?)?\\d{1,3}(?:[ ,;./:-]++\\d{1,3})*+[\\]})]?|.*(backplane|slot|\\bbp\\b).*");
  private static final Pattern DATE_OR_LINK =
      Pattern.compile("(?s)(\\d{1,4}[./-]\\d\\d?[./-]\\d{2,4}|https?://).*");
  private static final Pattern PARAMETERS = Pattern.compile("(?i)(?:Param\\d++[\\s,;]*+)++");

  private static final List<Rule> RULES =
      List.of(
          rule(
              "slot|steckplatz|backplane|\\brout(e|es|ing)\\b|(cip|route|comms?|connection) ?path",
              "time ?slot|cable|" + REMARK,
              (cell, device) -> !isInRoute(cell, device) && !cell.equalsIgnoreCase("direct"),
              AS_ROUTE),
          rule(
              "\\b(path|pfad|node(no|nr|id)?|knoten|link|module?|mac ?id|drop|hops?|via|cip$"
                  + "|device ?net|control ?net|sub ?address)\\b",
              "\\b(rev|revision|version|firmware|speed|count|type|code)\\b",
              (cell, device) ->
                  PLACE.matcher(cell).matches() && !isInRoute(cell, device) && !isAt(cell, device),
              AS_ROUTE),
          // A rack's number alone says where a device stands; with a second number it is a slot.
          rule(
              "\\b(rack|chassis)\\b",
              NEVER,
              (cell, device) ->
                  PLACE.matcher(cell).matches()
                      && numbers(cell).size() > 1
                      && !isInRoute(cell, device),
              AS_ROUTE),
          rule(
              "\\b(tcp|udp|ip)?port(no|nr|num|number|nummer)?\\b|^tcp$",
              OTHER_EQUIPMENT,
              (cell, device) ->
                  cell.matches("(?i)(tcp|:)?[ /]?\\d[\\d.,' ]*(/tcp)?")
                      && !cell.replaceAll("[.,]0{1,2}$|\\D", "")
                          .equals(
                              String.valueOf(
                                  Drivers.parseEndpoint(device.address()).address().port())),
              "write a TCP port in the address, as in 192.0.2.10:44818, and a CIP port in a column 'route'"),
          rule(
              "\\b(ip|ipv|host|hostname|target)\\b|add?r|^$",
              OTHER_EQUIPMENT,
              (cell, device) -> DeviceCells.isAddress(cell) && !isAt(cell, device),
              "a device has one address, so keep one column of addresses"),
          rule(READ_ONLY, NEVER, (cell, device) -> !DeviceCells.isNo(cell), AS_READ_ONLY),
          rule(LEAVES_OUT, NEVER, (cell, device) -> !DeviceCells.isNo(cell), AS_EXCLUDE),
          rule(
              "\\b(writ(e|es|e?able|ing)|restor(e|able)|download|schreiben|r ?w)\\b|allow.*output",
              LEAVES_OUT + "|" + READ_ONLY + "|\\b(last|date|link|url|by)\\b",
              (cell, device) -> !DATE_OR_LINK.matcher(cell).matches(),
              "only the columns 'exclude' and 'writeOutputs' say what is written"),
          rule(
              "^(enabled?|active|aktiv|use|used|in use|included?|connect|poll)$",
              NEVER,
              (cell, device) -> !DeviceCells.isYes(cell),
              "delete the row of a device that is not to be contacted"),
          rule(
              "^(disabled?|inactive|deactivated|unused|not used)$",
              NEVER,
              (cell, device) -> !DeviceCells.isNo(cell),
              "delete the row of a device that is not to be contacted"),
          rule(
              "\\b(eds|edd|eddl|fdix?|package|file ?(name)?|pin|pinned)\\b|descr",
              NEVER,
              (cell, device) ->
                  DeviceCells.isDescription(cell)
                      && !cell.toLowerCase(Locale.ROOT).endsWith(".zip")
                      && !requireNonNullElse(device.description(), "").endsWith(cell),
              "pin a file in a column 'description'"),
          // Some cells say what they are under any heading.
          rule(
              "",
              REMARK,
              (cell, device) ->
                  PARAMETERS.matcher(cell).matches() && !device.exclude().contains(cell),
              AS_EXCLUDE),
          rule("", REMARK, (cell, device) -> cell.matches("(?i)read.?only|r/?o"), AS_READ_ONLY),
          rule(
              "",
              REMARK,
              (cell, device) ->
                  cell.matches("(?i)Connection\\d+") && !cell.equalsIgnoreCase(device.connection()),
              "name the connection in a column 'connection'"));

  private final DeviceColumns columns;
  private final int column;
  private final List<Rule> rules = new ArrayList<>();

  UnusedColumn(DeviceColumns columns, int column) {
    this.columns = columns;
    this.column = column;
    if (columns.freeText().contains(column)) {
      return; // it can only be mistaken for the rest of an 'exclude'
    }
    String heading = columns.headings().get(column);
    for (String key : KeyAdvice.deviceKeys()) {
      if (!DeviceColumns.FREE_TEXT.contains(key)
          && !DeviceColumns.BY_CONTENT.contains(key)
          && (columns.all(key).isEmpty() || key.equals("exclude"))
          && KeyAdvice.isNear(heading, key)) {
        rules.add(
            rule("", NEVER, (cell, device) -> true, "head it '" + key + "' if that is meant"));
      }
    }
    String words =
        heading
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})|\\P{L}+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
    RULES.stream()
        .filter(
            rule -> rule.heading().matcher(words).find() && !rule.unless().matcher(words).find())
        .forEach(rules::add);
  }

  /** Why this row's cell cannot be passed over, if it cannot. */
  Optional<String> objection(CsvSheet.Row row, DeviceEntry device) {
    String cell = row.cell(column);
    if (DeviceCells.saysNothing(cell)) {
      return Optional.empty();
    }
    return rules.stream()
        .filter(rule -> rule.matters().test(cell, device))
        .map(Rule::advice)
        .findFirst()
        .or(() -> continuedExclude(row))
        .map(
            advice ->
                "the column %s would not be used; %s, or else head the column 'Comment' (line %d has '%s')"
                    .formatted(columns.title(column), advice, row.line(), YamlValue.shorten(cell)));
  }

  /** Without quotes, the second entry of an 'exclude' lands in the next column. */
  private Optional<String> continuedExclude(CsvSheet.Row row) {
    return columns.all("exclude").contains(column - 1)
            && !row.cell(column - 1).isEmpty()
            && (columns.headings().get(column).isEmpty()
                || PARAMETERS.matcher(row.cell(column)).matches())
        ? Optional.of("put quotes round an 'exclude' with several entries")
        : Optional.empty();
  }

  private static Rule rule(
      String heading, String unless, BiPredicate<String, DeviceEntry> matters, String advice) {
    return new Rule(Pattern.compile(heading), Pattern.compile(unless), matters, advice);
  }

  /** Whether the cell repeats the route, or names one of its links, with or without a rack. */
  private static boolean isInRoute(String cell, DeviceEntry device) {
    List<String> route = List.of(requireNonNullElse(device.route(), "").split("\\s*,\\s*"));
    List<Integer> given = numbers(cell);
    return !given.isEmpty()
        && (given.equals(numbers(String.join(",", route)))
            || (given.size() <= 2
                && !cell.contains(",")
                && IntStream.range(0, route.size() / 2)
                    .mapToObj(hop -> numbers(route.get(2 * hop + 1)))
                    .anyMatch(given.subList(given.size() - 1, given.size())::equals)));
  }

  private static boolean isAt(String cell, DeviceEntry device) {
    List<Integer> given = numbers(cell);
    List<Integer> address = numbers(Drivers.parseEndpoint(device.address()).address().toString());
    return given.equals(address) || given.equals(address.subList(0, 4));
  }

  private static List<Integer> numbers(String text) {
    return NUMBER.matcher(text).results().map(MatchResult::group).map(Integer::valueOf).toList();
  }
}
