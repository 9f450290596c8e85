package io.nameplate.edd.model;

import io.nameplate.edd.value.Translations;
import java.util.Map;

/** Text for people, with its translations by ISO 639-1 language code. */
public record Label(String text, Map<String, String> translations) {
  public static final Label NONE = of("");

  public Label {
    translations = Map.copyOf(translations);
  }

  public static Label of(String text) {
    return new Label(text, Map.of());
  }

  /** Reads EDDL's {@code |en|Mode|de|Betriebsart}. The text is the English, else the first. */
  public static Label parse(String coded) {
    Map<String, String> texts = Translations.parse(coded);
    return texts.isEmpty() ? of(coded) : new Label(Translations.usual(texts), texts);
  }

  public boolean isEmpty() {
    return text.isEmpty();
  }

  @Override
  public String toString() {
    return text;
  }
}
