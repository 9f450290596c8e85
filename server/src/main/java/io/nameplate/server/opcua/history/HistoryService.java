package io.nameplate.server.opcua.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.server.history.HistoryQuery;
import io.nameplate.server.history.QueryRefused;
import io.nameplate.server.history.RecordedSeries;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.HistoryTimes;
import io.nameplate.server.opcua.event.PastEvents;
import io.nameplate.server.opcua.service.RequestOperations;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HistoryRead service. It runs on the history's threads, so no other service waits for it. */
public final class HistoryService {
  static final int MAX_PER_NODE = 10_000;
  static final int MAX_EVENTS = 1000;

  /** The nodes of one request share these. */
  private static final int MAX_PER_REQUEST = 20_000;

  private static final Logger log = LoggerFactory.getLogger(HistoryService.class);

  private final OpcUaServer server;
  private final VirtualNodes nodes;
  private final ValueHistory history;
  private final PastEvents events;
  private final ContinuationPoints points = new ContinuationPoints();

  public HistoryService(
      OpcUaServer server, VirtualNodes nodes, ValueHistory history, PastEvents events) {
    this.server = server;
    this.nodes = nodes;
    this.history = history;
    this.events = events;
  }

  public CompletableFuture<HistoryReadResponse> read(Session session, HistoryReadRequest request)
      throws UaException {
    HistoryReadValueId[] asked =
        RequestOperations.within(
            request.getNodesToRead(),
            server.getConfig().getLimits().getMaxNodesPerHistoryReadData());
    if (Boolean.TRUE.equals(request.getReleaseContinuationPoints())) {
      return completedFuture(
          response(request, Stream.of(asked).map(each -> release(session, each)).toList()));
    }
    Object details = details(request);
    RequestOperations.check(request.getTimestampsToReturn());
    if (request.getTimestampsToReturn() == TimestampsToReturn.Neither
        && !(details instanceof ReadEventDetails)) {
      throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
    }
    if (details instanceof ReadProcessedDetails processed
        && requireNonNullElse(processed.getAggregateType(), new NodeId[0]).length != asked.length) {
      throw new UaException(StatusCodes.Bad_AggregateListMismatch);
    }
    return history
        .submit(
            () -> new Exchange(session, asked, details, request.getTimestampsToReturn()).results())
        .exceptionally(
            failure ->
                Collections.nCopies(
                    asked.length,
                    failed(
                        failure instanceof CompletionException
                            ? requireNonNull(failure.getCause())
                            : failure)))
        .thenApply(results -> response(request, results));
  }

  private Object details(HistoryReadRequest request) throws UaException {
    ExtensionObject encoded = request.getHistoryReadDetails();
    try {
      if (encoded != null
          && !encoded.isNull()
          && encoded.decode(server.getStaticEncodingContext())
              instanceof HistoryReadDetails details) {
        return details;
      }
    } catch (UaSerializationException unknown) {
      log.debug("the details of a HistoryRead cannot be decoded", unknown);
    }
    throw new UaException(StatusCodes.Bad_HistoryOperationInvalid);
  }

  private HistoryReadResult release(Session session, HistoryReadValueId asked) {
    try {
      if (continues(asked)) {
        points.take(session, asked.getNodeId(), asked.getContinuationPoint());
      }
      return new HistoryReadResult(StatusCode.GOOD, ByteString.NULL_VALUE, null);
    } catch (UaException unknown) {
      return failed(unknown);
    }
  }

  private static boolean continues(HistoryReadValueId asked) {
    return asked.getContinuationPoint() != null && asked.getContinuationPoint().length() > 0;
  }

  private static HistoryReadResult failed(Throwable cause) {
    long code = StatusCodes.Bad_InternalError;
    if (cause instanceof UaException refused) {
      code = refused.getStatusCode().value();
    } else if (cause instanceof QueryRefused refused) {
      code =
          switch (refused.reason()) {
            case BUSY -> StatusCodes.Bad_ServerTooBusy;
            case TOO_LARGE -> StatusCodes.Bad_QueryTooComplex;
            case UNREADABLE -> StatusCodes.Bad_DataUnavailable;
          };
    } else {
      log.error("a HistoryRead failed", cause);
    }
    return new HistoryReadResult(new StatusCode(code), ByteString.NULL_VALUE, null);
  }

  private static HistoryReadResponse response(
      HistoryReadRequest request, List<HistoryReadResult> results) {
    Diagnostics diagnostics = new Diagnostics(request.getRequestHeader(), results.size());
    return new HistoryReadResponse(
        diagnostics.header(), results.toArray(HistoryReadResult[]::new), diagnostics.infos());
  }

  /** One request. Its nodes share one query, and so its limits. */
  private final class Exchange {
    final Session session;
    final HistoryReadValueId[] asked;
    final Object details;
    final TimestampsToReturn timestamps;
    final Object token = new Object();
    final long began = System.nanoTime();
    @Nullable HistoryQuery query;

    Exchange(
        Session session,
        HistoryReadValueId[] asked,
        Object details,
        TimestampsToReturn timestamps) {
      this.session = session;
      this.asked = asked;
      this.details = details;
      this.timestamps = timestamps;
    }

