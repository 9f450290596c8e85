package io.nameplate.server.opcua.history;

import static io.nameplate.server.opcua.history.PastValues.CALCULATED;
import static io.nameplate.server.opcua.history.PastValues.INTERPOLATED;
import static io.nameplate.server.opcua.history.PastValues.MULTI_VALUE;
import static io.nameplate.server.opcua.history.PastValues.PARTIAL;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.server.history.PastValue;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Computes one aggregate for intervals that follow each other in time, by OPC 10000-13, 5.4.3. The
 * variables are Stepped, and their data ends now: an unchanged value was sampled, though not
 * stored.
 */
final class Aggregation {
  private final Aggregate aggregate;
  private final AggregateRules rules;
  private final SeriesWalk walk;
  private final long dataStart;
  private final long dataEnd;

  /**
   * From {@code low} to {@code high}. Of the two, the one at which the interval starts belongs to
   * it.
   *
   * @param cut whether the request's end makes it shorter than the others
   */
  record Interval(DateTime stamp, long low, long high, boolean forward, boolean cut) {
    long start() {
      return forward ? low : high;
    }
  }

  Aggregation(PastValues values, Aggregate aggregate, AggregateRules rules, long from) {
    this.aggregate = aggregate;
    this.rules = rules;
    walk = new SeriesWalk(values, rules, aggregate.needsNumbers(), from);
    PastValue first = values.first(0, true);
    dataStart = first == null ? Long.MAX_VALUE : first.time();
    dataEnd = values.query().now();
  }

  DataValue of(Interval interval) {
    return switch (aggregate) {
      case INTERPOLATIVE -> bound(interval.stamp(), interval.start(), false);
      case TIME_AVERAGE -> slopedAverage(interval);
      case TIME_AVERAGE_2 -> steppedAverage(interval);
      case AVERAGE, MINIMUM, MAXIMUM, COUNT -> ofRawValues(interval);
    };
  }

  /** The value at a time (3.1.8 and 3.1.9). A simple bound does not look past a Bad value. */
  DataValue bound(DateTime stamp, long time, boolean simple) {
    walk.passTo(time);
    PastValue value = walk.lastUsable();
    if (value == null || (simple && (!value.equals(walk.last()) || time > dataEnd))) {
      return noData(stamp);
    }
    if (value.time() == time) {
      return PastValues.at(stamp, PastValues.variant(value), value.status());
    }
    return PastValues.at(
        stamp, PastValues.variant(value), status(walk.isGood() && time <= dataEnd) | INTERPOLATED);
  }

  /** The standard draws sloped lines here even for a Stepped variable, and across Bad values. */
  private DataValue slopedAverage(Interval interval) {
    double area = 0;
    long covered = 0;
    boolean good = interval.high() <= dataEnd;
    for (long from = interval.low(); from < interval.high(); ) {
      walk.passTo(from);
      long to = Math.min(walk.nextTime(), interval.high());
      PastValue before = walk.lastUsable();
      PastValue after = walk.nextUsable();
      if (before != null) {
        double height = before.number().orElseThrow();
        if (after != null) {
          double share = ((from + to) / 2.0 - before.time()) / (after.time() - before.time());
          height += (after.number().orElseThrow() - height) * share;
        }
        area += height * (to - from);
        covered += to - from;
      }
      good &=
          walk.isGood()
              && (after == null
                  ? walk.nextTime() == Long.MAX_VALUE
                  : after.isGood() && after.time() == walk.nextTime());
      from = to;
    }
    return covered == 0
        ? noData(interval.stamp())
        : calculated(interval, area / covered, status(good) | partial(interval));
  }

