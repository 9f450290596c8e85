package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.channel.LinkOptions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A time-out and a request rate that a user has set. */
class PaceTest extends OnPump {
  @Test
  void theyOutlastARenamingAndARestart() {
    Device valve =
        bench
            .plant
            .edits()
            .add(EVE, DeviceSettings.of("V1", bench.start(Bench.valve(9, 2, 5)).address()))
            .join();
    bench.plant.edits().pace(EVE, valve, Duration.ofSeconds(7), 50).join();
    bench.plant.edits().rename(EVE, valve, "V2").join();
    restart(options -> options);
    assertThat(bench.plant.inventory().remembered(List.of(), List.of()))
        .extracting(DeviceSettings::link)
        .containsExactly(
            LinkOptions.DEFAULT.withTimeout(Duration.ofSeconds(7)).withRequestsPerSecond(50));
  }
}
