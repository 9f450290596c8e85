package io.nameplate.packages;

import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static io.nameplate.packages.Samples.variable;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a ParamN entry says of its value. */
class EdsParamsTest {
  private static final String LINK = "20 64 24 01 30 01";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0xC1 | 4  | 01                      | true
      0xC2 | 5  | FE                      | -2
      0xC3 | 3  | FE FF                   | -2
      0xC4 | 6  | FE FF FF FF             | -2
      0xC5 | 7  | FE FF FF FF FF FF FF FF | -2
      0xC6 | 8  | FE                      | 254
      0xC7 | 2  | FE FF                   | 65534
      0xC8 | 9  | FE FF FF FF             | 4294967294
      0xC9 | 10 | FE FF FF FF FF FF FF FF | 18446744073709551614
      0xCA | 11 | 00 00 C0 3F             | 1.5
      0xCB | 12 | 00 00 00 00 00 00 F8 3F | 1.5
      0xCD | 17 | 6E 01                   | 1973-01-01T00:00:00Z
      0xCE | 18 | 80 EE 36 00             | PT1H
      0xCF | 19 | 80 EE 36 00 6E 01       | 1973-01-01T01:00:00Z
      0xD0 | 20 | 02 00 68 E9             | hé
      0xD1 | 24 | 81                      | 129
      0xD2 | 1  | 01 80                   | 32769
      0xD3 | 25 | 01 00 00 80             | 2147483649
      0xD4 | 26 | 01 00 00 00 00 00 00 80 | 9223372036854775809
      0xD5 | 21 | 01 00 AC 20             | €
      0xD6 | 15 | E8 03 00 00             | PT0.001S
      0xD7 | 16 | E8 03 00 00 00 00 00 00 | PT0.001S
      0xD8 | 13 | E8 03                   | PT1S
      0xD9 | 22 | 01 00 02 00 68 69       | hi
      0xDA | 23 | 02 68 69                | hi
      0xDB | 14 | E8 03 00 00             | PT1S
      0xDD | 0xDD | 01 12                 | 4609
      0xDE | 0xDE | 01 65 6E 67 DA 04 00 02 68 69 | hi
      0x99 | 0x99 | 01 02 03              | 01 02 03
      """)
  void eachTypeReadsAlikeInTheNewAndTheOldNumbering(
      int code, int oldCode, String wire, String value) {
    for (int each : List.of(code, oldCode)) {
      LoadResult loadResult = eds(param(1, LINK, 0, each));
      assertThat(device(loadResult).holds("100/1/1", wire).show("Param1")).isEqualTo(value);
      RoundTrip.check(only(loadResult), new Random(1));
    }
  }

  @Test
  void aParamHasItsTextsLimitsAndDefault() {
    DeviceDescription model = only(loadResult("a.eds", bytes(VALVE))).model();
    Variable time = variable(model, "Param1");
    assertThat(List.of(time.label().text(), time.help().text(), time.unit()))
        .containsExactly("Stroke time", "Open; shut", "µs");
    assertThat(time.ranges()).containsExactly(new Range(Value.of(1), Value.of(500)));
    assertThat(time.defaultValue()).isEqualTo(Value.of(20));
    assertThat(new FakeDevice(model).holds("100/1/1", "F5 01").show("Param1"))
        .isEqualTo("BEYOND_RANGE 501");
  }

  @Test
  void limitsOfZeroToZeroAreNone() {
    assertThat(first("Param1 = 0,,,0,0xC7,2,,,,0,0,0;").ranges()).isEmpty();
    assertThat(first("Param1 = 0,,,0,0xC3,2,,,,0,,;").ranges())
        .containsExactly(new Range(Value.of(0), null));
  }

  @ParameterizedTest
  @CsvSource({"010, 10", "0x10, 16", "0b101, 5", "-7, -7", "0xFFFE, -2", "1e2, 100", "3.0, 3"})
  void numbersComeInManyForms(String written, long value) {
    assertThat(first("Param1 = 0,,,0,0xC3,2,,,,,," + written + ";").defaultValue())
        .isEqualTo(Value.of(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0x04 | 1,1000,1,0, ,,,, 1  | 0.05
      0x44 | 1,1,1,0, ,,,, 2     | 0.5
      0x04 | 3,2,4,-10, ,,,,     | 240.0
      0x04 | 0,0,0,0, 2,0,0,0, 0 | 50.0
      0x0C | 1,1,1,0, 0,2,0,0, 0 | 12.5
      0x00 | 1,10,1,0, ,,,, 1    | UNKNOWN_NAME
      0x0C | 1,1,1,0, 9,0,0,0, 0 | UNKNOWN_NAME
      """)
  void scalingFollowsTheDescriptor(String descriptor, String terms, String scaled) {
    FakeDevice device =
        device(
                eds(
                    "Param1 = 0,6,\"%s\",%s,0xC6,1,,,,,,,%s;".formatted(LINK, descriptor, terms),
                    param(2, "20 64 24 01 30 02", 0, 0xC6)))
            .holds("100/1/1", "32")
            .holds("100/1/2", "04");
    assertThat(device.showAll("Param1", "Param1/Scaled")).containsExactly("50", scaled);
  }

  @ParameterizedTest
  @CsvSource({"0xC6, 3, VALUES", "0xD1, 3, BITS", "0xD1, 16, VALUES", "0xC1, 1, VALUES"})
  void anEnumNamesBitsOnABitStringAndElseValues(
      int type, long last, io.nameplate.edd.model.Enumeration.Kind kind) {
    Variable variable = first(param(1, "", 0, type) + "Enum1 = 00,\"Off\", " + last + ",\"On\";");
    assertThat(variable.enumeration().kind()).isEqualTo(kind);
    assertThat(names(variable)).containsExactly("0 Off", last + " On");
  }

  @Test
  void aDeviceNetFileHasOldEnumsAndUndescribedBlocks() {
    LoadResult loadResult =
        eds(
            "Param1 = 0,6,\"20 0F 24 01 30 01\",2,8,1,\"Stop\",,,1,2,1;",
            "[EnumPar] Param1 = \"Ramp\",\"Coast\";",
            "[IO_Info] Default = 1; Output1 = 2,0,1,\"Command\",6,\"20 04 24 15 30 03\",\"\";");
    DeviceDescription model = only(loadResult).model();
    assertThat(names(variable(model, "Param1"))).containsExactly("1 Ramp", "2 Coast");
    assertThat(variable(model, "Assem21").is(Trait.OUTPUT)).isTrue();
    assertThat(device(loadResult).holds("4/21/3", "01 02").show("Assem21")).isEqualTo("01 02");
  }

  @Test
  void theDescriptorGivesTheAccess() {
    assertThat(first(param(1, LINK, 0, 0xC6)).traits()).containsExactly(Trait.WRITABLE);
    assertThat(first(param(1, LINK, 0x30, 0xC6)).traits()).containsExactly(Trait.DYNAMIC);
    assertThat(first(param(1, LINK, 0x4000, 0xC6)).traits())
        .containsExactly(Trait.WRITABLE, Trait.SECRET);
    assertThat(first(param(1, LINK, 0, 0xD0).replace("Name", "Admin Password")).traits())
        .contains(Trait.SECRET);
  }

  private static List<String> names(Variable variable) {
    return variable.enumeration().entries().stream()
        .map(each -> each.value() + " " + each.label().text())
        .toList();
  }

  private static Variable first(String entries) {
    return variable(only(eds(entries)).model(), "Param1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0xCD | 19706                           | 2025-12-14T00:00:00Z
      0xCD | D#2025-12-14                    | 2025-12-14T00:00:00Z
      0xCE | TOD#08:46:00.5                  | PT8H46M0.5S
      0xCF | {31860000, 19706}               | 2025-12-14T08:51:00Z
      0xCC | 1762913640000000000             | 2025-11-12T02:14:00Z
      0xCC | 2025-11-12-02:14:00.000.000.001 | 2025-11-12T02:14:00.000000001Z
      0xD8 | -12541                          | PT-12.541S
      """)
  void timesAreTicksOrSpeltOut(String type, String written, String value) {
    assertThat(
            FakeDevice.text(
                first("Param1 = 0,,,0," + type + ",,,,,,," + written + ";").defaultValue()))
        .isEqualTo(value);
  }
}
