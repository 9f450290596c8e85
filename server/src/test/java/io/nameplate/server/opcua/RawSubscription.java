package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventNotificationList;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** A subscription that publishes only when a test says so, and smooths nothing over. */
final class RawSubscription {
  final List<DataValue> values = new ArrayList<>();

  /** Each is the event's type, and then the selected fields. */
  final List<List<Object>> events = new ArrayList<>();

  /** The size of the largest notification so far. */
  int largest;

  final UInteger id;
  private final OpcUaClient client;

  RawSubscription(OpcUaClient client, double interval) throws UaException {
    this.client = client;
    id =
        client
            .createSubscription(interval, uint(100_000), uint(2), uint(0), true, ubyte(0))
            .getSubscriptionId();
  }

  static SimpleAttributeOperand field(NodeId type, String path) {
    return new SimpleAttributeOperand(
        type,
        Stream.of(path.split("/"))
            .map(name -> new QualifiedName(0, name))
            .toArray(QualifiedName[]::new),
        AttributeId.Value.uid(),
        null);
  }

  ContentFilterElement element(FilterOperator operator, FilterOperand... operands) {
    return new ContentFilterElement(
        operator, Stream.of(operands).map(this::encoded).toArray(ExtensionObject[]::new));
  }

  ContentFilterElement ofType(NodeId type) {
    return element(FilterOperator.OfType, new LiteralOperand(new Variant(type)));
  }

  MonitoredItemCreateResult watch(String node, int queue, MonitoringFilter filter)
      throws UaException {
    return add(Rig.id(node), AttributeId.Value, MonitoringMode.Reporting, queue, filter, 1);
  }

  MonitoredItemCreateResult listen(
      int queue, List<ContentFilterElement> where, SimpleAttributeOperand... select)
      throws UaException {
    return add(
        NodeIds.Server,
        AttributeId.EventNotifier,
        MonitoringMode.Reporting,
        queue,
        filter(where, select),
        1);
  }

  static EventFilter filter(List<ContentFilterElement> where, SimpleAttributeOperand... select) {
    return new EventFilter(
        Stream.concat(Stream.of(field(NodeIds.BaseEventType, "EventType")), Stream.of(select))
            .toArray(SimpleAttributeOperand[]::new),
        new ContentFilter(where.toArray(ContentFilterElement[]::new)));
  }

  MonitoredItemCreateResult add(
      NodeId node,
      AttributeId attribute,
      MonitoringMode mode,
      int queue,
      MonitoringFilter filter,
      int copies)
      throws UaException {
    var item =
        new MonitoredItemCreateRequest(
            new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE),
            mode,
            new MonitoringParameters(uint(1), 50.0, encoded(filter), uint(queue), true));
    return client.createMonitoredItems(
            id, TimestampsToReturn.Both, Collections.nCopies(copies, item))
        .getResults()[0];
  }

  long refresh(OpcUaClient caller) throws UaException {
    var call =
        new CallMethodRequest(
            NodeIds.ConditionType,
            NodeIds.ConditionType_ConditionRefresh,
            new Variant[] {new Variant(id)});
    return caller.call(List.of(call)).getResults()[0].getStatusCode().value();
  }

  List<Object> types() {
    return events.stream().map(event -> event.get(0)).toList();
  }

  /** Publishes until the check passes. */
  void until(org.awaitility.core.ThrowingRunnable check) {
    Rig.eventually(
        () -> {
          publish();
          check.run();
        });
  }

  private void publish() throws UaException {
    for (ExtensionObject data :
        requireNonNullElse(
            client.publish(List.of()).getNotificationMessage().getNotificationData(),
            new ExtensionObject[0])) {
      largest = Math.max(largest, ((ByteString) data.getBody()).length());
      Object decoded = data.decode(client.getStaticEncodingContext());
      if (decoded instanceof DataChangeNotification changes) {
        Stream.of(changes.getMonitoredItems()).forEach(item -> values.add(item.getValue()));
      } else if (decoded instanceof EventNotificationList list) {
        Stream.of(list.getEvents())
            .forEach(
                event ->
                    events.add(Stream.of(event.getEventFields()).map(Variant::value).toList()));
      }
    }
  }

  private ExtensionObject encoded(UaStructuredType value) {
    return value == null ? null : ExtensionObject.encode(client.getStaticEncodingContext(), value);
  }
}
