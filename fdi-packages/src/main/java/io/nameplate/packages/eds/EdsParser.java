package io.nameplate.packages.eds;

import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.eds.EdsFile.Entry;
import io.nameplate.packages.eds.EdsFile.Field;
import io.nameplate.packages.eds.EdsFile.Section;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text to {@link EdsFile} in one pass. It forgives the slips that have one reading. */
final class EdsParser {
  private static final String DELIMITERS = "$\",;={}";
  private static final String TYPOGRAPHIC_QUOTES = "“”„";
  private static final int LONGEST_NUMBER = 130;
  private static final Pattern REFERENCE = Pattern.compile("(?i)\\[(Proxy)?Param\\d");

  private final String text;
  private final EdsWarnings edsWarnings;
  private final List<Section> sections = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final StringBuilder field = new StringBuilder();
  private String section = "";
  private int at;
  private int fieldCount;
  private int braces;
  private boolean quoted;

  /** Whether a line has ended since the last token. */
  private boolean newLine;

  /** The open entry's keyword, or null between entries. */
  private @Nullable String keyword;

  private int keywordAt;

  /** Where the last word began, in the text and in the field; -1 once something else follows. */
  private int wordAt = -1;

  private int wordInField;

  private EdsParser(String text, EdsWarnings edsWarnings) {
    this.text = text;
    this.edsWarnings = edsWarnings;
  }

  static EdsFile parse(SourceText source, EdsWarnings edsWarnings) {
    return new EdsParser(source.text(), edsWarnings).file();
  }

