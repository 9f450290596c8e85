package io.nameplate.server.config;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lengths of time as users type them: {@code 500ms}, {@code 2s}, {@code 5m}, {@code 1h}, {@code
 * 30d}.
 */
public final class Durations {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,6})?) ?(ms|s|m|min|h|d)");

  /** Keeps every duration countable in nanoseconds, which timers use. */
  private static final Duration LONGEST = Duration.ofDays(36500);

  private Durations() {}

  /** Throws {@link IllegalArgumentException} unless the text is from 1ms to 100 years. */
  public static Duration parse(String text) {
    Matcher matcher = FORM.matcher(text.strip());
    if (!matcher.matches()) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is not a duration; write a number and a unit, as in 500ms, 2s, 5m, 1h or 30d");
    }
    long unit =
        switch (matcher.group(2)) {
          case "ms" -> 1;
          case "s" -> 1000;
          case "m", "min" -> 60_000;
          case "h" -> 3_600_000;
          default -> 86_400_000;
        };
    double millis = Double.parseDouble(matcher.group(1)) * unit;
    if (millis < 1 || millis > LONGEST.toMillis()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not from 1ms to " + LONGEST.toDays() + "d");
    }
    return Duration.ofMillis(Math.round(millis));
  }
}
