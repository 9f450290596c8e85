package io.nameplate.packages.eds;

import io.nameplate.edd.value.Value;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dates and times that an EDS spells out rather than giving as a number of ticks. */
final class TimeLiterals {
  private static final LocalDate DAY_ZERO = LocalDate.of(1972, 1, 1);
  private static final Pattern TICKS = Pattern.compile("\\{(\\d{1,8}),(\\d{1,5})}");
  private static final Pattern MOMENT =
      Pattern.compile("(?i)(?:\\w{1,13}#)?(\\d{4}-\\d\\d-\\d\\d)(?:-([\\d:.]{1,24}))?");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?i)(?:TOD|TIME_OF_DAY)#([\\d:.]{1,24})");

  private TimeLiterals() {}

  /**
   * Reads {@code {milliseconds, days}}, {@code 2025-11-12-02:14:00.000} and {@code TOD#08:46:00}.
   */
  static Optional<Value> parse(String text) {
    Matcher ticks = TICKS.matcher(text);
    Matcher moment = MOMENT.matcher(text);
    Matcher time = TIME_OF_DAY.matcher(text);
    try {
      if (ticks.matches()) {
        return moment(
            DAY_ZERO.plusDays(Long.parseLong(ticks.group(2))),
            LocalTime.ofNanoOfDay(1_000_000 * Long.parseLong(ticks.group(1))));
      }
      if (moment.matches()) {
        return moment(
            LocalDate.parse(moment.group(1)),
            moment.group(2) == null ? LocalTime.MIDNIGHT : time(moment.group(2)));
      }
      return time.matches()
          ? Optional.of(new Value.Span(Duration.ofNanos(time(time.group(1)).toNanoOfDay())))
          : Optional.empty();
    } catch (DateTimeException noSuchTime) {
      return Optional.empty();
    }
  }

  /** A fraction of a second may have a dot after every three digits. */
  private static LocalTime time(String text) {
    int fraction = text.indexOf('.') + 1;
    return LocalTime.parse(text.substring(0, fraction) + text.substring(fraction).replace(".", ""));
  }

  private static Optional<Value> moment(LocalDate day, LocalTime time) {
    return Optional.of(new Value.Moment(day.atTime(time).toInstant(ZoneOffset.UTC)));
  }
}
