package io.nameplate.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.nameplate.host.HostException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Writes a backup file: a line per setting, in a fixed order and with no dates, so that version
 * control shows just what changed.
 */
public final class BackupWriter {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Z}&&[^ ]]");
  private static final Pattern PLAIN_KEY =
      Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z_][\\w./-]*");
  private static final Pattern LITERAL =
      Pattern.compile("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?(E-?\\d+)?");

  /** A value as both YAML and JSON spell it. */
  private record Line(String text, String comment) {}

  private BackupWriter() {}

  public static String yaml(Map<String, BackupEntry> entries) {
    return yamlOfParts(
        entries.entrySet().stream().map(each -> yamlPart(each.getKey(), each.getValue())).toList());
  }

  /** A whole file, of what {@link #yamlPart} gave. */
  public static String yamlOfParts(Collection<String> parts) {
    return readable(
        "# Device settings as raw values, for 'nameplate diff' and 'nameplate restore'.\nformat: "
            + BackupReader.FORMAT
            + "\ndevices:\n"
            + String.join("", parts)
            + "end: "
            + BackupReader.END
            + "\n");
  }

  /** One device's lines, which take far less memory than its entry. */
  public static String yamlPart(String name, BackupEntry entry) {
    StringBuilder out = new StringBuilder();
    out.append("  ").append(key(name)).append(":\n");
    header(entry).forEach((key, value) -> append(out, "    " + key, new Line(value, "")));
    sections(entry)
        .forEach(
            (section, lines) -> {
              if (lines.isEmpty()) {
                append(
                    out,
                    "    " + section,
                    new Line("{}", entry.items().isEmpty() ? "No settings were saved" : ""));
              } else {
                out.append("    ").append(section).append(":\n");
                lines.forEach((key, line) -> append(out, "      " + key(key), line));
              }
            });
    out.append(entry.notSaved().isEmpty() ? "" : "    notSaved:\n");
    entry.notSaved().forEach(each -> out.append("      - ").append(quoted(each)).append('\n'));
    return out.toString();
  }

  public static String json(Map<String, BackupEntry> entries) {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("format", BackupReader.FORMAT);
    ObjectNode devices = root.putObject("devices");
    entries.forEach(
        (name, entry) -> {
          ObjectNode device = devices.putObject(name);
          header(entry).forEach((key, value) -> device.putRawValue(key, new RawValue(value)));
          sections(entry)
              .forEach(
                  (section, lines) -> {
                    ObjectNode values = device.putObject(section);
                    lines.forEach(
                        (key, line) -> values.putRawValue(key, new RawValue(line.text())));
                  });
          entry
              .notSaved()
              .forEach(
                  each ->
                      device.withArrayProperty("notSaved").addRawValue(new RawValue(quoted(each))));
        });
    return readable(root.put("end", BackupReader.END).toPrettyString() + "\n");
  }

  /** A backup that could not be read again is worse than an error now. */
  private static String readable(String text) {
    if (text.getBytes(UTF_8).length > BackupReader.MAX_BYTES) {
      throw new HostException(
          "the backup would be larger than "
              + (BackupReader.MAX_BYTES >> 20)
              + " MiB; name fewer devices for each file");
    }
    return text;
  }

  private static Map<String, String> header(BackupEntry entry) {
    Map<String, String> header = new LinkedHashMap<>();
    header.put("product", quoted(entry.product()));
    header.put("vendorId", String.valueOf(entry.vendorId()));
    header.put("productCode", String.valueOf(entry.productCode()));
    header.put("majorRevision", String.valueOf(entry.majorRevision()));
    header.put("serialNumber", quoted(entry.serialNumber()));
    if (!entry.descriptionId().isEmpty()) {
      header.put("descriptionId", quoted(entry.descriptionId()));
    }
    return header;
  }

  /** Only {@code settings} is there when it is empty. */
  private static Map<String, Map<String, Line>> sections(BackupEntry entry) {
    Map<String, Map<String, Line>> sections = new LinkedHashMap<>();
    sections.put("settings", lines(entry.settings(), BackupWriter::lineOf));
    sections.put("controllerOwned", lines(entry.controllerOwned(), BackupWriter::lineOf));
    sections.put("unread", lines(entry.unread(), why -> new Line(quoted(why), "")));
    sections.put("locations", lines(entry.locations(), where -> new Line(quoted(where), "")));
    sections
        .entrySet()
        .removeIf(each -> each.getValue().isEmpty() && !each.getKey().equals("settings"));
    return sections;
  }

  private static <T> Map<String, Line> lines(Map<String, T> values, Function<T, Line> line) {
    Map<String, Line> lines = new LinkedHashMap<>();
    values.forEach((name, value) -> lines.put(name, line.apply(value)));
    return lines;
  }

  private static Line lineOf(BackupEntry.Item item) {
    String joined =
        item.texts().stream()
            .map(text -> item.literal() && LITERAL.matcher(text).matches() ? text : quoted(text))
            .collect(joining(", "));
    return new Line(item.array() ? "[" + joined + "]" : joined, item.comment());
  }

  private static void append(StringBuilder out, String key, Line line) {
    out.append(key)
        .append(": ")
        .append(line.text())
        .append(
            line.comment().isEmpty()
                ? ""
                : "  # " + UNPRINTABLE.matcher(line.comment()).replaceAll(" ").strip())
        .append('\n');
  }

  private static String key(String name) {
    return PLAIN_KEY.matcher(name).matches() ? name : quoted(name);
  }

  private static String quoted(String text) {
    return "\""
        + UNPRINTABLE
            .matcher(text.replace("\\", "\\\\").replace("\"", "\\\""))
            .replaceAll(
                found -> found.group().chars().mapToObj("\\\\u%04X"::formatted).collect(joining()))
        + "\"";
  }
}
