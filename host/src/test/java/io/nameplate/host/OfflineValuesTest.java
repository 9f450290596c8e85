package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.packages.Match;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class OfflineValuesTest extends OnPump {
  @Test
  void aDefaultIsUncertainUntilSomebodySetsIt() {
    assertThat(pump.offline().read("limit"))
        .extracting(Reading::value, reading -> reading.status().code())
        .containsExactly(Value.of(50), Status.Code.INITIAL_VALUE);
    pump.offline().write(EVE, List.of(new Assignment("limit/Scaled", new Value.Real(10)))).join();
    restart(options -> options);
    assertThat(pump.offline().read("limit"))
        .extracting(Reading::value, Reading::status)
        .containsExactly(Value.of(20), Status.GOOD);
    assertThat(written()).isEmpty();
  }

  @Test
  void theDescriptionsRulesHoldForStoredValues() {
    assertThat(List.of(store("limit", 101), store("gain", 3), store("mode", 2), store("gain", 3)))
        .extracting(Status::code)
        .containsExactly(
            Status.Code.OUT_OF_RANGE, Status.Code.NOT_WRITABLE, Status.Code.GOOD, Status.Code.GOOD);
  }

  @Test
  void aDeviceThatIsNotInstalledYetCanBePrepared() {
    adapter.stop();
    Device planned = bench.add(DeviceSettings.of("P2", adapter.address()).pinnedTo("pump.edd"));
    assertThat(planned.offline().write(EVE, List.of(new Assignment("limit", Value.of(80)))).join())
        .containsExactly(Status.GOOD);
    adapter.restart();
    Bench.until(() -> planned.binding().state() == LinkState.CONNECTED);
    assertThat(written()).isEmpty();
    bench
        .plant
        .locks()
        .during(
            planned,
            EVE,
            "",
            () ->
                planned
                    .transfers()
                    .download(EVE, DownloadSelection.DEFAULT)
                    .thenCompose(Transfer::done))
        .join();
    assertThat(written()).containsExactly("limit=80");
  }

  @Test
  void valuesOutliveTheRemovalAndTheUpdateOfTheirDescription() throws IOException {
    store("limit", 20);
    store("reset", 1);
    Files.delete(bench.folder.resolve("packages/pump.edd"));
    restart(options -> options);
    assertThat(pump.offline().read("limit").status().isBad()).isTrue();
    describe(edd -> edd.replace("reset { TYPE UNSIGNED_INTEGER(1)", "reset { TYPE BOOLEAN"));
    Bench.until(() -> pump.binding().match().kind() == Match.Kind.EXACT);
    assertThat(pump.offline().read("limit").value()).isEqualTo(Value.of(20));
    assertThat(pump.offline().read("reset").status().code()).isEqualTo(Status.Code.TYPE_MISMATCH);
  }
}
