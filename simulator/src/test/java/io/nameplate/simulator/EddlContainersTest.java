package io.nameplate.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The simulator and the executor agree on lists, indexes, collections and conditional headers. */
class EddlContainersTest {
  private static final String SOURCE =
      """
      MANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1
      #define AT(service, attribute) "SERVICE_CODE=\\"" #service "\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"" #attribute "\\""
      #define GET(n, ...) COMMAND get_##n { OPERATION READ; HEADER AT(0E, n); TRANSACTION { REPLY { __VA_ARGS__ } } }
      #define SET(n, ...) COMMAND set_##n { OPERATION WRITE; HEADER AT(10, n); TRANSACTION { REQUEST { __VA_ARGS__ } } }
      VARIABLE cell { TYPE UNSIGNED_INTEGER(2); }
      VARIABLE count { TYPE UNSIGNED_INTEGER(1); }
      LIST ids { TYPE cell; COUNT count; }
      GET(1, count, ids) SET(1, count, ids)
      ARRAY alarms { TYPE cell; NUMBER_OF_ELEMENTS 2; }
      VARIABLE slot { CLASS LOCAL; TYPE INDEX alarms; }
      COMMAND get_alarm { OPERATION READ; HEADER AT(0E, 2); TRANSACTION { REQUEST { slot (INDEX) } REPLY { slot (INDEX), alarms[slot] } } }
      SET(2, slot (INDEX), alarms[slot])
      VARIABLE level { TYPE UNSIGNED_INTEGER(1); }
      COMMAND get_level { OPERATION READ; HEADER IF (count) { AT(0E, 3); } ELSE { AT(0E, 4); } TRANSACTION { REPLY { level } } }
      SET(3, level)
      COLLECTION tank { MEMBERS { LEVEL, level; } }
      """;

  @Test
  void whatIsWrittenIsReadBack() {
    Description description = Bench.read("a.edd", SOURCE);
    SimulatedDevice device = new SimulatedDevice(description, 1);
    CommandExecutor executor = new Bench().executor(description, device);
    Value three = new Value.Array(List.of(Value.of(7), Value.of(8), Value.of(9)));
    Value two = new Value.Array(List.of(Value.of(300), Value.of(400)));

    List<Status> statuses =
        executor
            .write(
                List.of(
                    new Assignment("count", Value.of(3)),
                    new Assignment("ids", three),
                    new Assignment("alarms", two),
                    new Assignment("tank/LEVEL", Value.of(5))),
                Bench.sender(device))
            .join();

    assertThat(statuses).containsOnly(Status.GOOD);
    assertThat(executor.read(List.of("ids", "alarms", "level")).join())
        .extracting(Reading::value)
        .containsExactly(three, two, Value.of(5));
  }
}
