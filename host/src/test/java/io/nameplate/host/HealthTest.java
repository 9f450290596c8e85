package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.drivers.Health;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HealthTest extends OnPump {
  @ParameterizedTest
  @CsvSource({
    "0x0030, NORMAL",
    "0x0065, NORMAL",
    "0x0000, NORMAL",
    "0x0130, MAINTENANCE_REQUIRED",
    "0x0260, MAINTENANCE_REQUIRED",
    "0x0120, OFF_SPEC",
    "0x0010, CHECK_FUNCTION",
    "0x0040, FAILURE",
    "0x0550, FAILURE",
    "0x0830, FAILURE"
  })
  void theStatusWordDecidesWhereThereIsNoMethod(int word, Health.State state) {
    assertThat(
            bench.add(bench.start(Bench.valve(9, 2, 1).status(word))).checkHealth().join().state())
        .isEqualTo(state);
  }

  @Test
  void theMethodAndTheLinkAreFollowedWithoutBeingAsked() {
    restart(options -> options.healthEvery(Duration.ofMillis(20)));
    Bench.until(() -> pump.health().equals(new Health(Health.State.NORMAL, List.of())));
    set("state", 40);
    Bench.until(
        () ->
            pump.health()
                .equals(new Health(Health.State.MAINTENANCE_REQUIRED, List.of("Change the seal"))));
    adapter.stop();
    Bench.until(() -> pump.health().state() == Health.State.FAILURE);
  }

  @Test
  void aHealthMethodThatWritesOrFailsGivesNoHealth() throws IOException {
    describe(
        edd -> edd.replace("return state;", "limit = 0; WriteCommand(write_limit); return 50;"));
    restart(options -> options);
    assertThat(pump.checkHealth().join().state()).isEqualTo(Health.State.UNKNOWN);
    assertThat(written()).isEmpty();
  }

  @Test
  void aMethodWithoutMessagesIsExplainedByTheDiagnosticVariablesThatItRead() throws IOException {
    describe(
        edd ->
            edd.replace(
                    "VARIABLE speed { CLASS DYNAMIC; TYPE UNSIGNED_INTEGER(1); }",
                    "VARIABLE speed { CLASS DIAGNOSTIC; TYPE BIT_ENUMERATED(1) { { 1, \"Dry\" }, { 2, \"Hot\" }, { 4, \"Worn\" } } }")
                .replace(
                    "VARIABLE reset { TYPE UNSIGNED_INTEGER(1); }",
                    "VARIABLE reset { LABEL \"Seal\"; CLASS DIAGNOSTIC; TYPE ENUMERATED(1) { { 0, \"Leaks\" } } }")
                .replace(
                    "VARIABLE mode { TYPE UNSIGNED_INTEGER(1) { DEFAULT_VALUE 1; } }",
                    "VARIABLE mode { TYPE ENUMERATED(1) { { 1, \"No diagnosis\" }, { 2, \"Other\" } } }")
                .replace(
                    "return state;", "if (speed + reset + mode > 0) { return state; } return 0;"));
    restart(options -> options);
    set("speed", 5);
    assertThat(pump.checkHealth().join().reasons()).isEmpty();
    set("state", 30);
    assertThat(pump.checkHealth().join().reasons()).containsExactly("Dry", "Worn", "Seal: Leaks");
    set("state", 40);
    assertThat(pump.checkHealth().join().reasons()).containsExactly("Change the seal");
  }
}
