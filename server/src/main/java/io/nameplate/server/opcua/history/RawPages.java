package io.nameplate.server.opcua.history;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Value;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.opcua.convert.HistoryTimes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.jspecify.annotations.Nullable;

/**
 * A read of raw values (OPC 10000-11, 6.5.3 and 4.6).
 *
 * @param end null if the count alone ends the range
 * @param count of a page, or without an end of the whole; 0 for no limit
 * @param position where the next page starts; null for the first
 */
record RawPages(
    DateTime start,
    @Nullable DateTime end,
    boolean forward,
    boolean bounds,
    long count,
    @Nullable Long position)
    implements ValuePages {
  /** So that long texts and arrays fill a page as 10,000 numbers would. */
  private static final int BYTES_PER_VALUE = 32;

  static RawPages of(ReadRawModifiedDetails details) throws UaException {
    if (Boolean.TRUE.equals(details.getIsReadModified())) {
      throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
    }
    DateTime start = details.getStartTime();
    DateTime end = details.getEndTime();
    long count = details.getNumValuesPerNode().longValue();
    boolean bounds = Boolean.TRUE.equals(details.getReturnBounds());
    if (HistoryTimes.isGiven(start) && HistoryTimes.isGiven(end)) {
      return new RawPages(start, end, start.utcTime() <= end.utcTime(), bounds, count, null);
    }
    if (count == 0 || !(HistoryTimes.isGiven(start) || HistoryTimes.isGiven(end))) {
      throw new UaException(StatusCodes.Bad_InvalidTimestampArgument);
    }
    return new RawPages(
        HistoryTimes.isGiven(start) ? start : end,
        null,
        HistoryTimes.isGiven(start),
        bounds,
        count,
        null);
  }

  @Override
  public Page next(PastValues values, int max) {
    int step = forward ? 1 : -1;
    long most = count == 0 ? max : Math.min(count, max);
    long from = position == null ? HistoryTimes.millis(start, forward) : position;
    List<DataValue> page = new ArrayList<>();
    if (bounds && position == null) {
      PastValue bound = values.first(HistoryTimes.millis(start, !forward), !forward);
      page.add(bound == null ? notFound(start) : values.raw(bound));
      from = bound != null && bound.time() == from ? from + step : from;
    }
    long weight = page.size();
    for (Iterator<PastValue> later = values.from(from, forward); ; ) {
      PastValue next = later.hasNext() ? later.next() : null;
      boolean within = next != null && isWithin(next.time());
      if (!within && !bounds) {
        return new Page(page, null);
      }
      if (page.size() >= most || weight >= max) {
        long left = end == null ? count - page.size() : count;
        return new Page(
            page,
            end == null && left == 0
                ? null
                : new RawPages(start, end, forward, bounds, left, from));
      }
      if (next == null) {
        // With no end time, the missing bound is a second beyond the value before it.
        DateTime before =
            page.isEmpty()
                ? HistoryTimes.of(from - step)
                : requireNonNull(page.get(page.size() - 1).sourceTime());
        page.add(
            notFound(
                end != null
                    ? end
                    : HistoryTimes.of(HistoryTimes.millis(before, forward) + step * 1000L)));
        return new Page(page, null);
      }
      page.add(values.raw(next));
      if (!within) {
        return new Page(page, null);
      }
      weight += 1 + bytes(next.value()) / BYTES_PER_VALUE;
      from = next.time() + step;
    }
  }

  /** The end is left out, unless it is also the start. */
  private boolean isWithin(long time) {
    if (end == null) {
      return true;
    }
    if (start.utcTime() == end.utcTime()) {
      return HistoryTimes.of(time).utcTime() == start.utcTime();
    }
    return forward ? time < HistoryTimes.millis(end, true) : time > HistoryTimes.millis(end, false);
  }

  private static DataValue notFound(DateTime time) {
    return PastValues.at(time, Variant.NULL_VALUE, StatusCodes.Bad_BoundNotFound);
  }

  private static long bytes(@Nullable Value value) {
    if (value instanceof Value.Array array) {
      return array.elements().stream().mapToLong(RawPages::bytes).sum();
    }
    if (value instanceof Value.Text text) {
      return text.value().length();
    }
    return value instanceof Value.Octets octets ? octets.value().size() : Double.BYTES;
  }
}
