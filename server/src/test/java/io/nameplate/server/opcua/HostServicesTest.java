package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Actor;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.nodesets.Model;
import io.nameplate.packages.PackageWriter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.Identity;
import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** DI's and FDI's services, through a client. */
class HostServicesTest extends OnRig {
  private static final String STORED = "AT1/ParameterSet/";
  private static final String ACTIONS = "AT1/Online/ActionSet/";

  @AfterEach
  void unlock() throws UaException {
    Rig.call(rig.client, "AT1/Lock/BreakLock");
  }

  private List<Object> call(String method, Object... arguments) throws UaException {
    CallMethodResult result = Rig.call(rig.client, method, arguments);
    assertThat(result.getStatusCode()).as(method).isEqualTo(StatusCode.GOOD);
    return Stream.of(requireNonNullElse(result.getOutputArguments(), new Variant[0]))
        .map(Variant::value)
        .toList();
  }

  private Map<String, Object> structure(Object encoded) throws UaException {
    return ((DynamicStructType)
            ((ExtensionObject) encoded).decode(rig.client.getDynamicEncodingContext()))
        .getMembers();
  }

  private Map<String, Object> fetch(Object id, int acknowledged, int most) throws UaException {
    return structure(
        call("AT1/Transfer/FetchTransferResultData", id, acknowledged, most, false).get(0));
  }

  private static List<String> names(Map<String, Object> batch) {
    return Stream.of((Object[]) batch.get("ParameterDefs"))
        .map(
            each ->
                ((QualifiedName[]) ((DynamicStructType) each).getMembers().get("NodePath"))
                    [1].name())
        .toList();
  }

  @Test
  void aLockIsReleasedWhenItsConnectionIsCutThoughItsSessionLives() throws Exception {
    OpcUaClient other = rig.connect("en");
    assertThat(Rig.call(other, "AT1/Online/Lock/InitLock", "work").getOutputArguments()[0].value())
        .isEqualTo(0);
    assertThat(rig.value("AT1/Lock/LockingUser")).isEqualTo("anonymous");
    assertThat(rig.write(STORED + "mode", ubyte(2))).isEqualTo(StatusCodes.Bad_Locked);
    other.getTransport().disconnect().join();
    Rig.eventually(() -> assertThat(rig.value("AT1/Lock/Locked")).isEqualTo(false));
  }

