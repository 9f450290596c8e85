package io.nameplate.simulator;

import static io.nameplate.simulator.Bench.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlayedEddlTest {
  private static final Description VALVE =
      Bench.read(
          "valve.edd",
          """
      MANUFACTURER 0x04D2, DEVICE_TYPE 0x42, DEVICE_REVISION 2, DD_REVISION 1
      VARIABLE count { HANDLING READ; TYPE UNSIGNED_INTEGER(2); }
      VARIABLE id { HANDLING READ; TYPE UNSIGNED_INTEGER(2); }
      ARRAY ids { TYPE id; NUMBER_OF_ELEMENTS 7; }
      VARIABLE vendor { HANDLING READ; TYPE UNSIGNED_INTEGER(2); }
      VARIABLE travel { CLASS DYNAMIC; HANDLING READ; TYPE FLOAT { DEFAULT_VALUE 50.0; MIN_VALUE 40.0; MAX_VALUE 55.0; } }
      VARIABLE gain { TYPE UNSIGNED_INTEGER(1) { DEFAULT_VALUE 3; MAX_VALUE 20; } }
      VARIABLE filter { TYPE UNSIGNED_INTEGER(1) { MIN_VALUE 2; MAX_VALUE 7; } }
      VARIABLE mode { TYPE ENUMERATED(1) { { 4, "Auto" }, { 9, "Manual" } } }
      VARIABLE tag { TYPE ASCII(4); }
      VARIABLE pin { HANDLING WRITE; TYPE UNSIGNED_INTEGER(2); }
      VARIABLE unplaced { TYPE INTEGER(2) { DEFAULT_VALUE -5; } }
      """
              + command("objects", "READ", "0E 2 1 1", "", "count, ids")
              + command("read_vendor", "READ", "0E 1 1 1", "", "vendor")
              + command("read_travel", "READ", "0E 64 1 1", "", "travel")
              + command("read_all", "READ", "01 64 1", "", "mode, gain, travel")
              + command("read_input", "READ", "0E 64 1 2", "", "gain <0xF8>, filter <0x07>")
              + command("write_input", "WRITE", "10 64 1 2", "gain <0xF8>, filter <0x07>", "")
              + command("write_mode", "WRITE", "10 64 1 3", "mode", "")
              + command("write_pin", "WRITE", "10 64 1 4", "pin", "")
              + command("select_mode", "READ", "4B 64 1", "1", "mode")
              + command("select_gain", "READ", "4B 64 1", "2", "gain")
              + command("tune", "COMMAND", "4C 64 1", "7, gain", "filter")
              + """
      COMMAND read_tag { OPERATION READ; TRANSACTION { REQUEST { } REPLY { tag, gain } }
        HEADER "SERVICE_CODE=\\"0E\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"5\\" DataTypeMappingReply=\\"0:SHORT_STRING;\\""; }
      COMMAND write_tag { OPERATION WRITE; TRANSACTION { REQUEST { tag } REPLY { } }
        HEADER "SERVICE_CODE=\\"10\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"6\\" DataTypeMappingRequest=\\"0:SHORT_STRING;\\""; }
      """);

  private final Bench bench = new Bench();
  private final SimulatedDevice device = new SimulatedDevice(VALVE, 0x0102_0304).clock(bench);

  private static String command(
      String name, String operation, String header, String request, String reply) {
    List<String> keys = List.of("SERVICE_CODE", "CLASS", "INSTANCE", "ATTRIBUTE");
    String[] values = header.split(" ", -1);
    String text =
        IntStream.range(0, values.length)
            .mapToObj(i -> keys.get(i) + "=\\\"" + values[i] + "\\\"")
            .collect(Collectors.joining(" "));
    return "COMMAND %s { OPERATION %s; HEADER \"%s\"; TRANSACTION { REQUEST { %s } REPLY { %s } } }\n"
        .formatted(name, operation, text, request, reply);
  }

  @Test
  void givesTheReplyOfTheProfilesClause8() {
    device
        .set("count", 7)
        .set(
            "ids",
            new Value.Array(
                Stream.of(1, 2, 6, 0xF5, 0xF6, 0x37, 0x67).<Value>map(Value::of).toList()));
    expect(
        device,
        "0E 03 20 02 24 01 30 01",
        "8E 00 00 00 07 00 01 00 02 00 06 00 F5 00 F6 00 37 00 67 00");
    expect(device, "4E 03 20 02 24 01 30 01", "CE 00 08 00");
  }

  @Test
  void takesItsIdentityFromTheDescriptionAndHasTheStandardObjects() {
    expect(device, "0E 03 20 01 24 01 30 01", "8E 00 00 00 D2 04");
    expect(device, "0E 03 20 01 24 01 30 03", "8E 00 00 00 42 00");
    expect(device, "0E 03 20 01 24 01 30 06", "8E 00 00 00 04 03 02 01");
    expect(device, "0E 03 20 F6 24 01 30 01", "8E 00 00 00 64 00 00 00");
    assertThat(device.get("vendor")).isEqualTo(Value.of(1234));
  }

  @Test
  void startsFromTheDefaultsElseFromAnAllowedValue() {
    expect(device, "01 02 20 64 24 01", "81 00 00 00 04 03 00 00 48 42");
    expect(device, "0E 03 20 64 24 01 30 02", "8E 00 00 00 1A");
    assertThat(device.get("unplaced")).isEqualTo(Value.of(-5));
  }

  @Test
  void showsAWriteInEveryReplyThatCarriesTheValue() {
    expect(device, "10 03 20 64 24 01 30 02 9D", "90 00 00 00");
    expect(device, "10 03 20 64 24 01 30 06 02 41 42", "90 00 00 00");
    expect(device, "01 02 20 64 24 01", "81 00 00 00 04 13 00 00 48 42");
    expect(device, "0E 03 20 64 24 01 30 05", "8E 00 00 00 02 41 42 13");
    assertThat(new SimulatedDevice(VALVE, 2).get("gain"))
        .as("another device")
        .isEqualTo(Value.of(3));
  }

  @ParameterizedTest
  @CsvSource({
    "too short, 10 03 20 64 24 01 30 02, 90 00 13 00",
    "too long, 10 03 20 64 24 01 30 02 1A 00, 90 00 15 00",
    "the second value out of range, 10 03 20 64 24 01 30 02 21, 90 00 09 00",
    "not listed, 10 03 20 64 24 01 30 03 05, 90 00 09 00",
    "text cut short, 10 03 20 64 24 01 30 06 03 41, 90 00 13 00",
    "text too long, 10 03 20 64 24 01 30 06 05 41 41 41 41 41, 90 00 09 00",
    "read-only, 10 03 20 64 24 01 30 01 00 00 48 42, 90 00 0E 00",
    "write-only, 0E 03 20 64 24 01 30 04, 8E 00 2C 00",
    "data in a read, 0E 03 20 64 24 01 30 01 00, 8E 00 15 00",
    "another selector, 4B 02 20 64 24 01 03, CB 00 20 00",
    "another constant, 4C 02 20 64 24 01 08 05, CC 00 20 00",
    "another attribute, 0E 03 20 64 24 01 30 63, 8E 00 14 00",
    "another service, 05 02 20 64 24 01, 85 00 08 00",
    "another instance, 0E 03 20 64 24 02 30 01, 8E 00 05 00",
    "a broken path, 0E 01 21 00, 8E 00 04 00"
  })
  void refusesAsADeviceWouldAndChangesNothing(String why, String request, String reply) {
    Map<String, Reading> before = bench.readAll(VALVE, device);
    expect(device, request, reply);
    assertThat(bench.readAll(VALVE, device)).as(why).isEqualTo(before);
  }

  @Test
  void takesWidePathSegments() {
    expect(device, "0E 06 21 00 64 00 25 00 01 00 31 00 02 00", "8E 00 00 00 1A");
  }

  @Test
  void tellsReadsApartByTheirRequestData() {
    expect(device, "4B 02 20 64 24 01 01", "CB 00 00 00 04");
    expect(device, "4B 02 20 64 24 01 02", "CB 00 00 00 03");
  }

  @Test
  void keepsAWriteOnlyValue() {
    expect(device, "10 03 20 64 24 01 30 04 39 30", "90 00 00 00");
    assertThat(device.get("pin")).isEqualTo(Value.of(12345));
  }

  @Test
  void runsAVendorServiceAndUndoesARefusedOne() {
    device.onCommand(
        "tune",
        () -> {
          device.set("filter", device.number("gain") / 2);
          return device.number("gain") > 12
              ? GeneralStatus.OBJECT_STATE_CONFLICT
              : GeneralStatus.SUCCESS;
        });
    expect(device, "4C 02 20 64 24 01 07 0A", "CC 00 00 00 05");
    expect(device, "4C 02 20 64 24 01 07 0E", "CC 00 0C 00");
    expect(device, "0E 03 20 64 24 01 30 02", "8E 00 00 00 55");
  }

  @Test
  void driftsWithinTheRangeAndAlikeInEveryPlace() {
    Set<Double> seen = new HashSet<>();
    for (int i = 0; i < 100; i++) {
      bench.pass(1);
      seen.add(device.number("travel"));
      assertThat(Bench.send(device, "01 02 20 64 24 01").data().slice(2, 6))
          .isEqualTo(Bench.send(device, "0E 03 20 64 24 01 30 01").data());
    }
    assertThat(seen).hasSizeGreaterThan(50).allMatch(value -> value >= 40 && value <= 55);
    assertThat(device.number("gain")).isEqualTo(3);
  }

  @Test
  void stopsDriftingWhenToldToOrGivenAValue() {
    device.drifting(false);
    bench.pass(5);
    assertThat(device.number("travel")).isEqualTo(50);
    device.drifting(true).set("travel", 99);
    bench.pass(5);
    assertThat(device.number("travel")).isEqualTo(99);
  }

  @Test
  void namesAMistakeOfItsCaller() {
    assertThatThrownBy(() -> device.get("gian")).hasMessageContaining("no variable gian");
    assertThatThrownBy(() -> device.set("gain", 256)).hasMessageContaining("cannot hold 256");
    assertThatThrownBy(() -> device.set("tag", Value.of(1))).hasMessageContaining("ASCII(4)");
    assertThatThrownBy(() -> device.onCommand("read_all", () -> GeneralStatus.SUCCESS))
        .hasMessageContaining("read_all");
  }

  @Test
  void sharesOneIndexAmongTheDevicesOfADescription() {
    assertThat(PlayedDescription.of(VALVE)).isSameAs(PlayedDescription.of(VALVE));
  }
}
