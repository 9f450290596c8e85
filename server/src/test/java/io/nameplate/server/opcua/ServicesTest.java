package io.nameplate.server.opcua;

import static io.nameplate.server.opcua.Rig.LIVE;
import static io.nameplate.server.opcua.Rig.eventually;
import static io.nameplate.server.opcua.Rig.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.junit.jupiter.api.Test;

class ServicesTest extends OnRig {
  private static ReadValueId valueOf(NodeId node, String range) {
    return new ReadValueId(node, AttributeId.Value.uid(), range, QualifiedName.NULL_VALUE);
  }

  @Test
  void valuesHaveTheDevicesOwnTypes() throws UaException {
    assertThat(rig.value(LIVE + "total")).isEqualTo(ULong.MAX);
    assertThat(rig.value(LIVE + "points"))
        .isEqualTo(new UShort[] {ushort(1), ushort(2), ushort(3)});
    assertThat(((DateTime) rig.value(LIVE + "rinse")).getJavaInstant())
        .isEqualTo("1970-01-01T01:00:00Z");
  }

  @Test
  void aValueOutsideItsRangeIsUncertainAndADefaultIsNotTakenForLive() throws UaException {
    rig.unit.put(Rig.attribute(1), Bytes.hex("00007041"));
    assertThat(rig.read(LIVE + "ph"))
        .extracting(each -> each.statusCode().isUncertain(), each -> each.value().value())
        .containsExactly(true, 15f);
    assertThat(rig.read("AT1/ParameterSet/temperature").statusCode().value())
        .isEqualTo(StatusCodes.Uncertain_InitialValue);
  }

  @Test
  void aReadOfAnySizeGivesTheSameValueAndNeedsItsSession() throws UaException {
    OpcUaClient client = rig.connect("en");
    NodeId stranger = rig.client.getSession().getAuthenticationToken();
    for (int size : new int[] {1, 1, 8, 9, 100}) {
      List<ReadValueId> asked = Collections.nCopies(size, valueOf(Rig.id(LIVE + "ph"), null));
      assertThat(client.read(0, TimestampsToReturn.Neither, asked).getResults())
          .hasSize(size)
          .allMatch(each -> each.statusCode().isGood() && each.value().value().equals(7f));
      ReadRequest borrowed =
          new ReadRequest(
              client.newRequestHeader(stranger),
              0.0,
              TimestampsToReturn.Neither,
              asked.toArray(ReadValueId[]::new));
      assertThat(client.getTransport().sendRequestMessage(borrowed))
          .failsWithin(Duration.ofMinutes(1))
          .withThrowableThat()
          .withMessageContaining("Bad_SecureChannelIdInvalid");
    }
  }

  @Test
  void realAndVirtualNodesMixInOneReadAndACipErrorIsExplained() throws Exception {
    rig.adapter.faults().fail(Rig.attribute(1), CipStatus.of(0x10, 0x0102));
    RequestHeader plain =
        rig.client.newRequestHeader(rig.client.getSession().getAuthenticationToken());
    RequestHeader header =
        new RequestHeader(
            plain.getAuthenticationToken(),
            plain.getTimestamp(),
            plain.getRequestHandle(),
            uint(0x60),
            null,
            plain.getTimeoutHint(),
            null);
    ReadValueId[] asked = {
      valueOf(id(LIVE + "points"), "1:2"),
      valueOf(NodeIds.Server_NamespaceArray, "2"),
      valueOf(id(LIVE + "ph"), null)
    };
    ReadResponse response =
        (ReadResponse)
            rig.client.sendRequest(new ReadRequest(header, 0.0, TimestampsToReturn.Neither, asked));
    assertThat(response.getResults()[0].value().value())
        .isEqualTo(new UShort[] {ushort(2), ushort(3)});
    assertThat(response.getResults()[1].value().value())
        .isEqualTo(new String[] {"urn:nameplate:devices"});
    assertThat(response.getResults()[2].statusCode().value())
        .isEqualTo(StatusCodes.Bad_InvalidState);
    String[] strings = response.getResponseHeader().getStringTable();
    assertThat(strings[response.getDiagnosticInfos()[2].symbolicId()]).isEqualTo("CIP_10_0102");
    assertThat(strings[response.getDiagnosticInfos()[2].localizedText()])
        .startsWith("The probe is being rinsed");
  }

