package io.nameplate.server.config;

import io.nameplate.edd.source.SourceText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Parses YAML or JSON to a tree that keeps lines and spellings. No object is ever built from a tag.
 */
final class YamlFile {
  static final int MAX_BYTES = 4 << 20;
  private static final int MAX_VALUES = 1_000_000;
  private static final int MAX_DEPTH = 20;

  private static final Pattern SEPARATION = Pattern.compile("(?m)^[-\\h]++|[:,]\\h++");

  private YamlFile() {}

  static String text(Path file, int maxBytes) {
    return SourceText.decode(file.toString(), bytes(file, maxBytes)).text();
  }

  /** Returns null for a file with no content. */
  static @Nullable Node parse(Path file, String content) {
    String text = content;
    // Text pasted from a web page or a mail has no-break spaces where YAML needs plain ones.
    text = SEPARATION.matcher(text).replaceAll(found -> found.group().replace('\u00A0', ' '));
    if (file.toString().endsWith(".json") || text.stripLeading().startsWith("{")) {
      text = asYaml(text);
    }
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(text.length() + 1);
    options.setMaxAliasesForCollections(MAX_VALUES);
    options.setNestingDepthLimit(MAX_DEPTH);
    try {
      Node root = new Yaml(options).compose(new StringReader(text));
      if (root != null) {
        count(file, root, 0, -text.length() / 2); // the limit is on what aliases add
      }
      return root;
    } catch (MarkedYAMLException e) {
      throw new ConfigurationException(file + ", " + YamlMistakes.explain(e, text));
    } catch (ReaderException e) {
      long line =
          1
              + text.chars()
                  .limit(Math.max(0, text.indexOf(e.getCodePoint())))
                  .filter(c -> c == '\n')
                  .count();
      throw new ConfigurationException(
          String.format(
              "%s, line %d: the character U+%04X is not allowed", file, line, e.getCodePoint()));
    } catch (YAMLException e) {
      throw new ConfigurationException(file + ": " + e.getMessage());
    }
  }

  /**
   * JSON files have what YAML 1.1 lacks: tabs between tokens, escaped slashes and comment lines.
   */
  private static String asYaml(String json) {
    return json.replace('\t', ' ')
        .replaceAll("(\\\\\\\\)|\\\\(/)", "$1$2")
        .replaceAll("(?m)^ *+//", "#");
  }

  private static byte[] bytes(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new ConfigurationException(file + ": is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new ConfigurationException(file + ": is larger than " + (maxBytes >> 20) + " MiB");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new ConfigurationException(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw new ConfigurationException(file + ": permission denied");
    } catch (IOException e) {
      throw new ConfigurationException(file + ": cannot be read: " + e.getMessage());
    }
  }

  /**
   * Counts values as aliases expand them, since a few lines can stand for billions, or for a loop.
   */
  private static int count(Path file, Node node, int depth, int before) {
    if (depth > MAX_DEPTH || before > MAX_VALUES) {
      throw new ConfigurationException(
          String.format(
              "%s, line %d: with its aliases, the file has more than %d values or is nested more than %d deep",
              file, node.getStartMark().getLine() + 1, MAX_VALUES, MAX_DEPTH));
    }
    int total = before + 1;
    if (node instanceof SequenceNode list) {
      for (Node item : list.getValue()) {
        total = count(file, item, depth + 1, total);
      }
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        total = count(file, entry.getValueNode(), depth + 1, total);
      }
    }
    return total;
  }
}
