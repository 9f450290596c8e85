package io.nameplate.host;

import static io.nameplate.host.Bench.read;
import static io.nameplate.host.Bench.sets;
import static io.nameplate.host.Bench.until;
import static io.nameplate.host.Bench.valve;
import static io.nameplate.host.Bench.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Match;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceTest extends OnBench {
  @Test
  void anExactMatchIsReadAndWritten() {
    Adapter adapter = bench.start(valve(9, 2, 1));
    Device device = bench.add(adapter);
    assertThat(read(device, "Param1").value()).isEqualTo(Value.of(42));
    assertThat(write(device, "Param2", 101)).isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(write(device, "Param1", 1)).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(write(device, "Param2", 99)).isEqualTo(Status.Code.GOOD);
    assertThat(sets(adapter)).containsExactly(Bytes.hex("63 00"));
  }

  @Test
  void anOlderDescriptionWritesOnlyWhenPinned() {
    Adapter adapter = bench.start(valve(9, 3, 1));
    Device device = bench.add(adapter);
    assertThat(device.binding().match().kind()).isEqualTo(Match.Kind.OLDER);
    assertThat(write(device, "Param2", 1)).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(sets(adapter)).isEmpty();
    Device pinned = bench.add(DeviceSettings.of("V2", adapter.address()).pinnedTo("valve.eds"));
    assertThat(write(pinned, "Param2", 1)).isEqualTo(Status.Code.GOOD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Param3", "Assem1/Param3"})
  void anOutputNeedsWriteOutputsByAnyRoute(String name) {
    Adapter adapter = bench.start(valve(9, 2, 1));
    assertThat(write(bench.add(adapter), name, 7)).isEqualTo(Status.Code.NOT_WRITABLE);
    Device allowed =
        bench.add(
            new DeviceSettings(
                "V2",
                Endpoint.of(adapter.address(), Route.DIRECT),
                LinkOptions.DEFAULT,
                null,
                null,
                true,
                false,
                List.of(),
                null,
                Map.of()));
    assertThat(write(allowed, name, 7)).isEqualTo(Status.Code.GOOD);
    assertThat(sets(adapter)).containsExactly(Bytes.hex("5A 07"));
  }

  @Test
  void anotherProductIsNeitherReadNorWrittenUntilAccepted() {
    Adapter adapter = bench.start(valve(9, 2, 1));
    Device device = bench.add(adapter);
    adapter.replace(valve(10, 2, 1));
    until(() -> device.binding().state() == LinkState.WRONG_DEVICE);
    assertThat(read(device, "Param1").status().code()).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(write(device, "Param2", 1)).isEqualTo(Status.Code.NOT_CONNECTED);
    assertThat(adapter.log()).noneMatch(logged -> logged.request().path().equals(Bench.POSITION));
    assertThat(device.acceptPresentDevice(Bench.ADMIN).join().isGood()).isTrue();
    assertThat(device.binding().state()).isEqualTo(LinkState.CONNECTED);
    assertThat(device.binding().match().kind()).isEqualTo(Match.Kind.GENERIC);
  }

  @Test
  void aPinnedFileForAnotherProductCannotBeAccepted() {
    Device device =
        bench.add(
            DeviceSettings.of("V1", bench.start(valve(10, 2, 1)).address()).pinnedTo("valve.eds"));
    assertThat(device.acceptPresentDevice(Bench.ADMIN).join().detail())
        .contains("valve.eds does not describe");
    assertThat(device.binding().state()).isEqualTo(LinkState.WRONG_DEVICE);
  }

  @Test
  void aReplacementOfAnotherMajorRevisionStopsWritesEvenWhenPinned() {
    Adapter adapter = bench.start(valve(9, 2, 1));
    Device device = bench.add(DeviceSettings.of("V1", adapter.address()).pinnedTo("valve.eds"));
    adapter.replace(valve(9, 2, 2));
    until(() -> device.binding().identity().serialText().equals("00000002"));
    assertThat(write(device, "Param2", 1)).isEqualTo(Status.Code.GOOD);
    adapter.replace(valve(9, 3, 3));
    until(() -> device.binding().identity().serialText().equals("00000003"));
    assertThat(read(device, "Param1").status().isGood()).isTrue();
    assertThat(write(device, "Param2", 2)).isEqualTo(Status.Code.NOT_WRITABLE);
    device.acceptPresentDevice(Bench.ADMIN).join();
    assertThat(write(device, "Param2", 3)).isEqualTo(Status.Code.GOOD);
    assertThat(sets(adapter)).containsExactly(Bytes.hex("01 00"), Bytes.hex("03 00"));
  }

  @Test
  void maxAgeIsServedFromTheCacheUntilAWrite() {
    AttributeDevice unit = valve(9, 2, 1);
    Device device = bench.add(bench.start(unit));
    Supplier<Value> cached =
        () -> device.read(List.of("Param1"), Duration.ofMinutes(5)).join().get(0).value();
    assertThat(cached.get()).isNotNull();
    unit.put(Bench.POSITION, Bytes.hex("0100"));
    assertThat(cached.get()).isEqualTo(Value.of(42));
    assertThat(read(device, "Param1").value()).isEqualTo(Value.of(1));
    assertThat(cached.get()).as("never older than a value already given").isEqualTo(Value.of(1));
    unit.put(Bench.POSITION, Bytes.hex("0200"));
    write(device, "Param2", 5);
    assertThat(cached.get()).isEqualTo(Value.of(2));
  }

  @Test
  void aMissingPinOrConnectionIsNamed() {
    DeviceAddress address = bench.start(valve(9, 2, 1)).address();
    assertThatThrownBy(() -> bench.add(DeviceSettings.of("V1", address).pinnedTo("vlave.eds")))
        .hasMessage("device V1: the description vlave.eds was not found");
    assertThatThrownBy(
            () ->
                bench.add(
                    new DeviceSettings(
                        "V1",
                        Endpoint.of(address, Route.DIRECT),
                        LinkOptions.DEFAULT,
                        "valve.eds",
                        "Connection2",
                        false,
                        false,
                        List.of(),
                        null,
                        Map.of())))
        .hasMessageContaining("has no connection Connection2; it has [Connection1]");
  }
}
