package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceEdits;
import io.nameplate.host.DeviceSettings;
import io.nameplate.simulator.adapter.Adapter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;

class LinkNodesTest extends OnRig {
  private long counter(String name) throws UaException {
    return ((ULong) rig.value("AT1/Link/" + name)).longValue();
  }

  @Test
  void countsAndTimesRoundTrips() throws UaException {
    rig.adapter.faults().delay(Duration.ofMillis(80));
    long requests = counter("Requests");

    rig.client.readValues(
        0,
        TimestampsToReturn.Neither,
        List.of(Rig.id(Rig.LIVE + "ph"), Rig.id(Rig.LIVE + "total")));

    assertThat(counter("Requests") - requests).isPositive();
    assertThat((Double) rig.value("AT1/Link/RoundTripTime")).isGreaterThanOrEqualTo(80 / 8.0);
  }

  @Test
  void showsWhyTheLinkWasLostAfterItIsBack() throws UaException {
    long errors = counter("Errors");

    rig.adapter.restart();

    Rig.eventually(
        () -> {
          assertThat(counter("Errors")).isGreaterThan(errors);
          assertThat(rig.value("AT1/Link/State")).isEqualTo("Connected");
        });
    assertThat((String) rig.value("AT1/Link/LastError")).contains("connection");
  }

  @Test
  void showsADeviceThatCannotKeepUp() throws UaException {
    rig.adapter.faults().delay(Duration.ofMillis(200));
    OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(Rig.id(Rig.LIVE + "ph"));
    item.setSamplingInterval(50);
    OpcUaSubscription subscription = rig.subscribe(item);

    Rig.eventually(() -> assertThat((Double) rig.value("AT1/Link/PollLoad")).isGreaterThan(1));

    subscription.delete();
    Rig.eventually(() -> assertThat(rig.value("AT1/Link/PollLoad")).isEqualTo(0.0));
  }

  @Test
  void aSubscriptionIsLiveAgainOnceADeviceThatWasAddedAnewHasAnswered() throws UaException {
    Actor admin = Actor.local("test");
    DeviceEdits edits = rig.server.plant().edits();
    Adapter adapter = rig.simulator.start(Rig.analyser(2));
    DeviceSettings settings = DeviceSettings.of("AT2", adapter.address());
    Device first = edits.add(admin, settings).join();
    first.firstContact().join();
    AtomicReference<DataValue> ph = rig.watch(Rig.id("AT2/Online/ParameterSet/ph"));
    edits.remove(admin, first).join();
    Rig.eventually(
        () -> assertThat(ph.get().statusCode().value()).isEqualTo(StatusCodes.Bad_NodeIdUnknown));

    adapter.faults().delay(Duration.ofMillis(200));
    edits.add(admin, settings).join();
    Rig.eventually(() -> assertThat(ph.get().value().value()).isEqualTo(7f));
  }
}
