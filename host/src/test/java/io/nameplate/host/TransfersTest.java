package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.settings.Transfer;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransfersTest extends OnPump {
  private List<String> run(Supplier<CompletableFuture<Transfer>> start) {
    Transfer transfer =
        bench
            .plant
            .locks()
            .during(
                pump,
                EVE,
                "",
                () ->
                    start.get().thenCompose(started -> started.done().thenApply(status -> started)))
            .join();
    return transfer.results().stream().map(each -> each.name() + " " + each.step()).toList();
  }

  private static SettingValues saved(int product, int revision, Map<String, Value> values) {
    Map<String, SavedValue> saved = new LinkedHashMap<>();
    values.forEach((name, value) -> saved.put(name, new SavedValue(value, "", revision, "")));
    return new SettingValues(
        60000, product, revision, "", "", saved, Set.of(), Map.of(), List.of());
  }

  private List<String> download() {
    return run(() -> pump.transfers().download(EVE, DownloadSelection.DEFAULT));
  }

  @Test
  void aTransferNeedsTheRoleTheLockAndTheDevice() {
    assertThat(refusal(pump.transfers().upload(OTTO)).code()).isEqualTo(Status.Code.DENIED);
    assertThat(refusal(pump.transfers().upload(EVE)).code()).isEqualTo(Status.Code.REQUIRES_LOCK);
    bench.plant.locks().init(pump, EVE, "").join();
    adapter.stop();
    Bench.until(() -> pump.binding().state() == LinkState.NOT_CONNECTED);
    assertThat(refusal(pump.transfers().upload(EVE)).code()).isEqualTo(Status.Code.NOT_CONNECTED);
  }

  @Test
  void anUploadStoresWhatItCanReadAndKeepsTheRest() {
    store("reset", 9);
    set("limit", 33);
    adapter.faults().fail(path("reset"), CipStatus.of(0x14));
    assertThat(run(() -> pump.transfers().upload(EVE)))
        .containsExactly("gain UPLOADED", "mode UPLOADED", "limit UPLOADED", "reset FAILED");
    assertThat(Stream.of("limit", "reset").map(name -> pump.offline().read(name).value()))
        .containsExactly(Value.of(33), Value.of(9));
  }

  @Test
  void aValueInDoubtIsNotUploaded() throws IOException {
    describe(
        edd ->
            edd.replace(
                "VARIABLE reset {",
                "VARIABLE reset { VALIDITY IF (speed == 7) { TRUE; } ELSE { FALSE; }"));
    restart(options -> options);
    adapter.faults().fail(path("speed"), CipStatus.of(0x14));
    assertThat(run(() -> pump.transfers().upload(EVE))).contains("reset SKIPPED");
    assertThat(pump.offline().read("reset").status().isBad()).isTrue();
  }

  @Test
  void aDownloadWritesOnlySettingsThatWereSetAndDiffer() {
    set("gain", 9);
    Map.of("mode", 1, "limit", 60, "speed", 99, "reset", 1).forEach(this::store);
    assertThat(download())
        .containsExactly("mode UNCHANGED", "limit WRITTEN", "speed SKIPPED", "reset SKIPPED");
    assertThat(written()).containsExactly("limit=60");
  }

  @Test
  void aSettingThatAnotherUnlocksIsWrittenAfterIt() {
    store("mode", 2);
    store("gain", 5);
    assertThat(download()).containsExactly("gain WRITTEN", "mode WRITTEN");
    assertThat(written()).containsExactly("mode=2", "gain=5");
  }

  @Test
  void theDownloadMenuGivesTheSettingsAndTheirOrder() throws IOException {
    describe(edd -> edd + "MENU download_to_device_root_menu { ITEMS { limit, mode } }");
    restart(options -> options);
    List.of("mode", "gain", "limit").forEach(name -> store(name, 2));
    assertThat(download()).containsExactly("limit WRITTEN", "mode WRITTEN", "gain SKIPPED");
    assertThat(written()).containsExactly("limit=2", "mode=2");
  }

  @Test
  void theFirstWriteThatTheDeviceRefusesEndsTheDownload() {
    unit.putReadOnly(path("mode"), Bytes.hex("01"));
    store("mode", 2);
    store("limit", 60);
    assertThat(download()).containsExactly("mode FAILED", "limit FAILED");
    assertThat(written()).containsExactly("mode=2");
    assertThat(pump.transfers().latest().orElseThrow().done().join().detail())
        .startsWith("mode: attribute not settable");
  }

  @Test
  void aWriteThatDoesNotHoldIsReportedAndNotRepeated() {
    adapter.replace(
        new CipDevice() {
          @Override
          public CipIdentity identity() {
            return unit.identity();
          }

          @Override
          public CipReply execute(CipRequest request) {
            return request.service() == 0x10 ? request.reply(Bytes.EMPTY) : unit.execute(request);
          }
        });
    restart(options -> options);
    store("limit", 60);
    assertThat(download()).containsExactly("limit FAILED");
    assertThat(pump.transfers().latest().orElseThrow().done().join().detail())
        .isEqualTo("limit: written, but the device holds 50");
    assertThat(written()).containsExactly("limit=60");
  }

  @Test
  void aLostAnswerEndsTheDownloadWithItsOutcomeUnknown() {
    store("mode", 2);
    store("limit", 60);
    adapter.faults().on(Fault.DROP_AFTER_WRITE);
    assertThat(download()).containsExactly("mode FAILED", "limit FAILED");
    assertThat(pump.transfers().latest().orElseThrow().done().join().code())
        .isEqualTo(Status.Code.NO_COMMUNICATION);
    assertThat(written()).containsExactly("mode=2");
  }

  @Test
  void settingsOfAnotherProductOrRevisionAreRefused() {
    Map<String, Value> values = Map.of("limit", Value.of(1));
    bench.plant.locks().init(pump, EVE, "").join();
    assertThat(
            refusal(
                    pump.transfers()
                        .restore(EVE, saved(21, 1, values), DownloadSelection.DEFAULT, ""))
                .detail())
        .contains("another product");
    assertThat(
            refusal(
                    pump.transfers()
                        .restore(EVE, saved(20, 2, values), DownloadSelection.DEFAULT, ""))
                .detail())
        .contains("major revision 2");
    assertThat(written()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "F5, 5, a command",
    "29, 11, a command",
    "29, 3, a controller",
    "2A, 8, a controller",
    "09, 3, a controller"
  })
  void theAddressAndStandardCommandsAreHeldBack(String classId, int attribute, String why)
      throws IOException {
    String place = "CLASS=\\\"%s\\\" INSTANCE=\\\"1\\\" ATTRIBUTE=\\\"%d";
    describe(
        edd ->
            edd.replace(String.format(place, "70", 3), String.format(place, classId, attribute)));
    unit.put(
        CipPath.of(Integer.parseInt(classId, 16), 1, Integer.parseInt("" + attribute, 16)),
        Bytes.hex("00"));
    restart(options -> options);
    Transfer.Result result =
        pump.transfers()
            .preview(EVE, saved(20, 1, Map.of("limit", Value.of(1))), DownloadSelection.DEFAULT)
            .join()
            .get(0);
    assertThat(result.step()).isEqualTo(Transfer.Step.SKIPPED);
    assertThat(result.status().detail()).contains(why);
  }

  @Test
  void outputsOfAnEdsAreNoSettings() {
    Device valve = bench.add(bench.start(Bench.valve(9, 2, 1)));
    assertThat(valve.transfers().read().join().values()).containsOnlyKeys("Param2");
  }

  @Test
  void snapshotsOfflineValuesAndOtherDevicesCanBeCompared() {
    long id = pump.snapshots().take(OTTO, "before").join().id();
    set("limit", 60);
    store("mode", 2);
    bench.add(DeviceSettings.of("P2", bench.start(unit(2, 4, 1, 60, 0, 0)).address()));
    BiFunction<String, String, List<SettingValues.Difference>> compare =
        (left, right) -> Comparison.of(bench.plant, pump, left, right).join().different();
    assertThat(compare.apply("snapshot:" + id, "online"))
        .containsExactly(new SettingValues.Difference("limit", Value.of(50), Value.of(60), ""));
    assertThat(compare.apply("offline", "online"))
        .containsExactly(new SettingValues.Difference("mode", Value.of(2), Value.of(1), ""));
    assertThat(compare.apply("online", "device:P2"))
        .containsExactly(new SettingValues.Difference("gain", Value.of(1), Value.of(4), ""));
    pump.snapshots().delete(EVE, id).join();
    assertThat(refusal(Comparison.of(bench.plant, pump, "snapshot:" + id, "online")).code())
        .isEqualTo(Status.Code.NOT_FOUND);
  }

  @Test
  void theDriftCheckRecordsWhatWasChangedAtTheDeviceAndNotOurOwnWrites() {
    restart(options -> options.driftEvery(Duration.ofDays(1)));
    pump.drift().check().join();
    write(OTTO, "mode", 2);
    set("limit", 70);
    set("speed", 8);
    restart(options -> options.driftEvery(Duration.ofMillis(20)));
    Bench.until(() -> bench.trail().size() > 1);
    pump.drift().check().join();
    assertThat(bench.trail()).containsExactly("WRITE mode 1>2 DONE", "DRIFT limit 50>70 DONE");
  }

  @Test
  void aSettingIsAlsoExcludedByItsScaledName() {
    Device same = bench.add(pump.settings().named("P2").excluding(List.of("Limit/Scaled")));
    assertThat(
            same.transfers()
                .preview(EVE, saved(20, 1, Map.of("limit", Value.of(1))), DownloadSelection.DEFAULT)
                .join())
        .extracting(each -> each.status().detail())
        .containsExactly("it is excluded");
  }

  @Test
  void anActionOfASettingDoesNotWriteWhatIsExcluded() throws IOException {
    describe(
        edd ->
            edd.replace("VARIABLE limit {", "VARIABLE limit { POST_WRITE_ACTIONS { kick }")
                + "METHOD kick { DEFINITION { reset = 1; WriteCommand(write_reset); } }");
    restart(options -> options);
    store("limit", 60);
    assertThat(download()).containsExactly("limit WRITTEN");
    assertThat(pump.transfers().latest().orElseThrow().results().get(0).status().detail())
        .contains("reset is excluded");
    assertThat(written()).containsExactly("limit=60");
  }
}
