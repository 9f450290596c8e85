package io.nameplate.server.opcua.history;

import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The aggregates of OPC 10000-13 that the server computes. */
enum Aggregate {
  INTERPOLATIVE(NodeIds.AggregateFunction_Interpolative),
  AVERAGE(NodeIds.AggregateFunction_Average),
  TIME_AVERAGE(NodeIds.AggregateFunction_TimeAverage),
  TIME_AVERAGE_2(NodeIds.AggregateFunction_TimeAverage2),
  MINIMUM(NodeIds.AggregateFunction_Minimum),
  MAXIMUM(NodeIds.AggregateFunction_Maximum),
  COUNT(NodeIds.AggregateFunction_Count);

  @SuppressWarnings("ImmutableEnumChecker") // a NodeId is, but does not say so
  final NodeId id;

  Aggregate(NodeId id) {
    this.id = id;
  }

  static Aggregate of(NodeId id) throws UaException {
    return Stream.of(values())
        .filter(each -> each.id.equals(id))
        .findFirst()
        .orElseThrow(() -> new UaException(StatusCodes.Bad_AggregateNotSupported));
  }

  boolean needsNumbers() {
    return this != INTERPOLATIVE && this != COUNT;
  }
}