    List<HistoryReadResult> results() {
      try {
        return IntStream.range(0, asked.length).mapToObj(this::result).toList();
      } finally {
        if (query != null) {
          query.close();
        }
      }
    }

    HistoryReadResult result(int index) {
      HistoryReadValueId node = asked[index];
      try {
        HistoryQuery.checkTime(began);
        Object rest =
            continues(node)
                ? points.take(session, node.getNodeId(), node.getContinuationPoint())
                : start(index);
        return rest instanceof ValuePages pages
            ? values(node, pages)
            : events(node, (ContinuationPoints.EventPosition) rest);
      } catch (QueryRefused refused) {
        return failed(history.noted(refused));
      } catch (UaException | RuntimeException failure) {
        return failed(failure);
      }
    }

    Object start(int index) throws UaException {
      if (details instanceof ReadRawModifiedDetails raw) {
        return RawPages.of(raw);
      }
      if (details instanceof ReadProcessedDetails processed) {
        return ProcessedPages.of(processed, requireNonNull(processed.getAggregateType())[index]);
      }
      if (details instanceof ReadAtTimeDetails times) {
        return AtTimePages.of(times);
      }
      if (details instanceof ReadEventDetails ofEvents) {
        return new ContinuationPoints.EventPosition(ofEvents, null, 0);
      }
      throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
    }

    HistoryReadResult values(HistoryReadValueId node, ValuePages pages) throws UaException {
      RecordedSeries series =
          series(
              node.getNodeId(),
              pages instanceof ProcessedPages processed && processed.aggregate().needsNumbers());
      String range = node.getIndexRange();
      if (range != null && !range.isEmpty()) {
        NumericRange.parse(range);
      }
      if (node.getDataEncoding() != null && node.getDataEncoding().isNotNull()) {
        throw new UaException(StatusCodes.Bad_DataEncodingInvalid);
      }
      if (query == null) {
        query = history.query();
      }
      ValuePages.Page page = pages.next(new PastValues(query, series), share(MAX_PER_NODE));
      ReadValueId part = new ReadValueId(node.getNodeId(), AttributeId.Value.uid(), range, null);
      DataValue[] values =
          page.values().stream()
              .map(
                  whole -> {
                    DateTime time = requireNonNull(whole.sourceTime());
                    return DataValues.stamp(
                        DataValues.select(whole, part).withSourceTime(time), timestamps, time);
                  })
              .toArray(DataValue[]::new);
      return page(node, new HistoryData(values), values.length, page.rest());
    }

    HistoryReadResult events(HistoryReadValueId node, ContinuationPoints.EventPosition from)
        throws UaException {
      ReadEventDetails range = from.details();
      long count = range.getNumValuesPerNode().longValue();
      int max = (int) Math.min(share(MAX_EVENTS), count == 0 ? MAX_EVENTS : count - from.given());
      PastEvents.Page page = events.read(session, node.getNodeId(), range, from.resumeAt(), max);
      // Without both times the count ends the range, and is not only the size of a page.
      boolean counted =
          !HistoryTimes.isGiven(range.getStartTime()) || !HistoryTimes.isGiven(range.getEndTime());
      long given = counted ? from.given() + page.events().size() : 0;
      return page(
          node,
          new HistoryEvent(page.events().toArray(HistoryEventFieldList[]::new)),
          page.events().size(),
          page.resumeAt() == null || (counted && given >= count)
              ? null
              : new ContinuationPoints.EventPosition(range, page.resumeAt(), given));
    }

    int share(int most) {
      return Math.max(1, Math.min(most, MAX_PER_REQUEST / asked.length));
    }

    HistoryReadResult page(
        HistoryReadValueId node, UaStructuredType data, int size, @Nullable Object rest)
        throws UaException {
      return new HistoryReadResult(
          size == 0 && rest == null ? new StatusCode(StatusCodes.Good_NoData) : StatusCode.GOOD,
          rest == null ? ByteString.NULL_VALUE : points.add(session, node.getNodeId(), token, rest),
          ExtensionObject.encode(server.getStaticEncodingContext(), data));
    }

    /** Whoever has a session may read each live value that is no secret, and so its history. */
    RecordedSeries series(NodeId id, boolean ofNumbers) throws UaException {
      VirtualNode node = nodes.find(id, false);
      if (node == null
          && (VirtualNodes.isVirtual(id)
              || server.getAddressSpaceManager().getManagedNode(id).isEmpty())) {
        throw new UaException(StatusCodes.Bad_NodeIdUnknown);
      }
      Variable variable = node == null ? null : node.recordable();
      if (variable != null && variable.is(Variable.Trait.SECRET)) {
        throw new UaException(StatusCodes.Bad_NotReadable);
      }
      RecordedSeries series =
          node == null || variable == null ? null : history.find(node.device(), variable.name());
      if (variable == null || series == null) {
        throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
      }
      if (ofNumbers
          && (variable.isArray()
              || !(variable.type().isNumber() || variable.type().equals(DataType.BOOLEAN)))) {
        throw new UaException(StatusCodes.Bad_AggregateInvalidInputs);
      }
      return series;
    }
  }
}
