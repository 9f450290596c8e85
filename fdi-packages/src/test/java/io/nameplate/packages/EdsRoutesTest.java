package io.nameplate.packages;

import static io.nameplate.packages.Samples.EVERY_ROUTE;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.connection;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static io.nameplate.packages.Samples.variable;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.Status.Code;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way in which an EDS says where a value is. */
class EdsRoutesTest {
  private static final int BOOL = 0xC1;
  private static final int INT = 0xC3;
  private static final int USINT = 0xC6;
  private static final int UINT = 0xC7;
  private static final String TWO_BYTES = param(1, "", 0, USINT) + param(2, "", 0, USINT);

  @ParameterizedTest
  @CsvSource({
    "20 64 24 01 30 02, 100/1/2",
    "20 0F 25 2B 01 30 01, 15/299/1",
    "21 5F 03 24 00 31 08 03, 863/0/776",
    "21 00 5F 03 24 01 30 08, 863/1/8",
    "20 64 26 00 00 01 00 30 01, 100/65536/1",
    "206424013002, 100/1/2",
    "20 0F 24 07, 15/7/1"
  })
  void aLinkPathMayBePackedOrPadded(String path, String attribute) {
    LoadResult loadResult = eds(param(1, path, 0, UINT));
    FakeDevice device = device(loadResult).holds(attribute, "34 12");
    assertThat(device.show("Param1")).isEqualTo("4660");
    assertThat(device.write("Param1", 2)).isEqualTo(Code.GOOD);
    assertThat(device.writes)
        .containsExactly(CipRequest.set(FakeDevice.path(attribute), Bytes.hex("02 00")));
    assertThat(variable(only(loadResult).model(), "Param1").semanticId())
        .isEqualTo("CLASS%s.INSTANCE%s.ATTRIBUTE%s", (Object[]) attribute.split("/", 3));
  }

  @Test
  void theParameterObjectHasOnlyTheInstancesThatTheFileDeclares() {
    for (int descriptor : List.of(0, 0x0B)) {
      FakeDevice device =
          device(eds(TWO_BYTES, "[ParamClass] MaxInst = 1; Descriptor = " + descriptor + ";"))
              .holds("15/1/1", "07")
              .holds("15/2/1", "08");
      assertThat(device.showAll("Param1", "Param2"))
          .containsExactly(descriptor == 0 ? "NO_PLACE" : "7", "NO_PLACE");
    }
  }

  @Test
  void everyRouteOfOneFileGivesItsValue() {
    FakeDevice device =
        device(loadResult("a.eds", bytes(EVERY_ROUTE)))
            .holds("15/1/1", "7B 00")
            .holds("100/256/1", "02")
            .holds("101/1/1", "02 68 69 00 00 20 40")
            .holds("4/100/3", "06 2A 01 00 02 01")
            .holds("4/1/3", "FE FF FF FF")
            .holds("102/1/1", "01 00 02 00 03 00")
            .holds("4/150/3", "AA BB")
            .holds("4/7/3", "CC DD");
    assertThat(
            device.showAll(
                "Param1",
                "Param1/Scaled",
                "Param2",
                "Param3",
                "Param4",
                "Param5",
                "Param6",
                "Param7",
                "Param8",
                "Param11"))
        .containsExactly(
            "123", "24.6", "2", "hi", "2.5", "8", "true", "[1, 2, 3]", "NO_PLACE", "-2");
    assertThat(
            device.showAll(
                "Assem2/Param5",
                "Assem2/Param5_1",
                "Assem2/Assem3/Param7",
                "Assem2/Assem3_32/Param7",
                "Assem150",
                "Assem7"))
        .containsExactly("false", "true", "1", "258", "AA BB", "CC DD");
    assertThat(device.writes).isEmpty();
  }

  @Test
  void aMemberIsCutOrFilledToItsSize() {
    FakeDevice device =
        device(
                eds(
                    param(1, "", 0, INT),
                    param(2, "", 0, USINT),
                    param(3, "", 0, UINT),
                    "[Assembly] Assem1 = ,\"20 04 24 64\",5,,,, 4,Param1, 20,Param2, 16,Param3;"))
            .holds("4/100/3", "7E 01 00 05 00");
    assertThat(device.showAll("Param1", "Param2", "Param3")).containsExactly("-2", "23", "5");
  }

  @Test
  void boolsWithNoSizeShareAByteButTheNextPlainValueStartsItsOwn() {
    FakeDevice device =
        device(
                eds(
                    param(1, "", 0, BOOL),
                    param(2, "", 0, BOOL),
                    param(3, "", 0, UINT),
                    "[Assembly] Assem1 = ,\"20 47 24 01 30 04\",,,,, ,Param1, ,Param2, ,Param3;"))
            .holds("71/1/4", "02 90 01");
    assertThat(device.showAll("Param1", "Param2", "Param3"))
        .containsExactly("false", "true", "400");
  }

