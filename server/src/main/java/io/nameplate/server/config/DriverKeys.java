package io.nameplate.server.config;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import io.nameplate.drivers.Drivers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The keys of a device that only its driver reads. They are checked here, where the lines are
 * known.
 */
final class DriverKeys {
  private static final String DRIVE = "drive";
  private static final int MAX_DRIVE_PARAMETERS = 5_000;

  private static final Map<String, UnaryOperator<String>> TEXTS =
      new TreeMap<>(
          Drivers.all().stream()
              .flatMap(driver -> driver.keys().entrySet().stream())
              .collect(toMap(Map.Entry::getKey, Map.Entry::getValue)));

  static final Set<String> ALL =
      Stream.concat(Stream.of(DRIVE), TEXTS.keySet().stream()).collect(toSet());

  private DriverKeys() {}

  /** {@code address} is empty in the entry of a child. */
  static Map<String, Object> read(YamlSection device, String address) {
    Map<String, Object> keys = new HashMap<>(drive(device.get(DRIVE), address));
    TEXTS.forEach(
        (key, check) -> {
          YamlValue setting = device.get(key);
          // A YAML list, such as [1, 3-5], says the same as its items with commas between them.
          List<String> items = setting.list(YamlValue::text);
          try {
            if (!items.isEmpty()) {
              keys.put(key, check.apply(String.join(",", items)));
            }
          } catch (IllegalArgumentException wrong) {
            throw setting.error(String.valueOf(wrong.getMessage()));
          }
        });
    return keys;
  }

  private static Map<String, Object> drive(YamlValue drive, String address) {
    Set<List<?>> seen = new HashSet<>();
    List<Map<String, String>> parameters =
        drive.list(
            item -> {
              Map<String, String> entry = item.section(DriverKeys::driveParameter);
              if (!seen.add(Stream.of("slot", "number", "subindex").map(entry::get).toList())) {
                throw item.error("this parameter is listed twice");
              }
              return entry;
            });
    if (parameters.isEmpty()) {
      return Map.of();
    }
    if (!address.isEmpty() && !Drivers.parseEndpoint(address).protocol().equals("profinet")) {
      throw drive.error(
          "this lists PROFIdrive parameters, and the address does not start with profinet://");
    }
    if (parameters.size() > MAX_DRIVE_PARAMETERS) {
      throw drive.error("it lists more than the limit of " + MAX_DRIVE_PARAMETERS + " parameters");
    }
    return Map.of(DRIVE, parameters);
  }

  private static Map<String, String> driveParameter(YamlSection keys) {
    return Map.of(
        "slot", keys.required("slot", slot -> String.valueOf(slot.integer(0, 0x7FFF))),
        "number", keys.required("number", number -> String.valueOf(number.integer(1, 0xFFFF))),
        "subindex",
            String.valueOf(keys.get("subindex").or(0, subindex -> subindex.integer(0, 0xFFFF))),
        "type",
            keys.required(
                "type",
                type ->
                    type.oneOf(
                        "Boolean",
                        "Integer8",
                        "Integer16",
                        "Integer32",
                        "Unsigned8",
                        "Unsigned16",
                        "Unsigned32",
                        "Float32")),
        "writable", String.valueOf(keys.get("writable").or(false, YamlValue::flag)));
  }
}
