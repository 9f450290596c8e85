package io.nameplate.host;

import static io.nameplate.host.Bench.until;
import static io.nameplate.host.Bench.valve;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DiscoveryTest extends OnBench {
  private List<String> scan(Adapter... adapters) {
    return bench
        .plant
        .scans()
        .scan(Stream.of(adapters).map(adapter -> ScanTarget.of(adapter.address())).toList())
        .join()
        .stream()
        .map(Device::name)
        .toList();
  }

  @Test
  void namesComeFromProductAndSerialWithANumberOnAClash() {
    Adapter first = bench.start(valve(9, 2, 0xAB));
    Adapter twin = bench.start(valve(9, 2, 0xAB));
    assertThat(scan(first, twin)).containsExactly("Valve_9_a-000000AB", "Valve_9_a-000000AB-2");
    assertThat(scan(first, twin)).isEmpty();
  }

  @Test
  void aLongOrBlankProductNameStillGivesAValidName() {
    assertThat(
            ScanResults.nameFor(
                new CipIdentity(1, 1, 1, 1, 1, 1, "x".repeat(99)).toDeviceIdentity(),
                name -> false))
        .hasSize(64)
        .endsWith("x-00000001");
    assertThat(
            ScanResults.nameFor(
                new CipIdentity(1, 1, 1, 1, 1, 1, " ").toDeviceIdentity(), name -> false))
        .isEqualTo("Device-00000001");
  }

  @Test
  void aListedDeviceIsNotAddedAgain() {
    Adapter adapter = bench.start(valve(9, 2, 1));
    bench.add(adapter);
    assertThat(scan(adapter)).isEmpty();
  }

  @Test
  void twoUnitsThatTradeAddressesKeepTheirNames() {
    Adapter a = bench.start(valve(9, 2, 1));
    Adapter b = bench.start(valve(9, 2, 2));
    scan(a, b);
    Device one = bench.plant.device("Valve_9_a-00000001");
    Device two = bench.plant.device("Valve_9_a-00000002");
    a.replace(valve(9, 2, 2));
    b.replace(valve(9, 2, 1));
    until(
        () ->
            one.binding().state() == LinkState.WRONG_DEVICE
                && two.binding().state() == LinkState.WRONG_DEVICE);
    assertThat(scan(a, b)).isEmpty();
    until(
        () ->
            one.binding().state() == LinkState.CONNECTED
                && two.binding().state() == LinkState.CONNECTED);
    assertThat(one.settings().address()).isEqualTo(b.address());
    assertThat(one.binding().identity().serialText()).isEqualTo("00000001");
  }
}
