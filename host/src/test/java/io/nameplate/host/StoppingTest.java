package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.drivers.Health;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.host.store.AuditEntry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoppingTest extends OnPump {
  private static final String METHODS =
      """
      METHOD shut { DEFINITION { limit = 0; WriteCommand(write_limit); } }
      METHOD linger { DEFINITION { shut(); DELAY_TIME(600); mode = 9; WriteCommand(write_mode); } }
      METHOD stroke { DEFINITION { add_abort_method(shut); limit = 100; WriteCommand(write_limit); ACKNOWLEDGE("Open"); mode = 2; WriteCommand(write_mode); } }
      METHOD hang { DEFINITION { add_abort_method(linger); add_abort_method(shut); ACKNOWLEDGE("Open"); } }
      """;

  @BeforeEach
  void addMethods() throws IOException {
    describe(edd -> edd + METHODS);
    restart(options -> options.requireLock(true));
    bench.plant.locks().init(pump, OTTO, "").join();
  }

  private RunningMethod start(String method) {
    RunningMethod action = pump.methods().start(OTTO, method, List.of()).join();
    Bench.until(() -> action.state().phase() == RunningMethod.Phase.WAITING_FOR_FEEDBACK);
    return action;
  }

  private void awaitLingering(RunningMethod action) {
    Bench.until(
        () -> written().contains("limit=0") && !bench.trail().toString().contains("0 PENDING"));
    assertThat(action.done()).isNotDone();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void abortMethodsNeedNoLockAndAreCutOffAfterTenSeconds(boolean broken) {
    RunningMethod action = start("hang");
    if (broken) {
      bench.plant.locks().breakLock(pump, Bench.ADMIN).join();
    } else {
      bench.plant.locks().sessionEnded(OTTO.session());
    }
    awaitLingering(action);
    bench.timer.advance(Duration.ofSeconds(10));
    assertThat(action.done().join().status().detail()).contains("cut off");
    assertThat(written()).containsExactly("limit=0");
    assertThat(bench.plant.locks().init(pump, EVE, "").join()).isEqualTo(Status.GOOD);
  }

  @Test
  void aUsersAbortLetsAbortMethodsTakeTheirTimeUntilItIsRepeated() {
    RunningMethod action = start("hang");
    action.abort(OTTO);
    bench.timer.advance(Duration.ofSeconds(60));
    awaitLingering(action);
    action.abort(OTTO);
    bench.timer.advance(Duration.ofSeconds(10));
    assertThat(action.done().join().status().code()).isEqualTo(Status.Code.ABORTED);
  }

  @Test
  void anOrderlyStopRunsAbortMethodsAndLeavesNothingPending() {
    start("stroke");
    bench
        .plant
        .audit()
        .save(
            List.of(bench.plant.audit().entry(EVE, AuditEntry.Action.IMPORT, "", "slow.eds")),
            sql -> 0)
        .join();
    restart(options -> options);
    assertThat(written()).containsExactly("limit=100", "limit=0");
    assertThat(bench.trail())
        .containsExactly(
            "LOCK  > DONE",
            "METHOD stroke > FAILED",
            "WRITE limit 50>100 DONE",
            "IMPORT slow.eds > UNKNOWN",
            "WRITE limit 100>0 DONE");
  }

  @Test
  void aMethodThatHasLostItsLockOnlyTidiesUp() {
    RunningMethod action = start("stroke");
    bench.plant.locks().exit(pump, OTTO).join();
    action.respond(OTTO, 1, "");
    assertThat(action.done().join().status().detail()).contains("locked first");
    assertThat(written()).containsExactly("limit=100", "limit=0");
  }

  @ParameterizedTest
  @CsvSource({"DD_REVISION 1, DD_REVISION 2, 2", "DEVICE_REVISION 1, DEVICE_REVISION 0, 1"})
  void afterANewMatchAMethodOnlyTidiesUpAndOnlyIfWritesAreAllowed(
      String before, String after, int writes) throws IOException {
    RunningMethod action = start("stroke");
    Binding old = pump.binding();
    describe(edd -> edd.replace(before, after) + METHODS);
    Bench.until(
        () -> {
          bench.plant.imports().reload();
          return !pump.binding().isAs(old);
        });
    Supplier<Value> cached =
        () -> pump.read(List.of("limit"), Duration.ofMinutes(5)).join().get(0).value();
    assertThat(cached.get()).isEqualTo(Value.of(100));
    action.respond(OTTO, 1, "");
    assertThat(action.done().join().status().isBad()).isTrue();
    assertThat(written()).isEqualTo(List.of("limit=100", "limit=0").subList(0, writes));
    assertThat(cached.get()).isEqualTo(Bench.read(pump, "limit").value());
  }

  @Test
  void aHealthMethodThatHangsLeavesTheHealthUnknown() throws IOException {
    describe(
        edd ->
            edd.replace(
                "if (state == 40)", "if (mode == 2) { DELAY_TIME(600); } if (state == 40)"));
    restart(options -> options);
    assertThat(pump.checkHealth().join().state()).isEqualTo(Health.State.NORMAL);
    set("mode", 2);
    CompletableFuture<Health> health = pump.checkHealth();
    bench.timer.advance(Duration.ofSeconds(5));
    assertThat(health.join().state()).isEqualTo(Health.State.UNKNOWN);
  }
}
