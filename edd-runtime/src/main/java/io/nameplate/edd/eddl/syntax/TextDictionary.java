package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.source.SourceFiles;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Operators;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The strings of the dictionary files beside a description, read when the first is asked for. */
public final class TextDictionary {
  private final SourceFiles sources;
  private final DiagnosticLog report;
  private @Nullable Map<String, String> phrases;

  public TextDictionary(SourceFiles sources, DiagnosticLog report) {
    this.sources = sources;
    this.report = report;
  }

  /** The key itself stands in for a missing string: the standard dictionaries are licensed. */
  public String phrase(Token key) {
    if (phrases == null) {
      Map<String, String> found = new HashMap<>();
      sources.names().stream()
          .filter(name -> name.matches("(?i).*\\.dc[t8]"))
          .sorted()
          .flatMap(name -> sources.find(name).stream())
          .forEach(file -> read(file, found));
      phrases = found;
    }
    String text = phrases.get(key.text());
    if (text == null) {
      report.warning(key, "no dictionary has " + key.text() + ", so the key is shown");
    }
    return text == null ? key.text() : text;
  }

  /** An entry is {@code [section,offset] key} and its strings. */
  private void read(SourceText file, Map<String, String> found) {
    TokenCursor in = new TokenCursor(Lexer.tokens(file, report), Lexer.end(file));
    while (!in.atEnd()) {
      if (!in.next().is("]") || !in.peek().isName()) {
        continue;
      }
      Token key = in.next();
      StringBuilder text = new StringBuilder();
      while (in.peek().kind() == Token.Kind.STRING) {
        text.append(Literals.string(in.next()));
      }
      if (in.peek().kind() == Token.Kind.INVALID || text.length() > Operators.MAX_TEXT) {
        report.warning(key, "the entry " + key.text() + " is ill-formed or too long");
      } else {
        found.putIfAbsent(key.text(), text.toString());
      }
    }
  }
}
