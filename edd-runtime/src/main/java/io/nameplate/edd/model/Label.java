package io.nameplate.edd.model;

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

  public boolean isEmpty() {
    return text.isEmpty();
  }

  @Override
  public String toString() {
    return text;
  }
}
