package io.nameplate.edd.value;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Texts with language codes, as in {@code |en|Mode|de|Betriebsart}. The codes of a description's
 * own strings are marked, so that a device's or a user's text which merely looks alike is never
 * cut.
 */
public final class Translations {
  /** A noncharacter of Unicode, in place of a code's first bar. */
  private static final char MARK = 0xFDD0;

  private static final String CODE = "([a-z]{2})( [a-zA-Z]{2})?\\|";
  private static final Pattern ANY = Pattern.compile("[|" + MARK + "]" + CODE);
  private static final Pattern MARKED = Pattern.compile(MARK + CODE);
  private static final String ENGLISH = "en";

  private Translations() {}

  /** A string of the description, as a value. */
  public static String marked(String literal) {
    return ANY.matcher(literal).replaceAll(code -> MARK + code.group().substring(1));
  }

  /** The marked form of texts by language. */
  public static String marked(Map<String, String> texts) {
    StringBuilder out = new StringBuilder();
    texts.forEach((language, text) -> out.append(MARK).append(language).append('|').append(text));
    return out.toString();
  }

  /** The texts by language, whether marked or not; none if there is no code. */
  public static Map<String, String> parse(String coded) {
    return split(ANY, coded);
  }

  /** The English text, else the first. */
  public static String usual(Map<String, String> texts) {
    return texts.getOrDefault(ENGLISH, texts.values().iterator().next());
  }

  /** A value without language codes: what is compared, stored and sent. */
  public static Value plain(Value value) {
    if (value instanceof Value.Array array) {
      return new Value.Array(array.elements().stream().map(Translations::plain).toList());
    }
    return value instanceof Value.Text text ? new Value.Text(plain(text.value())) : value;
  }

  public static String plain(String text) {
    return in(ENGLISH, text);
  }

  public static String in(String language, String text) {
    return text.indexOf(MARK) < 0 ? text : in(language, split(MARKED, text), text);
  }

  /** Joins language by language. A text that lacks a language gives its usual one. */
  static Value join(String left, String right) {
    Map<String, String> first = split(MARKED, left);
    Map<String, String> second = split(MARKED, right);
    // A right side that only brings further languages is a translation of the left.
    if ((first.isEmpty() && second.isEmpty())
        || (!first.isEmpty()
            && !second.isEmpty()
            && !second.containsKey(ENGLISH)
            && Collections.disjoint(first.keySet(), second.keySet()))) {
      return Operators.bounded(left + right);
    }
    Set<String> languages = new LinkedHashSet<>(first.keySet());
    languages.addAll(second.keySet());
    Map<String, String> joined = new LinkedHashMap<>();
    int length = 0;
    for (String language : languages) {
      String text = in(language, first, left) + in(language, second, right);
      joined.put(language, text);
      length += text.length();
      if (length > Operators.MAX_TEXT) {
        break;
      }
    }
    return Operators.bounded(marked(joined));
  }

  private static String in(String language, Map<String, String> texts, String uncoded) {
    return texts.isEmpty() ? uncoded : texts.getOrDefault(language, usual(texts));
  }

  private static Map<String, String> split(Pattern codes, String coded) {
    Map<String, String> texts = new LinkedHashMap<>();
    Matcher code = codes.matcher(coded);
    boolean more = code.find();
    if (more && code.start() > 0) {
      texts.put(ENGLISH, coded.substring(0, code.start()));
    }
    while (more) {
      String language = code.group(1);
      boolean isPlain = code.group(2) == null;
      int start = code.end();
      more = code.find();
      String text = coded.substring(start, more ? code.start() : coded.length());
      // A regional or short form serves only where the language has no plain one.
      texts.merge(language, text, (old, given) -> isPlain ? given : old);
    }
    return texts;
  }
}
