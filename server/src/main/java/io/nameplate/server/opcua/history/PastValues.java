package io.nameplate.server.opcua.history;

import io.nameplate.edd.value.Value;
import io.nameplate.server.history.HistoryQuery;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.RecordedSeries;
import io.nameplate.server.history.ValueMeaning;
import io.nameplate.server.opcua.convert.HistoryTimes;
import io.nameplate.server.opcua.convert.Variants;
import java.util.Iterator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * One series as a client sees it. A value that was recorded in another unit or scaling than the
 * node has now is Uncertain, since the client would take it to be in the present one.
 */
record PastValues(HistoryQuery query, RecordedSeries series, ValueMeaning present) {
  /** The InfoType that makes the historian's bits valid (OPC 10000-4, 7.39.1). */
  private static final long INFO = 0x400;

  static final long CALCULATED = INFO | 0x01;
  static final long INTERPOLATED = INFO | 0x02;
  static final long PARTIAL = INFO | 0x04;
  static final long MULTI_VALUE = INFO | 0x10;

  PastValues(HistoryQuery query, RecordedSeries series) {
    this(query, series, series.meaning());
  }

  Iterator<PastValue> from(long time, boolean forward) {
    return forward ? query.forward(series, time) : query.backward(series, time);
  }

  /** The first value at or beyond a time. */
  @Nullable PastValue first(long time, boolean forward) {
    Iterator<PastValue> values = from(time, forward);
    return values.hasNext() ? values.next() : null;
  }

  boolean isComparable(PastValue value) {
    return value.meaning().isComparableTo(present);
  }

  DataValue raw(PastValue value) {
    long status =
        value.isGood() && !isComparable(value)
            ? value.status() | StatusCodes.Uncertain
            : value.status();
    return at(HistoryTimes.of(value.time()), variant(value), status);
  }

  static Variant variant(PastValue past) {
    Value value = past.value();
    return value == null ? Variant.NULL_VALUE : Variants.of(past.meaning().type(), value);
  }

  /** Both timestamps are when the device answered, as for a live value. */
  static DataValue at(DateTime time, Variant value, long status) {
    return new DataValue(value, new StatusCode(status), time, time);
  }
}
