package io.nameplate.server.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.regex.Pattern;

/** Reads the file that {@code backup} writes, in format 1 or 2. */
public final class BackupReader {
  public static final int MAX_BYTES = 40 << 20;
  static final int FORMAT = 2;

  /** The value of the last key, by which a whole file is known. */
  static final String END = "of the backup";

  private static final Pattern FORMAT_2 = Pattern.compile("(?m)^\\h*\"?format\"?\\h*:\\h*2\\b");
  private static final Pattern BARE_VALUE = Pattern.compile("\\h+[^#]+:\\h+[^\\s#\"'{\\[]+");

  private BackupReader() {}

  /** The entries by device name. Throws {@link ConfigurationException}. */
  public static Map<String, BackupEntry> read(Path file) {
    return parse(file, YamlFile.text(file, MAX_BYTES));
  }

  /** The same for a text that came another way; {@code file} only names it in messages. */
  public static Map<String, BackupEntry> parse(Path file, String text) {
    List<String> lines = text.lines().toList();
    // Before the syntax, since a file that breaks off often breaks that too.
    if (FORMAT_2.matcher(text).find() && !text.contains(END)) {
      throw breaksOff(file, lines);
    }
    YamlSection top = YamlValue.parse(file, text).keys();
    int format = top.get("format").or(0, given -> given.integer(1, Integer.MAX_VALUE));
    if (format == 0 || format > FORMAT) {
      throw new ConfigurationException(
          file
              + ": is not a backup of format 1 or 2, the ones that this version of Nameplate reads");
    }
    if (format > 1 && !top.get("end").or("", YamlValue::text).equals(END)) {
      throw breaksOff(file, lines);
    }
    // Format 1 has no last line of its own, but was always written with a line break at the end.
    if (format == 1
        && !text.endsWith("\n")
        && !text.endsWith("\r")
        && !text.stripLeading().startsWith("{")
        && BARE_VALUE.matcher(lines.get(lines.size() - 1)).matches()) {
      throw new ConfigurationException(
          file
              + ", line "
              + lines.size()
              + ": the file seems to break off inside this value; if it is whole, add a line break after it");
    }
    Map<String, BackupEntry> entries = new LinkedHashMap<>();
    top.get("devices")
        .keys()
        .all()
        .forEach((name, device) -> entries.put(name, device.section(keys -> entryOf(keys, lines))));
    top.finish();
    return entries;
  }

  private static ConfigurationException breaksOff(Path file, List<String> lines) {
    return new ConfigurationException(
        file
            + ": breaks off at line "
            + lines.size()
            + "; a whole backup ends with the line 'end: "
            + END
            + "'");
  }

  private static BackupEntry entryOf(YamlSection keys, List<String> lines) {
    ToIntBiFunction<String, Integer> number =
        (key, most) -> {
          String text = keys.required(key, value -> String.valueOf(value.integer(0, most)));
          return text.isEmpty() ? 0 : Integer.parseInt(text);
        };
    Map<String, BackupEntry.Item> settings =
        map(keys.get("settings"), value -> itemOf(value, lines));
    return new BackupEntry(
        keys.get("product").or("", YamlValue::verbatim),
        number.applyAsInt("vendorId", 0xFFFF),
        number.applyAsInt("productCode", 0xFFFFFF),
        number.applyAsInt("majorRevision", 0xFFFF),
        keys.get("serialNumber").or("", YamlValue::text),
        keys.get("descriptionId").or("", YamlValue::text),
        settings,
        map(keys.get("controllerOwned"), value -> itemOf(value, lines)),
        map(keys.get("locations"), YamlValue::text),
        map(keys.get("unread"), why -> why.or("", YamlValue::verbatim)),
        keys.get("notSaved").list(YamlValue::verbatim));
  }

  private static <T> Map<String, T> map(YamlValue section, Function<YamlValue, T> reader) {
    Map<String, T> all = new LinkedHashMap<>();
    section.keys().all().forEach((name, value) -> all.put(name, reader.apply(value)));
    return all;
  }

  private static BackupEntry.Item itemOf(YamlValue value, List<String> lines) {
    List<Boolean> plain = value.list(YamlValue::isUnquoted);
    return new BackupEntry.Item(
        value.isList() ? value.list(YamlValue::verbatim) : List.of(value.verbatim()),
        value.isList(),
        !plain.isEmpty() && !plain.contains(false),
        value.comment(lines),
        value.place());
  }
}
