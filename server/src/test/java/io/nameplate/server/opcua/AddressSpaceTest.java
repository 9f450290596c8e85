package io.nameplate.server.opcua;

import static io.nameplate.server.opcua.Rig.LIVE;
import static io.nameplate.server.opcua.Rig.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.net.ScanTarget;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressSpaceTest extends OnRig {
  private NodeId typeOf(String node) throws UaException {
    return rig.targets(id(node), NodeIds.HasTypeDefinition).get(0);
  }

  @Test
  void everyNodeIdIsItsBrowsePathAndEveryReferenceLeadsBack() throws UaException {
    Deque<NodeId> open = new ArrayDeque<>(List.of(id("AT1"), typeOf("AT1")));
    int visited = 0;
    for (; !open.isEmpty(); visited++) {
      NodeId node = open.pop();
      for (ReferenceDescription child :
          rig.browse(node, NodeIds.Aggregates, BrowseDirection.Forward)) {
        NodeId target = rig.target(child);
        assertThat(target).isEqualTo(id(node.getIdentifier() + "/" + child.getBrowseName().name()));
        assertThat(rig.browse(target, child.getReferenceTypeId(), BrowseDirection.Inverse))
            .map(rig::target)
            .containsExactly(node);
        assertThat(child.getTypeDefinition().isNull())
            .as("%s", target)
            .isEqualTo(child.getNodeClass() == NodeClass.Method);
        open.add(target);
      }
    }
    assertThat(visited).isGreaterThan(100);
    assertThat(rig.adapter.log())
        .as("browsing asks the device nothing")
        .noneMatch(each -> each.request().path().startsWith(CipPath.of(0x70, 1)));
  }

  @Test
  void theDeviceSitsInDeviceSetAndOnTheNetwork() throws UaException {
    assertThat(rig.targets(rig.di(5001), NodeIds.Organizes)).contains(id("AT1"));
    assertThat(rig.targets(rig.di(1002), NodeIds.HasSubtype)).contains(typeOf("AT1"));
    assertThat(typeOf("AT1/Online")).isEqualTo(typeOf("AT1"));
    NodeId network = rig.targets(rig.di(6078), NodeIds.Organizes).get(0);
    assertThat(rig.targets(rig.di(6094), NodeIds.Organizes)).contains(network);
    assertThat(rig.targets(network, rig.di(6030))).contains(id("AT1/ConnectionPoint"));
    assertThat(rig.value("AT1/Online/DeviceRevision")).isEqualTo("1.4");
  }

  @Test
  void unitsRangesAndEnumerationsUseTheStandardVariableTypes() throws UaException {
    assertThat(typeOf(LIVE + "ph")).isEqualTo(NodeIds.AnalogItemType);
    assertThat(rig.value(LIVE + "ph/EURange")).isEqualTo(new Range(0.0, 14.0));
    assertThat(typeOf(LIVE + "mode")).isEqualTo(NodeIds.MultiStateValueDiscreteType);
    assertThat(rig.value(LIVE + "mode/ValueAsText")).isEqualTo(LocalizedText.english("Measure"));
    assertThat(typeOf(LIVE + "alarms")).isEqualTo(NodeIds.OptionSetType);
    assertThat((LocalizedText[]) rig.value(LIVE + "alarms/OptionSetValues"))
        .extracting(LocalizedText::text)
        .containsExactly("Dry", null, "Aged");
  }

  @Test
  void theUnitIsOnTheScaledValueAndNotOnTheRawOne() throws UaException {
    assertThat(rig.value(LIVE + "temperature")).isEqualTo((short) 250);
    assertThat(rig.value(LIVE + "temperature/Scaled")).isEqualTo(25.0);
    assertThat(rig.value(LIVE + "temperature/ScalingFactor")).isEqualTo(0.1);
    assertThat(
            ((EUInformation) rig.value(LIVE + "temperature/Scaled/EngineeringUnits")).getUnitId())
        .isEqualTo(0x43454C); // CEL
    assertThat(rig.read(LIVE + "temperature/EngineeringUnits").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void aMenuNamedLikeABuiltInNodeGetsASuffix() throws UaException {
    assertThat(rig.targets(id("AT1/Online/Link_menu"), NodeIds.Organizes))
        .containsExactly(id(LIVE + "ph"), id(LIVE + "mode"));
  }

  @Test
  void labelsFollowTheSessionsLocaleInReadAndBrowse() throws UaException {
    var german = rig.connect("de-CH");
    assertThat(Rig.attribute(german, id(LIVE + "mode"), AttributeId.DisplayName))
        .isEqualTo(new LocalizedText("de", "Betriebsart"));
    assertThat(
            german
                .browse(
                    new BrowseDescription(
                        id("AT1/Online/Link_menu"),
                        BrowseDirection.Forward,
                        NodeIds.Organizes,
                        false,
                        uint(0),
                        uint(63)))
                .getReferences())
        .extracting(each -> each.getDisplayName().text())
        .containsExactly("pH", "Betriebsart");
  }

  @Test
  void aRefusedNodeDoesNotShiftTheOtherBrowseResults() throws UaException {
    List<BrowseResult> results =
        rig.client.browse(
            Stream.of(NodeIds.Server, rig.di(6031))
                .map(
                    type ->
                        new BrowseDescription(
                            id("AT1"), BrowseDirection.Forward, type, false, uint(0), uint(63)))
                .toList());
    assertThat(results.get(0).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_ReferenceTypeIdInvalid);
    assertThat(results.get(1).getReferences())
        .extracting(rig::target)
        .containsExactly(id("AT1/Online"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "AT1/",
        "AT1//Link",
        "AT1/Online/",
        "AT1/OnlineX",
        "AT1/Online/Link",
        "AT1/Online/Online",
        "AT2",
        "type:none",
        ""
      })
  void noOtherSpellingNamesANode(String text) throws UaException {
    assertThat(rig.read(text).statusCode().value()).isEqualTo(StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void aScannedDeviceAppearsWithAModelChangeEvent() throws UaException {
    List<Variant[]> events =
        rig.events(NodeIds.Server, NodeIds.GeneralModelChangeEventType, "Changes");
    NodeId version = rig.targets(rig.di(5001), NodeIds.HasProperty).get(0);
    Object before = Rig.attribute(rig.client, version, AttributeId.Value);
    rig.server
        .plant()
        .scans()
        .scan(List.of(ScanTarget.of(rig.simulator.start(Rig.analyser(2)).address())))
        .join();
    Rig.eventually(
        () ->
            assertThat(
                    events.stream()
                        .flatMap(event -> ((List<?>) rig.decoded(event[0].value())).stream())
                        .map(change -> ((ModelChangeStructureDataType) change).getAffected()))
                .contains(id("Analyser-00000002"), rig.di(5001)));
    assertThat(Rig.attribute(rig.client, version, AttributeId.Value)).isNotEqualTo(before);
    Rig.eventually(
        () -> assertThat(rig.value("Analyser-00000002/Online/ParameterSet/ph")).isEqualTo(7f));
  }

  @Test
  void theOldestContinuationPointMakesRoom() throws UaException {
    OpcUaClient client = rig.connect("en");
    var view = new ViewDescription(NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0));
    var node =
        new BrowseDescription(
            id("AT1/Link"), BrowseDirection.Forward, NodeIds.References, true, uint(0), uint(63));
    BrowseResult[] old = client.browse(view, uint(1), Collections.nCopies(250, node)).getResults();
    BrowseResult fresh = client.browse(view, uint(1), List.of(node)).getResults()[0];
    assertThat(
            client
                .browseNext(
                    false,
                    Stream.of(old[0], old[1], fresh)
                        .map(BrowseResult::getContinuationPoint)
                        .toList())
                .getResults())
        .extracting(result -> result.getStatusCode().value())
        .containsExactly(StatusCodes.Bad_ContinuationPointInvalid, 0L, 0L);
  }
}
