package io.nameplate.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.net.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The instruments must see what goes wrong, or their zeros mean nothing. */
class MeasuringTest {
  private static final GatewayTag TAG =
      new GatewayTag(7, "Param3", DeviceAddress.parse("127.0.0.1"), SyntheticDevice.path(3), 0, 64);

  /** Near the point where the clock's low bits wrap. */
  private final int start = Math.subtractExact(Integer.MAX_VALUE, 2500);

  private final SoakCounters soakCounters = new SoakCounters(List.of(TAG), 1000);

  private static DataValue value(ValueStamp stamp) {
    return new DataValue(new Variant(ulong(stamp.bits())));
  }

  private SoakCounters.Window window(int... offsets) {
    for (int offset : offsets) {
      soakCounters.received(
          0, value(new ValueStamp(7, false, 3, start + offset)), start + offset + 200);
    }
    return soakCounters.between(start, start + 6000, device -> true);
  }

  @Test
  void jitterMissesNothingAndShowsAsDelay() {
    SoakCounters.Window window = window(-1000, 0, 1000, 2300, 3000, 4000, 5000, 6000);
    assertThat(window.updates()).isEqualTo(6);
    assertThat(window.missed()).isZero();
    assertThat(window.lateness().percentile(99)).isEqualTo(300);
    assertThat(window.delays().percentile(99)).isEqualTo(500);
    assertThat(window.delays().median()).isEqualTo(200);
  }

  @Test
  void aGapIsMissedUpdates() {
    assertThat(window(0, 1000, 4000, 5000).missed()).isEqualTo(2);
  }

  @Test
  void anItemThatNeverComesIsMissedToo() {
    assertThat(window().missed()).isEqualTo(5);
  }

  @Test
  void aValueFromAnotherPlaceIsWrong() {
    ShortLivedClients shortLivedClients = new ShortLivedClients("", List.of(TAG));
    ShortLivedClients.Viewer viewer = shortLivedClients.new Viewer(List.of(TAG));
    viewer.received(0, value(new ValueStamp(7, false, 3, start)), start);
    assertThat(shortLivedClients.wrong).hasValue(0);
    for (ValueStamp stamp :
        List.of(
            new ValueStamp(8, false, 3, start),
            new ValueStamp(7, true, 3, start),
            new ValueStamp(7, false, 4, start),
            new ValueStamp(7, false, 3, start - 60_000))) {
      viewer.received(0, value(stamp), start);
    }
    assertThat(shortLivedClients.wrong).hasValue(4);
  }

  @Test
  void aDeviceCountsRepeatedAndMisdirectedWrites() {
    SyntheticDevice.Writes writes = new SyntheticDevice.Writes();
    SyntheticDevice device = new SyntheticDevice(7, false, 1, writes);
    for (int number : new int[] {7, 7, 8}) {
      device.execute(
          CipRequest.set(
              TAG.path(),
              new ByteWriter().i64(new ValueStamp(number, false, 3, 1).bits()).toBytes()));
    }
    assertThat(writes.wrong()).isEqualTo(2);
  }

  @Test
  void theSyntheticEdsGivesTheTagsThatTheDeviceHas(@TempDir Path folder) throws IOException {
    Path eds = Files.writeString(folder.resolve("synthetic.eds"), SyntheticDevice.eds());
    assertThat(GatewayTag.of(GatewayTag.description(eds), TAG.address()))
        .hasSize(500)
        .contains(GatewayTag.parse("0,Param300,127.0.0.1,20 64 25 00 2C 01 30 01,0,64"));
  }

  @Test
  void cpuTimeIsFoundAfterANameWithBlanks() {
    assertThat(
            ChildProcess.ticks("12 (C2 (x) y) S 1 12 12 0 -1 4194304 90 0 0 0 31 11 0 0 20 0 1 0"))
        .isEqualTo(42);
  }
}
