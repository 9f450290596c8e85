package io.nameplate.server.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What was typed after a command's name, in its order, which picocli does not keep once it fails.
 * What follows {@code --} is left out.
 *
 * @param unknownOptions without their values
 */
record Arguments(List<Word> words, List<String> unknownOptions) {
  /**
   * An argument that is neither an option nor the value of one.
   *
   * @param after the last option before it
   * @param value the value of that option, or empty
   */
  record Word(String text, @Nullable OptionSpec after, String value) {}

  static Arguments of(CommandSpec command, List<String> all) {
    List<Word> words = new ArrayList<>();
    List<String> unknown = new ArrayList<>();
    OptionSpec last = null;
    String value = "";
    int next = command.parent() == null ? 0 : all.indexOf(command.name()) + 1;
    while (next < all.size() && !all.get(next).equals("--")) {
      String text = all.get(next++);
      if (!text.matches("(?s)-[^\\d.].*")) {
        words.add(new Word(text, last, value));
        continue;
      }
      String[] parts = text.split("=", 2);
      last = command.optionsMap().get(parts[0]);
      value = parts.length > 1 ? parts[1] : "";
      if (last != null && parts.length == 1 && last.arity().min() > 0 && next < all.size()) {
        value = all.get(next++);
      } else if (last == null && !command.optionsMap().containsKey(text.substring(0, 2))) {
        unknown.add(parts[0]);
      }
    }
    return new Arguments(words, unknown);
  }
}
