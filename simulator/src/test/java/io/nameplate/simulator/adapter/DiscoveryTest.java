package io.nameplate.simulator.adapter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Isolated("its hundreds of adapters could take the port of one that another test has stopped")
class DiscoveryTest extends Bench {
  private List<Discovered> scan(Duration timeout) {
    return network.scan(List.of(ScanTarget.of(adapter.address())), timeout).join();
  }

  private Discovered meter() {
    return new Discovered(Endpoint.of(adapter.address(), Route.DIRECT), METER.toDeviceIdentity());
  }

  @Test
  void findsEachDeviceOnceWithoutASessionAndReportsProgress() {
    Adapter second = simulator.start(new AttributeDevice(DRIVE));
    List<Object> heard = new CopyOnWriteArrayList<>();
    List<ScanTarget> targets =
        Stream.of(adapter, second, adapter)
            .map(each -> ScanTarget.parse(each.address().toString()))
            .toList();
    List<Discovered> found =
        network
            .scan(
                targets,
                PATIENT.timeout(),
                new ScanListener() {
                  @Override
                  public void found(Discovered device) {
                    heard.add(device);
                  }

                  @Override
                  public void progress(int done, int total) {
                    heard.add(done + "/" + total);
                  }
                })
            .join();
    assertThat(found)
        .containsExactlyInAnyOrder(
            meter(),
            new Discovered(Endpoint.of(second.address(), Route.DIRECT), DRIVE.toDeviceIdentity()));
    assertThat(heard).containsAll(found).containsSubsequence("1/2", "2/2").hasSize(4);
    assertThat(adapter.registrations()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"NO_UDP", "ODD_LIST_IDENTITY", "NO_LIST_IDENTITY"})
  void findsADeviceWith(Fault fault) {
    faults.on(fault);
    assertThat(scan(PATIENT.timeout())).containsExactly(meter());
    faults.on(Fault.NO_UDP);
    assertThat(scan(PATIENT.timeout())).containsExactly(meter());
    eventually(() -> assertThat(adapter.sessions()).isZero());
  }

  @Test
  void usesTheSessionThatALinkHolds() {
    faults.on(Fault.NO_UDP);
    connect();
    assertThat(scan(PATIENT.timeout())).containsExactly(meter());
    assertThat(adapter.registrations()).isOne();
  }

  @Test
  void aSilentAddressAndNoAddressGiveNothing() {
    faults.on(Fault.SILENT);
    assertThat(scan(Duration.ofMillis(100))).isEmpty();
    assertThat(network.scan(List.of(), PATIENT.timeout()).join()).isEmpty();
  }

  @Test
  void scansMoreAddressesThanItAsksAtOnce() {
    List<ScanTarget> targets =
        IntStream.range(0, 270)
            .mapToObj(i -> ScanTarget.of(simulator.start(device).address()))
            .toList();
    assertThat(network.scan(targets, PATIENT.timeout()).join())
        .extracting(Discovered::address)
        .hasSize(270)
        .isSorted();
  }

  @Test
  void aBroadcastNeedsAnInterface() {
    assertThatThrownBy(() -> network.broadcast("no-such-0", PATIENT.timeout()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("\"no-such-0\"");
  }
}
