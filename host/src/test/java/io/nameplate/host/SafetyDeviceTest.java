package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SafetyDeviceTest extends OnMixer {
  private static final String PLAIN = EdsText.of(2, "", "Damping@100/1/1");
  private static final String MARKED =
      EdsText.of(
          5, "[Device Classification] Class1 = EtherNetIP; Class2 = Safety;", "Damping@100/1/1");

  private void assertNeverWritten() {
    SettingValues saved = mixer.transfers().read().join();
    set("100/1/1", "0700");
    assertThat(
            mixer.write(EVE, List.of(new Assignment("Param1", Value.of(1)))).join().get(0).detail())
        .contains("CIP Safety");
    assertThat(
            mixer
                .raw()
                .send(EVE, CipRequest.set(EdsText.path("100/1/1"), Bytes.hex("0100")))
                .join()
                .status()
                .detail())
        .contains("CIP Safety");
    assertThat(
            mixer
                .transfers()
                .preview(EVE, saved, DownloadSelection.DEFAULT)
                .join()
                .get(0)
                .status()
                .detail())
        .contains("CIP Safety");
    assertThatThrownBy(
            () ->
                transfer(
                    () -> mixer.transfers().restore(EVE, saved, DownloadSelection.DEFAULT, "")))
        .hasMessageContaining("CIP Safety");
    assertThat(Bench.sets(adapter)).isEmpty();
    set("100/1/1", "0500");
  }

  @Test
  void aFileOfAnyRevisionMarksTheProductForGood() throws IOException {
    Path marked = Files.writeString(bench.folder.resolve("packages/marked.eds"), MARKED);
    bench.restart(options -> options);
    start(PLAIN, "100/1/1=0500");
    assertNeverWritten();

    Files.delete(marked);
    bench.restart(options -> options);
    mixer = bench.add(mixer.settings());
    mixer.acceptPresentDevice(EVE).join();
    assertNeverWritten();
    mixer = bench.add(mixer.settings().named("M2"));
    assertNeverWritten();
  }

  @ParameterizedTest
  @ValueSource(strings = {"57/1/11=04", "57/0/1=0100"})
  void theDeviceItselfIsAskedBeforeTheFirstWrite(String supervisor) {
    start(PLAIN, "100/1/1=0500", supervisor);
    assertThat(mixer.isSafetyDevice()).isFalse();
    assertNeverWritten();
    bench.restart(options -> options);
    assertThat(bench.add(mixer.settings()).isSafetyDevice()).isTrue();
  }

  @Test
  void aReplacementIsAskedAgain() {
    start(PLAIN, "100/1/1=0500");
    assertThat(Bench.write(mixer, "Param1", 5)).isEqualTo(Status.Code.GOOD);
    adapter.replace(EdsText.mixer(2, "100/1/1=0500", "57/1/11=04"));
    Bench.until(() -> Bench.write(mixer, "Param1", 6) == Status.Code.NOT_WRITABLE);
    assertThat(Bench.sets(adapter)).containsExactly(Bytes.hex("0500"));
  }

  @Test
  void aDeviceThatCannotSayYetIsNotWrittenYet() {
    start(PLAIN, "100/1/1=0500");
    adapter.faults().fail(EdsText.path("57/1/11"), CipStatus.of(0x02));
    assertThat(Bench.write(mixer, "Param1", 6)).isEqualTo(Status.Code.NOT_CONNECTED);
    adapter.faults().clear();
    assertThat(Bench.write(mixer, "Param1", 7)).isEqualTo(Status.Code.GOOD);
    assertThat(Bench.sets(adapter)).containsExactly(Bytes.hex("0700"));
  }

  @Test
  void aDeviceThatRefusesTheFrameForAnUnknownObjectIsWritten() {
    start(PLAIN, "100/1/1=0500");
    adapter.faults().on(Fault.UNKNOWN_OBJECT_REFUSES_FRAME);
    assertThat(Bench.write(mixer, "Param1", 6)).isEqualTo(Status.Code.GOOD);
  }
}
