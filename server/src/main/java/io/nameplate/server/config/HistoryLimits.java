package io.nameplate.server.config;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How long recorded values are kept, and how many bytes their file may have. */
public record HistoryLimits(Duration keep, long bytes) {
  public static final HistoryLimits DEFAULT =
      new HistoryLimits(Duration.ofDays(30), 2_000_000_000L);

  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,7}(?:\\.\\d{1,3})?) ?([MGT])(i?)B");

  static HistoryLimits read(YamlSection keys) {
    return new HistoryLimits(
        keys.get("keep").or(DEFAULT.keep, YamlValue::duration),
        keys.get("size").or(DEFAULT.bytes, size -> size.parsed(HistoryLimits::size)));
  }

  private static long size(String text) {
    Matcher size = SIZE.matcher(text);
    if (size.matches()) {
      int power = 2 + "MGT".indexOf(size.group(2).toUpperCase(Locale.ROOT));
      double bytes =
          Double.parseDouble(size.group(1))
              * Math.pow(size.group(3).isEmpty() ? 1000 : 1024, power);
      if (bytes >= 1e6 && bytes <= 1e13) {
        return Math.round(bytes);
      }
    }
    throw new IllegalArgumentException(
        "'"
            + YamlValue.shorten(text)
            + "' is not a size from 1MB to 10TB; write a number and a unit, as in 500MB or 2GB");
  }
}