  private EdsFile file() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (isBlank(next)) {
        at++;
      } else if (next == '$') {
        at = lineEnd(at);
      } else if (next == '['
          && (keyword == null || !REFERENCE.matcher(text).region(at, text.length()).lookingAt())) {
        section();
      } else if (next == '"' || text.startsWith("L\"", at)) {
        separate(false);
        string();
      } else if (TYPOGRAPHIC_QUOTES.indexOf(next) >= 0) {
        separate(false);
        typographicString();
      } else if (DELIMITERS.indexOf(next) >= 0) {
        punctuation(next);
        at++;
      } else {
        word();
      }
      newLine = next == '\n' || (newLine && (isBlank(next) || next == '$'));
    }
    if (keyword != null) {
      throw edsWarnings.refuse(
          keywordAt, "the file ends before the ';' of " + keyword + "; it may be cut short");
    }
    endSection();
    return new EdsFile(sections);
  }

  private void section() {
    int start = at;
    while (at < text.length() && "]\n".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    if (!text.startsWith("]", at)) {
      throw edsWarnings.refuse(start, "the section name lacks its ']'");
    }
    endUnterminated();
    endSection();
    count();
    section = text.substring(start + 1, at++).strip();
  }

  private void punctuation(char mark) {
    if (mark == '=') {
      startEntry();
    } else if (mark == ';') {
      endEntry();
    } else if (mark == ',' && braces == 0) {
      endField();
    } else {
      braces = Math.max(0, braces + (mark == '{' ? 1 : mark == '}' ? -1 : 0));
      field.append(mark);
    }
    wordAt = -1;
  }

  private void word() {
    int end = at;
    while (end < text.length()
        && !isBlank(text.charAt(end))
        && DELIMITERS.indexOf(text.charAt(end)) < 0) {
      end++;
    }
    if (newLine && !field.isEmpty() && isNumber(text.substring(at, end))) {
      separate(true);
    }
    wordAt = at;
    wordInField = field.length();
    at = end;
    field.append(field.isEmpty() || braces > 0 ? "" : " ").append(text, wordAt, at);
  }

  /**
   * No field goes on past the end of a line with a number on either side, so a comma is missing
   * there. Without it every later field would be taken for its neighbour.
   */
  private void separate(boolean beforeNumber) {
    if (newLine && keyword != null && braces == 0 && (quoted ? beforeNumber : isNumber(field))) {
      edsWarnings.warn(at, keyword + " lacks a ',' before this");
      endField();
    }
  }

  private static boolean isNumber(CharSequence word) {
    return word.length() < LONGEST_NUMBER && new Field(word.toString(), false).number().isPresent();
  }

  /** Text that went through a word processor. */
  private void typographicString() {
    int start = at++;
    while (at < text.length() && (TYPOGRAPHIC_QUOTES + "\"\n").indexOf(text.charAt(at)) < 0) {
      field.append(text.charAt(at++));
    }
    if (at == text.length() || text.charAt(at++) == '\n') {
      throw edsWarnings.refuse(start, "the string lacks its closing quote");
    }
    quoted = true;
    wordAt = -1;
  }

  /** The last word before a {@code =} is the keyword, whatever came before it. */
  private void startEntry() {
    if (wordAt < 0) {
      throw edsWarnings.refuse(at, "there is no keyword before this '='");
    }
    String name = field.substring(wordInField).strip();
    int nameAt = wordAt;
    field.setLength(wordInField);
    endUnterminated();
    keyword = name;
    keywordAt = nameAt;
  }

  private void endUnterminated() {
    if (keyword != null) {
      edsWarnings.warn(keywordAt, keyword + " lacks its ';'");
    }
    endEntry();
  }

  private void endEntry() {
    if (keyword == null && (!field.isEmpty() || !fields.isEmpty())) {
      edsWarnings.warn(at, "the text before this belongs to no entry, and is ignored");
    }
    endField();
    if (keyword != null) {
      entries.add(new Entry(keyword, keywordAt, fields));
    }
    fields.clear();
    keyword = null;
    wordAt = -1;
    braces = 0;
  }

  private void endField() {
    count();
    fields.add(field.isEmpty() ? Field.EMPTY : new Field(field.toString(), quoted));
    field.setLength(0);
    quoted = false;
  }

  private void endSection() {
    if (!section.isEmpty()) {
      sections.add(new Section(section, entries));
    }
    entries.clear();
  }

  private void count() {
    if (++fieldCount > FileLimits.EDS_FIELDS) {
      throw edsWarnings.refuse(
          at, "the file has more than the limit of " + FileLimits.EDS_FIELDS + " fields");
    }
  }

  private void string() {
    int start = at;
    at = text.indexOf('"', at) + 1;
    quoted = true;
    wordAt = -1;
    boolean spansLines = false;
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == '"' && endsString(at)) {
        return;
      } else if (next == '"' && !spansLines && !quoteFollowsInField()) {
        return;
      } else if (next == '"' && spansLines) {
        break; // this quote opens another string
      } else if (next == '\\' && at < text.length()) {
        escape();
      } else {
        spansLines |= next == '\n';
        field.append(next);
      }
    }
    throw edsWarnings.refuse(start, "the string lacks its closing quote");
  }

  /** Whether what follows a quote can follow a string; else it may be an inch mark in the text. */
  private boolean endsString(int from) {
    int next = skipSpaces(from);
    return next == text.length()
        || ",;$\"}\n".indexOf(text.charAt(next)) >= 0
        || text.startsWith("L\"", next);
  }

  private boolean quoteFollowsInField() {
    int next = at;
    while (next < text.length() && "\",;=$\n".indexOf(text.charAt(next)) < 0) {
      next++;
    }
    return text.startsWith("\"", next);
  }

  private void escape() {
    char code = text.charAt(at);
    int digits = code == 'x' ? 2 : code == 'u' ? 4 : 0;
    int simple = "\\\"'ntrvbfa".indexOf(code);
    if (digits > 0
        && at + digits < text.length()
        && text.substring(at + 1, at + 1 + digits).chars().allMatch(HexFormat::isHexDigit)) {
      field.append((char) HexFormat.fromHexDigits(text, at + 1, at + 1 + digits));
      at += 1 + digits;
    } else if (simple >= 0 && !(code == '"' && endsLine(at + 1))) {
      field.append("\\\"'\n\t\r\u000B\b\f\u0007".charAt(simple));
      at++;
    } else {
      field.append('\\');
    }
  }

  /** A string that ends in a lone backslash, as a folder's name does, is followed by this. */
  private boolean endsLine(int from) {
    int next = skipSpaces(from);
    if (!text.startsWith(",", next) && !text.startsWith(";", next)) {
      return false;
    }
    next = skipSpaces(next + 1);
    return next == text.length() || "$\n".indexOf(text.charAt(next)) >= 0;
  }

  private int skipSpaces(int from) {
    int next = from;
    while (next < text.length() && text.charAt(next) != '\n' && isBlank(text.charAt(next))) {
      next++;
    }
    return next;
  }

  private int lineEnd(int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }

  /** Controls count, since DOS editors end a file with Ctrl-Z and devices fill one with NUL. */
  private static boolean isBlank(char character) {
    return character <= ' ' || Character.isSpaceChar(character);
  }
}
