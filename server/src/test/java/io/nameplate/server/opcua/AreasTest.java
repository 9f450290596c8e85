package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.simulator.DemoPlant;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder Plant. */
class AreasTest extends OnRig {
  private static final NodeId PLANT = Rig.id("server:Plant");
  private static final Actor ANN = Actor.local("test");

  private void place(String device, String area) {
    Plant plant = rig.server.plant();
    plant.care().place(ANN, plant.device(device), area, "Spare in cabinet 3").join();
  }

  private NodeId folder(String... names) throws UaException {
    NodeId at = PLANT;
    for (String name : names) {
      at =
          rig.target(
              rig.browse(at, NodeIds.Organizes, BrowseDirection.Forward).stream()
                  .filter(each -> name.equals(each.getDisplayName().text()))
                  .findFirst()
                  .orElseThrow());
    }
    return at;
  }

  private List<NodeId> above(NodeId node, NodeId type) throws UaException {
    return rig.browse(node, type, BrowseDirection.Inverse).stream().map(rig::target).toList();
  }

  private RawSubscription alarmsOf(NodeId notifier) throws UaException {
    RawSubscription subscription = new RawSubscription(rig.client, 20);
    assertThat(
            subscription
                .add(
                    notifier,
                    AttributeId.EventNotifier,
                    MonitoringMode.Reporting,
                    0,
                    RawSubscription.filter(
                        List.of(subscription.ofType(NodeIds.AlarmConditionType))),
                    1)
                .getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    return subscription;
  }

  @Test
  void anAreaIsAFolderWithReferencesBothWaysAndAnIdFromItsPathAlone() throws UaException {
    place("AT1", "Line 1/Füller; s=x");
    NodeId line = folder("Line 1");
    NodeId filler = folder("Line 1", "Füller; s=x");

    assertThat(line).isEqualTo(Rig.id("area:3313a46d058450fbaed04fe6b60c7f71"));
    assertThat(filler.getIdentifier().toString()).matches("area:[0-9a-f]{32}");
    assertThat(rig.targets(NodeIds.ObjectsFolder, NodeIds.Organizes)).contains(PLANT);
    assertThat(rig.targets(NodeIds.Server, NodeIds.HasNotifier)).contains(PLANT);
    for (NodeId type : List.of(NodeIds.Organizes, NodeIds.HasNotifier)) {
      assertThat(rig.targets(filler, type)).containsExactly(Rig.id("AT1"));
      assertThat(above(Rig.id("AT1"), type)).contains(filler);
      assertThat(above(filler, type)).containsExactly(line);
    }
    assertThat(rig.value("AT1/Area")).isEqualTo("Line 1/Füller; s=x");
    assertThat(rig.value("AT1/Remark")).isEqualTo("Spare in cabinet 3");

    List<Variant[]> changes =
        rig.events(NodeIds.Server, NodeIds.GeneralModelChangeEventType, "Changes");
    place("AT1", "");

    assertThat(rig.targets(PLANT, NodeIds.Organizes)).containsExactly(Rig.id("AT1"));
    assertThat(rig.client.readValue(0, TimestampsToReturn.Neither, line).statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
    Rig.eventually(
        () ->
            assertThat(
                    changes.stream()
                        .flatMap(event -> ((List<?>) rig.decoded(event[0].value())).stream())
                        .map(ModelChangeStructureDataType.class::cast)
                        .filter(change -> (change.getVerb().intValue() & 2) != 0)
                        .map(ModelChangeStructureDataType::getAffected))
                .contains(line, filler));
  }

  @Test
  void aFolderPassesOnTheAlarmsOfItsOwnDevicesAndFollowsThem() throws UaException {
    Plant plant = rig.server.plant();
    plant
        .edits()
        .add(ANN, DeviceSettings.of("AT2", rig.simulator.start(Rig.analyser(2)).address()))
        .join()
        .firstContact()
        .join();
    place("AT1", "Line 1/Filler");
    place("AT2", "Line 2");
    RawSubscription own = alarmsOf(folder("Line 1"));

    rig.unit.status(0x0430);
    plant.device("AT1").checkHealth().join();
    own.until(() -> assertThat(own.types()).containsExactly(rig.di(15292)));
    own.refresh(rig.client);
    own.until(
        () ->
            assertThat(own.types())
                .endsWith(
                    NodeIds.RefreshStartEventType, rig.di(15292), NodeIds.RefreshEndEventType));
    rig.client.deleteSubscriptions(List.of(own.id));

    RawSubscription other = alarmsOf(folder("Line 2"));
    rig.unit.status(0x0030);
    plant.device("AT1").checkHealth().join();
    other.refresh(rig.client);
    other.until(
        () ->
            assertThat(other.types())
                .containsExactly(NodeIds.RefreshStartEventType, NodeIds.RefreshEndEventType));
    rig.client.deleteSubscriptions(List.of(other.id));

    plant.edits().rename(ANN, plant.device("AT2"), "AT3").join();
    assertThat(rig.targets(folder("Line 2"), NodeIds.Organizes)).containsExactly(Rig.id("AT3"));
    plant.edits().remove(ANN, plant.device("AT3")).join();
    assertThat(rig.targets(PLANT, NodeIds.Organizes)).containsExactly(folder("Line 1"));
  }

  @Test
  void childrenFollowTheirParentUnlessTheyHaveAnAreaOfTheirOwn(@TempDir Path packages)
      throws UaException {
    Plant plant = rig.server.plant();
    try (DemoPlant demo = DemoPlant.start(packages, 0)) {
      Device station =
          plant
              .edits()
              .add(ANN, DeviceSettings.forEndpoint("IO1", demo.station().endpoint()))
              .join();
      station.firstContact().join();
      station.seekChildren().join();
      place("IO1.2", "Hall/Tank");
      place("IO1", "Hall/Cabinet");

      assertThat(rig.targets(folder("Hall", "Cabinet"), NodeIds.Organizes))
          .contains(Rig.id("IO1"), Rig.id("IO1.1"))
          .doesNotContain(Rig.id("IO1.2"));
      assertThat(rig.value("IO1.1/Area")).isEqualTo("Hall/Cabinet");

      NodeId hall = folder("Hall");
      plant.edits().remove(ANN, station).join();
      assertThat(rig.targets(PLANT, NodeIds.Organizes)).doesNotContain(hall);
    }
  }
}
