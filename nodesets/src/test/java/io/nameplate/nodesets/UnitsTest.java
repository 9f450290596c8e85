package io.nameplate.nodesets;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      %                    | percent
      bps, bits per second | bit per second
      Sec.                 | second
      Hrs                  | hour
      micro second         | microsecond
      µs                   | microsecond
      us                   | microsecond
      Amps                 | ampere
      VDC                  | volt
      kVAR                 | kilovar
      degrees C            | degree Celsius
      ºC                   | degree Celsius
      PSI                  | pound-force per square inch
      [m^3/h]              | cubic metre per hour
      Liters per minute    | litre per minute
      Nm                   | newton metre
      mW                   | milliwatt
      MW                   | megawatt
      """)
  void knowsTheUsualSpellings(String text, String name) {
    assertThat(Units.lookup(text).orElseThrow().getDescription().text()).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "deg",
        "degrees",
        "°",
        "C",
        "F",
        "g",
        "S",
        "mS",
        "MS",
        "mw",
        "MOHM",
        "nm",
        "Bps",
        "gal",
        "gpm",
        "hp",
        "Nm3/h",
        "%FLA",
        "0.1 s",
        "10ms",
        "hrs:min:sec",
        "Mon",
        "32-bit integer"
      })
  void doesNotGuess(String text) {
    assertThat(Units.lookup(text)).isEmpty();
    assertThat(Units.of(text).getUnitId()).isEqualTo(-1);
  }

  @Test
  void packsTheCodeIntoTheUnitId() {
    assertThat(Units.of("°C").getUnitId()).isEqualTo('C' << 16 | 'E' << 8 | 'L');
  }

  @Test
  void everyCodeNamesTheSameUnitInTheOfficialTable() throws IOException {
    Map<Integer, String> official = new HashMap<>();
    Files.readAllLines(TestServer.reference("UNECE_to_OPCUA.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", 3))
        .forEach(
            row ->
                official.put(Integer.valueOf(row[1]), row[2].replaceFirst(".*\",\"(.*)\"", "$1")));
    assertThat(Units.all())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            unit ->
                assertThat(official.get(unit.getUnitId()))
                    .matches(
                        "(?i)"
                            + Pattern.quote(unit.getDescription().text())
                            + "( [(\\[].*[)\\]])?"));
  }
}
