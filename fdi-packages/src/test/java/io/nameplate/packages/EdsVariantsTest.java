package io.nameplate.packages;

import static io.nameplate.packages.Samples.DEVICE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.connection;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.exec.CyclicReader;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.value.Status.Code;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.transport.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Members of an assembly that another value selects. */
class EdsVariantsTest {
  private static final String PARAMS =
      param(1, "20 64 24 01 30 01", 0, 0xC6)
          + param(2, "", 0, 0xC3)
          + param(3, "", 0, 0xC7)
          + param(4, "", 0, 0xC6)
          + param(5, "", 0, 0xCA)
          + param(6, "", 0, 0xC6);
  private static final String READING = "Variant1 = \"Reading\",,,,, Param1, 0,Param2, 1,Param3;";
  private static final String DATA = "4/100/3";
  private static final String SELECTOR = "100/1/1";

  /** {@code members} are those of the input Assem1. */
  private static String file(String members, String others) {
    return PARAMS
        + "[Assembly] Assem1 = ,,,,,, "
        + members
        + ";\n"
        + others
        + connection(1, ",", ",Assem1", ",", "20 04 24 01 2C 96 2C 64");
  }

  @Test
  void onlyTheSelectedParamHasAValue() {
    LoadResult loadResult = eds(file("16,Variant1, 8,Param4", READING));
    assertThat(loadResult.diagnostics()).isEmpty();
    FakeDevice device = device(loadResult).holds(DATA, "F6 FF 07");
    String[] names = {"Param2", "Param3", "Param4", "Assem1/Variant1_Param3", "Assem1/Variant1"};
    assertThat(device.holds(SELECTOR, "00").showAll(names))
        .containsExactly("-10", "NO_PLACE", "7", "NO_PLACE", "F6 FF");
    assertThat(device.holds(SELECTOR, "01").showAll(names))
        .containsExactly("NO_PLACE", "65526", "7", "65526", "F6 FF");
    assertThat(device.holds(SELECTOR, "02").showAll(names)).startsWith("NO_PLACE", "NO_PLACE", "7");
    device.attributes.remove(FakeDevice.path(SELECTOR));
    assertThat(device.readAll(List.of("Param2", "Param3"))).allMatch(each -> each.status().isBad());
    assertThat(RoundTrip.check(only(loadResult), new Random(1)))
        .contains("Param4")
        .doesNotContain("Param2");
  }

  @Test
  void anEntryOfAnotherSizeMovesWhatFollowsAndTheLengthMustAgree() {
    FakeDevice device =
        device(eds(file(",Variant1, 8,Param4", "Variant1 = ,,,,, Param1, 0,Param2, 1,Param5;")));
    String[] names = {"Param2", "Param5", "Param4"};
    assertThat(device.holds(SELECTOR, "00").holds(DATA, "02 00 09").showAll(names))
        .containsExactly("2", "NO_PLACE", "9");
    assertThat(device.holds(DATA, "00 00 48 41 08").showAll(names))
        .containsExactly("MALFORMED", "NO_PLACE", "MALFORMED");
    assertThat(device.holds(SELECTOR, "01").showAll(names))
        .containsExactly("NO_PLACE", "12.5", "8");
    assertThat(device.holds(SELECTOR, "07").showAll(names))
        .containsExactly("NO_PLACE", "NO_PLACE", "MALFORMED");
  }

  @ParameterizedTest
  @ValueSource(strings = {",,,,,", ",,"})
  void eachBitChoosesBetweenTwoEntries(String beforeSelector) {
    FakeDevice device =
        device(
            eds(
                file(
                    ",BitStringVariant1, 8,Param6",
                    "BitStringVariant1 = "
                        + beforeSelector
                        + " Param1, 0,Param2,, 7,Param3,Param4;")));
    String[] names = {"Param2", "Param3", "Param4", "Param6"};
    assertThat(device.holds(SELECTOR, "81").holds(DATA, "01 00 02 00 03").showAll(names))
        .containsExactly("1", "2", "NO_PLACE", "3");
    assertThat(device.holds(SELECTOR, "80").holds(DATA, "02 00 03").showAll(names))
        .containsExactly("NO_PLACE", "2", "NO_PLACE", "3");
    assertThat(device.holds(SELECTOR, "00").holds(DATA, "04 03").showAll(names))
        .containsExactly("NO_PLACE", "NO_PLACE", "4", "3");
  }

  @Test
  void aStatedSizeCutsEntriesOff() {
    FakeDevice device =
        device(
                eds(
                    file(
                        "16,BitStringVariant1, 16,",
                        "BitStringVariant1 = ,,,,, Param1, 0,Param2,, 1,Param3,;")))
            .holds(DATA, "01 00 02 00");
    assertThat(device.holds(SELECTOR, "03").showAll("Param2", "Param3"))
        .containsExactly("1", "NO_PLACE");
    assertThat(device.holds(SELECTOR, "02").showAll("Param2", "Param3"))
        .containsExactly("NO_PLACE", "1");
  }

