package io.nameplate.packages.gsdml;

import io.nameplate.edd.model.Label;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The texts of a file in all its languages, and the numbers of its attributes. */
final class GsdmlTexts {
  /** Many items may name one text, and each text is looked for in each language. */
  private static final int MAX_TEXT = 2_000;

  private static final int MAX_LANGUAGES = 50;

  private final XmlFile file;
  private final Map<String, String> primary;
  private final Map<String, Map<String, String>> languages = new TreeMap<>();
  private final Map<String, Label> labels = new HashMap<>();

  /** {@code others} are further {@code Language} elements. */
  GsdmlTexts(XmlFile file, XmlElement list, List<XmlElement> others) {
    this.file = file;
    primary = textsIn(list.first("PrimaryLanguage"));
    Stream.concat(list.all("Language").stream(), others.stream())
        .limit(MAX_LANGUAGES)
        .forEach(
            each ->
                languages.putIfAbsent(
                    each.text("lang").replaceFirst("[-_].*", "").toLowerCase(Locale.ROOT),
                    textsIn(each)));
  }

  /** The text that an element's {@code TextId} names. */
  Label of(XmlElement element) {
    String id = element.text("TextId").strip();
    if (!id.isEmpty() && !primary.containsKey(id)) {
      file.warn(element, "there is no text " + shortened(id));
    }
    return labels.computeIfAbsent(id, this::label);
  }

  /** Throws {@link IllegalArgumentException}, with words for the user. */
  static long number(XmlElement element, String key, long max) {
    String text = element.attribute(key);
    if (text == null) {
      throw new IllegalArgumentException(element.name() + " lacks its " + key);
    }
    try {
      long number = NumberList.number(text).longValueExact();
      if (number >= 0 && number <= max) {
        return number;
      }
    } catch (NumberFormatException | ArithmeticException unfit) {
      // It gets the words below.
    }
    throw new IllegalArgumentException(
        key + " \"" + shortened(text) + "\" is no number from 0 to " + max);
  }

  static int number(XmlElement element, String key, int max, int otherwise) {
    return element.attribute(key) == null ? otherwise : (int) number(element, key, max);
  }

  static NumberList list(XmlElement element, String key) {
    try {
      return NumberList.parse(element.text(key));
    } catch (NumberFormatException unfit) {
      throw new IllegalArgumentException(
          key + " \"" + shortened(element.text(key)) + "\" is no list of numbers", unfit);
    }
  }

  /** Reads each element; one with a fault gives a warning, and costs only itself. */
  <T> List<T> each(List<XmlElement> elements, Function<XmlElement, T> reader) {
    List<T> read = new ArrayList<>();
    for (XmlElement element : elements) {
      try {
        read.add(reader.apply(element));
      } catch (IllegalArgumentException fault) {
        file.warn(element, fault.getMessage() + "; this " + element.name() + " is left out");
      }
    }
    return List.copyOf(read);
  }

  private Label label(String id) {
    Map<String, String> translations = new HashMap<>();
    languages.forEach(
        (language, texts) ->
            Optional.ofNullable(texts.get(id))
                .filter(text -> !text.isEmpty())
                .ifPresent(text -> translations.put(language, text)));
    String text = primary.getOrDefault(id, shortened(id));
    if (!translations.isEmpty()) {
      translations.putIfAbsent("en", text);
    }
    return new Label(text, translations);
  }

  private static Map<String, String> textsIn(XmlElement language) {
    Map<String, String> texts = new HashMap<>();
    language
        .all("Text")
        .forEach(
            each ->
                texts.putIfAbsent(
                    each.text("TextId").strip(), shortened(each.text("Value").strip(), MAX_TEXT)));
    return texts;
  }

  static String shortened(String text) {
    return shortened(text, 40);
  }

  static String shortened(String text, int length) {
    return text.length() > length ? text.substring(0, length) + "..." : text;
  }
}
