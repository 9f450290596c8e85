package io.nameplate.packages;

import static io.nameplate.packages.IoddSamples.iodd;
import static io.nameplate.packages.IoddSamples.item;
import static io.nameplate.packages.IoddSamples.type;
import static io.nameplate.packages.IoddSamples.unsigned;
import static io.nameplate.packages.IoddSamples.variable;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Value;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class IoddValuesTest {
  @Test
  void scalingAndUnitFollowTheSensorsSetting() {
    FakeSensor sensor =
        new FakeSensor(IoddSamples.thermometer()).holds(40, "03 31").holds(64, "00");
    String[] names = {"In.1", "In.2", "In.1/Scaled", "In.1/Scaled/EngineeringUnits"};
    assertThat(sensor.show(names)).containsExactly("204", "true", "20.4", "°C");
    assertThat(sensor.holds(64, "01").holds(40, "FE 70").show(names))
        .containsExactly("-100", "false", "14.0", "°F");
    assertThat(sensor.write("V65/Scaled", new Value.Real(212))).isEqualTo("65.0 EXACT 03 E8");
    assertThat(sensor.holds(64, "02").show("In.1", "In.1/Scaled"))
        .containsExactly("-100", "NO_PLACE");
    assertThat(sensor.write("V65/Scaled", new Value.Real(212))).isEqualTo("NOT_WRITABLE");
  }

  @Test
  void aRawValueNeedsNoUnit() {
    FakeSensor sensor = new FakeSensor(IoddSamples.thermometer()).holds(40, "03 30");
    assertThat(sensor.show("In.1")).containsExactly("204");
    assertThat(sensor.write("V65", Value.of(-2))).isEqualTo("65.0 EXACT FF FE");
    assertThat(sensor.requests).doesNotContain("read 64");
    assertThat(sensor.show("In.1/Scaled")).containsExactly("DEVICE_ERROR");
  }

  @Test
  void anOverloadCodeOrAWrongLengthIsNoGoodMeasurement() {
    FakeSensor sensor = new FakeSensor(IoddSamples.thermometer()).holds(64, "00");
    assertThat(sensor.holds(40, "7F E0").show("In.1/Scaled")).containsExactly("BEYOND_RANGE 818.4");
    assertThat(sensor.holds(40, "00 03 30").show("In.1")).containsExactly("MALFORMED");
  }

  @Test
  void theFirstElementOfAnArrayHasTheHighestBits() {
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                variable(
                    64,
                    "",
                    type(
                        "ArrayT",
                        "count='7'",
                        "<SimpleDatatype xsi:type='IntegerT' bitLength='4'/>"))));
    assertThat(sensor.holds(64, "02 C4 95 F0").show("V64"))
        .containsExactly("[2, -4, 4, -7, 5, -1, 0]");
  }

  @Test
  void simpleTypesOnTheirOwnArePadded() {
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                variable(64, "", type("IntegerT", "bitLength='24'"))
                    + variable(65, "", type("BooleanT", ""))
                    + variable(66, "", type("Float32T", ""))
                    + variable(67, "", type("StringT", "fixedLength='3' encoding='UTF-8'"))
                    + variable(68, "", type("TimeT", ""))
                    + variable(69, "", type("TimeSpanT", ""))));
    sensor
        .holds(64, "FF FF FF FE")
        .holds(65, "FF")
        .holds(66, "3F C0 00 00")
        .holds(67, "C3 A4 62 63")
        .holds(68, "83 AA 7E 80 80 00 00 00")
        .holds(69, "FF FF FF FE 80 00 00 00");
    assertThat(sensor.show("V64", "V65", "V66", "V67", "V68", "V69"))
        .containsExactly("-2", "true", "1.5", "äbc", "1970-01-01T00:00:00.500Z", "PT-1.5S");
    assertThat(sensor.write("V64", Value.of(-(1 << 23)))).isEqualTo("64.0 EXACT FF 80 00 00");
    assertThat(sensor.write("V64", Value.of(1 << 23))).isEqualTo("OUT_OF_RANGE");
    assertThat(sensor.write("V67", new Value.Text("ää"))).isEqualTo("OUT_OF_RANGE");
    assertThat(sensor.write("V69", new Value.Span(Duration.ofMillis(2250))))
        .isEqualTo("69.0 EXACT 00 00 00 02 40 00 00 00");
  }

  @Test
  void anItemIsWrittenAtItsSubindexOrWithTheBitsAroundIt() {
    String items = item(1, 4, unsigned(10)) + item(2, 0, type("BooleanT", ""));
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                variable(64, "", type("RecordT", "bitLength='16'", items))
                    + variable(
                        65,
                        "",
                        type("RecordT", "bitLength='16' subindexAccessSupported='false'", items))));
    assertThat(sensor.write("V64.1", Value.of(0x123))).isEqualTo("64.1 EXACT 01 23");
    assertThat(sensor.write("V64.2", new Value.Bool(false))).isEqualTo("64.2 BOOLEAN 00");
    assertThat(sensor.holds(65, "FF FF").write("V65.1", Value.of(0x123)))
        .isEqualTo("65.0 EXACT D2 3F");
  }

  @Test
  void onlyTheLayoutWhoseConditionHoldsIsRead() {
    String layout =
        "<ProcessData><Condition variableId='V64' value='%d'/><ProcessDataIn id='In%1$d' bitLength='8'>%s</ProcessDataIn></ProcessData>";
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                variable(64, "", unsigned(8)),
                "<ProcessDataCollection>",
                layout.formatted(0, unsigned(8)),
                layout.formatted(1, type("IntegerT", "bitLength='8'")),
                "</ProcessDataCollection>"));
    assertThat(sensor.holds(40, "FF").holds(64, "01").show("In0", "In1"))
        .containsExactly("NOT_READABLE", "-1");
  }

  @Test
  void commandsPasswordsAndTransfersAreNeverRead() {
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                "<StdVariableRef id='V_SystemCommand'><StdSingleValueRef value='130'/></StdVariableRef>"
                    + variable(3, "", unsigned(8))
                    + variable(50, "", unsigned(8))
                    + variable(64, "accessRights='wo'", unsigned(8))
                    + variable(65, "", unsigned(16)).replace("textId='A'", "textId='P'")));
    assertThat(sensor.show("V_SystemCommand", "V3", "V50", "V64", "V65"))
        .containsOnly("NOT_READABLE");
    assertThat(sensor.write("V50", Value.of(1))).isEqualTo("NOT_WRITABLE");
    assertThat(sensor.write("V_SystemCommand", Value.of(128))).isEqualTo("OUT_OF_RANGE");
    assertThat(sensor.requests).isEmpty();
    assertThat(sensor.write("V_SystemCommand", Value.of(130))).isEqualTo("2.0 EXACT 82");
  }

  @Test
  void aMakersErrorHasItsText() {
    FakeSensor sensor =
        new FakeSensor(
            iodd(
                variable(64, "", unsigned(8)),
                "<ErrorTypeCollection><ErrorType code='129' additionalCode='5'><Name textId='A'/></ErrorType></ErrorTypeCollection>"));
    assertThat(sensor.readings("V64").get(0).status().detail()).isEqualTo("Limit (0x8105)");
  }

  @Test
  void aSensorWithNoFileHasTheStandardVariables() {
    FakeSensor sensor =
        new FakeSensor(Library.generic("iolink")).holds(18, "41 42").holds(40, "03 30");
    assertThat(sensor.show("V_ProductName", "V_ProcessDataInput")).containsExactly("AB", "03 30");
  }
}
