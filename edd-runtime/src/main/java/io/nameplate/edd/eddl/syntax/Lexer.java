package io.nameplate.edd.eddl.syntax;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts source text into C's tokens. A fault becomes a token, since {@code #if} may yet drop it. */
public final class Lexer {
  public static final int MAX_CHARACTERS = 8 << 20;
  private static final int MAX_NAME = 255;

  /** A backslash joins two lines, also where an editor has left blanks after it. */
  private static final Pattern JOINT = Pattern.compile("\\\\[ \\t]*+\\n");

  private static final Pattern AFTER_STRING = Pattern.compile("\\s*+[;,})]");

  private static final List<String> SYMBOLS =
      List.of(
          "<<=", ">>=", "...", "##", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "++", "--",
          "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=");
  private static final String SINGLES = "{}()[]<>;:,.?+-*/%&|^~!=#\\";

  private final SourceText source;
  private final String text;
  private final DiagnosticLog report;

  /** From each place in the joined text on, how many characters the source has had more. */
  private final NavigableMap<Integer, Integer> joints = new TreeMap<>(Map.of(0, 0));

  private int at;

  /** How far a closing quote has been looked for. */
  private int searched;

  private Lexer(SourceText source, DiagnosticLog report) {
    this.source = source;
    this.report = report;
    StringBuilder joined = new StringBuilder();
    Matcher joint = JOINT.matcher(source.text());
    while (joint.find()) {
      joint.appendReplacement(joined, "");
      joints.put(joined.length(), joint.end() - joined.length());
    }
    this.text = joint.appendTail(joined).toString();
  }

  /** The tokens of a file, without an end mark. */
  static List<Token> tokens(SourceText source, DiagnosticLog report) {
    if (source.text().length() > MAX_CHARACTERS) {
      throw report.stop(end(source), "a file is limited to " + MAX_CHARACTERS + " characters");
    }
    report.spend(end(source), source.text().length() / 32);
    return new Lexer(source, report).all();
  }

  public static Token end(SourceText source) {
    return new Token(
        Token.Kind.END,
        "the end of the file",
        source,
        source.text().stripTrailing().length(),
        true,
        true);
  }

  private List<Token> all() {
    List<Token> tokens = new ArrayList<>();
    boolean startsLine = true;
    boolean spaced = false;
    while (at < text.length()) {
      int start = at;
      char c = text.charAt(at);
      if (skipSpace(c)) {
        startsLine |= c == '\n';
        spaced = true;
        continue;
      }
      Token.Kind kind = scan(c);

      String spelling = kind == Token.Kind.INVALID ? fault(c) : text.substring(start, at);
      Token token =
          new Token(
              kind,
              spelling,
              source,
              start + requireNonNull(joints.floorEntry(start)).getValue(),
              startsLine,
              spaced);
      report.spend(token, 1);
      tokens.add(token);
      startsLine = false;
      spaced = false;
    }
    return tokens;
  }

  private boolean skipSpace(char c) {
    int end = at;
    // DOS editors end a file with Ctrl-Z, and word processors leave no-break spaces.
    if (Character.isWhitespace(c) || c == 0x1A || c == 0xA0) {
      end++;
    } else if (text.startsWith("//", at)) {
      int lineEnd = text.indexOf('\n', at);
      end = lineEnd < 0 ? text.length() : lineEnd;
    } else if (text.startsWith("/*", at)) {
      int close = text.indexOf("*/", at + 2);
      end = close < 0 ? at : close + 2;
    }
    boolean skipped = end > at;
    at = end;
    return skipped;
  }

  private Token.Kind scan(char c) {
    int start = at;
    if (isDigit(c) || (c == '.' && isDigit(peek(1)))) {
      return number();
    }
    if (isWord(c)) {
      while (isWord(peek(0))) {
        at++;
      }
      return at - start > MAX_NAME ? Token.Kind.INVALID : Token.Kind.NAME;
    }
    if (c == '"' || c == '\'') {
      return quoted(c);
    }
    if (text.startsWith("/*", at)) {
      at = text.length();
      return Token.Kind.INVALID;
    }
    at +=
        SYMBOLS.stream()
            .filter(symbol -> text.startsWith(symbol, start))
            .findFirst()
            .map(String::length)
            .orElse(1);
    return SINGLES.indexOf(c) >= 0 ? Token.Kind.SYMBOL : Token.Kind.INVALID;
  }

  private Token.Kind number() {
    boolean hex = text.regionMatches(true, at, "0x", 0, 2);
    while (isWord(peek(0)) || peek(0) == '.') {
      boolean signed =
          !hex && (peek(0) == 'e' || peek(0) == 'E') && (peek(1) == '+' || peek(1) == '-');
      at += signed ? 2 : 1;
    }
    return Token.Kind.NUMBER;
  }

  private Token.Kind quoted(char quote) {
    for (at++; at < text.length() && peek(0) != '\n'; at++) {
      if (peek(0) == quote) {
        at++;
        return quote == '"' ? Token.Kind.STRING : Token.Kind.CHARACTER;
      }
      if (peek(0) == '\\' && at + 1 < text.length()) {
        at++;
      }
    }
    return quote == '"' && closesLater() ? Token.Kind.STRING : Token.Kind.INVALID;
  }

  /** A string may run over line ends, but a forgotten quote must not swallow the items after it. */
  private boolean closesLater() {
    if (at < searched) {
      return false;
    }
    boolean startsLine = false;
    for (searched = at; searched < text.length() && text.charAt(searched) != '"'; searched++) {
      char c = text.charAt(searched);
      if (c == '#' && startsLine) {
        return false;
      }
      startsLine = c == '\n' || (startsLine && Character.isWhitespace(c));
      searched += c == '\\' ? 1 : 0;
    }
    if (searched >= text.length()
        || !AFTER_STRING.matcher(text).region(searched + 1, text.length()).lookingAt()) {
      return false;
    }
    at = searched + 1;
    return true;
  }

  private static String fault(char first) {
    if (isWord(first)) {
      return "a name is limited to " + MAX_NAME + " characters";
    }
    return switch (first) {
      case '"', '\'' -> "the quote is not closed on its line";
      case '/' -> "the comment is not closed";
      default -> "unexpected character U+%04X".formatted((int) first);
    };
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWord(char c) {
    return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }
}
