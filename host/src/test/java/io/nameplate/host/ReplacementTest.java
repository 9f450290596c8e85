package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.Replacements;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReplacementTest extends OnCaredPump {
  private Replacements.Standing standing() {
    return pump.replacements().standing().join();
  }

  private long snapshot() {
    return pump.snapshots().take(EVE, "").join().id();
  }

  private void swap(AttributeDevice next) {
    unit = next;
    adapter.replace(next);
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(
            () ->
                pump.binding().replacement() != null
                    && pump.binding()
                        .replacement()
                        .now()
                        .serialText()
                        .equals(next.identity().serialText())
                    && pump.binding().state() != LinkState.NOT_CONNECTED);
  }

  private static AttributeDevice blank(long serial) {
    return unit(serial, 1, 1, 5, 7, 0, 0, 50);
  }

  private static AttributeDevice as(CipIdentity identity) {
    AttributeDevice device = new AttributeDevice(identity);
    NAMES.forEach(name -> device.put(path(name), Bytes.hex("01")));
    return device;
  }

  private String accept() {
    String shown = standing().now().text();
    assertThat(pump.replacements().accept(EVE, shown).join()).isEqualTo(Status.GOOD);
    return shown;
  }

  @Test
  void theOldDevicesLastWholeSnapshotStaysTheSourceOverARestartAndASecondSwap() {
    snapshot();
    set("limit", 60);
    long good = snapshot();
    adapter.replace(new AttributeDevice(unit.identity()).put(path("mode"), Bytes.hex("01")));
    await()
        .ignoreExceptions()
        .atMost(Duration.ofSeconds(60))
        .until(() -> !pump.snapshots().take(EVE, "gaps").join().warning().isEmpty());
    swap(blank(2));
    snapshot();
    String second = accept();
    pump.snapshots().acceptPresent(EVE).join();
    restart(options -> options);
    assertThat(standing().stage()).isEqualTo(Replacements.Stage.RESTORE);
    assertThat(standing().backup().id()).isEqualTo(good);

    swap(blank(3));
    assertThat(pump.replacements().accept(EVE, second).join().detail())
        .contains("another device answers", "00000003");
    assertThat(refusal(pump.replacements().finish(EVE, second, null, "")).code())
        .isEqualTo(Status.Code.ABORTED);
    accept();
    assertThat(standing().before().serialNumber()).isEqualTo("00000001");
    assertThat(standing().backup().id()).isEqualTo(good);
  }

  @Test
  void aReferenceWithLaterWritesIsKeptAsItWas() {
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    pump.snapshots().acceptPresent(EVE).join();
    assertThat(write(EVE, "limit", 70)).isEqualTo(Status.GOOD);
    swap(blank(2));
    assertThat(standing().laterWrites()).isEqualTo(1);
    accept();
    assertThat(write(EVE, "limit", 9)).isEqualTo(Status.GOOD);
    assertThat(pump.snapshots().values(standing().backup().id()).join().values())
        .containsEntry("limit", Value.of(70));
  }

  @Test
  void afterNewFirmwareASnapshotFromBeforeItIsTheSource() {
    long good = snapshot();
    swap(as(new CipIdentity(60000, 43, 20, 1, 2, 1, "Pump")));
    snapshot();
    accept();
    assertThat(standing().backup().id()).isEqualTo(good);
  }

  @Test
  void anotherProductHasNoBackupAndTheRecordSaysSo() {
    snapshot();
    swap(as(new CipIdentity(60000, 43, 21, 1, 1, 2, "Valve")));
    String shown = accept();
    assertThat(standing().backup()).isNull();
    assertThat(pump.replacements().finish(EVE, shown, null, "no backup").join().detail())
        .isEqualTo("no settings were verified");
    assertThat(standing().finished().oldValue()).contains("Pump", "00000001");
  }

  @Test
  void timedBackupsOfTheNewDeviceNeitherReplaceNorRemoveTheSource() {
    backUpOften(1);
    set("limit", 60);
    awaitReadings();
    swap(blank(2));
    accept();
    awaitReadings();
    assertThat(snapshots()).containsExactly("TIMED 5", "TIMED 60", "TIMED 50*");
    assertThat(pump.snapshots().values(standing().backup().id()).join().values())
        .containsEntry("limit", Value.of(60));
  }
}
