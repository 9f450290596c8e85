package io.nameplate.packages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.packages.eds.InputOffers;
import io.nameplate.packages.eds.Keyword;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.cyclic.InputRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputOffersTest {
  private static final String OWNER =
      "Connection1 = 0x04010002, 0x44640405, ,,Assem2, ,,Assem1, ,, ,, \"Owner\", \"\", \"20 04 24 01 2C 96 2C 64\";";

  private static InputOffers offers(Description description) {
    return InputOffers.of(Eds.of(description).orElseThrow(), description.model());
  }

  private static InputOffers offers(String second) {
    return offers(
        Samples.only(
            Samples.eds(
                """
        Param1 = 0, ,, 0, 0xC8,4, "RPI", "", "", 20000,500000,50000;
        Param2 = 0, ,, 0, 0xC7,2, "Value", "", "", ,,0;
        [Assembly]
        Assem1 = "In", , 2, 0, ,, 16,Param2;
        Assem2 = "Out", , 2, 0, ,, 16,;
        Assem3 = "Spare", "20 04 24 97 30 03", 2, 0, ,, 16,;
        [Connection Manager]
        """,
                OWNER,
                "Connection2 = " + second + ";")));
  }

  private static Description real(String name) throws IOException {
    Path file = Path.of(System.getProperty("nameplate.shared", "missing"), "eds", name);
    assumeTrue(Files.exists(file), "the vendors' EDS files are not here");
    return Samples.only(Samples.loadResult(name, Files.readAllBytes(file)));
  }

  @ParameterizedTest
  @CsvSource({"1, 20", "100, 100", "9000, 500"})
  void theRpiStaysInsideTheFilesRange(int wanted, int asked) {
    InputOffer offer =
        offers(
                "0x02010002, 0x44640305, ,0,, Param1,,Assem1, ,, ,, \"\", \"\", \"20 04 24 01 2C C6 2C 64\"")
            .usable()
            .get(0);
    InputRequest.Terms terms =
        new InputRequest.Terms(Duration.ofMillis(asked), IoForwardOpen.Priority.SCHEDULED, false);
    assertThat(offer.request(Duration.ofMillis(wanted), offer.size().usual(), false))
        .isEqualTo(
            new InputRequest(
                CipPath.parse("20 04 24 01 2C C6 2C 64"),
                2,
                InputRequest.Format.MODELESS,
                false,
                false,
                terms,
                terms));
  }

  @Test
  void aKeyAndConfigurationDataInTheFilesPathAreLeftOut() {
    InputOffer offer =
        offers(
                "0x02010002, 0x44640305, ,0,, ,,Assem1, ,, 2,, \"\", \"\", \"34 04 0100 0C00 0100 0101 20 04 24 01 2C C6 2C 64 80 01 12 34\"")
            .usable()
            .get(0);
    assertThat(offer.path()).isEqualTo(CipPath.parse("20 04 24 01 2C C6 2C 64"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0x04010002, 0x44640305, ,0, | 2C C6 | would own",
        "0x06010002, 0x44640305, ,0, | 2C C6 | would own",
        "0x08010002, 0x44640305, ,0, | 2C C6 | would own",
        "0x00010002, 0x44640305, ,0, | 2C C6 | would own",
        "0x02010002, 0x44640305, ,0, | 2C 96 | would go to an output",
        "0x01010002, 0x44640305, ,0, | 2C 97 | would go to an output",
        "0x02010002, 0x44640305, ,2, | 2C C6 | carries outputs",
        "0x02010002, 0x44640305, ,,Assem2 | 2C C6 | carries outputs",
        "0x02010002, 0x44640305, ,Param9, | 2C C6 | carries outputs",
        "0x02010002, 0x44640405, ,0, | 2C C6 | run/idle command",
        "0x02010002, 0x44645505, ,0, | 2C C6 | CIP Safety",
        "0x02010008, 0x44640305, ,0, | 2C C6 | not of class 1",
        "0x02020002, 0x44640305, ,0, | 2C C6 | no cyclic trigger",
        "0x02010002, 0x44640305, ,0, | '' | does not name a heartbeat"
      })
  void whatMightBeMoreThanListeningIsNeverOffered(String start, String point, String why) {
    InputOffers offers =
        offers(
            start + ", ,,Assem1, ,, ,, \"Input Only\", \"\", \"20 04 24 01 " + point + " 2C 64\"");
    assertThat(offers.usable()).isEmpty();
    assertThat(offers.unusable().get(new Keyword("Connection", 2))).contains(why);
  }

  @Test
  void readsOpenersFile() throws IOException {
    assertThat(offers(real("opener-pc-f40e.eds")).usable())
        .extracting(
            offer -> offer.path().toString(),
            InputOffer::listenOnly,
            InputOffer::pointToPoint,
            offer -> offer.size().usual(),
            offer -> offer.input().shortest().toMillis())
        .containsExactly(
            tuple("20 04 24 97 2C 98 2C 64", false, true, 32, 20L),
            tuple("20 04 24 97 2C 99 2C 64", true, false, 32, 20L));
  }
}
