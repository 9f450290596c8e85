package io.nameplate.server.opcua.history;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.server.opcua.convert.HistoryTimes;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;

/** A read of the values at given times (OPC 10000-11, 6.5.5). */
record AtTimePages(List<DateTime> times, boolean simpleBounds) implements ValuePages {
  /** Each time is a search of its own. */
  private static final int MAX_PAGE = 1000;

  private static final int MAX_TIMES = 10_000;

  static AtTimePages of(ReadAtTimeDetails details) throws UaException {
    DateTime[] times = requireNonNullElse(details.getReqTimes(), new DateTime[0]);
    if (times.length > MAX_TIMES) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    return new AtTimePages(List.of(times), Boolean.TRUE.equals(details.getUseSimpleBounds()));
  }

  @Override
  public Page next(PastValues values, int max) {
    int count = Math.min(times.size(), Math.min(max, MAX_PAGE));
    List<DataValue> page = new ArrayList<>();
    for (DateTime stamp : times.subList(0, count)) {
      long time = HistoryTimes.millis(stamp, false);
      page.add(
          new Aggregation(values, Aggregate.INTERPOLATIVE, AggregateRules.DEFAULT, time)
              .bound(stamp, time, simpleBounds));
    }
    return new Page(
        page,
        count == times.size()
            ? null
            : new AtTimePages(times.subList(count, times.size()), simpleBounds));
  }
}
