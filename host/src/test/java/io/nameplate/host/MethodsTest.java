package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.host.store.FullDisk;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodsTest extends OnPump {
  private RunningMethod tune() {
    RunningMethod action = pump.methods().start(OTTO, "tune", List.of()).join();
    Bench.until(() -> action.state().phase() == RunningMethod.Phase.WAITING_FOR_FEEDBACK);
    return action;
  }

  @Test
  void aMethodAsksWritesAndIsAudited() {
    RunningMethod action = tune();
    assertThat(
            List.of(
                action.respond(EVE, 1, "1"),
                action.respond(OTTO, 2, "1"),
                action.respond(OTTO, 1, "2"),
                action.respond(OTTO, 1, "1"),
                action.respond(OTTO, 1, "0")))
        .extracting(Status::code)
        .containsExactly(
            Status.Code.DENIED,
            Status.Code.NOT_FOUND,
            Status.Code.INVALID,
            Status.Code.GOOD,
            Status.Code.NOT_FOUND);
    assertThat(action.done().join().status()).isEqualTo(Status.GOOD);
    assertThat(written()).containsExactly("limit=90");
    assertThat(bench.trail()).containsExactly("METHOD tune > DONE", "WRITE limit 50>90 DONE");
  }

  @Test
  void aWriteIsRefusedRatherThanHeldWhileAMethodWaits() {
    RunningMethod action = tune();
    assertThat(write(EVE, "limit", 1).code()).isEqualTo(Status.Code.BUSY);
    assertThat(Bench.read(pump, "speed").value()).isEqualTo(Value.of(7));
    bench.plant.locks().sessionEnded(OTTO.session());
    assertThat(action.done().join().status().code()).isEqualTo(Status.Code.ABORTED);
    assertThat(write(EVE, "limit", 2)).isEqualTo(Status.GOOD);
    assertThat(written()).containsExactly("limit=2");
  }

  @Test
  void aMethodCannotWriteWhatItCouldNotAudit() {
    RunningMethod action = tune();
    FullDisk.fill(bench.plant.store());
    action.respond(OTTO, 1, "1");
    assertThat(action.done().join().status().detail()).contains("the disk is full");
    assertThat(written()).isEmpty();
  }

  @Test
  void argumentsAreReadFromText() {
    assertThat(
            pump.methods()
                .start(OTTO, "twice", pump.methods().parse("twice", Map.of("n", "21")))
                .join()
                .done()
                .join()
                .value())
        .isEqualTo(Value.of(42));
    assertThatThrownBy(() -> pump.methods().parse("twice", Map.of("m", "1")))
        .hasMessage("twice takes the arguments [n]");
  }

  @ParameterizedTest
  @CsvSource({"60, true, NO_COMMUNICATION", "101, false, METHOD_FAILED"})
  void aMethodThatHasWrittenDoesNotEndAsIfNothingWasSent(
      int second, boolean lost, Status.Code expected) throws IOException {
    describe(
        edd ->
            edd
                + """
      METHOD steps { DEFINITION {
        mode = 2; WriteCommand(write_mode); ACKNOWLEDGE("Go on?"); limit = %d; WriteCommand(write_limit); } }
      """
                    .formatted(second));
    restart(options -> options);
    RunningMethod action = pump.methods().start(OTTO, "steps", List.of()).join();
    Bench.until(() -> action.state().phase() == RunningMethod.Phase.WAITING_FOR_FEEDBACK);
    if (lost) {
      adapter.stop();
      Bench.until(() -> pump.binding().state() == LinkState.NOT_CONNECTED);
    }
    action.respond(OTTO, 1, "");

    assertThat(action.done().join().status().code()).isEqualTo(expected);
    assertThat(written()).containsExactly("mode=2");
  }

  @Test
  void aCommandBesideTheServerKeepsOffWhileAMethodRuns() {
    RunningMethod action = tune();
    try (Plant guest = bench.options().guest().open()) {
      Device beside = guest.add(pump.settings());
      beside.firstContact().join();
      Supplier<Status.Code> write =
          () ->
              beside.write(EVE, List.of(new Assignment("mode", Value.of(2)))).join().get(0).code();
      assertThat(List.of(write.get(), guest.locks().init(beside, EVE, "").join().code()))
          .containsOnly(Status.Code.BUSY);
      action.abort(OTTO);
      action.done().join();
      Bench.until(() -> write.get() == Status.Code.GOOD);
    }
    assertThat(written()).containsExactly("mode=2");
  }
}
