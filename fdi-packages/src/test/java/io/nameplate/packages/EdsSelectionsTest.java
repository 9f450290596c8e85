package io.nameplate.packages;

import static io.nameplate.packages.Samples.connection;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Members whose type or size is not simply that of the Param that the assembly names. */
class EdsSelectionsTest {
  /** Param9 selects among an INT (1), a UINT (2) and a UDINT (3); Param4 follows it. */
  private static LoadResult selecting(String choices, String input) {
    return eds(
        param(1, "", 0, 0xC3),
        param(2, "", 0, 0xC7),
        param(3, "", 0, 0xC8),
        param(4, "", 0, 0xC6),
        param(9, "", 0x0400, 0xC6),
        "Enum9 = " + choices + ";",
        "[Assembly] Assem1 = ,,," + input + "; Assem2 = ,,,0,,, 8,Param9;",
        connection(1, ",", ",Assem1", ",Assem2", "20 04 24 01 2C 96 2C 64"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"16", ""})
  void anIndirectMemberIsTheBytesOfWhatItSelects(String size) {
    FakeDevice device =
        device(selecting("1,\"a\", 2,\"b\"", "0,,, " + size + ",Param9, ,Param4"))
            .holds("4/100/3", "F0 D8 07")
            .holds("4/1/3", "02");
    assertThat(device.showAll("Assem1/Param9", "Param4", "Param9", "Assem2/Param9"))
        .containsExactly("F0 D8", "7", "2", "2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,\"a\", 3,\"b\"", "0,\"none\", 1,\"a\""})
  void nothingAfterASelectionOfVaryingSizeHasAPlace(String choices) {
    LoadResult loadResult = selecting(choices, "0,,, ,Param2, ,Param9, ,Param4");
    assertThat(messages(loadResult)).contains("Param9, which selects values of different sizes");
    FakeDevice device = device(loadResult).holds("4/100/3", "01 00 F0 D8 07");
    assertThat(device.show("Param2")).isEqualTo("1");
    assertThat(device.readAll(List.of("Param4")).get(0).value()).isNull();
  }

  @Test
  void anAssemblyCanAskForTheSelectionItself() {
    FakeDevice device =
        device(selecting("1,\"a\", 3,\"b\"", "0x0800,,, ,Param9, ,Param4"))
            .holds("4/100/3", "03 07");
    assertThat(device.showAll("Assem1/Param9", "Param4")).containsExactly("3", "7");
  }

  @Test
  void flagsThatFitOnlyAsBytesAreUncertain() {
    LoadResult loadResult =
        eds(
            param(1, "", 0, 0xC1),
            param(2, "", 0, 0xC1),
            param(3, "", 0, 0xC6),
            "[Assembly] Assem1 = ,\"20 64 24 01 30 01\",3,,,, ,Param1, ,Param2, ,Param3;");
    assertThat(messages(loadResult)).contains("only if each BOOL has a byte");
    Reading third =
        device(loadResult).holds("100/1/1", "00 01 07").readAll(List.of("Param3")).get(0);
    assertThat(third.value()).isEqualTo(Value.of(7));
    assertThat(third.status().isGood()).isFalse();
  }

  @Test
  void aVariantIsBytesAndMovesNothing() {
    LoadResult loadResult =
        eds(
            param(1, "", 0, 0xC6),
            param(2, "", 0, 0xC7),
            param(3, "", 0, 0xC6),
            "[Assembly] Assem1 = ,\"20 04 24 01 30 03\",4,,,, 8,Param1, 16,Variant1, 8,Param3;",
            "Variant1 = \"Range\",,,,, Param1, 1,Param2;");
    assertThat(
            device(loadResult).holds("4/1/3", "01 02 03 04").showAll("Assem1/Variant1", "Param3"))
        .containsExactly("02 03", "4");
  }

  @ParameterizedTest
  @CsvSource({"32, 01 02 03", "24, 01 02 03", "16, 01 02"})
  void aMemberOfAnUnknownTypeKeepsToItsOwnSizeAndItsSlot(int bits, String shown) {
    LoadResult loadResult =
        eds(
            "Param1 = 0,,,0,0x4C,3;",
            "[Assembly] Assem1 = ,\"20 04 24 01\",,,,, %d,Param1, %d,;".formatted(bits, 32 - bits));
    assertThat(device(loadResult).holds("4/1/3", "01 02 03 04").show("Param1")).isEqualTo(shown);
    RoundTrip.check(only(loadResult), new Random(1));
  }
}
