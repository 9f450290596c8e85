package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.DeviceSettings;
import io.nameplate.nodesets.Model;
import io.nameplate.server.format.XmlText;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.net.ScanTarget;
import java.io.File;
import java.io.StringReader;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.XmlElement;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;

/** Another FDI host's view: the communication server of FDI7, and direct access. */
class CommunicationTest extends OnRig {
  private static final String SERVER = "server:Communication/MethodSet/";
  private static final String DEVICE = "communication:EtherNetIP/MethodSet/";
  private static final String SERVICE = "communication:EtherNetIP/ServiceProvider/MethodSet/";
  private static final String DIRECT = "AT1/DirectDeviceAccess/";
  private static final String CLAUSE_8 =
      "SERVICE_CODE=\"0E\" CLASS=\"02\" INSTANCE=\"01\" ATTRIBUTE=\"01\"";
  private static final String SET_TEMPERATURE =
      "SERVICE_CODE=\"10\" CLASS=\"70\" INSTANCE=\"1\" ATTRIBUTE=\"4\"";
  private static final int UNSIGNED = 5;
  private static final int ASCII = 13;
  private static final ByteString RELATION = text("relation");
  private static final ExtensionObject[] NONE = {};

  @BeforeEach
  void connect() throws UaException {
    assertThat(outputs(SERVER + "Initialize")).containsExactly(0);
    assertThat(outputs(SERVICE + "Connect", RELATION, rig.value("AT1/ConnectionPoint/Address")))
        .containsExactly(0);
  }

  private static ByteString text(String text) {
    return ByteString.of(text.getBytes(UTF_8));
  }

  private static ByteString hex(String text) {
    return ByteString.of(Bytes.hex(text).toArray());
  }

  /** EddDataTypeInfos from types and sizes in turn, encoded as a client without our code would. */
  private ExtensionObject[] types(int... numbers) {
    NodeId encoding = new NodeId(rig.client.getNamespaceTable().getIndex(Model.FDI7.uri()), 2213);
    return IntStream.range(0, numbers.length / 2)
        .mapToObj(
            i ->
                ExtensionObject.of(
                    ByteString.of(
                        new ByteWriter()
                            .u32(numbers[2 * i])
                            .u32(numbers[2 * i + 1])
                            .toBytes()
                            .toArray()),
                    encoding))
        .toArray(ExtensionObject[]::new);
  }

  private List<Object> outputs(String method, Object... arguments) throws UaException {
    return outputsOf(rig.client, method, arguments);
  }

  private static List<Object> outputsOf(OpcUaClient client, String method, Object... arguments)
      throws UaException {
    CallMethodResult result = Rig.call(client, method, arguments);
    assertThat(result.getStatusCode()).as(method).isEqualTo(StatusCode.GOOD);
    return Stream.of(result.getOutputArguments()).map(Variant::value).toList();
  }

  private Object[] setTemperature() {
    return new Object[] {RELATION, SET_TEMPERATURE, hex("0102"), types(UNSIGNED, 2), NONE};
  }

  @Test
  void makesTheExchangeOfClause8() throws UaException {
    CipRequest printed = CipRequest.decode(Bytes.hex("0E 03 20 02 24 01 30 01"));
    Deque<String> replies =
        new ConcurrentLinkedDeque<>(
            List.of(
                "8E 00 00 00 07 00 01 00 02 00 06 00 F5 00 F6 00 37 00 67 00",
                "8E 00 08 00",
                "8E 00 FF 02 05 21 01 00"));
    AttributeDevice plain = Rig.analyser(8);
    Adapter adapter =
        rig.simulator.start(
            new CipDevice() {
              @Override
              public CipIdentity identity() {
                return plain.identity();
              }

              @Override
              public CipReply execute(CipRequest request) {
                return request.equals(printed)
                    ? CipReply.decode(Bytes.hex(replies.pop()))
                    : plain.execute(request);
              }
            });
    rig.server.plant().add(DeviceSettings.of("AT8", adapter.address())).firstContact().join();
    ExtensionObject[] countAndIds =
        Collections.nCopies(8, types(UNSIGNED, 2)[0]).toArray(ExtensionObject[]::new);
    Object[] transfer = {text("8"), CLAUSE_8, ByteString.NULL_VALUE, NONE, countAndIds};

    assertThat(outputs(SERVICE + "Connect", text("8"), text(adapter.address().toString())))
        .containsExactly(0);
    assertThat(outputs(SERVICE + "Transfer", transfer))
        .containsExactly(hex("0007 0001 0002 0006 00F5 00F6 0037 0067"), hex("00"), 0);
    assertThat(outputs(SERVICE + "Transfer", transfer)).containsExactly(hex(""), hex("08"), 0);
    assertThat(outputs(SERVICE + "Transfer", transfer))
        .containsExactly(hex(""), hex("FF 0521 0100"), 0);
    assertThat(outputs(SERVICE + "Disconnect", text("8"))).containsExactly(0);
    assertThat(outputs(SERVICE + "Transfer", transfer)).endsWith(-3);
  }