  @Test
  void bitsOfAnotherAssemblySelectANestedOne() {
    LoadResult loadResult =
        eds(
            file(
                "24,VariantExa1",
                """
        Assem2 = ,"20 04 24 05 30 03",2,,,, 16,;
        Assem3 = ,,3,,,, 8,Param4, 16,Param2;
        VariantExa1 = ,,,,, Assem2:6:4, 0,Param3, 5,Assem3;
        """));
    FakeDevice device = device(loadResult).holds(DATA, "07 02 01");
    assertThat(loadResult.diagnostics()).isEmpty();
    assertThat(device.holds("4/5/3", "7F FD").showAll("Param4", "Param2", "Param3"))
        .containsExactly("7", "258", "NO_PLACE");
    assertThat(device.holds("4/5/3", "3F FC").showAll("Param4", "Param3"))
        .containsExactly("NO_PLACE", "519");
  }

  @Test
  void aSelectorInTheBlockIsTakenFromTheSameData() {
    DeviceDescription inside = only(eds(file("8,Param1, 16,Variant1", READING))).model();
    assertThat(
            new FakeDevice(inside)
                .holds(SELECTOR, "00")
                .holds(DATA, "01 F6 FF")
                .showAll("Param2", "Param3"))
        .containsExactly("NO_PLACE", "65526");
    Header input = Header.get(4, 100, 3);
    CyclicReader cyclic = new CyclicReader(new Parameters(inside, null), input);
    assertThat(
            cyclic
                .read(cyclic.plan(List.of("Param2")), Bytes.hex("00 F6 FF"), Instant.EPOCH)
                .get(0)
                .value())
        .isEqualTo(Value.of(-10));
    Parameters outside = new Parameters(only(eds(file("16,Variant1", READING))).model(), null);
    assertThat(new CyclicReader(outside, input).gives("Param2")).isFalse();
    assertThat(outside.dependents("Param1")).contains("Param2", "Param3");
  }

  @Test
  void aParamThatIsSelectedTwiceIsReadByItsComponents() {
    assertThat(
            device(eds(file("16,Variant1, 16,Variant1", READING)))
                .holds(SELECTOR, "00")
                .holds(DATA, "01 00 02 00")
                .showAll("Param2", "Assem1/Variant1_Param2", "Assem1/Variant1_Param2_2"))
        .containsExactly("NO_PLACE", "1", "2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Variant1 = ,,,,, Param1, 0,Param2, 0,Param3;   | several entries for one value
      Variant1 = ,,,,, Param6, 0,Param2;             | selector cannot be read
      Variant1 = ,,,,, Param2, 0,Param2;             | selector cannot be read
      Variant1 = ,,,,, Param1, low,Param2;           | values are no numbers
      Variant1 = ,,,,, Param1, 0,Variant1, 1,Param2; | ''
      """)
  void whatCannotBeDecidedHasNoValue(String variant, String warning) {
    LoadResult loadResult = eds(file("16,Variant1", variant));
    assertThat(messages(loadResult)).contains(warning);
    assertThat(
            device(loadResult)
                .holds(SELECTOR, "00")
                .holds(DATA, "00 00")
                .showAll("Param2", "Param3"))
        .containsOnly("NO_PLACE");
  }

  @Test
  void aSelectedOutputIsReadButNotWritten() {
    FakeDevice device =
        device(
                eds(
                    PARAMS,
                    "[Assembly]",
                    READING,
                    connection(1, "2,Variant1", ",", ",", "20 04 24 01 2C 96 2C 64")))
            .holds(SELECTOR, "00")
            .holds("4/150/3", "05 00");
    assertThat(device.show("Param2")).isEqualTo("5");
    assertThat(device.write("Param2", 1)).isEqualTo(Code.NOT_WRITABLE);
    assertThat(device.writes).isEmpty();
  }

  @Test
  void aSelectedSecretIsShownNowhere() {
    FakeDevice device =
        device(
                eds(
                    param(7, "", 0x4000, 0xC7),
                    file("16,Variant1", "Variant1 = ,,,,, Param1, 0,Param7;")))
            .holds(SELECTOR, "00")
            .holds(DATA, "05 00");
    assertThat(device.showAll("Param7", "Assem1", "Assem1/Variant1", "Assem1/Variant1_Param7"))
        .containsOnly("NOT_READABLE");
  }

  @Test
  void anEddThatTakesTheSelectorsNameDoesNotSelect() {
    for (String name : List.of("Param1", "other")) {
      Map<String, byte[]> files =
          Map.of(
              "a.eds",
              bytes(DEVICE + "[Params]" + file("16,Variant1", READING)),
              "a.edd",
              bytes(eddl(name, "TYPE UNSIGNED_INTEGER(1);", 100, 1, 9)));
      assertThat(
              device(loadResult("a.zip", zip(files)))
                  .holds(SELECTOR, "00")
                  .holds("100/1/9", "00")
                  .holds(DATA, "05 00")
                  .show("Param2"))
          .isEqualTo(name.equals("other") ? "5" : "NO_PLACE");
    }
  }

  @Test
  void variantsAreFollowedUpToALimit() {
    assertThat(
            messages(
                eds(file(",Variant1, ".repeat(FileLimits.VARIANT_PARTS) + ",Variant1", READING))))
        .contains("limit of 256 selections");
    String many =
        IntStream.range(0, FileLimits.VARIANT_MEMBERS)
            .mapToObj(n -> n + ",Param2")
            .collect(Collectors.joining(","));
    assertThat(messages(eds(file("16,Variant1", "Variant1 = ,,,,, Param1, " + many + ";"))))
        .contains("limit of 20000 members");
  }
}
