package io.nameplate.server.opcua.event;

import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;

/**
 * The times that a HistoryRead of events asks for (OPC 10000-11, 6.5.2), in the whole milliseconds
 * that are stored, both included.
 *
 * @param total how many events end the reading. With two times the count only bounds each answer
 */
record EventRange(long first, long last, boolean backwards, long total) {
  private static final long TICKS_PER_MILLI = 10_000;
  private static final long MILLIS_BEFORE_1970 = 11_644_473_600_000L;

  static EventRange of(ReadEventDetails details) throws UaException {
    long start = details.getStartTime().getUtcTime();
    long end = details.getEndTime().getUtcTime();
    long count = details.getNumValuesPerNode().longValue();
    if (start > 0 && end > 0) {
      return start > end
          ? new EventRange(floor(start), floor(end) + 1, true, Long.MAX_VALUE)
          : new EventRange(
              ceiling(start), start == end ? floor(end) : ceiling(end) - 1, false, Long.MAX_VALUE);
    }
    if (count == 0 || (start <= 0 && end <= 0)) {
      throw new UaException(
          StatusCodes.Bad_InvalidTimestampArgument,
          "give two of startTime, endTime and numValuesPerNode");
    }
    return start > 0
        ? new EventRange(ceiling(start), Long.MAX_VALUE, false, count)
        : new EventRange(floor(end), Long.MIN_VALUE, true, count);
  }

  private static long floor(long ticks) {
    return ticks / TICKS_PER_MILLI - MILLIS_BEFORE_1970;
  }

  private static long ceiling(long ticks) {
    return floor(ticks - 1) + 1;
  }
}
