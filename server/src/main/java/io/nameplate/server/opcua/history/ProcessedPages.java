package io.nameplate.server.opcua.history;

import io.nameplate.server.opcua.convert.HistoryTimes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;

/**
 * A read of an aggregate (OPC 10000-11, 6.5.4). Intervals are whole milliseconds, as the values'
 * times are.
 *
 * @param length of the whole range, in milliseconds
 * @param done how many intervals have been given
 */
record ProcessedPages(
    Aggregate aggregate,
    AggregateRules rules,
    DateTime start,
    boolean forward,
    long length,
    long width,
    long done)
    implements ValuePages {
  static ProcessedPages of(ReadProcessedDetails details, NodeId aggregate) throws UaException {
    DateTime start = details.getStartTime();
    DateTime end = details.getEndTime();
    if (!HistoryTimes.isGiven(start) || !HistoryTimes.isGiven(end)) {
      throw new UaException(StatusCodes.Bad_InvalidTimestampArgument);
    }
    boolean forward = start.utcTime() < end.utcTime();
    long length = Math.abs(HistoryTimes.millis(end, forward) - HistoryTimes.millis(start, forward));
    double interval = details.getProcessingInterval();
    if (length == 0 || !(interval == 0 || interval >= 1)) {
      throw new UaException(StatusCodes.Bad_InvalidArgument);
    }
    return new ProcessedPages(
        Aggregate.of(aggregate),
        AggregateRules.of(details.getAggregateConfiguration()),
        start,
        forward,
        length,
        interval == 0 ? length : Math.min(Math.round(interval), length),
        0);
  }

  @Override
  public Page next(PastValues values, int max) {
    long all = (length + width - 1) / width;
    long until = Math.min(all, done + max);
    List<Aggregation.Interval> intervals =
        LongStream.range(done, until)
            .mapToObj(this::interval)
            .sorted(Comparator.comparingLong(Aggregation.Interval::low))
            .toList();
    Aggregation aggregation = new Aggregation(values, aggregate, rules, intervals.get(0).low());
    List<DataValue> page = new ArrayList<>();
    intervals.forEach(each -> page.add(aggregation.of(each)));
    if (!forward) {
      Collections.reverse(page);
    }
    return new Page(
        page,
        until == all
            ? null
            : new ProcessedPages(aggregate, rules, start, forward, length, width, until));
  }

  private Aggregation.Interval interval(long index) {
    long origin = HistoryTimes.millis(start, forward);
    long near = index * width;
    long far = Math.min(near + width, length);
    DateTime stamp = new DateTime(start.utcTime() + (forward ? near : -near) * HistoryTimes.TICKS);
    return new Aggregation.Interval(
        stamp,
        forward ? origin + near : origin - far,
        forward ? origin + far : origin - near,
        forward,
        far - near < width);
  }
}
