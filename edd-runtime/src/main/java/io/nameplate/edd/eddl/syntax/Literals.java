package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.Value;
import java.math.BigInteger;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of number and string tokens, as C spells them. */
final class Literals {
  private static final Pattern INTEGER =
      Pattern.compile("(?i)(?:0x([0-9a-f]+)|0b([01]+)|(0[0-7]*)|([1-9]\\d*))[ul]{0,3}");
  private static final Pattern REAL =
      Pattern.compile("(?i)((?:\\d+\\.\\d*|\\.\\d+)(?:e[+-]?\\d+)?|\\d+e[+-]?\\d+)[fl]?");
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:x(\\p{XDigit}{1,2})|([0-7]{1,3})|(.))", Pattern.DOTALL);
  private static final int[] RADIX = {0, 16, 2, 8, 10};
  private static final int MAX_DIGITS = 100;

  private Literals() {}

  static Value number(Token token) {
    if (token.text().length() > MAX_DIGITS) {
      throw new SourceException(token, "the number is too long");
    }
    Matcher integer = INTEGER.matcher(token.text());
    for (int group = 1; integer.matches(); group++) {
      if (integer.group(group) != null) {
        BigInteger number = new BigInteger(integer.group(group), RADIX[group]);
        if (number.bitLength() > Long.SIZE) {
          throw new SourceException(token, token + " does not fit 64 bits");
        }
        return new Value.Int(number);
      }
    }
    Matcher real = REAL.matcher(token.text());
    if (!real.matches() || Double.isInfinite(Double.parseDouble(real.group(1)))) {
      throw new SourceException(token, token + " is not a number");
    }
    return new Value.Real(Double.parseDouble(real.group(1)));
  }

  static String string(Token token) {
    return ESCAPE
        .matcher(token.text().substring(1, token.text().length() - 1))
        .replaceAll(escape -> Matcher.quoteReplacement(String.valueOf(unescape(escape))));
  }

  private static char unescape(MatchResult escape) {
    if (escape.group(3) == null) {
      return (char)
          (escape.group(1) != null
              ? Integer.parseInt(escape.group(1), 16)
              : Integer.parseInt(escape.group(2), 8));
    }
    int known = "abfnrtv".indexOf(escape.group(3));
    return known < 0 ? escape.group(3).charAt(0) : "\007\b\f\n\r\t\013".charAt(known);
  }
}
