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
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.ExecutionQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands events to the monitored items of the Server object, their device and its areas, in order.
 */
public final class Events implements EventNotifier {
  private static final Logger log = LoggerFactory.getLogger(Events.class);

  private final Set<EventQueue> items = ConcurrentHashMap.newKeySet();
  private final Function<Session, SessionView> sessionViews;
  private final UaNodeContext context;
  private final ExecutionQueue queue;
  private volatile Function<String, List<NodeId>> areasOf = device -> List.of();

  public Events(OpcUaServer server, Function<Session, SessionView> sessionViews) {
    this.sessionViews = sessionViews;
    this.context = server.getOpcUaNamespace().getNodeContext();
    this.queue = new ExecutionQueue(server.getExecutorService());
  }

  /** Names the further notifiers that pass on the events of a device. */
  public void passOnThrough(Function<String, List<NodeId>> notifiers) {
    areasOf = notifiers;
  }

  boolean hasListeners() {
    return !items.isEmpty();
  }

  /** Makes the event only if somebody with this role listens. */
  void fire(String device, Role needed, Supplier<Event> event) {
    if (hasListeners()) {
      // Asked now, since a device that is being removed has no area by the time of delivery.
      List<NodeId> areas = areasOf.apply(device);
      queue.submit(
          () -> {
            List<EventQueue> listening =
                items.stream()
                    .filter(
                        item ->
                            hears(item, device, areas)
                                && sessionViews.apply(item.getSession()).role().includes(needed))
                    .toList();
            if (!listening.isEmpty()) {
              BaseEventTypeNode node = event.get().asNode(context);
              listening.forEach(item -> alone(() -> item.onEvent(node)));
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
                  item ->
                      alone(
                          () ->
                              item.refresh(
                                  events.stream()
                                      .filter(
                                          event ->
                                              hearsNow(
                                                  item, String.valueOf(event.field("SourceName"))))
                                      .map(event -> event.asNode(context))
                                      .toList())));
        });
  }

  @Override
  public void fire(BaseEventTypeNode event) {
    items.stream().filter(item -> hearsNow(item, "")).forEach(item -> item.onEvent(event));
  }

  @Override
  public void register(org.eclipse.milo.opcua.sdk.server.EventListener listener) {
    if (listener instanceof EventQueue item) {
      items.add(item);
    }
  }

  @Override
  public void unregister(org.eclipse.milo.opcua.sdk.server.EventListener listener) {
    // Milo also calls this for an item that is only disabled, and forgets it when it is enabled.
    if (listener instanceof EventQueue item && !exists(item)) {
      items.remove(item);
    }
  }

  /** Whether neither an item nor its subscription has been deleted. */
  public static boolean exists(MonitoredItem item) {
    Subscription subscription =
        item.getSession().getServer().getSubscriptions().get(item.getSubscriptionId());
    return subscription != null && subscription.getMonitoredItems().containsKey(item.getId());
  }

  /** Whatever goes wrong with one item must cost the others nothing. */
  private static void alone(Runnable delivery) {
    try {
      delivery.run();
    } catch (RuntimeException bug) {
      log.error("an event was not delivered to a client", bug);
    }
  }

  private boolean hearsNow(EventItem item, String device) {
    return hears(item, device, areasOf.apply(device));
  }

  /**
   * Whether a notifier now passes on the events of a device, or with an empty name the server's.
   */
  boolean passesOn(NodeId notifier, String device) {
    return passesOn(notifier, device, areasOf.apply(device));
  }

  private static boolean hears(EventItem item, String device, List<NodeId> areas) {
    return item.isSamplingEnabled() && passesOn(item.getReadValueId().getNodeId(), device, areas);
  }

  private static boolean passesOn(NodeId notifier, String device, List<NodeId> areas) {
    return !VirtualNodes.isVirtual(notifier)
        || areas.contains(notifier)
        || notifier.equals(VirtualNode.id(device))
        || notifier.equals(VirtualNode.id(device + "/" + VirtualNode.ONLINE));
  }
}
