package io.nameplate.server.opcua.history;

import io.nameplate.server.opcua.session.Sessions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.jspecify.annotations.Nullable;

/** The unfinished history reads of each session. They hold no rows and no connection. */
final class ContinuationPoints {
  static final int PER_SESSION = 100;

  private final Map<Session, Map<ByteString, Point>> points = new WeakHashMap<>();

  /**
   * @param request what tells one request from another
   * @param rest a {@link ValuePages}, or an {@link EventPosition}
   */
  private record Point(String user, NodeId node, Object request, Object rest) {}

  /** Where a read of events goes on. */
  record EventPosition(ReadEventDetails details, @Nullable Object resumeAt, long given) {}

  /** Frees the oldest point of an earlier request if it must (OPC 10000-4, 7.9). */
  synchronized ByteString add(Session session, NodeId node, Object request, Object rest)
      throws UaException {
    Map<ByteString, Point> own = points.computeIfAbsent(session, key -> new LinkedHashMap<>());
    if (own.size() >= PER_SESSION) {
      own.remove(
          own.entrySet().stream()
              .filter(each -> !each.getValue().request().equals(request))
              .findFirst()
              .orElseThrow(() -> new UaException(StatusCodes.Bad_NoContinuationPoints))
              .getKey());
    }
    ByteString id = NonceUtil.generateNonce(16);
    own.put(id, new Point(Sessions.keyOf(session), node, request, rest));
    return id;
  }

  /** A point serves once, and only the user and the node that it was made for. */
  synchronized Object take(Session session, NodeId node, ByteString id) throws UaException {
    Map<ByteString, Point> own = points.get(session);
    Point point = own == null ? null : own.remove(id);
    if (point == null
        || !point.node().equals(node)
        || !point.user().equals(Sessions.keyOf(session))) {
      throw new UaException(StatusCodes.Bad_ContinuationPointInvalid);
    }
    return point.rest();
  }
}
