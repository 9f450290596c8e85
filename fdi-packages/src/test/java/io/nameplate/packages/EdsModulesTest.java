package io.nameplate.packages;

import static io.nameplate.packages.Samples.connection;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ValueLocations;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.value.Status.Code;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files of rack modules and of DeviceNet devices. */
class EdsModulesTest {
  private static final String MODULAR = "[Modular] Width = 1;";
  private static final String IO_INFO =
      "[IO_Info] Input1 = 2,0,1,\"Data\",6,\"20 04 24 64 30 03\",\"\";";
  private static final String WORDS = param(1, "", 0x10, 0xC7) + param(2, "", 0x10, 0xC8);
  private static final String INPUT = connection(1, ",", ",Assem1", ",", "20 04 24 01 2C 96 2C 64");
  private static final String LINK = "20 64 24 01 30 01";

  @Test
  void aHiddenMemberIsNotAParameterInstance() {
    FakeDevice device =
        device(
                eds(
                    param(1, "", 0x200, 0xC6),
                    param(2, "", 0, 0xC6),
                    param(3, "", 0x200, 0xC6),
                    param(44, "20 0F 24 01 30 01", 0, 0xC6),
                    "[ParamClass] MaxInst = 44; Descriptor = 9; [Assembly] Assem1 = ,,2,,,, 8,Param1, 8,Param2;",
                    INPUT))
            .holds("4/100/3", "01 02")
            .holds("15/1/1", "0B")
            .holds("15/2/1", "0C")
            .holds("15/3/1", "0D");
    assertThat(device.showAll("Param1", "Param2", "Param3", "Param44"))
        .containsExactly("1", "12", "13", "11");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      32,, ,Assem9         | true  | false
      32,, ,Assem9         | false | true
      32,, 16,Param1       | false | true
      32,Param2, ,Assem100 | true  | false
      """)
  void anInputIsReadWithOrWithoutTheAdaptersStatus(
      String members, boolean modular, boolean ioInfo) {
    DeviceDescription model =
        only(eds(
                WORDS,
                "[Assembly] Assem1 = ,,,,,, " + members + ";",
                members.contains("Assem9")
                    ? "Assem9 = ,,2,,,, 16,Param1;"
                    : "Assem100 = ,,2,,,, 16,Param1;",
                INPUT,
                modular ? MODULAR : "",
                ioInfo ? IO_INFO : ""))
            .model();
    for (String connection : Arrays.asList(null, "Connection1")) {
      FakeDevice device = new FakeDevice(model, connection);
      assertThat(device.holds("4/100/3", "00 00 00 00 06 00").show("Param1")).isEqualTo("6");
      assertThat(device.holds("4/100/3", "05 00").showAll("Param1", "Assem1", "Param2"))
          .containsExactly("5", "05 00", "NO_PLACE");
      assertThat(device.holds("4/100/3", "05 00 00").show("Param1")).isEqualTo("MALFORMED");
    }
    assertThat(new ValueLocations(model, new Parameters(model, null)).text("Param1"))
        .isEqualTo("4/100/3, bits 32-47, UNSIGNED_INTEGER(2)");
  }

  @Test
  void aShortReplyIsNotMovedUnlessTheFileSaysSo() {
    assertThat(
            device(
                    eds(
                        WORDS,
                        "[Assembly] Assem1 = ,,,,,, 32,, ,Assem9; Assem9 = ,,2,,,, 16,Param1;",
                        INPUT))
                .holds("4/100/3", "05 00")
                .show("Param1"))
        .isEqualTo("MALFORMED");
  }

  @Test
  void theSecondPartOfAConfigurationIsGoodAtItsOwnLengthOnly() {
    FakeDevice device =
        device(
            eds(
                param(1, "", 0, 0xC7),
                "[Assembly] Assem1 = ,,2,,,, 16,Param1; Assem2 = ,,,,,, 16,1;",
                "[Connection Manager] Connection1 = 0x02030002,0x44240305, ,0,, ,1,, ,Assem2, ,Assem1, \"\",\"\",\"20 04 24 67 2C BE 2C 03\";"));
    assertThat(device.holds("4/103/3", "E8 03").show("Param1")).isEqualTo("1000");
    assertThat(device.write("Param1", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.holds("4/103/3", "01 00 00 00").show("Param1")).isEqualTo("MALFORMED");
  }

  @Test
  void aParamThatIsListedAgainIsOneValueIfTheReplyIs() {
    LoadResult loadResult =
        eds(
            (param(1, LINK, 0, 0xC7) + param(2, LINK, 0, 0xC7) + param(3, LINK, 0x10, 0xC7))
                .replaceAll("Name \\d", "Mode"));
    assertThat(loadResult.diagnostics()).isEmpty();
    FakeDevice device = device(loadResult).holds("100/1/1", "02 00");
    assertThat(device.write("Param2", 3)).isEqualTo(Code.GOOD);
    assertThat(device.showAll("Param1", "Param2", "Param3")).containsOnly("3");
    assertThat(device.write("Param3", 4)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.holds("100/1/1", "01 00 02 00 03 00").show("Param2")).isEqualTo("DOUBTFUL 2");
    assertThat(device.write("Param2", 4)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.writes)
        .containsExactly(CipRequest.set(FakeDevice.path("100/1/1"), Bytes.hex("03 00")));
    assertThat(
            device(eds(param(1, LINK, 0, 0xC7), param(2, LINK, 0, 0xC7)))
                .holds("100/1/1", "02 00")
                .show("Param2"))
        .isEqualTo("DOUBTFUL 2");
  }

  @Test
  void aPartOfAWiderValueIsNotServed() {
    FakeDevice device = device(eds(param(1, LINK, 0, 0xC3)));
    assertThat(device.holds("100/1/1", "00 00 48 41").show("Param1")).isEqualTo("MALFORMED");
    assertThat(device.holds("100/1/1", "07 00 00 00").show("Param1")).isEqualTo("DOUBTFUL 7");
    FakeDevice switched =
        device(
            eds(
                param(1, "", 0, 0xC3),
                param(2, LINK, 0, 0xC6),
                "Enum2 = 0xC3,\"INT\", 0xCA,\"REAL\"; [Assembly] Assem1 = ,,2,,,, 16,Param1;",
                INPUT));
    assertThat(switched.holds("4/100/3", "07 00").show("Param1")).isEqualTo("7");
    assertThat(switched.holds("4/100/3", "00 00 48 41").show("Param1")).isEqualTo("MALFORMED");
  }

  @Test
  void aValueIsNeitherReadNorWrittenWhileASettingGivesItAnotherTypeOfItsSize() {
    LoadResult loadResult =
        eds(
            param(1, LINK, 0, 0xC6),
            "Enum1 = 0xC4,\"DINT\", 0xCA,\"REAL\";",
            param(2, "20 64 24 01 30 02", 0, 0xC4));
    FakeDevice device = device(loadResult).holds("100/1/2", "00 00 48 41");
    assertThat(messages(loadResult)).contains("Param1 sets the type of other values");
    assertThat(device.holds("100/1/1", "C4").show("Param2")).isEqualTo("1095237632");
    assertThat(device.holds("100/1/1", "CA").show("Param2")).isEqualTo("NOT_READABLE");
    assertThat(device.write("Param2", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.writes).isEmpty();
    assertThat(RoundTrip.check(only(loadResult), new Random(1))).containsExactly("Param1");
  }

  @Test
  void aDeviceNetBlockHasTheNameAndHelpThatItsEntriesAgreeOn() {
    DeviceDescription model =
        only(eds(
                """
        [IO_Info]
        Input1 = 3,0,1,"Pressure",6,"20 04 24 02 30 03","Status first";
        Output1 = 1,0,1,"Command",6,"20 04 24 07 30 03","";
        Input2 = 1,0,1,"One byte",6,"20 04 24 65 30 03","";
        Input3 = 2,0,1,"Two bytes",6,"20 04 24 65 30 03","";
        """))
            .model();
    assertThat(model.parameters())
        .extracting(each -> each.label().text() + "|" + each.help().text())
        .containsExactly("Pressure|Status first", "Command|", "Input assembly 101|");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [Assembly] ProxiedAssem1 = ,,,,,, 16,Param1;                  | part of its adapter's
      [Connection Manager] 1_Display_Only_Connection1 = 0x02010002; | for display only
      [Modular] Width = 1;                                          | rack's modules
      [Groups]                                                      | no readable Param with a link path
      """)
  void aFileThatGivesNoValueSaysWhy(String entries, String cause) {
    assertThat(messages(eds(WORDS, entries))).contains("gives no value to read", cause);
    assertThat(messages(eds(param(1, LINK, 0, 0xC7), entries))).doesNotContain("gives no value");
  }
}