  @Test
  void aLockMethodIsAlsoCalledByItsDeclaration() throws UaException {
    assertThat(
            rig.client
                .call(
                    List.of(
                        new CallMethodRequest(
                            Rig.id("AT1/Lock"), rig.di(6393), new Variant[] {new Variant("")})))
                .getResults()[0]
                .getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    assertThat(
            List.of(
                call("AT1/Lock/RenewLock"), call("AT1/Lock/ExitLock"), call("AT1/Lock/ExitLock")))
        .containsExactly(List.of(0), List.of(0), List.of(-1));
  }

  @Test
  void transferResultsComeInBatchesThatAreRepeatedUntilAcknowledged() throws UaException {
    call("AT1/Lock/InitLock", "");
    Object id = call("AT1/Transfer/TransferFromDevice").get(0);
    Rig.eventually(() -> assertThat(names(fetch(id, 0, 2))).containsExactly("mode", "alarms"));
    assertThat(fetch(id, 0, 2))
        .containsEntry("SequenceNumber", 1)
        .containsEntry("EndOfResults", false);
    Map<String, Object> rest = fetch(id, 1, 0);
    assertThat(rest).containsEntry("SequenceNumber", 2).containsEntry("EndOfResults", true);
    assertThat(names(rest)).startsWith("temperature").doesNotContain("pin", "ph");
    assertThat(fetch(-5, 0, 0)).containsEntry("Status", -1);
    assertThat(rig.value(STORED + "temperature/Scaled")).isEqualTo(25.0);
  }

  @Test
  void aSnapshotIsComparedAndRestored() throws UaException {
    Object id = call("AT1/Settings/TakeSnapshot", "good").get(0);
    rig.unit.put(Rig.attribute(2), Bytes.hex("02"));
    assertThat((String[]) call("AT1/Settings/ListSnapshots").get(3)).contains("good");
    assertThat(call("AT1/Settings/Compare", "snapshot:" + id, "online"))
        .containsExactly(
            new String[] {"mode"}, new String[] {"1"}, new String[] {"2"}, new String[] {""});
    assertThat(call("AT1/Settings/RestoreSnapshot", id)).containsExactly(0, -1);
    call("AT1/Lock/InitLock", "");
    Object transfer = call("AT1/Settings/RestoreSnapshot", id).get(0);
    Rig.eventually(() -> assertThat(fetch(transfer, 0, 0)).containsEntry("EndOfResults", true));
    assertThat(rig.sets()).containsExactly(Bytes.hex("01"));
  }

  @Test
  void writesAndMessagesAreSentAsAuditEvents() throws UaException {
    List<Variant[]> events =
        rig.events(
            Rig.id("AT1"),
            NodeIds.AuditWriteUpdateEventType,
            "Message",
            "EventType",
            "ClientUserId",
            "OldValue",
            "NewValue",
            "Status");
    rig.write(Rig.LIVE + "mode", ubyte(2));
    call("AT1/LogAuditTrailMessage", "probe changed");
    Rig.eventually(() -> assertThat(events).hasSize(2));
    assertThat(events.get(0))
        .extracting(Variant::value)
        .endsWith(NodeIds.AuditWriteUpdateEventType, "anonymous", "1", "2", true);
    assertThat(((LocalizedText) events.get(1)[0].value()).text())
        .isEqualTo("MESSAGE AT1 probe changed");
  }

  @Test
  void aHealthAlarmIsRaisedRefreshedAcknowledgedAndCleared() throws UaException {
    rig.unit.status(0x0130);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(4);
    assertThat((LocalizedText[]) rig.value("AT1/Online/DeviceHealthDiagnostics"))
        .extracting(LocalizedText::text)
        .containsExactly("minor recoverable fault");
    List<Variant[]> events =
        rig.events(
            NodeIds.Server, rig.di(15739), "EventType", "EventId", "ActiveState/Id", "Retain");
    UInteger subscription =
        rig.client.getSubscriptions().stream()
            .map(each -> each.getSubscriptionId().orElseThrow())
            .max(Comparator.naturalOrder())
            .orElseThrow();
    rig.client.call(
        List.of(
            new CallMethodRequest(
                NodeIds.ConditionType,
                NodeIds.ConditionType_ConditionRefresh,
                new Variant[] {new Variant(subscription)})));
    Rig.eventually(
        () ->
            assertThat(events)
                .extracting(event -> event[0].value())
                .containsSubsequence(
                    NodeIds.RefreshStartEventType, rig.di(15739), NodeIds.RefreshEndEventType));
    Variant eventId =
        events.stream()
            .filter(event -> event[0].value().equals(rig.di(15739)))
            .findFirst()
            .orElseThrow()[1];
    String alarm = "AT1/Online/DeviceHealthAlarms/MaintenanceRequired";
    CallMethodRequest acknowledge =
        new CallMethodRequest(
            Rig.id(alarm),
            NodeIds.AcknowledgeableConditionType_Acknowledge,
            new Variant[] {eventId, new Variant(LocalizedText.english("seen"))});
    assertThat(rig.client.call(List.of(acknowledge, acknowledge)).getResults())
        .extracting(result -> result.getStatusCode().value())
        .containsExactly(StatusCodes.Good, StatusCodes.Bad_EventIdUnknown);
    assertThat(rig.value(alarm + "/AckedState/Id")).isEqualTo(true);
    rig.unit.status(0x0030);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(0);
    Rig.eventually(
        () ->
            assertThat(events.get(events.size() - 1))
                .extracting(Variant::value)
                .startsWith(rig.di(15739))
                .endsWith(false, false));
  }

  @Test
  void anEditReachesTheDeviceOnlyWhenItsOutermostContextIsApplied() throws UaException {
    String outer = (String) call("AT1/EditContext/GetEditContext", "", 1).get(0);
    String inner = (String) call("AT1/EditContext/GetEditContext", outer, 1).get(0);
    assertThat(rig.write(inner + "/Online/ParameterSet/mode", ubyte(2)))
        .isEqualTo(StatusCodes.Good);
    rig.write(inner + "/Online/ParameterSet/temperature", (short) 5000);
    assertThat(rig.read(inner + "/Online/ParameterSet/mode").statusCode().value())
        .isEqualTo(StatusCodes.Good_Edited);
    assertThat(rig.value(outer + "/Online/ParameterSet/mode")).isEqualTo(ubyte(1));
    call("AT1/EditContext/Apply", inner);
    assertThat(rig.sets()).isEmpty();
    Object[] incidents =
        (Object[]) structure(call("AT1/EditContext/Apply", outer).get(0)).get("TransferIncidents");
    assertThat(incidents)
        .extracting(each -> ((DynamicStructType) each).getMembers().get("StatusCode"))
        .containsExactly(new StatusCode(StatusCodes.Bad_OutOfRange));
    call("AT1/EditContext/Apply", outer);
    assertThat(rig.sets()).containsExactly(Bytes.hex("02"));
    call("AT1/EditContext/Discard", outer);
    assertThat(rig.read(inner + "/Online/ParameterSet/mode").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void aRegisteredNodeHasAnIdInTheContextAndOneInTheDevice() throws UaException {
    String context = (String) call("AT1/EditContext/GetEditContext", "", 1).get(0);
    // Two RelativePathElements (HierarchicalReferences, forward, with subtypes), then the flags.
    ByteWriter asked = new ByteWriter().u32(2);
    BiConsumer<Integer, String> step =
        (namespace, name) ->
            asked
                .bytes(Bytes.hex("0021 00 01"))
                .u16(namespace)
                .u32(name.length())
                .bytes(Bytes.copyOf(name.getBytes(UTF_8)));
    step.accept(rig.di(1).getNamespaceIndex().intValue(), "ParameterSet");
    step.accept(2, "mode");
    NodeId encoding = new NodeId(rig.client.getNamespaceTable().getIndex(Model.FDI5.uri()), 118);
    Object result =
        call(
                "AT1/EditContext/RegisterNodesById",
                context,
                new ExtensionObject[] {
                  ExtensionObject.of(ByteString.of(asked.u32(1 | 8).toBytes().toArray()), encoding)
                })
            .get(0);
    assertThat(
            ((DynamicStructType) ((Object[]) structure(result).get("RegisteredNodes"))[0])
                .getMembers())
        .containsEntry("OnlineContextNodeId", Rig.id(context + "/Online/ParameterSet/mode"))
        .containsEntry("OfflineDeviceNodeId", Rig.id(STORED + "mode"))
        .containsEntry("OnlineDeviceNodeId", NodeId.NULL_VALUE);
  }

  @Test
  void aMethodThatAsksNothingIsAPlainMethod() throws UaException {
    assertThat(call("AT1/Online/MethodSet/half", 5f)).containsExactly(2.5f);
    assertThat(rig.targets(Rig.id("AT1/Online/service_menu"), NodeIds.Organizes))
        .containsExactly(Rig.id("AT1/Online/MethodSet/half"), Rig.id(ACTIONS + "choose_mode"));
  }

  @Test
  void anActionAsksAndIsAnswered() throws Exception {
    NodeId action = (NodeId) call(ACTIONS + "InvokeAction", "choose_mode", "").get(0);
    AtomicReference<DataValue> state = rig.watch(action);
    Rig.eventually(
        () ->
            assertThat((String) state.get().value().value())
                .contains(
                    "WaitingForFeedback", "<Option value=\"1\">Hold</Option>", "&lt;b&gt; &amp;"));
    assertValid(state.get());
    assertThat(call(ACTIONS + "RespondAction", action, "<Response question='2'>1</Response>"))
        .containsExactly(-2);
    assertThat(
            call(
                ACTIONS + "RespondAction",
                action,
                "<!DOCTYPE a [<!ENTITY x '1'>]><Response question='1'>&x;</Response>"))
        .containsExactly(-2);
    assertThat(call(ACTIONS + "RespondAction", action, "<Response question='1'>1</Response>"))
        .containsExactly(0);
    Rig.eventually(
        () ->
            assertThat((String) state.get().value().value())
                .contains("Completed", "<Result>2</Result>"));
    assertValid(state.get());
    assertThat(rig.sets()).containsExactly(Bytes.hex("02"));
  }

  @Test
  void anActionTakesArgumentsAndCanBeAborted() throws UaException {
    AtomicReference<DataValue> half =
        rig.watch(
            (NodeId)
                call(
                        ACTIONS + "InvokeAction",
                        "half",
                        "<Arguments><Argument name='x'>3</Argument></Arguments>")
                    .get(0));
    Rig.eventually(
        () -> assertThat((String) half.get().value().value()).contains("<Result>1.5</Result>"));
    assertThat(call(ACTIONS + "InvokeAction", "nothing", "")).endsWith(-2);
    NodeId action = (NodeId) call(ACTIONS + "InvokeAction", "choose_mode", "").get(0);
    assertThat(call(ACTIONS + "AbortAction", action)).containsExactly(0);
    Rig.eventually(
        () ->
            assertThat((String) rig.value((String) action.getIdentifier()))
                .contains("\"Aborted\""));
    assertThat(rig.sets()).isEmpty();
  }

  @Test
  void unitAndRangeFollowTheValuesOfTheirOwnTwin() throws UaException {
    rig.write(Rig.LIVE + "scale", ubyte(1));
    assertThat(
            ((EUInformation) rig.value(Rig.LIVE + "pressure/EngineeringUnits"))
                .getDisplayName()
                .text())
        .isEqualTo("kPa");
    assertThat(rig.value(Rig.LIVE + "pressure/EURange"))
        .hasFieldOrPropertyWithValue("high", 1000.0);
    rig.write(STORED + "scale", ubyte(0));
    assertThat(rig.value(STORED + "pressure/EURange")).hasFieldOrPropertyWithValue("high", 10.0);
  }

  @Test
  void labelAccessAndEnumerationFollowTheirConditions() throws UaException {
    AtomicReference<DataValue> meaning = rig.watch(Rig.id(Rig.LIVE + "span/ValueAsText"));
    for (int scale = 0; scale <= 1; scale++) {
      String text = scale == 0 ? "10 bar" : "1000 kPa";
      rig.write(Rig.LIVE + "scale", ubyte(scale));
      assertThat(Rig.attribute(rig.client, Rig.id(Rig.LIVE + "span"), AttributeId.AccessLevel))
          .isEqualTo(ubyte(scale == 0 ? 3 : 1));
      assertThat(
              ((LocalizedText)
                      Rig.attribute(rig.client, Rig.id(Rig.LIVE + "span"), AttributeId.DisplayName))
                  .text())
          .endsWith(text.substring(text.length() - 3));
      assertThat((List<?>) rig.decoded(rig.read(Rig.LIVE + "span/EnumValues").value().value()))
          .singleElement()
          .extracting("displayName.text")
          .isEqualTo(text);
      Rig.eventually(
          () -> assertThat(meaning.get().value().value()).isEqualTo(LocalizedText.english(text)));
    }
  }

  @Test
  void theOfflineMenuBelongsToTheOfflineDevice() throws UaException {
    assertThat(rig.targets(Rig.id("AT1"), NodeIds.HasComponent))
        .contains(Rig.id("AT1/offline_root_menu"))
        .doesNotContain(Rig.id("AT1/service_menu"));
    assertThat(rig.targets(Rig.id("AT1/Online"), NodeIds.HasComponent))
        .doesNotContain(Rig.id("AT1/Online/offline_root_menu"));
  }

  @Test
  void aSmallAttachmentIsAValueAndALargeOneAFile() throws UaException {
    String eds =
        "[File] Revision = 1.0;\n[Device] VendCode = 60000; ProdType = 43; ProdCode = %d; MajRev = 1; MinRev = 1; ProdName = \"X\";\n";
    byte[] large = (eds.formatted(71) + "$ a line of comment\n".repeat(40_000)).getBytes(UTF_8);
    Map.of(70, eds.formatted(70).getBytes(UTF_8), 71, large)
        .forEach(
            (product, bytes) -> {
              Plant plant = rig.server.plant();
              plant
                  .imports()
                  .add(
                      Actor.local("test"),
                      product + ".fdix",
                      PackageWriter.write("x.eds", bytes, null))
                  .join();
              plant
                  .add(
                      DeviceSettings.of(
                          "X" + product,
                          rig.simulator
                              .start(
                                  new AttributeDevice(
                                      new Identity(60000, 43, product, 1, 1, 1, "X")))
                              .address()))
                  .firstContact()
                  .join();
            });
    assertThat(rig.value("X70/ProtocolSupport/File1"))
        .isEqualTo(ByteString.of(eds.formatted(70).getBytes(UTF_8)));
    String file = "X71/ProtocolSupport/File1/";
    assertThat(Rig.call(rig.client, file + "Open", ubyte(2)).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_NotWritable);
    Object handle = call(file + "Open", ubyte(1)).get(0);
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    for (int i = 0; i < 3; i++) {
      read.writeBytes(
          ((ByteString) call(file + "Read", handle, Integer.MAX_VALUE).get(0)).bytesOrEmpty());
    }
    assertThat(read.toByteArray()).isEqualTo(large);
    assertThat(Rig.call(rig.connect("en"), file + "Close", handle).getStatusCode().isBad())
        .isTrue();
    call(file + "Close", handle);
    assertThat(rig.value(file + "OpenCount")).isEqualTo(ushort(0));
  }

  private static void assertValid(DataValue action) throws Exception {
    Path schema =
        Stream.of("docs", "../docs")
            .map(docs -> Path.of(docs, "schemas/action.xsd"))
            .filter(Files::exists)
            .findFirst()
            .orElseThrow();
    SchemaFactory.newDefaultInstance()
        .newSchema(schema.toFile())
        .newValidator()
        .validate(new StreamSource(new StringReader((String) action.value().value())));
  }

  @Test
  void theLatestEditOfAValueWinsWhetherRawOrScaled() throws UaException {
    String context = (String) call("AT1/EditContext/GetEditContext", "", 1).get(0);
    String temperature = context + "/Online/ParameterSet/temperature";
    rig.write(temperature, (short) 100);
    rig.write(temperature + "/Scaled", 20.0);
    rig.write(temperature, (short) 300);
    call("AT1/EditContext/Apply", context);
    assertThat(rig.sets()).containsExactly(Bytes.hex("2C01"));
  }

  @Test
  void aSubscriptionStopsShowingADiscardedEdit() throws UaException {
    String context = (String) call("AT1/EditContext/GetEditContext", "", 1).get(0);
    rig.write(context + "/Online/ParameterSet/mode", ubyte(2));
    AtomicReference<DataValue> mode = rig.watch(Rig.id(context + "/Online/ParameterSet/mode"));
    Rig.eventually(() -> assertThat(mode.get().value().value()).isEqualTo(ubyte(2)));
    call("AT1/EditContext/Discard", context);
    Rig.eventually(() -> assertThat(mode.get().value().value()).isEqualTo(ubyte(1)));
  }

  @Test
  void anotherSessionDoesNotMoveThePlaceInATransfersResults() throws UaException {
    call("AT1/Lock/InitLock", "");
    Object id = call("AT1/Transfer/TransferFromDevice").get(0);
    Rig.eventually(() -> assertThat(names(fetch(id, 0, 2))).containsExactly("mode", "alarms"));
    Rig.call(rig.connect("en"), "AT1/Transfer/FetchTransferResultData", id, 0, 0, false);
    assertThat(names(fetch(id, 1, 0))).startsWith("temperature");
  }

  @Test
  void theRestOfACallIsDroppedWhenItsConnectionIsCut() throws Exception {
    OpcUaClient other = rig.connect("en");
    other.callAsync(
        List.of(
            new CallMethodRequest(
                Rig.id("AT1/Online/MethodSet"),
                Rig.id("AT1/Online/MethodSet/soak"),
                new Variant[0]),
            new CallMethodRequest(
                Rig.id("AT1/Online/MethodSet"),
                Rig.id("AT1/Online/MethodSet/soak"),
                new Variant[0])));
    Rig.eventually(() -> assertThat(soaks()).containsExactly(AuditEntry.Outcome.PENDING));
    other.getTransport().disconnect().join();

    Rig.eventually(
        () -> assertThat(rig.write(Rig.LIVE + "mode", ubyte(1))).isEqualTo(StatusCodes.Good));
    assertThat(soaks()).containsExactly(AuditEntry.Outcome.FAILED);
  }

  private List<AuditEntry.Outcome> soaks() {
    return rig.server.plant().audit().find(Actor.local("test"), AuditQuery.latest(1000)).stream()
        .filter(entry -> entry.subject().equals("soak"))
        .map(AuditEntry::outcome)
        .toList();
  }

  @Test
  void anAlarmIsNotCalledOverWhileTheHealthIsUnknown() throws UaException {
    String quality = "AT1/Online/DeviceHealthAlarms/Failure/Quality";
    rig.unit.status(0x0830);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(1);
    rig.adapter.faults().fail(CipPath.of(1, 1, 5), CipStatus.of(0x02));
    rig.read("AT1/Online/DeviceHealth");
    assertThat(rig.value(quality)).isEqualTo(new StatusCode(StatusCodes.Bad_NoData));

    rig.adapter.faults().clear();
    rig.unit.status(0x0030);
    assertThat(rig.value("AT1/Online/DeviceHealth")).isEqualTo(0);
    assertThat(rig.value(quality)).isEqualTo(StatusCode.GOOD);
  }
}
