package io.nameplate.server.opcua.history;

import io.nameplate.edd.value.Status;
import io.nameplate.server.history.PastValue;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Goes forward through a series, and knows at each time what held and what comes. */
final class SeriesWalk {
  /** How many values that cannot be used are passed over in search of a bound. */
  private static final int MAX_SKIPPED = 1000;

  private final PastValues values;
  private final AggregateRules rules;
  private final boolean numbers;
  private final Iterator<PastValue> later;
  private final Deque<PastValue> ahead = new ArrayDeque<>();
  private @Nullable PastValue last;
  private @Nullable PastValue lastUsable;
  private @Nullable PastValue nextUsable;

  /** Starts with the values before {@code from} behind it. */
  SeriesWalk(PastValues values, AggregateRules rules, boolean numbers, long from) {
    this.values = values;
    this.rules = rules;
    this.numbers = numbers;
    Iterator<PastValue> earlier = values.from(from - 1, false);
    for (int i = 0; i < MAX_SKIPPED && lastUsable == null && earlier.hasNext(); i++) {
      PastValue each = earlier.next();
      last = i == 0 ? each : last;
      lastUsable = isUsable(each) ? each : null;
    }
    later = values.from(from, true);
  }

  /** A value in another unit, and for arithmetic one that is no finite number, counts as Bad. */
  Status.Quality quality(PastValue value) {
    if (value.isBad() || !values.isComparable(value) || (numbers && value.number().isEmpty())) {
      return Status.Quality.BAD;
    }
    return value.isGood() ? Status.Quality.GOOD : Status.Quality.UNCERTAIN;
  }

  boolean isUsable(PastValue value) {
    Status.Quality quality = quality(value);
    return quality == Status.Quality.GOOD
        || (quality == Status.Quality.UNCERTAIN && !rules.uncertainIsBad());
  }

  @Nullable PastValue last() {
    return last;
  }

  @Nullable PastValue lastUsable() {
    return lastUsable;
  }

  /** Whether the value that holds is Good, so that nothing was passed over. */
  boolean isGood() {
    return last != null && quality(last) == Status.Quality.GOOD;
  }

  /** {@link Long#MAX_VALUE} after the last value. */
  long nextTime() {
    if (ahead.isEmpty() && later.hasNext()) {
      lookAhead();
    }
    return ahead.isEmpty() ? Long.MAX_VALUE : ahead.element().time();
  }

  @Nullable PastValue nextUsable() {
    while (nextUsable == null && ahead.size() < MAX_SKIPPED && later.hasNext()) {
      lookAhead();
    }
    return nextUsable;
  }

  /** Only after {@link #nextTime} has shown that there is one. */
  PastValue take() {
    PastValue next = ahead.remove();
    last = next;
    if (isUsable(next)) {
      lastUsable = next;
      nextUsable = null;
    }
    return next;
  }

  /** Takes all values up to and at a time. */
  void passTo(long time) {
    while (nextTime() <= time) {
      take();
    }
  }

  private void lookAhead() {
    PastValue next = later.next();
    ahead.add(next);
    if (isUsable(next)) {
      nextUsable = next;
    }
  }
}
