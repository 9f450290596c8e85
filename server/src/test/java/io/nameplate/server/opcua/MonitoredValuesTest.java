package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No change of a value, or of its meaning, is lost on the way to a subscriber. */
class MonitoredValuesTest extends OnRig {
  private static final long SEMANTICS_CHANGED = 0x4000;

  private OpcUaClient client;
  private RawSubscription subscription;

  @BeforeEach
  void subscribe() throws UaException {
    rig.write(Rig.LIVE + "scale", ubyte(0));
    client = rig.connect("en");
    subscription = new RawSubscription(client, 20);
  }

  private static DataChangeFilter deadband(DeadbandType type, double size) {
    return new DataChangeFilter(DataChangeTrigger.StatusValue, uint(type.getValue()), size);
  }

  private void awaitValues(Object... expected) {
    subscription.until(
        () ->
            assertThat(subscription.values)
                .extracting(each -> each.value().value())
                .containsExactly(expected));
  }

  @Test
  void aDeadbandHidesNoNaN() throws UaException {
    rig.unit.put(Rig.attribute(1), Bytes.hex("0000A041"));
    assertThat(rig.read(Rig.LIVE + "ph").value().value()).isEqualTo(20f);
    assertThat(
            subscription
                .watch(Rig.LIVE + "ph", 9, deadband(DeadbandType.Absolute, Double.NaN))
                .getStatusCode()
                .value())
        .isEqualTo(StatusCodes.Bad_DeadbandFilterInvalid);
    subscription.watch(Rig.LIVE + "ph", 9, deadband(DeadbandType.Percent, 50));
    awaitValues(20f);
    rig.unit.put(Rig.attribute(1), Bytes.hex("0000C07F"));
    awaitValues(20f, Float.NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {Rig.LIVE, "AT1/ParameterSet/"})
  void aNewUnitPassesADeadbandAndSaysSo(String set) throws UaException {
    assertThat(
            subscription
                .watch(set + "pressure", 1, deadband(DeadbandType.Percent, 10))
                .getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    subscription.until(() -> assertThat(subscription.values).hasSize(1));
    assertThat(rig.write(set + "scale", ubyte(1))).isZero();
    subscription.until(
        () ->
            assertThat(subscription.values)
                .extracting(each -> each.statusCode().value() & SEMANTICS_CHANGED)
                .startsWith(0L, SEMANTICS_CHANGED));
  }

  @Test
  void aValueIsOnlyAsNewAsItsLastChange() throws UaException {
    var everyTime = new DataChangeFilter(DataChangeTrigger.StatusValueTimestamp, uint(0), 0.0);
    subscription.watch("AT1/Link/State", 99, everyTime);
    awaitValues("Connected");
    subscription.watch(Rig.LIVE + "total", 99, everyTime);
    subscription.until(() -> assertThat(subscription.values).hasSizeGreaterThan(5));
    assertThat(subscription.values)
        .filteredOn(each -> each.value().value() instanceof String)
        .hasSize(1);
  }

  @Test
  void healthIsAskedForWhileItIsWatched() throws UaException {
    assertThat(subscription.watch("AT1/Online/DeviceHealth", 1, null).getRevisedSamplingInterval())
        .isEqualTo(1000);
    rig.unit.status(0x0430);
    subscription.until(
        () -> assertThat(subscription.values).extracting(each -> each.value().value()).contains(1));
  }

  @Test
  void aShorterIntervalEndsTheLongOne() throws UaException {
    client.deleteSubscriptions(List.of(subscription.id));
    subscription = new RawSubscription(client, 3_600_000);
    subscription.watch(Rig.LIVE + "ph", 1, null);
    client.modifySubscription(subscription.id, 20, uint(100_000), uint(2), uint(0), ubyte(0));
    awaitValues(7f);
  }

  @Test
  void aSecretsItemSaysWhyItHasNoValue() throws UaException {
    subscription.watch(Rig.LIVE + "pin", 1, null);
    awaitValues((Object) null);
    assertThat(subscription.values.get(0).statusCode().value())
        .isEqualTo(StatusCodes.Bad_NotReadable);
  }

  @Test
  void thePublishedLimitOnItemsIsKept() {
    assertThatThrownBy(
            () ->
                client.setMonitoringMode(
                    subscription.id, MonitoringMode.Disabled, Collections.nCopies(10_001, uint(1))))
        .hasMessageContaining("Bad_TooManyOperations");
  }

  @Test
  void aSmallClientGetsEveryValueAndIsToldOfAReadThatIsTooLarge() throws UaException {
    OpcUaClient small = rig.connect(config -> config.setMaxResponseMessageSize(uint(16_384)));
    RawSubscription many = new RawSubscription(small, 20);
    NodeId ph = Rig.id(Rig.LIVE + "ph");
    for (int n = 0; n < 5; n++) {
      many.add(ph, AttributeId.Value, MonitoringMode.Reporting, 1, null, 400);
    }
    many.until(() -> assertThat(many.values).hasSize(2000));
    assertThat(many.largest).isBetween(1, 16_384);
    assertThatThrownBy(
            () -> small.readValues(0, TimestampsToReturn.Both, Collections.nCopies(2000, ph)))
        .hasMessageContaining("Bad_ResponseTooLarge");
  }

  @Test
  void theServerObjectHasNoEmptyClaim() throws UaException {
    List<NodeId> found = new ArrayList<>(List.of(NodeIds.Server));
    for (int i = 0; i < found.size(); i++) {
      rig.targets(found.get(i), NodeIds.Aggregates).stream()
          .filter(id -> !found.contains(id) && !id.equals(NodeIds.Server_ServerDiagnostics))
          .forEach(found::add);
    }
    List<String> empty = new ArrayList<>();
    for (NodeId id : found) {
      DataValue value = rig.client.readValue(0, TimestampsToReturn.Neither, id);
      if (value.statusCode().isGood() && value.value().isNull()) {
        empty.add(
            id.getIdentifier()
                + " "
                + ((QualifiedName) Rig.attribute(rig.client, id, AttributeId.BrowseName)).name());
      }
    }
    assertThat(found).hasSizeGreaterThan(50);
    assertThat(empty).isEmpty();
  }

  @Test
  void aStructureIsInItsModelsDictionary() throws UaException {
    NodeId description = rig.targets(rig.di(6554), NodeIds.HasDescription).get(0);
    NodeId dictionary =
        rig.target(rig.browse(description, NodeIds.HasComponent, BrowseDirection.Inverse).get(0));
    assertThat(rig.targets(NodeIds.OPCBinarySchema_TypeSystem, NodeIds.HasComponent))
        .contains(dictionary);
    assertThat(
            new String(
                ((ByteString) Rig.attribute(rig.client, dictionary, AttributeId.Value))
                    .bytesOrEmpty(),
                UTF_8))
        .contains(
            "StructuredType Name=\""
                + Rig.attribute(rig.client, description, AttributeId.Value)
                + "\"");
  }
}
