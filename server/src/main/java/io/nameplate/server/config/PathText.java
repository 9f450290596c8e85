package io.nameplate.server.config;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Paths as users type them. What only a shell understands is refused, not expanded: the service and
 * the person who runs a command have different homes and variables, and must find the same files.
 */
public final class PathText {
  private static final Pattern VARIABLE =
      Pattern.compile("\\$[{(]?[A-Za-z_]\\w{0,60}[})]?|%[A-Za-z_][\\w()]{0,60}%");
  private static final Pattern HOME = Pattern.compile("~[\\w.-]*(?=[/\\\\])|~$");
  private static final Pattern WINDOWS = Pattern.compile("[A-Za-z]:[/\\\\]|\\.{0,2}\\\\");

  private PathText() {}

  /**
   * Returns the text, or throws {@link IllegalArgumentException}. A file that exists under that
   * very name in {@code folder} is always taken.
   */
  public static String check(String text, Path folder) {
    Optional<String> fault = faultOf(text);
    if (fault.isPresent() && !Files.exists(folder.resolve(text))) {
      throw new IllegalArgumentException(fault.get());
    }
    return text;
  }

  static Optional<String> variableIn(String text) {
    Matcher variable = VARIABLE.matcher(text);
    return variable.find() ? Optional.of(notExpanded(variable.group())) : Optional.empty();
  }

  private static Optional<String> faultOf(String text) {
    Matcher home = HOME.matcher(text);
    if (home.lookingAt()) {
      return Optional.of(notExpanded(home.group()));
    }
    if (File.separatorChar == '/' && WINDOWS.matcher(text).lookingAt()) {
      return Optional.of(
          "'" + YamlValue.shorten(text) + "' is a Windows path; write one of this machine, with /");
    }
    if (text.matches("[“„‘].*[”“’]")) {
      return Optional.of(YamlValue.shorten(text) + " has typographic quotes; write \" or none");
    }
    return variableIn(text);
  }

  private static String notExpanded(String part) {
    return "'" + part + "' is not expanded; write the path in full";
  }
}
