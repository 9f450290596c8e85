package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.host.library.CommandWords;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EffectsTest extends OnMixer {
  private static final String RESET_BY_METHOD =
      """
      MANUFACTURER 60000, DEVICE_TYPE 30, DEVICE_REVISION 2, DD_REVISION 1
      VARIABLE x { TYPE UNSIGNED_INTEGER(2); }
      COMMAND put { OPERATION WRITE; TRANSACTION { REQUEST { x } REPLY { } }
        HEADER "SERVICE_CODE=\\"10\\" CLASS=\\"%X\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"%X\\""; }
      METHOD go { DEFINITION { x = 3; WriteCommand(put); } }
      """;

  @ParameterizedTest
  @CsvSource({
    "41, 3, false",
    "41, 5, false",
    "42, 4, false",
    "42, 14, false",
    "9, 3, false",
    "11, 3, false",
    "7, 4, false",
    "30, 6, false",
    "4, 3, false",
    "41, 12, true",
    "42, 18, true",
    "9, 5, true",
    "100, 3, true"
  })
  void aParameterAMethodAndARawRequestGetTheSameRuling(
      int classId, int attribute, boolean allowed) {
    String at = classId + "/1/" + attribute;
    start(EdsText.of(2, "", "Value@" + at), at + "=0000");
    Status.Code parameter = Bench.write(mixer, "Param1", 1);
    Status.Code raw =
        mixer
            .raw()
            .send(EVE, CipRequest.set(EdsText.path(at), Bytes.hex("0200")))
            .join()
            .status()
            .code();
    bench
        .plant
        .imports()
        .add(EVE, "pinned.edd", RESET_BY_METHOD.formatted(classId, attribute).getBytes(UTF_8))
        .join();
    Device pinned = bench.add(mixer.settings().named("M2").pinnedTo("pinned.edd"));
    Status.Code method =
        pinned.methods().start(EVE, "go", List.of()).join().done().join().status().code();

    assertThat(List.of(parameter, raw, method, Bench.write(pinned, "x", 4)))
        .containsOnly(allowed ? Status.Code.GOOD : Status.Code.NOT_WRITABLE);
    assertThat(Bench.sets(adapter)).hasSize(allowed ? 4 : 0);
  }

  @Test
  void theParameterObjectIsNoWayRoundAnOutput() {
    start(EdsText.of(2, "", "Forward@41/1/3"), "41/1/3=0000", "15/1/1=0000");
    assertThat(
            mixer
                .raw()
                .send(EVE, CipRequest.set(EdsText.path("15/1/1"), Bytes.hex("0100")))
                .join()
                .status()
                .detail())
        .contains("writeOutputs");
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Run,, true",
    "RUN 1,, true",
    "Start/Stop,, true",
    "Jog forward,, true",
    "motor_start_cmd,, true",
    "FaultRst,, true",
    "Trip Reset,, true",
    "Reset run timer,, true",
    "Reset To Defaults,, true",
    "Clear totals,, true",
    "Start conveyor,, true",
    "Run/Stop control,, true",
    "Reset timer,, true",
    "Clear config,, true",
    "Start frequency,, false",
    "Stop bits,, false",
    "Preset, Ready;FactoryDefaults, true",
    "Security, DeviceResetEna, false",
    "Operating mode, Stop;Run, true",
    "Control, Idle;Start;Abort, true",
    "Control action, None;Start;Stop, true",
    "Faults, Ready;Clear faults, true",
    "Start delay,, false",
    "Jog speed,, false",
    "Reset time,, false",
    "Auto reset,, false",
    "Run hours limit,, false",
    "Restart tries,, false",
    "Stop mode, Ramp;Coast, false",
    "Stop mode, Ramp stop;Coast stop, false",
    "Comm loss action, Fault;Stop;Hold last, false",
    "Input 1 function, Run;Stop;Preset speed, false",
    "OL Reset Mode, Manual;Automatic, false"
  })
  void aCommandIsKnownByItsWholeLabelOrTheNamesOfItsValues(
      String label, String values, boolean command) {
    List<Enumeration.Entry> entries =
        Stream.ofNullable(values)
            .flatMap(each -> Stream.of(each.split(";", -1)))
            .map(name -> new Enumeration.Entry(0, Label.of(name), Label.NONE))
            .toList();
    Variable variable =
        Variable.builder("x", DataType.unsigned(1))
            .label(Label.of(label))
            .enumeration(new Enumeration(Enumeration.Kind.VALUES, entries))
            .build();
    assertThat(CommandWords.looksLikeCommand(variable)).isEqualTo(command);
  }
}
