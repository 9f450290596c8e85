package io.nameplate.server.config;

import io.nameplate.drivers.Flags;
import io.netty.util.NetUtil;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.CollectionNode;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One value of the file, with its place. The key decides its type, so {@code 007} and {@code no}
 * stay text where text is wanted.
 */
final class YamlValue {
  private static final int LONGEST_TEXT = 4096;
  private static final Pattern JOINED_KEY = Pattern.compile("\\s([A-Za-z]\\w++)(:| ?=)");

  private final String file;
  private final int line;
  private final String key;
  private final @Nullable Node node;

  /** Where a {@link #survey} notes the keys that are asked for; null for a value of a file. */
  private final @Nullable Map<String, Set<String>> asked;

  private YamlValue(String file, int line, String key, @Nullable Node node) {
    this(file, line, key, node, null);
  }

  private YamlValue(
      String file,
      int line,
      String key,
      @Nullable Node node,
      @Nullable Map<String, Set<String>> asked) {
    this.file = file;
    this.line = line;
    this.key = key;
    this.node = node;
    this.asked = asked;
  }

  static YamlValue read(Path file) {
    return parse(file, YamlFile.text(file, YamlFile.MAX_BYTES));
  }

  static YamlValue parse(Path file, String text) {
    Node root = YamlFile.parse(file, text);
    return new YamlValue(file.toString(), root == null ? 1 : lineOf(root), "", root);
  }

  /** A row of a table, as if it were a mapping on that line. */
  static YamlValue row(Path file, int line, Map<String, List<String>> cells) {
    Mark mark = new Mark(file.toString(), 0, line - 1, 0, new int[0], 0);
    Function<String, Node> scalar =
        text -> new ScalarNode(Tag.STR, text, mark, mark, DumperOptions.ScalarStyle.PLAIN);
    List<NodeTuple> entries = new ArrayList<>();
    cells.forEach(
        (key, values) ->
            entries.add(
                new NodeTuple(
                    scalar.apply(key),
                    values.size() == 1
                        ? scalar.apply(values.get(0))
                        : new SequenceNode(
                            Tag.SEQ,
                            true,
                            values.stream().map(scalar).toList(),
                            mark,
                            mark,
                            DumperOptions.FlowStyle.AUTO))));
    return new YamlValue(
        file.toString(), line, "", new MappingNode(Tag.MAP, entries, DumperOptions.FlowStyle.AUTO));
  }

  static YamlValue none() {
    return new YamlValue("", 0, "", null);
  }

  /** An empty section that notes which keys its reader asks for, by the section that has them. */
  static YamlValue survey(String key, Map<String, Set<String>> asked) {
    return new YamlValue("", 0, key, null, asked);
  }

  YamlValue absentChild(String name) {
    if (asked == null) {
      return none();
    }
    asked.computeIfAbsent(key, section -> new LinkedHashSet<>()).add(name);
    return survey((key.isEmpty() ? "" : key + ".") + name, asked);
  }

  /** The dotted name, which is empty for the whole file. */
  String key() {
    return key;
  }

  YamlValue child(String name, NodeTuple entry) {
    return new YamlValue(
        file,
        lineOf(entry.getKeyNode()),
        (key.isEmpty() ? "" : key + ".") + shorten(name),
        entry.getValueNode());
  }

  YamlValue item(Node item) {
    return new YamlValue(file, lineOf(item), key, item);
  }

  <T> T or(T fallback, Function<YamlValue, T> reader) {
    return absent() ? fallback : reader.apply(this);
  }

  <T> @Nullable T orNull(Function<YamlValue, T> reader) {
    return absent() ? null : reader.apply(this);
  }

  /** A lone value counts as a list of one. */
  <T> List<T> list(Function<YamlValue, T> reader) {
    if (node instanceof SequenceNode items) {
      return items.getValue().stream().map(this::item).map(reader).toList();
    }
    return absent() ? List.of() : List.of(reader.apply(this));
  }

  YamlSection keys() {
    if (!absent() && !(node instanceof MappingNode)) {
      throw notKeys();
    }
    return new YamlSection(
        this, node instanceof MappingNode mapping ? mapping.getValue() : List.of());
  }

  <T> T section(Function<YamlSection, T> reader) {
    YamlSection section = keys();
    T result = reader.apply(section);
    section.finish();
    return result;
  }

  String text() {
    if (absent() || !(node instanceof ScalarNode scalar)) {
      throw expected("a single value");
    }
    if (scalar.getValue().length() > LONGEST_TEXT) {
      throw expected("at most " + LONGEST_TEXT + " characters");
    }
    // YAML joins an indented line such as "readOnly:true" to the value above it.
    if (scalar.isPlain() && scalar.getEndMark().getLine() > scalar.getStartMark().getLine()) {
      Matcher joined = JOINED_KEY.matcher(scalar.getValue());
      if (joined.find()) {
        throw error(
            "the value runs on to line %d; check the indentation there, and write '%s: value'"
                .formatted(scalar.getEndMark().getLine() + 1, shorten(joined.group(1))));
      }
    }
    return scalar.getValue().strip();
  }

