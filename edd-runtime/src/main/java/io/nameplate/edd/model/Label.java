package io.nameplate.edd.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text for people, with its translations by ISO 639-1 language code. */
public record Label(String text, Map<String, String> translations) {
  public static final Label NONE = of("");
  private static final Pattern CODE = Pattern.compile("\\|([a-z]{2})( [a-zA-Z]{2})?\\|");

  public Label {
    translations = Map.copyOf(translations);
  }

  public static Label of(String text) {
    return new Label(text, Map.of());
  }

  /** Reads EDDL's {@code |en|Mode|de|Betriebsart}. The text is the English, else the first. */
  public static Label parse(String coded) {
    Map<String, String> texts = new LinkedHashMap<>();
    Matcher code = CODE.matcher(coded);
    if (!code.find()) {
      return of(coded);
    }
    if (code.start() > 0) {
      texts.put("en", coded.substring(0, code.start()));
    }
    for (boolean more = true; more; ) {
      MatchResult found = code.toMatchResult();
      more = code.find();
      String text = coded.substring(found.end(), more ? code.start() : coded.length());
      // A regional or short form serves only where the language has no plain one.
      texts.merge(found.group(1), text, (old, given) -> found.group(2) == null ? given : old);
    }
    return new Label(texts.getOrDefault("en", texts.values().iterator().next()), texts);
  }

  public boolean isEmpty() {
    return text.isEmpty();
  }

  @Override
  public String toString() {
    return text;
  }
}
