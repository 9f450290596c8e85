package io.nameplate.packages.input;

import io.nameplate.edd.model.Label;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The texts of a file in all its languages, and the numbers of its attributes. */
public class XmlTexts {
  /** Many items may name one text, and each text is looked for in each language. */
  private static final int MAX_TEXT = 2_000;

  private static final int MAX_LANGUAGES = 50;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,60}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,3})?");
  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,32}");

  /** The attributes that name a text, and that hold the id and the words of one. */
  public record Keys(String reference, String id, String value) {}

  private final XmlFile file;
  private final Keys keys;
  private final Map<String, String> primary;
  private final Map<String, Map<String, String>> languages = new TreeMap<>();
  private final Map<String, Label> labels = new HashMap<>();

  /** {@code others} are further {@code Language} elements. */
  public XmlTexts(XmlFile file, Keys keys, XmlElement list, List<XmlElement> others) {
    this.file = file;
    this.keys = keys;
    primary = textsIn(list.first("PrimaryLanguage"));
    Stream.concat(list.all("Language").stream(), others.stream())
        .limit(MAX_LANGUAGES)
        .forEach(
            each ->
                languages.putIfAbsent(
                    each.text("lang").replaceFirst("[-_].*", "").toLowerCase(Locale.ROOT),
                    textsIn(each)));
  }

  /** The text that an element names. */
  public Label of(XmlElement element) {
    String id = element.text(keys.reference()).strip();
    if (!id.isEmpty() && !primary.containsKey(id)) {
      file.warn(element, "there is no text " + shortened(id));
    }
    return labels.computeIfAbsent(id, this::label);
  }

  /** Throws {@link IllegalArgumentException}, with words for the user. */
  public static long number(XmlElement element, String key, long max) {
    String text = element.attribute(key);
    if (text == null) {
      throw new IllegalArgumentException(element.name() + " lacks its " + key);
    }
    try {
      long number = decimal(text).longValueExact();
      if (number >= 0 && number <= max) {
        return number;
      }
    } catch (NumberFormatException | ArithmeticException unfit) {
      // It gets the words below.
    }
    throw new IllegalArgumentException(
        key + " \"" + shortened(text) + "\" is no number from 0 to " + max);
  }

  public static int number(XmlElement element, String key, int max, int otherwise) {
    return element.attribute(key) == null ? otherwise : (int) number(element, key, max);
  }

  /** Reads each element; one with a fault gives a warning, and costs only itself. */
  public <T> List<T> each(List<XmlElement> elements, Function<XmlElement, T> reader) {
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

  private Map<String, String> textsIn(XmlElement language) {
    Map<String, String> texts = new HashMap<>();
    language
        .all("Text")
        .forEach(
            each ->
                texts.putIfAbsent(
                    each.text(keys.id()).strip(),
                    shortened(each.text(keys.value()).strip(), MAX_TEXT)));
    return texts;
  }

  public static String shortened(String text) {
    return shortened(text, 40);
  }

  public static String shortened(String text, int length) {
    return text.length() > length ? text.substring(0, length) + "..." : text;
  }

  /** Decimal, or hex after {@code 0x}. Throws {@link NumberFormatException}. */
  public static BigDecimal decimal(String text) {
    String word = text.strip();
    if (HEX.matcher(word).matches()) {
      return new BigDecimal(new BigInteger(word.substring(2), 16));
    }
    if (!NUMBER.matcher(word).matches()) {
      throw new NumberFormatException(word);
    }
    return new BigDecimal(word);
  }

  /** Bytes such as {@code 0x01,0x2}. Throws {@link NumberFormatException}. */
  public static Bytes bytes(String text) {
    ByteWriter bytes = new ByteWriter();
    for (String each : text.split("[,\\s]+", -1)) {
      if (!each.isEmpty()) {
        if (each.length() > 4 || !HEX.matcher(each).matches()) {
          throw new NumberFormatException("its data are not bytes such as 0x01,0x02");
        }
        bytes.u8(Integer.decode(each));
      }
    }
    return bytes.toBytes();
  }
}
