package io.nameplate.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SettingValues;
import io.nameplate.transport.cip.Identity;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file that {@code backup} writes: a line per setting, in a fixed order and with no dates, so
 * that version control shows just what changed.
 */
public final class SettingsFile {
  public static final int MAX_BYTES = 16 << 20;

  private static final int FORMAT = 1;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Z}&&[^ ]]");
  private static final Pattern PLAIN_KEY =
      Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z_][\\w./-]*");
  private static final Pattern LITERAL =
      Pattern.compile("true|false|-?(0|[1-9]\\d*)(\\.\\d+)?(E-?\\d+)?");
  private static final Set<String> ODD_REALS = Set.of("NaN", "Infinity", "-Infinity", "-0.0");

  private SettingsFile() {}

  /**
   * A raw value as text, which only the device's description gives a type.
   *
   * @param texts one, or the elements of an array
   * @param literal whether it is written without quotes
   * @param place its file and line, for messages
   */
  public record Item(
      List<String> texts, boolean array, boolean literal, String comment, String place) {}

  /** One device. {@code unread} gives the reason for each setting that is missing. */
  public record Entry(
      String product,
      int vendorId,
      int productCode,
      int majorRevision,
      String serialNumber,
      Map<String, Item> settings,
      Map<String, String> unread) {
    public static Entry of(Binding binding, SettingValues values) {
      Map<String, Item> settings = new LinkedHashMap<>();
      values
          .values()
          .forEach(
              (name, value) ->
                  settings.put(
                      name, itemOf(requireNonNull(binding.parameters().find(name)), value)));
      Map<String, String> unread = new LinkedHashMap<>();
      values.unread().forEach((name, why) -> unread.put(name, why.detail()));
      return new Entry(
          requireNonNull(binding.identity()).productName(),
          values.vendorId(),
          values.productCode(),
          values.majorRevision(),
          values.serialNumber(),
          settings,
          unread);
    }

    /**
     * Throws {@link HostException} if the device is another product, or a value is not of its
     * parameter's type.
     */
    public SettingValues valuesFor(Binding binding) {
      Identity unit = requireNonNull(binding.identity());
      new SettingValues(vendorId, productCode, majorRevision, serialNumber, Map.of(), Map.of())
          .requireProduct(unit.vendorId(), unit.productCode());
      Map<String, Value> values = new LinkedHashMap<>();
      settings.forEach(
          (name, item) -> values.put(name, valueOf(name, binding.parameters().find(name), item)));
      Map<String, Status> missing = new LinkedHashMap<>();
      unread.forEach(
          (name, why) ->
              missing.put(name, Status.of(Status.Code.NOT_READABLE, "not in the backup: " + why)));
      return new SettingValues(vendorId, productCode, majorRevision, serialNumber, values, missing);
    }
  }

  /** The entries by device name. Throws {@link ConfigurationException}. */
  public static Map<String, Entry> read(Path file) {
    return parse(file, YamlFile.text(file, MAX_BYTES));
  }

  /** The same for a text that came another way; {@code file} only names it in messages. */
  public static Map<String, Entry> parse(Path file, String text) {
    List<String> lines = text.lines().toList();
    Section top = Setting.parse(file, text).keys();
    if (top.get("format").or(0, format -> format.integer(1, Integer.MAX_VALUE)) != FORMAT) {
      throw new ConfigurationException(
          file
              + ": is not a backup of format "
              + FORMAT
              + ", the one that this version of Nameplate reads");
    }
    Map<String, Entry> entries = new LinkedHashMap<>();
    top.get("devices")
        .keys()
        .all()
        .forEach((name, device) -> entries.put(name, device.section(keys -> entryOf(keys, lines))));
    top.finish();
    return entries;
  }

  public static String yaml(Map<String, Entry> entries) {
    StringBuilder out =
        new StringBuilder(
            "# Device settings as raw values, for 'nameplate diff' and 'nameplate restore'.\nformat: "
                + FORMAT
                + "\ndevices:\n");
    entries.forEach(
        (name, entry) -> {
          out.append("  ").append(key(name)).append(":\n");
          header(entry)
              .forEach(
                  (key, value) ->
                      out.append("    ").append(key).append(": ").append(value).append('\n'));
          out.append("    settings:").append(entry.settings().isEmpty() ? " {}\n" : "\n");
          entry
              .settings()
              .forEach(
                  (key, item) ->
                      out.append("      ")
                          .append(key(key))
                          .append(": ")
                          .append(textOf(item))
                          .append(
                              item.comment().isEmpty()
                                  ? ""
                                  : "  # "
                                      + UNPRINTABLE.matcher(item.comment()).replaceAll(" ").strip())
                          .append('\n'));
          out.append(entry.unread().isEmpty() ? "" : "    unread:\n");
          entry
              .unread()
              .forEach(
                  (key, why) ->
                      out.append("      ")
                          .append(key(key))
                          .append(": ")
                          .append(quoted(why))
                          .append('\n'));
        });
    return readable(out.toString());
  }

  public static String json(Map<String, Entry> entries) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    ObjectNode root = json.objectNode().put("format", FORMAT);
    ObjectNode devices = root.putObject("devices");
    entries.forEach(
        (name, entry) -> {
          ObjectNode device = devices.putObject(name);
          header(entry).forEach((key, value) -> device.putRawValue(key, new RawValue(value)));
          ObjectNode settings = device.putObject("settings");
          entry
              .settings()
              .forEach((key, item) -> settings.putRawValue(key, new RawValue(textOf(item))));
          entry
              .unread()
              .forEach(
                  (key, why) ->
                      device
                          .withObjectProperty("unread")
                          .putRawValue(key, new RawValue(quoted(why))));
        });
    return readable(root.toPrettyString() + "\n");
  }

  /** A backup that could not be read again is worse than an error now. */
  private static String readable(String text) {
    if (text.getBytes(UTF_8).length > MAX_BYTES) {
      throw new HostException(
          "the backup would be larger than "
              + (MAX_BYTES >> 20)
              + " MiB; name fewer devices for each file");
    }
    return text;
  }

  private static Map<String, String> header(Entry entry) {
    Map<String, String> header = new LinkedHashMap<>();
    header.put("product", quoted(entry.product()));
    header.put("vendorId", String.valueOf(entry.vendorId()));
    header.put("productCode", String.valueOf(entry.productCode()));
    header.put("majorRevision", String.valueOf(entry.majorRevision()));
    header.put("serialNumber", quoted(entry.serialNumber()));
    return header;
  }

  private static Entry entryOf(Section keys, List<String> lines) {
    ToIntFunction<String> number =
        key -> {
          String text = keys.required(key, value -> String.valueOf(value.integer(0, 0xFFFF)));
          return text.isEmpty() ? 0 : Integer.parseInt(text);
        };
    Map<String, Item> settings = new LinkedHashMap<>();
    keys.get("settings")
        .keys()
        .all()
        .forEach(
            (name, value) ->
                settings.put(
                    name,
                    new Item(
                        value.isList() ? value.list(Setting::verbatim) : List.of(value.verbatim()),
                        value.isList(),
                        value.list(Setting::isUnquoted).stream().allMatch(plain -> plain)
                            && !value.list(Setting::isUnquoted).isEmpty(),
                        value.comment(lines),
                        value.place())));
    Map<String, String> unread = new LinkedHashMap<>();
    keys.get("unread")
        .keys()
        .all()
        .forEach((name, why) -> unread.put(name, why.or("", Setting::verbatim)));
    return new Entry(
        keys.get("product").or("", Setting::verbatim),
        number.applyAsInt("vendorId"),
        number.applyAsInt("productCode"),
        number.applyAsInt("majorRevision"),
        keys.get("serialNumber").or("", Setting::text),
        settings,
        unread);
  }

  private static Item itemOf(Variable variable, Value value) {
    List<Value> elements = value instanceof Value.Array array ? array.elements() : List.of(value);
    List<String> texts =
        elements.stream()
            .map(
                each ->
                    each.equals(new Value.Real(-0.0))
                        ? "-0.0"
                        : ValueText.format(variable.type(), each))
            .toList();
    String unit =
        variable.unit().isEmpty() || variable.scaling() != null ? "" : " [" + variable.unit() + "]";
    Enumeration listed = variable.enumeration();
    String meaning =
        variable.isArray() || (listed != null && listed.kind() == Enumeration.Kind.BITS)
            ? ""
            : ValueText.meanings(variable, value).stream().map(Label::text).collect(joining(", "));
    return new Item(
        texts,
        variable.isArray(),
        variable.type().isNumber() || variable.type().equals(DataType.BOOLEAN),
        variable.label().text() + unit + (meaning.isEmpty() ? "" : ": " + meaning),
        "");
  }

  private static Value valueOf(String name, @Nullable Variable variable, Item item) {
    if (variable == null) {
      return new Value.Text(String.join(", ", item.texts()));
    }
    if (variable.isArray() != item.array()) {
      throw new HostException(item.place() + ": " + name + " is " + ValueText.type(variable));
    }
    Variable element = variable.toBuilder().elements(Variable.SCALAR).build();
    boolean real = element.type().isNumber() && !element.type().isInteger();
    try {
      List<Value> values =
          item.texts().stream()
              .map(
                  text ->
                      real && ODD_REALS.contains(text)
                          ? new Value.Real(Double.parseDouble(text))
                          : ValueText.parse(element, text))
              .toList();
      return item.array() ? new Value.Array(values) : values.get(0);
    } catch (IllegalArgumentException wrong) {
      throw new HostException(item.place() + ": " + name + ": " + wrong.getMessage(), wrong);
    }
  }

  /** The same in YAML and in JSON. */
  private static String textOf(Item item) {
    String joined =
        item.texts().stream()
            .map(text -> item.literal() && LITERAL.matcher(text).matches() ? text : quoted(text))
            .collect(joining(", "));
    return item.array() ? "[" + joined + "]" : joined;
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