  @Test
  void aStringKeepsToItsSlot() {
    FakeDevice device =
        device(
                eds(
                    param(1, "", 0, 0xD0),
                    param(2, "", 0, USINT),
                    "[Assembly] Assem1 = ,\"20 64 24 01 30 01\",7,,,, 48,Param1, 8,Param2;"))
            .holds("100/1/1", "02 00 6F 6B 00 00 09");
    assertThat(device.showAll("Param1", "Param2")).containsExactly("ok", "9");
    assertThat(device.write("Param1", new Value.Text("longer"))).isNotEqualTo(Code.GOOD);
    assertThat(device.write("Param1", new Value.Text("abc"))).isEqualTo(Code.GOOD);
    assertThat(device.hex("100/1/1")).isEqualTo("03 00 61 62 63 00 09");
  }

  @Test
  void writingAMemberChangesOnlyItsBits() {
    FakeDevice device =
        device(loadResult("a.eds", bytes(VALVE)))
            .holds("4/150/3", "DF A5")
            .holds("4/100/3", "00 00 00 00");
    assertThat(device.write("Param4", 3)).isEqualTo(Code.OUT_OF_RANGE);
    assertThat(device.write("Param3", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.writes).isEmpty();
    assertThat(device.write("Param4", 2)).isEqualTo(Code.GOOD);
    assertThat(device.hex("4/150/3")).isEqualTo("EF A5");
  }

  @Test
  void outputsBelongToTheControllerByEveryRouteButALinkedSettingDoesNot() {
    DeviceDescription model =
        only(eds(
                param(1, "20 64 24 01 30 01", 0, USINT),
                param(2, "20 64 24 01 30 02", 0, USINT),
                param(3, "", 0, USINT),
                param(4, "20 04 24 20 30 03", 0, USINT),
                "[Assembly] Assem1 = ,,1,,,, 8,Param1; Assem2 = ,,2,,,, 8,Param2, 8,Param3;",
                connection(1, ",Assem1", "2,", ",Assem2", "20 04 24 01 2C 96 2C 64")))
            .model();
    assertThat(model.variables())
        .filteredOn(each -> each.is(Trait.WRITABLE) && !each.is(Trait.OUTPUT))
        .extracting(Variable::name)
        .containsExactly("Param2");
    assertThat(model.parameters())
        .filteredOn(each -> each.is(Trait.OUTPUT))
        .extracting(Variable::name)
        .containsExactlyInAnyOrder("Param1", "Param3", "Param4", "Assem1", "Assem2");
  }

  @Test
  void aSafetyDeviceOffersNoWrite() {
    for (String mark :
        List.of(
            "[Device Classification] Class1 = EtherNetIP; Class2 = Safety;",
            "[Connection Manager] Connection9 = 0x04010001, 0x44645505, ,1,, ,1,;")) {
      Description description = only(loadResult("a.eds", bytes(VALVE + mark)));
      assertThat(description.product().safety()).isTrue();
      assertThat(description.model().variables()).noneMatch(each -> each.is(Trait.WRITABLE));
    }
  }

  @Test
  void aSecretIsNeitherShownNorOverwritten() {
    FakeDevice device =
        device(
                eds(
                    param(1, "", 0x4000, USINT),
                    param(2, "", 0, USINT),
                    "[Assembly] Assem1 = ,\"20 64 24 01 30 01\",2,,,, 8,Param1, 8,Param2;"))
            .holds("100/1/1", "77 05");
    assertThat(device.showAll("Param1", "Assem1/Param1", "Param2", "Assem1"))
        .containsExactly("NOT_READABLE", "NOT_READABLE", "5", "00 05");
    assertThat(device.write("Param2", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.write("Assem1", new Value.Octets(Bytes.zeros(2))))
        .isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.writes).isEmpty();
  }

  @Test
  void rivalLayoutsFollowTheConnectionElseTheLength() {
    DeviceDescription model =
        only(eds(
                param(1, "", 0, USINT),
                param(2, "", 0, UINT),
                param(3, "", 0, INT),
                "[Assembly] Assem1 = ,,1,,,, 8,Param1; Assem2 = ,,2,,,, 16,Param2; Assem3 = ,,2,,,, 16,Param3;",
                IntStream.rangeClosed(1, 3)
                    .mapToObj(n -> connection(n, ",", ",Assem" + n, ",", "20 04 24 01 2C 96 2C 64"))
                    .collect(joining())))
            .model();
    String[] all = {"Param1", "Param2", "Param3"};
    assertThat(new FakeDevice(model).holds("4/100/3", "FF").showAll(all))
        .containsExactly("255", "NO_PLACE", "NO_PLACE");
    assertThat(new FakeDevice(model).holds("4/100/3", "FF FF").showAll(all))
        .containsExactly("NO_PLACE", "65535", "NO_PLACE");
    assertThat(new FakeDevice(model, "Connection3").holds("4/100/3", "FF FF").showAll(all))
        .containsExactly("NO_PLACE", "NO_PLACE", "-1");
  }

  @Test
  void theAssembliesOfEveryConnectionCanBeRead() {
    FakeDevice device =
        device(
                eds(
                    TWO_BYTES,
                    "[Assembly] Assem1 = ,,1,,,, 8,Param1; Assem2 = ,,1,,,, 8,Param2;",
                    connection(1, "1,", ",Assem1", ",", "20 04 2C 96 2C 64"),
                    connection(2, ",", ",Assem2", ",", "20 04 24 01 2C C6 2D 00 01 03")))
            .holds("4/100/3", "01")
            .holds("4/769/3", "02");
    assertThat(device.showAll("Param1", "Param2")).containsExactly("1", "2");
  }

  @Test
  void aSecondAssemblyOnOnePathDoesNotShowTheFirstOnesBits() {
    LoadResult loadResult =
        eds(
            TWO_BYTES,
            "[Assembly] Assem1 = ,\"20 64 24 14 30 01\",1,,,, 8,Param1; Assem2 = ,\"20 64 24 14 30 01\",1,,,, 8,Param2;");
    assertThat(messages(loadResult)).contains("Assem2 lays out the same attribute as Assem1");
    assertThat(device(loadResult).holds("100/20/1", "09").showAll("Param1", "Param2"))
        .containsExactly("9", "NO_PLACE");
  }

  @Test
  void cyclesAndMissingMembersLeaveTheRestInPlace() {
    LoadResult loadResult =
        eds(
            TWO_BYTES,
            "[Assembly] Assem1 = ,\"20 04 24 64\",,,,, 8,Assem1, 8,Assem91, 8,Param1, ,Assem92, 8,Param2;");
    assertThat(messages(loadResult))
        .contains("Assem1 contains itself", "Assem91, which is missing", "unknown size");
    assertThat(
            device(loadResult)
                .holds("4/100/3", "01 02 03 04 05")
                .showAll("Assem1/Assem91", "Param1", "Param2"))
        .containsExactly("02", "3", "NO_PLACE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Assem100 = ,,2,,,, 8,Param1, 8,Param2;                | guessed from its number | DOUBTFUL 2
      Assem1 = ,"20 04 24 64",2,,,, 1,Param1, 1,Param2;     | in bytes, not bits      | DOUBTFUL 2
      Assem1 = ,"20 04 24 64",2,,,, 8,Param1, 8,Param2, 8,; | add up to 3             | 2
      Assem1 = ,"20 04 24 64",3,,,, 8,Param1, 8,Param2, 8,; | ''                      | DOUBTFUL 2
      """)
  void aPlaceInDoubtIsNotWritten(String assembly, String warning, String shown) {
    LoadResult loadResult = eds(TWO_BYTES, "[Assembly] " + assembly);
    FakeDevice device = device(loadResult).holds("4/100/3", "01 02");
    assertThat(messages(loadResult)).contains(warning);
    assertThat(device.show("Param2")).isEqualTo(shown);
    assertThat(device.write("Param2", 1)).isNotEqualTo(Code.GOOD);
    assertThat(device.writes).isEmpty();
  }

  @Test
  void anAssemblyThatDisagreesWithItsConnectionIsUncertain() {
    LoadResult loadResult =
        eds(
            TWO_BYTES,
            "[Assembly] Assem1 = ,\"20 04 24 28 30 03\",1,,,, 8,Param1;",
            connection(1, ",", ",Assem1", ",", "20 04 24 01 2C 96 2C 2B"));
    assertThat(messages(loadResult)).contains("give different paths");
    assertThat(device(loadResult).holds("4/40/3", "01").holds("4/43/3", "01").show("Param1"))
        .isEqualTo("DOUBTFUL 1");
  }

  @Test
  void paramsThatShareALinkPathAreUncertainUnlessAnAssemblyOrdersThem() {
    String shared =
        param(1, "20 64 24 01 30 01", 0, USINT) + param(2, "20 64 24 01 30 01", 0, UINT);
    FakeDevice guessing = device(eds(shared)).holds("100/1/1", "01 02 00");
    assertThat(guessing.showAll("Param1", "Param2")).containsExactly("DOUBTFUL 1", "DOUBTFUL 2");
    assertThat(guessing.write("Param1", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(
            guessing
                .holds("100/1/1", "01 02 00 00")
                .readAll(List.of("Param1"))
                .get(0)
                .status()
                .isBad())
        .isTrue();
    FakeDevice told =
        device(eds(shared, "[Assembly] Assem1 = ,\"20 64 24 01 30 01\",,,,, ,Param2, ,Param1;"))
            .holds("100/1/1", "01 02 00");
    assertThat(told.showAll("Param1", "Param2")).containsExactly("0", "513");
  }

  @Test
  void paramsInNoGroupAreGroupedByTheirAssembly() {
    assertThat(
            only(loadResult("a.eds", bytes(VALVE + "[Params]" + param(5, "", 0, INT))))
                .model()
                .groups())
        .extracting(group -> group.name() + " " + group.label().text() + " " + group.variables())
        .containsExactly(
            "Group1 Set-up [Param1]",
            "Assem1 In [Param2, Param3]",
            "Assem2 Out [Param4]",
            "Assemblies Assemblies [Assem1, Assem2]",
            "NotInDevice Not in the device [Param5]");
  }
}
