package io.nameplate.server.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.MessageSizes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.helpers.BrowseHelper;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;

/** Milo's Browse, in pages that the client can take. */
final class BrowseService {
  /** Milo does not page a Browse unless the client asks, however large the answer. */
  private static final int MAX_REFERENCES = 2000;

  /** Generous for a reference with its id and two names. */
  private static final int REFERENCE_BYTES = 256;

  private final OpcUaServer server;
  private final MessageSizes sizes;

  /** Each session's continuation points, the oldest first. */
  private final Map<Session, Deque<ByteString>> points = new WeakHashMap<>();

  BrowseService(OpcUaServer server, MessageSizes sizes) {
    this.server = server;
    this.sizes = sizes;
  }

  /** One node at a time: given several, Milo shifts the results that follow a refused one. */
  BrowseResponse browse(Session session, BrowseRequest request) throws UaException {
    BrowseDescription[] asked =
        RequestOperations.within(
            request.getNodesToBrowse(), server.getConfig().getLimits().getMaxNodesPerBrowse());
    if (request.getView().getViewId().isNotNull()) {
      throw new UaException(StatusCodes.Bad_ViewIdUnknown);
    }
    long wanted = request.getRequestedMaxReferencesPerNode().longValue();
    int most = Math.min(MAX_REFERENCES, 1 + sizes.roomFor(session) / REFERENCE_BYTES);
    UInteger page = uint(wanted == 0 ? most : Math.min(wanted, most));
    VirtualAddressSpace.BROWSING.set(Languages.of(session));
    try {
      BrowseResult[] results = new BrowseResult[asked.length];
      for (int i = 0; i < asked.length; i++) {
        BrowseRequest single =
            new BrowseRequest(
                request.getRequestHeader(),
                request.getView(),
                page,
                new BrowseDescription[] {asked[i]});
        results[i] = BrowseHelper.browse(server, () -> Optional.of(session), single).get(0);
        ByteString point = results[i].getContinuationPoint();
        if (point != null && point.isNotNull()) {
          keep(session, point);
        }
      }
      return new BrowseResponse(
          new Diagnostics(request.getRequestHeader(), 0).header(), results, new DiagnosticInfo[0]);
    } finally {
      VirtualAddressSpace.BROWSING.remove();
    }
  }

  /** The oldest point makes room for the newest (OPC 10000-4, 7.9). */
  private synchronized void keep(Session session, ByteString point) {
    Map<ByteString, ?> open = session.getBrowseContinuationPoints();
    Deque<ByteString> order = points.computeIfAbsent(session, key -> new ArrayDeque<>());
    order.retainAll(open.keySet());
    order.add(point);
    if (order.size() > server.getConfig().getLimits().getMaxBrowseContinuationPoints().intValue()) {
      open.remove(order.remove());
    }
  }
}
