package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A device that is named by its host name is still the one at its IP address. */
class HostNamesTest {
  private Bench bench;
  private Adapter adapter;
  private Device named;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    bench = new Bench(folder);
    adapter = bench.start(Bench.valve(9, 2, 1));
    named =
        bench.add(
            DeviceSettings.of(
                "named", DeviceAddress.parse("localhost:" + adapter.address().port())));
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  @Test
  void itsLockHoldsAtTheAddress() {
    Device numbered = bench.add(adapter);
    assertThat(
            bench.plant.locks().init(named, Bench.actor("eve", Role.ENGINEER), "").join().isGood())
        .isTrue();
    assertThat(Bench.write(numbered, "Param2", 7)).isEqualTo(Status.Code.LOCKED);
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @Test
  void aScanDoesNotAddItAgain() {
    bench.plant.scans().scan(List.of(ScanTarget.of(adapter.address()))).join();
    assertThat(bench.plant.devices()).containsExactly(named);
  }
}