  @Test
  void convertsAMappedStringAndReportsOneThatDoesNotFit() throws UaException {
    String header =
        "SERVICE_CODE=\"0E\" CLASS=\"1\" INSTANCE=\"1\" ATTRIBUTE=\"7\" DataTypeMappingReply=\"0:SHORT_STRING;\"";
    assertThat(outputs(SERVICE + "Transfer", RELATION, header, hex(""), NONE, types(ASCII, 10)))
        .containsExactly(text("Analyser\0\0"), hex("00"), 0);
    assertThat(outputs(SERVICE + "Transfer", RELATION, header, hex(""), NONE, types(ASCII, 4)))
        .containsExactly(hex(""), hex("00"), -6);
  }

  @Test
  void writesOnceAndOnlyWhatIsWellFormedAndNotLockedOut() throws UaException {
    assertThat(
            outputs(
                SERVICE + "Transfer",
                RELATION,
                "SERVICE_CODE=10",
                hex("0102"),
                types(UNSIGNED, 2),
                NONE))
        .endsWith(-4);
    assertThat(outputs(SERVICE + "Transfer", RELATION, SET_TEMPERATURE, hex("0102"), NONE, NONE))
        .endsWith(-5);
    assertThat(
            outputs(
                SERVICE + "Transfer",
                RELATION,
                SET_TEMPERATURE,
                hex("0102"),
                types(UNSIGNED, 2),
                types(99, 2)))
        .endsWith(-5);
    OpcUaClient other = rig.connect("en");
    outputsOf(other, "AT1/Lock/InitLock", "");
    assertThat(Rig.call(rig.client, SERVICE + "Transfer", setTemperature()).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_Locked);
    outputsOf(other, "AT1/Lock/ExitLock");
    assertThat(outputsOf(other, SERVICE + "Transfer", setTemperature()))
        .as("another session's relation")
        .endsWith(-3);
    assertThat(rig.sets()).isEmpty();

    assertThat(outputs(SERVICE + "Transfer", setTemperature()))
        .containsExactly(hex(""), hex("00"), 0);
    assertThat(rig.sets()).containsExactly(Bytes.hex("0201"));
  }

  @Test
  void reachesOnlyThePlantsDevices() throws UaException {
    Adapter stranger = rig.simulator.start(Rig.analyser(3)).record(true);
    assertThat(outputs(SERVICE + "Connect", text("a"), text(stranger.address().toString())))
        .containsExactly(-3);
    assertThat(outputs(SERVICE + "Connect", text("a"), text(rig.adapter.address() + " route 1,3")))
        .containsExactly(-3);
    assertThat(outputs(SERVICE + "Connect", text("a"), text("analyser"))).containsExactly(-4);
    assertThat(outputs(SERVICE + "Connect", RELATION, text(rig.adapter.address().toString())))
        .containsExactly(-5);
    assertThat(
            outputs(
                DEVICE + "SetAddress",
                text(rig.adapter.address().toString()),
                text(stranger.address().toString())))
        .containsExactly(-1);
    assertThat(scan()).doesNotContain('"' + stranger.address().toString() + '"');
    assertThat(stranger.log()).isEmpty();
  }

  private String scan() throws UaException {
    List<Object> result = outputs(DEVICE + "Scan");
    for (int tries = 0; tries < 20 && result.get(1).equals(1); tries++) {
      result = outputs(DEVICE + "Scan");
    }
    assertThat(result).endsWith(0);
    return ((XmlElement) result.get(0)).getFragment();
  }

  @Test
  void scansTheConfiguredTargetsAndKeepsToTheSchema() throws Exception {
    Adapter adapter =
        rig.simulator.start(
            new AttributeDevice(new CipIdentity(300, 12, 77, 2, 15, 0xAB, "A <b> & \u0001")));
    rig.server.plant().scans().startScanning(List.of(ScanTarget.of(adapter.address())), null);
    assertThat(outputs(DEVICE + "ResetScan")).containsExactly(0);
    String xml = scan();

    SchemaFactory.newDefaultInstance()
        .newSchema(new File("../docs/schemas/fdi-scan.xsd"))
        .newValidator()
        .validate(new StreamSource(new StringReader(xml)));
    Map<String, Element> units =
        XmlText.children(XmlText.parse(xml, "Network")).stream()
            .collect(
                toMap(
                    point -> point.getAttribute("Address"),
                    point -> XmlText.children(point).get(0)));
    assertThat(units).containsKey(rig.adapter.address().toString());
    assertThat(
            Stream.of(
                    "ProtocolIdentifier",
                    "Version",
                    "Manufacturer",
                    "DeviceModel",
                    "DeviceRevision",
                    "ExtendedDeviceRevision",
                    "SerialNumber")
                .map(units.get(adapter.address().toString())::getAttribute))
        .containsExactly("urn:fdipsd:EtherNetIP", "1.0.0", "300", "77", "2", "2.15.0", "000000AB");
  }

