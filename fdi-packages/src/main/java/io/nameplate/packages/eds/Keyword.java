package io.nameplate.packages.eds;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A numbered keyword such as {@code Param12}, in the standard's spelling whatever the file's. */
public record Keyword(String kind, int number) {
  public static final String PARAM = "Param";
  public static final String ASSEM = "Assem";
  public static final String ASSEM_EXA = "AssemExa";

  private static final Pattern FORM = Pattern.compile("([A-Za-z]{1,20})(\\d{1,9})");
  private static final List<String> KINDS =
      List.of(
          PARAM,
          ASSEM,
          ASSEM_EXA,
          "Enum",
          "Group",
          "Connection",
          "Array",
          "Input",
          "Output",
          "Variant",
          "VariantExa",
          "BitStringVariant",
          "ProxyParam",
          "ProxyAssem",
          "ProxiedParam",
          "ProxiedAssem");

  public static Optional<Keyword> parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      return Optional.empty();
    }
    return KINDS.stream()
        .filter(match.group(1)::equalsIgnoreCase)
        .findFirst()
        .map(kind -> new Keyword(kind, Integer.parseInt(match.group(2))));
  }

  public static Keyword param(int number) {
    return new Keyword(PARAM, number);
  }

  /** A field that names a Param, by its keyword or by its bare number. */
  static Optional<Keyword> paramIn(EdsFile.Field field) {
    return field
        .count(Integer.MAX_VALUE)
        .map(number -> param(number.intValue()))
        .or(() -> parse(field.text()));
  }

  @Override
  public String toString() {
    return kind + number;
  }
}
