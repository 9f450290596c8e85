package io.nameplate.server.config;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Names the typing slip behind a YAML error. The parser tells where it gave up, in its own terms,
 * and that is often a line or more after the slip.
 */
final class YamlMistakes {
  /** {@code advice} may refer to the groups of {@code form}. */
  private record Mistake(Pattern form, String advice) {
    Mistake(String form, String advice) {
      this(Pattern.compile(form), advice);
    }
  }

  private static final String KEY = "([A-Za-z][\\w.]{1,40}+)";
  private static final List<Mistake> IN_KEY =
      List.of(
          new Mistake(KEY + ":(?!//)\\S.*", "put a blank after the colon of '$1:'"),
          new Mistake(KEY + " *=.*", "write '$1: value', with a colon and a blank in place of ="),
          new Mistake(KEY + "：.*", "write a plain colon and a blank after '$1'"),
          new Mistake("-" + KEY + ".*", "put a blank after the dash of '-$1'"),
          new Mistake("[–—•*] .*", "start an entry of a list with a plain dash, -"),
          new Mistake("\\[" + KEY + "\\]", "write '$1:', and indent its keys beneath it"),
          new Mistake("```.*", "remove the lines of ```, which are not part of the file"),
          new Mistake("(//|;).*", "start a comment with #"));
  private static final Mistake NO_COLON =
      new Mistake(
          KEY + "([ ;][^:]*(:\\d+)?)?",
          "put a colon and a blank after the key '$1', or a dash before an entry of a list");

  private static final Pattern HAS_KEY = Pattern.compile(" *(- +)?[\"'\\w][\\w.\"']* *:( .*)?");
  private static final Pattern OPEN_QUOTE = Pattern.compile("[^\"'#]*[:\\[,-] +(\"[^\"]*|'[^']*)");
  private static final int LOOK_BACK = 200;

  private YamlMistakes() {}

  /** For a text that stands where a key with its value should. */
  static Optional<String> inKey(String text) {
    return IN_KEY.stream().flatMap(mistake -> advice(mistake, text).stream()).findFirst();
  }

  /** The error as "line 3: cause". */
  static String explain(MarkedYAMLException error, String text) {
    List<String> lines = (text + "\n ").lines().map(YamlMistakes::withoutComment).toList();
    int at = Math.min(error.getProblemMark().getLine(), lines.size() - 1);
    String problem = error.getProblem();
    String context = String.valueOf(error.getContext());
    Mark start = error.getContextMark();
    if (problem.contains("(TAB)")) {
      return on(at, "YAML does not allow a tab here; use spaces");
    }
    if (context.contains("double-quoted") && problem.contains("escape")) {
      return on(
          at, "a backslash inside double quotes starts an escape; double it, or write / instead");
    }
    if (context.contains("quoted scalar") && start != null) {
      return on(start.getLine(), "a quotation mark is not closed");
    }
    String line = lines.get(at);
    String general =
        "not valid YAML: "
            + problem.substring(0, Math.min(problem.length(), 200))
            + (start == null || error.getContext() == null
                ? ""
                : " (" + context + " from line " + (start.getLine() + 1) + ")");
    Optional<String> found = openQuote(lines, at);
    if (context.contains("flow") && start != null) {
      return found
          .or(() -> PathText.variableIn(line).map(cause -> on(at, cause)))
          .orElse(on(at, general + "; a comma or a closing bracket may be missing"));
    }
    boolean noKey = context.contains("simple key");
    int mistake = noKey && start != null ? start.getLine() : at;
    return found
        .or(() -> inLines(lines, mistake, problem.startsWith("mapping values")))
        .or(() -> inPlace(line, error.getProblemMark().getColumn(), problem).map(c -> on(at, c)))
        .orElse(
            on(mistake, noKey ? "the line needs a key and a colon, or a dash before it" : general));
  }

  private static Optional<String> openQuote(List<String> lines, int at) {
    for (int i = at - 1; i >= Math.max(0, at - LOOK_BACK); i--) {
      if (OPEN_QUOTE.matcher(lines.get(i)).matches()) {
        return Optional.of(on(i, "a quotation mark is not closed"));
      }
    }
    return Optional.empty();
  }

  /** Lines without a proper key run together into one text, so the first of them is the slip. */
  private static Optional<String> inLines(List<String> lines, int at, boolean ranOn) {
    Optional<String> first = Optional.empty();
    for (int i = at; i >= Math.max(0, at - LOOK_BACK); i--) {
      if (HAS_KEY.matcher(lines.get(i)).matches()) {
        if (i < at) {
          break;
        }
        continue;
      }
      int index = i;
      String text = lines.get(i).strip();
      boolean entry = text.startsWith("- ");
      String rest = entry ? text.substring(2).strip() : text;
      // An entry of a list may be a label such as "Ramp time", which lacks no colon.
      Optional<String> cause =
          inKey(rest).or(() -> entry && !ranOn ? Optional.empty() : advice(NO_COLON, rest));
      first = cause.isPresent() ? cause.map(each -> on(index, each)) : first;
      if (entry) {
        break;
      }
    }
    return first;
  }

  private static Optional<String> inPlace(String line, int column, String problem) {
    int indent = line.length() - line.stripLeading().length();
    if (problem.startsWith("mapping values")) {
      return Optional.of(
          column > line.indexOf(':')
              ? "put each key on a line of its own, and quotes round a value that holds ': '"
              : "this key is indented further than the one above it; line them up, or check for a missing dash");
    }
    if (column == indent && problem.matches("expected (<block end>|'<document start>').*")) {
      return Optional.of(
          line.strip().startsWith("-")
              ? "this dash is wrongly indented; line it up with the other dashes of its list, and start the first entry with one too"
              : "this line is wrongly indented; line it up with the keys that it belongs with, or put a dash before it if it starts an entry");
    }
    if (line.matches("[^\"']*[ \\[]\\*\\..*")) {
      return Optional.of("a path cannot hold *; name the folder");
    }
    return PathText.variableIn(line);
  }

  private static Optional<String> advice(Mistake mistake, String text) {
    Matcher matcher = mistake.form().matcher(text);
    return matcher.matches()
        ? Optional.of(matcher.replaceFirst(mistake.advice()))
        : Optional.empty();
  }

  /** Also cuts the line short, since only its start is looked at. */
  private static String withoutComment(String line) {
    if (line.length() > 500) {
      return line.substring(0, 500).replace('"', ' ').replace('\'', ' ');
    }
    int comment = (" " + line).indexOf(" #");
    boolean quoted = comment > 0 && line.substring(0, comment).matches(".*[\"'].*");
    return (comment < 0 || quoted ? line : line.substring(0, comment)).stripTrailing();
  }

  private static String on(int index, String cause) {
    return "line " + (index + 1) + ": " + cause;
  }
}