  /**
   * Adds the place to the {@link IllegalArgumentException} with which a parser refuses the text.
   */
  <T> T parsed(Function<String, T> parser) {
    try {
      return parser.apply(text());
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** The text itself, once the parser has accepted it. */
  String checked(Function<String, ?> parser) {
    parsed(parser);
    return text();
  }

  /** One name or label. "A, B" with neither brackets nor quotes is refused, as it may be two. */
  String nameOrLabel() {
    if (isUnquoted() && text().matches("(?s).*[,;].*")) {
      throw expected("one name, a label in quotes, or a list such as [A, B]");
    }
    return entry();
  }

  /** The text with its blanks, which may be empty if it stands in quotes. */
  String verbatim() {
    if (!(node instanceof ScalarNode scalar) || scalar.getTag().equals(Tag.NULL)) {
      throw expected("a single value");
    }
    return scalar.getValue();
  }

  boolean isSection() {
    return node instanceof MappingNode || asked != null;
  }

  boolean isAddress() {
    return node instanceof ScalarNode scalar && DeviceCells.isAddress(scalar.getValue());
  }

  boolean isList() {
    return node instanceof SequenceNode;
  }

  /** Keys or a list laid out by indentation, not in brackets. */
  boolean isBlock() {
    return node instanceof CollectionNode<?> each
        && each.getFlowStyle() == DumperOptions.FlowStyle.BLOCK;
  }

  boolean isUnquoted() {
    return node instanceof ScalarNode scalar && scalar.isPlain();
  }

  /** The comment that follows the value on its line. */
  String comment(List<String> lines) {
    int row = node == null ? lines.size() : node.getEndMark().getLine();
    String rest =
        node == null || row >= lines.size()
            ? ""
            : lines
                .get(row)
                .substring(Math.min(node.getEndMark().getColumn(), lines.get(row).length()))
                .strip();
    return rest.startsWith("#") ? rest.substring(1).strip() : "";
  }

  String place() {
    return file + ", line " + line;
  }

  boolean flag() {
    return Flags.parse(text()).orElseThrow(() -> expected("true or false"));
  }

  int integer(int min, int max) {
    long value =
        text().matches("-?\\d{1,18}(\\.0+)?") ? new BigDecimal(text()).longValue() : Long.MAX_VALUE;
    if (value < min || value > max) {
      throw expected("a whole number from " + min + " to " + max);
    }
    return (int) value;
  }

  int port() {
    return integer(1, 65535);
  }

  Duration duration() {
    return parsed(Durations::parse);
  }

  Path path(Path folder) {
    return parsed(text -> folder.resolve(PathText.check(entry(), folder)).normalize());
  }

  String host() {
    if (!text().matches("[\\w.-]{1,253}") && !NetUtil.isValidIpV6Address(text())) {
      throw expected("a host name or an IP address, with no port");
    }
    return text();
  }

  String oneOf(String... choices) {
    return Arrays.stream(choices)
        .filter(text()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> expected("one of " + String.join(", ", choices)));
  }

  ConfigurationException error(String cause) {
    return new ConfigurationException(place() + ": " + (key.isEmpty() ? "" : key + ": ") + cause);
  }

  static String shorten(String text) {
    return text.length() <= 60 ? text : text.substring(0, 57) + "...";
  }

  private ConfigurationException notKeys() {
    if (key.isEmpty() && file.matches("(?i).*\\.csv")) {
      return error("a CSV list goes after --devices, or under 'deviceLists'");
    }
    String form =
        key.equals("devices")
            ? "a device, as in '- name: FT101' with its other keys indented beneath"
            : "keys with values, as in 'key: value'";
    return Optional.ofNullable(node instanceof ScalarNode scalar ? scalar.getValue() : null)
        .flatMap(text -> YamlMistakes.inKey(shorten(text)))
        .map(this::error)
        .orElseGet(() -> expected(form));
  }

  /** The text, unless it is "-a" on the line beneath its key, which was meant as a list. */
  private String entry() {
    if (isUnquoted() && node != null && lineOf(node) > line && text().startsWith("-")) {
      throw error("put a blank after the dash of '" + shorten(text()) + "'");
    }
    return text();
  }

  private ConfigurationException expected(String what) {
    String found = node instanceof SequenceNode ? "a list" : "keys with values";
    if (isBlock()) {
      found += "; check the dashes and the indentation";
    }
    if (node instanceof ScalarNode scalar) {
      found = absent() ? "nothing" : "'" + shorten(scalar.getValue()) + "'";
    }
    return error("expected " + what + ", found " + found);
  }

  private boolean absent() {
    return node == null
        || node.getTag().equals(Tag.NULL)
        || (node instanceof ScalarNode scalar && scalar.getValue().isBlank());
  }

  private static int lineOf(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
