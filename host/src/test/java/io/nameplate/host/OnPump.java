package io.nameplate.host;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a pump P1, described in EDDL, whose attributes are all one byte. */
abstract class OnPump extends OnBench {
  static final List<String> NAMES =
      List.of("gain", "mode", "limit", "speed", "reset", "pin", "state");
  static final Actor EVE = Bench.actor("eve", Role.ENGINEER);
  static final Actor OTTO = Bench.actor("otto", Role.OPERATOR);

  private static final String EDD =
      """
      MANUFACTURER 60000, DEVICE_TYPE 20, DEVICE_REVISION 1, DD_REVISION 1
      VARIABLE gain { HANDLING IF (mode == 2) { READ & WRITE; } ELSE { READ; } TYPE UNSIGNED_INTEGER(1) { DEFAULT_VALUE 1; } }
      VARIABLE mode { TYPE UNSIGNED_INTEGER(1) { DEFAULT_VALUE 1; } }
      VARIABLE limit { TYPE UNSIGNED_INTEGER(1) { DEFAULT_VALUE 50; MAX_VALUE 100; SCALING_FACTOR 0.5; } }
      VARIABLE speed { CLASS DYNAMIC; TYPE UNSIGNED_INTEGER(1); }
      VARIABLE reset { TYPE UNSIGNED_INTEGER(1); }
      VARIABLE pin { HANDLING WRITE; TYPE UNSIGNED_INTEGER(1); }
      VARIABLE state { CLASS DYNAMIC; HANDLING READ; TYPE UNSIGNED_INTEGER(1); }
      METHOD GetHealthStatus { TYPE int; DEFINITION { if (state == 40) { PUT_MESSAGE("Change the seal"); } return state; } }
      METHOD tune { DEFINITION { int choice; choice = SELECT_FROM_LIST("Which limit?", "Low;High"); limit = 10 + 80 * choice; WriteCommand(write_limit); } }
      METHOD twice(int n) { TYPE int; DEFINITION { return 2 * n; } }
      """;

  AttributeDevice unit;
  Adapter adapter;
  Device pump;

  @BeforeEach
  final void startPump() throws IOException {
    describe(UnaryOperator.identity());
    unit = unit(1, 1, 1, 50, 7, 0, 0, 50);
    adapter = bench.start(unit);
    restart(options -> options);
  }

  /** Writes the description, changed as given. */
  final void describe(UnaryOperator<String> change) throws IOException {
    StringBuilder edd = new StringBuilder(EDD);
    for (String name : NAMES) {
      String command =
          "COMMAND %s_%s { OPERATION %s; HEADER \"SERVICE_CODE=\\\"%s\\\" CLASS=\\\"70\\\" INSTANCE=\\\"1\\\" ATTRIBUTE=\\\"%d\\\"\"; TRANSACTION { REQUEST { %s } REPLY { %s } } }\n";
      edd.append(
          name.equals("pin")
              ? ""
              : String.format(
                  command, "read", name, "READ", "0E", NAMES.indexOf(name) + 1, "", name));
      edd.append(
          name.equals("state")
              ? ""
              : String.format(
                  command, "write", name, "WRITE", "10", NAMES.indexOf(name) + 1, name, ""));
    }
    Files.writeString(bench.folder.resolve("packages/pump.edd"), change.apply(edd.toString()));
  }

  final void restart(UnaryOperator<PlantBuilder> options) {
    bench.restart(options);
    pump = bench.add(DeviceSettings.of("P1", adapter.address()).excluding(List.of("RESET")));
  }

  static AttributeDevice unit(long serial, int... values) {
    AttributeDevice device =
        new AttributeDevice(new CipIdentity(60000, 43, 20, 1, 1, serial, "Pump"));
    IntStream.range(0, values.length)
        .forEach(i -> device.put(path(NAMES.get(i)), Bytes.hex("%02X".formatted(values[i]))));
    return device;
  }

  static CipPath path(String name) {
    return CipPath.of(0x70, 1, NAMES.indexOf(name) + 1);
  }

  /** As if somebody had changed it at the device's own display. */
  final void set(String name, int value) {
    unit.put(path(name), Bytes.hex("%02X".formatted(value)));
  }

  /** What has been written to the device, in order. */
  final List<String> written() {
    return adapter.log().stream()
        .map(Adapter.Logged::request)
        .filter(request -> request.service() == 0x10)
        .map(request -> NAMES.get(request.path().bytes().get(5) - 1) + "=" + request.data().get(0))
        .toList();
  }

  final Status write(Actor actor, String name, long value) {
    return pump.write(actor, List.of(new Assignment(name, Value.of(value)))).join().get(0);
  }

  final Status store(String name, long value) {
    return pump.offline().write(EVE, List.of(new Assignment(name, Value.of(value)))).join().get(0);
  }

  static Status refusal(CompletableFuture<?> request) {
    return request
        .handle(
            (result, failure) -> failure == null ? Status.GOOD : HostException.statusOf(failure))
        .join();
  }
}
