package io.nameplate.server.opcua.event;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.jspecify.annotations.Nullable;

/** The events that a notifier has given, for HistoryRead. */
public interface PastEvents {
  /**
   * Reads at most {@code max} events. It may block on the database.
   *
   * @param resumeAt from the page before, or null for the first
   */
  Page read(
      Session session,
      NodeId notifier,
      ReadEventDetails details,
      @Nullable Object resumeAt,
      int max)
      throws UaException;

  /**
   * The events of one answer.
   *
   * @param resumeAt where the next page begins, or null after the last
   */
  record Page(List<HistoryEventFieldList> events, @Nullable Object resumeAt) {}
}
