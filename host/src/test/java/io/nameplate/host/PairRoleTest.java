package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.host.settings.DownloadSelection;
import io.nameplate.host.write.PairRole;
import io.nameplate.host.write.PeerAnswer;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PairRoleTest extends OnPump {
  private static final PeerAnswer SILENT = PeerAnswer.silent("no connection");

  private volatile CompletableFuture<PeerAnswer> peer = completedFuture(SILENT);

  private PairRole start(boolean primary) {
    restart(options -> options.pair(new PairRole.Options(primary, () -> peer)));
    return bench.plant.pair().orElseThrow();
  }

  private static PeerAnswer primary(long term) {
    return new PeerAnswer(PeerAnswer.State.PRIMARY, term, "urn:other", "");
  }

  @Test
  void aStandbyWritesNothingUntilAnAdministratorPromotesItWhichIsStored() {
    peer = completedFuture(primary(0));
    PairRole role = start(false);
    assertThat(write(EVE, "limit", 60).detail()).contains("standby");
    assertThat(pump.writability("limit").code()).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(role.promote(Bench.ADMIN, false).join().detail()).contains("answers as the primary");
    peer = completedFuture(SILENT);
    assertThat(role.promote(EVE, true).join().code()).isEqualTo(Status.Code.DENIED);
    assertThat(written()).isEmpty();

    assertThat(role.promote(Bench.ADMIN, false).join().isGood()).isTrue();
    start(false);
    assertThat(write(EVE, "limit", 60).isGood()).isTrue();
    assertThat(bench.trail())
        .filteredOn(line -> line.startsWith("ROLE"))
        .containsExactly(
            "ROLE  standby>primary REFUSED",
            "ROLE forced standby>primary REFUSED",
            "ROLE  standby>primary DONE");
  }

  @Test
  void aPrimaryAsksBeforeItsFirstWriteAndStaysDownOnceItHasSteppedDown() {
    peer = new CompletableFuture<>();
    start(true);
    CompletableFuture<List<Status>> early =
        pump.write(EVE, List.of(new Assignment("limit", Value.of(60))));
    peer.complete(primary(7));
    assertThat(early.join().get(0).detail()).contains("standby");

    peer = completedFuture(SILENT);
    assertThat(start(true).isPrimary()).isFalse();
    assertThat(written()).isEmpty();
    assertThat(bench.trail()).contains("ROLE  primary>standby DONE");
  }

  @Test
  void aForcedPrimaryWritesOnlyOnceTheOldOneHasSteppedDown() {
    peer = completedFuture(primary(Long.MAX_VALUE / 4));
    PairRole role = start(false);
    CompletableFuture<Status> promoted = role.promote(Bench.ADMIN, true);
    Bench.until(role::isPrimary);
    assertThat(role.term()).isGreaterThan(Long.MAX_VALUE / 4);
    assertThat(write(EVE, "limit", 60).detail()).contains("not yet stepped down");
    peer = completedFuture(new PeerAnswer(PeerAnswer.State.STANDBY, 0, "urn:other", ""));
    assertThat(promoted.join().isGood()).isTrue();
    assertThat(write(EVE, "limit", 61).isGood()).isTrue();
    assertThat(written()).containsExactly("limit=61");
  }

  @Test
  void anotherRoleInTheConfigurationOverrulesTheStoredOne() {
    start(true).check().join();
    assertThat(start(false).isPrimary()).isFalse();
    PairRole role = start(false);
    role.promote(Bench.ADMIN, false).join();
    assertThat(start(true).term()).isEqualTo(role.term());
  }

  @Test
  void afterSteppingDownNoMethodRawRequestOrRestoreWrites() {
    PairRole role = start(true);
    SettingValues saved = pump.transfers().read().join();
    set("limit", 60);
    bench.plant.locks().init(pump, EVE, "").join();
    RunningMethod asking = pump.methods().start(EVE, "tune", List.of()).join();
    Bench.until(() -> asking.state().phase() == RunningMethod.Phase.WAITING_FOR_FEEDBACK);
    peer = completedFuture(primary(7));
    role.check().thenCompose(earlier -> role.check()).join();

    asking.respond(EVE, 1, "1");
    assertThat(asking.done().join().status().detail()).contains("standby");
    assertThat(
            pump.raw()
                .send(EVE, CipRequest.set(path("limit"), Bytes.hex("01")))
                .join()
                .status()
                .detail())
        .contains("standby");
    assertThat(
            refusal(pump.transfers().restore(EVE, saved, DownloadSelection.DEFAULT, "")).detail())
        .contains("standby");
    assertThat(written()).isEmpty();
  }
}