  private DataValue steppedAverage(Interval interval) {
    double area = 0;
    long good = 0;
    long uncertain = 0;
    long covered = 0;
    long end = Math.min(interval.high(), dataEnd);
    for (long from = interval.low(); from < end; ) {
      walk.passTo(from);
      long to = Math.min(walk.nextTime(), end);
      PastValue held = walk.last();
      if (held != null && walk.isUsable(held)) {
        area += held.number().orElseThrow() * (to - from);
        covered += to - from;
      }
      good += walk.isGood() ? to - from : 0;
      uncertain += held != null && walk.quality(held) == Status.Quality.UNCERTAIN ? to - from : 0;
      from = to;
    }
    long bad = end - interval.low() - good - uncertain;
    return covered == 0
        ? noData(interval.stamp())
        : calculated(
            interval, area / covered, rules.status(good, uncertain, bad) | partial(interval));
  }

  private DataValue ofRawValues(Interval interval) {
    long first = interval.low() + (interval.forward() ? 0 : 1);
    long last = interval.high() - (interval.forward() ? 1 : 0);
    Tally tally = new Tally(aggregate == Aggregate.MINIMUM ? -1 : 1);
    walk.passTo(first - 1);
    while (walk.nextTime() <= last) {
      PastValue value = walk.take();
      tally.add(value, walk.quality(value));
    }
    long byShares = rules.status(tally.good, tally.uncertain, tally.bad);
    if (aggregate == Aggregate.COUNT) {
      return last < dataStart || first > dataEnd
          ? noData(interval.stamp())
          : calculated(interval, tally.good, byShares | partial(interval));
    }
    PastValue extreme = tally.extreme;
    if (extreme == null) {
      return noData(interval.stamp());
    }
    if (aggregate == Aggregate.AVERAGE) {
      return calculated(interval, tally.sum / tally.good, byShares);
    }
    boolean good =
        tally.bad == 0
            && (tally.doubtful == null
                || (!rules.uncertainIsBad() && tally.compare(tally.doubtful, extreme) <= 0));
    boolean raw =
        good && (interval.forward() ? extreme.time() : tally.lastExtreme) == interval.start();
    return PastValues.at(
        interval.stamp(),
        PastValues.variant(extreme),
        status(good)
            | (raw ? 0 : CALCULATED)
            | (tally.lastExtreme != extreme.time() ? MULTI_VALUE : 0)
            | partial(interval));
  }

  private long partial(Interval interval) {
    return interval.cut() || interval.low() < dataStart || interval.high() > dataEnd ? PARTIAL : 0;
  }

  private static long status(boolean good) {
    return good ? StatusCodes.Good : StatusCodes.Uncertain_DataSubNormal;
  }

  private static DataValue calculated(Interval interval, Object value, long status) {
    return PastValues.at(
        interval.stamp(),
        new StatusCode(status).isBad() ? Variant.NULL_VALUE : new Variant(value),
        status | CALCULATED);
  }

  private static DataValue noData(DateTime stamp) {
    return PastValues.at(stamp, Variant.NULL_VALUE, StatusCodes.Bad_NoData);
  }

  /** The raw values of one interval. */
  private static final class Tally {
    /** 1 for the highest, -1 for the lowest. */
    final int sign;

    int good;
    int uncertain;
    int bad;
    double sum;
    @Nullable PastValue extreme;
    long lastExtreme;

    /** The extreme of the Uncertain values. */
    @Nullable PastValue doubtful;

    Tally(int sign) {
      this.sign = sign;
    }

    void add(PastValue value, Status.Quality quality) {
      switch (quality) {
        case BAD -> bad++;
        case UNCERTAIN -> {
          uncertain++;
          doubtful = doubtful == null || compare(value, doubtful) > 0 ? value : doubtful;
        }
        case GOOD -> {
          good++;
          sum += value.number().orElse(0);
          int order = extreme == null ? 1 : compare(value, extreme);
          extreme = order > 0 ? value : extreme;
          lastExtreme = order >= 0 ? value.time() : lastExtreme;
        }
      }
    }

    /** Integers of 64 bits may differ and yet be the same double. */
    int compare(PastValue one, PastValue other) {
      return sign
          * (one.value() instanceof Value.Int a && other.value() instanceof Value.Int b
              ? a.value().compareTo(b.value())
              : Double.compare(one.number().orElse(0), other.number().orElse(0)));
    }
  }
}
