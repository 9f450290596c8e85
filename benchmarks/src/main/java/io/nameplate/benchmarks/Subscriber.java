package io.nameplate.benchmarks;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;

/** Subscribes to tags through the plain services, which costs less than Milo's client objects. */
final class Subscriber implements AutoCloseable {
  private static final int ITEMS_PER_SUBSCRIPTION = 5000;

  /**
   * With a queue of one, two samples that jitter into one publishing cycle would lose the first.
   */
  private static final int QUEUE = 4;

  private static final int KEEP_ALIVE_MILLIS = 5000;

  private final OpcUaClient client;
  private final Listener listener;
  private final List<UInteger> subscriptions = new ArrayList<>();
  private volatile boolean closed;

  /** Takes the values of one message after another; {@code item} is the tag's index. */
  interface Listener {
    void received(int item, DataValue value, int arrival);
  }

  Subscriber(BenchmarkClient session, List<GatewayTag> tags, int millis, Listener listener)
      throws UaException {
    this(session, millis, tags.stream().map(GatewayTag::value).toList(), listener);
  }

  Subscriber(BenchmarkClient session, int millis, List<ReadValueId> nodes, Listener listener)
      throws UaException {
    this.client = session.milo;
    this.listener = listener;
    int keepAlive = Math.max(1, KEEP_ALIVE_MILLIS / millis);
    for (int from = 0; from < nodes.size(); from += ITEMS_PER_SUBSCRIPTION) {
      UInteger id =
          client
              .createSubscription(
                  millis, uint(6 * keepAlive), uint(keepAlive), uint(0), true, ubyte(0))
              .getSubscriptionId();
      subscriptions.add(id);
      publish(List.of());
      publish(List.of());
      List<MonitoredItemCreateRequest> items =
          IntStream.range(from, Math.min(nodes.size(), from + ITEMS_PER_SUBSCRIPTION))
              .mapToObj(
                  item ->
                      new MonitoredItemCreateRequest(
                          nodes.get(item),
                          MonitoringMode.Reporting,
                          new MonitoringParameters(
                              uint(item), (double) millis, null, uint(QUEUE), true)))
              .toList();
      for (MonitoredItemCreateResult result :
          requireNonNull(
              client.createMonitoredItems(id, TimestampsToReturn.Both, items).getResults())) {
        if (result.getStatusCode().isBad()) {
          throw new UaException(result.getStatusCode());
        }
      }
    }
  }

  private void publish(List<SubscriptionAcknowledgement> acknowledgements) {
    client
        .publishAsync(acknowledgements)
        .whenComplete(
            (response, failure) -> {
              if (response != null && !closed) {
                NotificationMessage message = response.getNotificationMessage();
                ExtensionObject[] data =
                    requireNonNullElse(message.getNotificationData(), new ExtensionObject[0]);
                deliver(data, ValueStamp.now());
                publish(
                    data.length == 0
                        ? List.of()
                        : List.of(
                            new SubscriptionAcknowledgement(
                                response.getSubscriptionId(), message.getSequenceNumber())));
              }
            });
  }

  private void deliver(ExtensionObject[] data, int arrival) {
    for (ExtensionObject each : data) {
      if (each.decode(client.getStaticEncodingContext())
          instanceof DataChangeNotification changes) {
        synchronized (listener) {
          for (MonitoredItemNotification change : requireNonNull(changes.getMonitoredItems())) {
            listener.received(change.getClientHandle().intValue(), change.getValue(), arrival);
          }
        }
      }
    }
  }

  /** Stops asking for messages, and does not tell the server. */
  void abandon() {
    closed = true;
  }

  @Override
  public void close() throws UaException {
    if (!closed) {
      abandon();
      client.deleteSubscriptions(subscriptions);
    }
  }
}
