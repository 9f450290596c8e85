package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Actor;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Model;
import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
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
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.junit.jupiter.api.Test;

/** FDI's edit contexts, actions, conditions and attachments, through a client. */
class FdiServicesTest extends OnRig {
  private static final String STORED = "AT1/ParameterSet/";
  private static final String ACTIONS = "AT1/Online/ActionSet/";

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
                                      new CipIdentity(60000, 43, product, 1, 1, 1, "X")))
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
}