  @Test
  void aRefusedWriteSendsNothing() throws UaException {
    assertThat(rig.write(LIVE + "temperature", 250)).isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(rig.write(LIVE + "temperature", new Short[] {1}))
        .isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(rig.write(LIVE + "temperature", null)).isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(rig.write(LIVE + "temperature/Scaled", 100.1)).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(rig.write(LIVE + "mode", ubyte(9))).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(rig.write(LIVE + "mode/ValueAsText", ubyte(1)))
        .isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(rig.write(LIVE + "ph", "7")).isEqualTo(StatusCodes.Bad_NotWritable);
    WriteValue part =
        new WriteValue(
            id(LIVE + "points"),
            AttributeId.Value.uid(),
            "0",
            DataValue.valueOnly(new Variant(new UShort[] {ushort(9)})));
    assertThat(rig.client.write(List.of(part)).getResults()[0].value())
        .isEqualTo(StatusCodes.Bad_WriteNotSupported);
    assertThat(rig.sets()).isEmpty();
  }

  @Test
  void writesReachTheDeviceAsItsOwnBytes() throws UaException {
    assertThat(rig.write(LIVE + "temperature/Scaled", -0.26)).isZero();
    assertThat(rig.write(LIVE + "points", new UShort[] {ushort(4), ushort(5), ushort(0x0102)}))
        .isZero();
    assertThat(rig.write(LIVE + "rinse", new DateTime(Instant.parse("1970-01-01T00:00:01Z"))))
        .isZero();
    assertThat(rig.sets())
        .containsExactly(Bytes.hex("FDFF"), Bytes.hex("0400 0500 0201"), Bytes.hex("E8030000"));
  }

  @Test
  void aWriteOnlyValueIsNeverServed() throws UaException {
    assertThat(rig.write(LIVE + "pin", ushort(4711))).isZero();
    assertThat(rig.read(LIVE + "pin").statusCode().value()).isEqualTo(StatusCodes.Bad_NotReadable);
    assertThat(rig.read("AT1/ParameterSet/pin").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NotReadable);
    assertThat(Rig.attribute(rig.client, id(LIVE + "pin"), AttributeId.AccessLevel))
        .isEqualTo(ubyte(2));
  }

  @Test
  void subscriptionsFollowTheDeviceThroughAnOutage() throws UaException {
    AtomicReference<DataValue> ph = rig.watch(id(LIVE + "ph"));
    AtomicReference<DataValue> state = rig.watch(id("AT1/Link/State"));
    eventually(() -> assertThat(ph.get().value().value()).isEqualTo(7f));
    rig.adapter.stop();
    eventually(
        () -> assertThat(ph.get().statusCode().value()).isEqualTo(StatusCodes.Bad_NotConnected));
    eventually(() -> assertThat(state.get().value().value()).isEqualTo("NotConnected"));
    assertThat(rig.read("AT1/Online/SerialNumber").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NotConnected);
    assertThat(rig.value("AT1/SerialNumber")).isEqualTo("00000001");
    rig.unit.put(Rig.attribute(1), Bytes.hex("00000041"));
    rig.adapter.restart();
    eventually(() -> assertThat(ph.get().value().value()).isEqualTo(8f));
  }

  @Test
  void aPercentDeadbandFindsTheRange() throws UaException {
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(id(LIVE + "ph"));
    item.setFilter(
        new DataChangeFilter(
            DataChangeTrigger.StatusValue, uint(DeadbandType.Percent.getValue()), 10.0));
    rig.subscribe(item);
    assertThat(item.getCreateResult()).contains(StatusCode.GOOD);
  }

  @Test
  void aCallIsCheckedAgainstItsObjectAndSignature() throws UaException {
    assertThat(Rig.call(rig.client, "AT1/Link/AcceptDevice").getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    assertThat(Rig.call(rig.client, "AT1/Link/AcceptDevice", 1).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_TooManyArguments);
    assertThat(
            rig.client
                .call(List.of(new CallMethodRequest(id("AT1"), id("AT1/Link/AcceptDevice"), null)))
                .getResults()[0]
                .getStatusCode()
                .value())
        .isEqualTo(StatusCodes.Bad_MethodInvalid);
  }
}
