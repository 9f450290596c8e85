package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.nodesets.Model;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.Sampling;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** A server with an analyser named AT1, whose bytes are written out here, and a client of it. */
final class Rig implements AutoCloseable {
  static final String LIVE = "AT1/Online/ParameterSet/";

  final Simulator simulator = new Simulator();
  final AttributeDevice unit = analyser(1);
  final Adapter adapter = simulator.start(unit).record(true);
  final Server server;
  final OpcUaClient client;
  private final List<OpcUaClient> clients = new ArrayList<>();

  Rig(Path folder) throws Exception {
    this(folder, Map.of());
  }

  Rig(Path folder, Map<String, Sampling> recorded) throws Exception {
    Path packages = Files.createDirectories(folder.resolve("packages"));
    try (InputStream edd = Rig.class.getResourceAsStream("analyser.edd")) {
      Files.copy(edd, packages.resolve("analyser.edd"));
    }
    ServerKey.placeIn(folder);
    server =
        Server.start(
            Configuration.defaults(folder)
                .onPort(freePort())
                .withWebPort(0)
                .plus(
                    List.of(packages),
                    List.of(Configuration.DeviceEntry.of("AT1", adapter.address().toString())),
                    List.of()),
            true,
            recorded);
    server.plant().device("AT1").firstContact().join();
    client = connect("en");
  }

  static AttributeDevice analyser(long serial) {
    AttributeDevice device =
        new AttributeDevice(new CipIdentity(60000, 43, 7, 1, 4, serial, "Analyser"));
    String[] attributes = {
      "0000E040", "01", "05", "FA00", "0100 0200 0300", "FFFFFFFFFFFFFFFF", "80EE3600", "0000"
    };
    for (int i = 0; i < attributes.length; i++) {
      device.put(attribute(i + 1), Bytes.hex(attributes[i]));
    }
    return device;
  }

  static CipPath attribute(int number) {
    return CipPath.of(0x70, 1, number);
  }

  static int freePort() throws IOException {
    return Ports.free();
  }

  OpcUaClient connect(String locale) throws UaException {
    return connect(config -> config.setSessionLocaleIds(new String[] {locale}));
  }

  OpcUaClient connect(Consumer<OpcUaClientConfigBuilder> settings) throws UaException {
    OpcUaClient another =
        OpcUaClient.create(
                server.url(),
                endpoints ->
                    endpoints.stream()
                        .filter(each -> each.getSecurityMode() == MessageSecurityMode.None)
                        .findFirst(),
                transport -> {},
                settings.andThen(config -> config.setRequestTimeout(uint(60_000))))
            .connect();
    clients.add(another);
    return another;
  }

  static NodeId id(String text) {
    return new NodeId(2, text);
  }

  NodeId di(int number) {
    return new NodeId(client.getNamespaceTable().getIndex(Model.DI.uri()), number);
  }

  DataValue read(String id) throws UaException {
    return client.readValue(0, TimestampsToReturn.Both, id(id));
  }

  Object value(String id) throws UaException {
    DataValue value = read(id);
    assertThat(value.statusCode()).as(id).isEqualTo(StatusCode.GOOD);
    return decoded(value.value().value());
  }

  Object decoded(Object value) {
    if (value instanceof ExtensionObject[] array) {
      return Stream.of(array).map(this::decoded).toList();
    }
    return value instanceof ExtensionObject encoded
        ? encoded.decode(client.getStaticEncodingContext())
        : value;
  }

  static Object attribute(OpcUaClient reader, NodeId id, AttributeId attribute) throws UaException {
    return reader
        .read(
            0,
            TimestampsToReturn.Neither,
            List.of(new ReadValueId(id, attribute.uid(), null, QualifiedName.NULL_VALUE)))
        .getResults()[0]
        .value()
        .value();
  }

  long write(String id, Object value) throws UaException {
    return client
        .writeValues(List.of(id(id)), List.of(DataValue.valueOnly(new Variant(value))))
        .get(0)
        .value();
  }

  static CallMethodResult call(OpcUaClient caller, String method, Object... arguments)
      throws UaException {
    NodeId object = id(method.substring(0, method.lastIndexOf('/')));
    return caller.call(
            List.of(
                new CallMethodRequest(
                    object,
                    id(method),
                    Stream.of(arguments).map(Variant::new).toArray(Variant[]::new))))
        .getResults()[0];
  }

  List<ReferenceDescription> browse(NodeId id, NodeId type, BrowseDirection direction)
      throws UaException {
    BrowseResult result =
        client.browse(new BrowseDescription(id, direction, type, true, uint(0), uint(63)));
    assertThat(result.getStatusCode()).as("%s", id).isEqualTo(StatusCode.GOOD);
    return List.of(requireNonNullElse(result.getReferences(), new ReferenceDescription[0]));
  }

  NodeId target(ReferenceDescription reference) {
    return reference.getNodeId().toNodeId(client.getNamespaceTable()).orElseThrow();
  }

  List<NodeId> targets(NodeId id, NodeId type) throws UaException {
    return browse(id, type, BrowseDirection.Forward).stream().map(this::target).toList();
  }

  OpcUaSubscription subscribe(OpcUaMonitoredItem item) throws UaException {
    return subscribe(client, item);
  }

  private static OpcUaSubscription subscribe(OpcUaClient client, OpcUaMonitoredItem item)
      throws UaException {
    OpcUaSubscription subscription = new OpcUaSubscription(client, 20);
    subscription.create();
    subscription.addMonitoredItem(item);
    subscription.synchronizeMonitoredItems();
    return subscription;
  }

  /** The latest value of a new monitored item. */
  AtomicReference<DataValue> watch(NodeId id) throws UaException {
    return watch(client, id);
  }

  static AtomicReference<DataValue> watch(OpcUaClient client, NodeId id) throws UaException {
    AtomicReference<DataValue> latest =
        new AtomicReference<>(new DataValue(StatusCodes.Bad_WaitingForInitialData));
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id);
    item.setSamplingInterval(50);
    item.setDataValueListener((source, value) -> latest.set(value));
    subscribe(client, item);
    return latest;
  }

  /** The chosen fields of each event of a node. */
  List<Variant[]> events(NodeId notifier, NodeId type, String... fields) throws UaException {
    List<Variant[]> events = new CopyOnWriteArrayList<>();
    SimpleAttributeOperand[] select =
        Stream.of(fields)
            .map(
                field ->
                    new SimpleAttributeOperand(
                        type,
                        Stream.of(field.split("/"))
                            .map(name -> new QualifiedName(0, name))
                            .toArray(QualifiedName[]::new),
                        AttributeId.Value.uid(),
                        null))
            .toArray(SimpleAttributeOperand[]::new);
    OpcUaMonitoredItem item =
        OpcUaMonitoredItem.newEventItem(notifier, new EventFilter(select, new ContentFilter(null)));
    item.setQueueSize(uint(100));
    item.setEventValueListener(
        (source, values) -> {
          if (values[0].isNotNull()) {
            events.add(values);
          }
        });
    subscribe(item);
    return events;
  }

  List<Bytes> sets() {
    return adapter.log().stream()
        .map(Adapter.Logged::request)
        .filter(request -> request.service() == 0x10)
        .map(CipRequest::data)
        .toList();
  }

  static void eventually(org.awaitility.core.ThrowingRunnable check) {
    await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(20)).untilAsserted(check);
  }

  @Override
  public void close() throws UaException {
    for (OpcUaClient each : clients) {
      each.disconnect();
    }
    server.close();
    simulator.close();
  }
}
