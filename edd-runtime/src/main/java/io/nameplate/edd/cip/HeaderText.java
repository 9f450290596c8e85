package io.nameplate.edd.cip;

import io.nameplate.edd.layout.WireType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a HEADER, understood (IEC 62769-102-2, 5.2).
 *
 * @param request the CIP types of the REQUEST's items, by index from 0
 * @param reply the same for the REPLY
 */
public record HeaderText(
    Header header, Map<Integer, WireType> request, Map<Integer, WireType> reply) {
  private static final Pattern NAME = Pattern.compile("\\s*+(\\w++)\\s*+=\\s*+\"");
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?0*(\\p{XDigit}{1,8})");
  private static final Pattern PAIR = Pattern.compile("(\\d{1,5})\\s*+:\\s*+(\\w++)");
  private static final String REQUEST = "DATATYPEMAPPINGREQUEST";
  private static final String REPLY = "DATATYPEMAPPINGREPLY";
  private static final Set<String> NAMES =
      Set.of("SERVICE_CODE", "CLASS", "INSTANCE", "ATTRIBUTE", REQUEST, REPLY);

  /** Throws {@link IllegalArgumentException} with the fault and its position. */
  public static HeaderText parse(String text) {
    Map<String, String> values = attributes(text.stripTrailing());
    Long service = number(values, "SERVICE_CODE", 0xFF);
    if (service == null) {
      throw new IllegalArgumentException("SERVICE_CODE is missing");
    }
    Long classId = number(values, "CLASS", 0xFFFF);
    Long attribute = number(values, "ATTRIBUTE", 0xFFFF);
    return new HeaderText(
        new Header(
            service.intValue(),
            classId == null ? null : classId.intValue(),
            number(values, "INSTANCE", 0xFFFF_FFFFL),
            attribute == null ? null : attribute.intValue()),
        mappings(values.getOrDefault(REQUEST, "")),
        mappings(values.getOrDefault(REPLY, "")));
  }

  private static Map<String, String> attributes(String text) {
    Map<String, String> values = new HashMap<>();
    Matcher name = NAME.matcher(text);
    for (int at = 0; at < text.length(); ) {
      if (!name.region(at, text.length()).lookingAt()) {
        throw new IllegalArgumentException("expected NAME=\"value\" at character " + (at + 1));
      }
      int end = text.indexOf('"', name.end());
      if (end < 0 || text.substring(name.end(), end).contains("=")) {
        throw new IllegalArgumentException(
            "the quote at character " + name.end() + " is not closed");
      }
      String key = name.group(1).toUpperCase(Locale.ROOT);
      if (!NAMES.contains(key)) {
        throw new IllegalArgumentException("unknown attribute " + name.group(1));
      }
      if (values.put(key, text.substring(name.end(), end).strip()) != null) {
        throw new IllegalArgumentException(name.group(1) + " is given twice");
      }
      at = end + 1;
    }
    return values;
  }

  private static @Nullable Long number(Map<String, String> values, String name, long max) {
    String text = values.get(name);
    if (text == null) {
      return null;
    }
    Matcher hex = HEX.matcher(text);
    if (!hex.matches() || Long.parseLong(hex.group(1), 16) > max) {
      throw new IllegalArgumentException("%s is hexadecimal, from 0 to %X".formatted(name, max));
    }
    return Long.parseLong(hex.group(1), 16);
  }

  private static Map<Integer, WireType> mappings(String text) {
    Map<Integer, WireType> types = new TreeMap<>();
    for (String each : text.split(";", -1)) {
      if (each.isBlank()) {
        continue;
      }
      Matcher pair = PAIR.matcher(each.strip());
      if (!pair.matches()) {
        throw new IllegalArgumentException("a data type mapping has the form index:TYPE;");
      }
      WireType type =
          Arrays.stream(WireType.values())
              .filter(known -> known.code() >= 0 && known.name().equalsIgnoreCase(pair.group(2)))
              .findFirst()
              .orElseThrow(
                  () -> new IllegalArgumentException(pair.group(2) + " is not a CIP data type"));
      if (types.put(Integer.valueOf(pair.group(1)), type) != null) {
        throw new IllegalArgumentException("item " + pair.group(1) + " is mapped twice");
      }
    }
    return types;
  }
}
