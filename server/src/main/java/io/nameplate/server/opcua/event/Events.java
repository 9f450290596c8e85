package io.nameplate.server.opcua.event;

import io.nameplate.host.Role;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.util.ExecutionQueue;

/** Hands events to the monitored items of the Server object and of their own device, in order. */
public final class Events implements EventNotifier {
  private final Set<EventItem> items = ConcurrentHashMap.newKeySet();
  private final Function<Session, SessionView> sessionViews;
  private final UaNodeContext context;
  private final ExecutionQueue queue;

  public Events(OpcUaServer server, Function<Session, SessionView> sessionViews) {
    this.sessionViews = sessionViews;
    this.context = server.getOpcUaNamespace().getNodeContext();
    this.queue = new ExecutionQueue(server.getExecutorService());
  }

  /** Makes the event only if somebody with this role listens. */
  void fire(String device, Role needed, Supplier<Event> event) {
    if (!items.isEmpty()) {
      queue.submit(
          () -> {
            List<EventItem> listening =
                items.stream()
                    .filter(
                        item ->
                            hears(item, device)
                                && sessionViews.apply(item.getSession()).role().includes(needed))
                    .toList();
            if (!listening.isEmpty()) {
              BaseEventTypeNode node = event.get().asNode(context);
              listening.forEach(item -> item.onEvent(node));
            }
          });
    }
  }

  /**
   * Sends some items the events that still matter, between a start and an end (OPC 10000-9, 5.5.7).
   */
  public void refresh(Predicate<EventItem> chosen, Supplier<List<Event>> retained) {
    queue.submit(
        () -> {
          List<Event> events = retained.get();
          items.stream()
              .filter(item -> chosen.test(item) && item.isSamplingEnabled())
              .forEach(
                  item -> {
                    item.onEvent(
                        new Event(NodeIds.RefreshStartEventType, "", 1, "The refresh begins")
                            .asNode(context));
                    events.stream()
                        .filter(event -> hears(item, String.valueOf(event.field("SourceName"))))
                        .forEach(event -> item.onEvent(event.asNode(context)));
                    item.onEvent(
                        new Event(NodeIds.RefreshEndEventType, "", 1, "The refresh has ended")
                            .asNode(context));
                  });
        });
  }

  @Override
  public void fire(BaseEventTypeNode event) {
    items.stream().filter(item -> hears(item, "")).forEach(item -> item.onEvent(event));
  }

  @Override
  public void register(org.eclipse.milo.opcua.sdk.server.EventListener listener) {
    items.add((EventItem) listener);
  }

  @Override
  public void unregister(org.eclipse.milo.opcua.sdk.server.EventListener listener) {
    items.remove((EventItem) listener);
  }

  /**
   * Milo sends an item no event at all if one selected field is not declared by the very type that
   * the client names. Under BaseEventType it looks each field up in the event, as clients expect.
   */
  public static MonitoringParameters lenient(MonitoringParameters asked, EncodingContext encoding) {
    ExtensionObject encoded = asked.getFilter();
    if (encoded == null
        || encoded.isNull()
        || !NodeIds.EventFilter_Encoding_DefaultBinary.equals(encoded.getEncodingOrTypeId())
        || !(encoded.decode(encoding) instanceof EventFilter filter)
        || filter.getSelectClauses() == null) {
      return asked;
    }
    SimpleAttributeOperand[] fields =
        Stream.of(filter.getSelectClauses())
            .map(
                field ->
                    new SimpleAttributeOperand(
                        NodeIds.BaseEventType,
                        field.getBrowsePath(),
                        field.getAttributeId(),
                        field.getIndexRange()))
            .toArray(SimpleAttributeOperand[]::new);
    return new MonitoringParameters(
        asked.getClientHandle(),
        asked.getSamplingInterval(),
        ExtensionObject.encode(encoding, new EventFilter(fields, filter.getWhereClause())),
        asked.getQueueSize(),
        asked.getDiscardOldest());
  }

  private static boolean hears(EventItem item, String device) {
    NodeId notifier = item.getReadValueId().getNodeId();
    return item.isSamplingEnabled()
        && (!VirtualNodes.isVirtual(notifier)
            || notifier.equals(VirtualNode.id(device))
            || notifier.equals(VirtualNode.id(device + "/" + VirtualNode.ONLINE)));
  }
}
