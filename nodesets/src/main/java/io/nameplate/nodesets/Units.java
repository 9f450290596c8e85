package io.nameplate.nodesets;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;

/**
 * Finds the UNECE Recommendation 20 code for a unit as device descriptions spell it.
 *
 * <p>A text with two plausible meanings has no code: {@code deg}, {@code C}, {@code F}, {@code g},
 * {@code S}, {@code mS}, {@code gal}, {@code gpm}, {@code hp}, {@code ton}, {@code Nm3}.
 */
public final class Units {
  /** The namespace of UNECE codes (OPC 10000-8, 5.6.3). */
  public static final String NAMESPACE = "http://www.opcfoundation.org/UA/units/un/cefact";

  private static final Map<String, EUInformation> SYMBOLS = new HashMap<>();
  private static final Map<String, EUInformation> WORDS = new HashMap<>();

  static {
    try (InputStream in = Objects.requireNonNull(Units.class.getResourceAsStream("units.txt"))) {
      new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .forEach(Units::add);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Units() {}

  public static Optional<EUInformation> lookup(String text) {
    String symbol = symbol(text);
    return Optional.ofNullable(SYMBOLS.getOrDefault(symbol, WORDS.get(word(symbol))));
  }

  /** Like {@link #lookup}, but an unknown text is kept, with the UnitId -1 that means "no code". */
  public static EUInformation of(String text) {
    return lookup(text)
        .orElseGet(
            () ->
                new EUInformation(
                    NAMESPACE,
                    -1,
                    new LocalizedText(null, text.strip()),
                    LocalizedText.NULL_VALUE));
  }

  static Set<EUInformation> all() {
    return Set.copyOf(WORDS.values());
  }

  private static void add(String line) {
    String[] columns = line.split(" *\\| *", -1);
    int id = columns[0].chars().reduce(0, (code, letter) -> code << 8 | letter);
    var unit =
        new EUInformation(
            NAMESPACE,
            id,
            new LocalizedText(null, columns[1].replace("?", "")),
            LocalizedText.english(columns[2]));
    if (!columns[1].endsWith("?")) {
      put(SYMBOLS, symbol(columns[1]), unit);
    }
    String name = columns[2];
    for (String spelling : List.of(name, name + "s", name.replaceFirst(" per ", "s per "))) {
      put(WORDS, word(symbol(spelling)), unit);
    }
    for (String spelling : columns[3].split(";", -1)) {
      if (spelling.strip().startsWith("=")) {
        put(SYMBOLS, symbol(spelling.strip().substring(1)), unit);
      } else if (!spelling.isBlank()) {
        put(WORDS, word(symbol(spelling)), unit);
      }
    }
  }

  private static void put(Map<String, EUInformation> table, String key, EUInformation unit) {
    if (!table.computeIfAbsent(key, unused -> unit).equals(unit)) {
      throw new IllegalStateException("two units are spelt " + key);
    }
  }

  /** Undoes typography (m³, m^3, µ, N·m, brackets, a closing dot) but keeps case: mW is not MW. */
  private static String symbol(String text) {
    return Normalizer.normalize(text.replace('º', '°').replace('˚', '°'), Normalizer.Form.NFKC)
        .replace('\u03BC', 'u')
        .replaceAll("[\\s·⋅*^()\\[\\]]", "")
        .replaceFirst("\\.$", "");
  }

  private static String word(String symbol) {
    return symbol.toLowerCase(Locale.ROOT).replace("meter", "metre").replace("liter", "litre");
  }
}
