package io.nameplate.server.web.history;

import static java.util.Objects.requireNonNull;

import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.ValueMeaning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks from a series the few points that a chart needs: of each stretch of time the lowest, the
 * highest, the first gap and the last. So no peak and no outage is lost, however long the range.
 */
final class Thinning {
  private static final int PER_STRETCH = 4;

  private Thinning() {}

  /**
   * A value from this time on.
   *
   * @param value null for a gap: no Good number, or one in another unit than the present
   */
  record Point(long time, @Nullable Double value) {}

  /** {@code values} begins with the one that held at {@code from}. */
  static List<Point> of(
      Iterator<PastValue> values, ValueMeaning present, long from, long until, int most) {
    long width = (until - from) / (most / PER_STRETCH) + 1;
    List<Point> points = new ArrayList<>();
    Stretch stretch = new Stretch(0);
    while (values.hasNext()) {
      PastValue value = values.next();
      if (value.time() >= until) {
        break;
      }
      boolean shown =
          value.isGood() && value.meaning().isComparableTo(present) && value.number().isPresent();
      Point point =
          new Point(Math.max(from, value.time()), shown ? value.number().orElseThrow() : null);
      if ((point.time() - from) / width != stretch.index) {
        points.addAll(stretch.points());
        stretch = new Stretch((point.time() - from) / width);
      }
      stretch.add(point);
    }
    points.addAll(stretch.points());
    return points;
  }

  private static final class Stretch {
    final long index;
    final List<Point> firsts = new ArrayList<>();
    @Nullable Point lowest;
    @Nullable Point highest;
    @Nullable Point gap;
    @Nullable Point last;

    Stretch(long index) {
      this.index = index;
    }

    void add(Point point) {
      Double value = point.value();
      if (value == null) {
        gap = gap == null ? point : gap;
      } else {
        lowest = lowest == null || value < requireNonNull(lowest.value()) ? point : lowest;
        highest = highest == null || value > requireNonNull(highest.value()) ? point : highest;
      }
      last = point;
      if (firsts.size() <= PER_STRETCH) {
        firsts.add(point);
      }
    }

    List<Point> points() {
      return firsts.size() <= PER_STRETCH
          ? firsts
          : Stream.of(lowest, highest, gap, last)
              .filter(Objects::nonNull)
              .distinct()
              .sorted(Comparator.comparingLong(Point::time))
              .toList();
    }
  }
}