  @Test
  void aComponentIsLinkedLikeTheBuiltInOneAndItsRelationsEndWithTheirSession() throws UaException {
    NodeId added = Rig.id("communication:Second");
    assertThat(outputs(SERVER + "AddComponent", "HART", "Second", "")).endsWith(-1);
    assertThat(outputs(SERVER + "AddComponent", "EtherNetIP", "a/b", "")).endsWith(-2);
    assertThat(outputs(SERVER + "AddComponent", "EtherNetIP", "Second", "Line 2"))
        .containsExactly(added, 0);
    assertThat(rig.targets(rig.di(5001), NodeIds.Organizes))
        .contains(Rig.id("server:Communication"));
    assertThat(rig.targets(Rig.id("server:Communication/SubDevices"), NodeIds.Organizes))
        .containsExactly(Rig.id("communication:EtherNetIP"), added);
    assertThat(rig.targets(added, rig.di(6467))).containsExactly(Rig.id("network:EtherNetIP"));
    assertThat(rig.targets(Rig.id("network:EtherNetIP"), rig.di(6467))).contains(added);

    OpcUaClient other = rig.connect("en");
    assertThat(
            outputsOf(
                other,
                "communication:Second/ServiceProvider/MethodSet/Connect",
                RELATION,
                text(rig.adapter.address() + "\0\0")))
        .containsExactly(0);
    assertThat(outputs(SERVER + "RemoveComponent", added)).containsExactly(-2);
    other.disconnect();
    Rig.eventually(() -> assertThat(outputs(SERVER + "RemoveComponent", added)).containsExactly(0));
    assertThat(rig.read("communication:Second/Model").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
    assertThat(outputs(SERVER + "RemoveComponent", Rig.id("communication:EtherNetIP")))
        .containsExactly(-1);
    assertThat(outputs(SERVER + "Reset")).containsExactly(0);
    assertThat(outputs(SERVICE + "Disconnect", RELATION)).containsExactly(-3);
  }

  @Test
  void aComponentComesAndGoesWithAModelChangeEvent() throws UaException {
    NodeId added = Rig.id("communication:Third");
    List<Variant[]> events =
        rig.events(NodeIds.Server, NodeIds.GeneralModelChangeEventType, "Changes");
    Supplier<Stream<Integer>> verbs =
        () ->
            events.stream()
                .flatMap(event -> ((List<?>) rig.decoded(event[0].value())).stream())
                .map(ModelChangeStructureDataType.class::cast)
                .filter(change -> change.getAffected().equals(added))
                .map(change -> change.getVerb().intValue());
    outputs(SERVER + "AddComponent", "EtherNetIP", "Third", "");
    Rig.eventually(() -> assertThat(verbs.get()).as("NodeAdded").containsExactly(1));
    outputs(SERVER + "RemoveComponent", added);
    Rig.eventually(() -> assertThat(verbs.get()).as("then NodeDeleted").containsExactly(1, 2));
  }

  @Test
  void directAccessLastsFromItsInitToItsEndOrThatOfTheLock() throws UaException {
    String read =
        "<sendData Header='"
            + SET_TEMPERATURE.replace("\"10\"", "\"0E\"")
            + "' RequestData=''><ResponseDataTypes><EddDataTypeInfo EddDataType='INTEGER' Size='2'/></ResponseDataTypes></sendData>";
    String write =
        "<sendData Header='"
            + SET_TEMPERATURE
            + "' RequestData='0102'><RequestDataTypes EddDataType='4' Size='2'/></sendData>";
    assertThat(outputs(DIRECT + "InitDirectAccess", "test")).containsExactly(-2);
    outputs("AT1/Lock/InitLock", "");
    assertThat(outputs(DIRECT + "Transfer", write)).endsWith(-1);
    assertThat(outputs(DIRECT + "InitDirectAccess", "test")).containsExactly(0);
    assertThat(outputs(DIRECT + "InitDirectAccess", "test")).containsExactly(-3);
    assertThat(outputsOf(rig.connect("en"), DIRECT + "Transfer", write)).endsWith(-1);
    assertThat(outputs(DIRECT + "Transfer", "<sendData")).endsWith(-2);
    assertThat(outputs(DIRECT + "Transfer", write.replace("0102", "010"))).endsWith(-2);
    assertThat(outputs(DIRECT + "Transfer", write)).endsWith(0);
    assertThat((String) outputs(DIRECT + "Transfer", read).get(0))
        .contains("<receiveData", "ResponseData=\"0102\"", "RESPONSE_CODES=\"00\"");
    assertThat(outputs(DIRECT + "EndDirectAccess", true)).containsExactly(0);
    assertThat(outputs(DIRECT + "EndDirectAccess", true)).containsExactly(-1);

    outputs(DIRECT + "InitDirectAccess", "again");
    outputs("AT1/Lock/ExitLock");
    outputs("AT1/Lock/InitLock", "");
    assertThat(outputs(DIRECT + "Transfer", write)).endsWith(-1);
    outputs("AT1/Lock/ExitLock");
    assertThat(rig.sets()).containsExactly(Bytes.hex("0201"));
  }
}
