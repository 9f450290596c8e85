package io.nameplate.server.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.DescriptionFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A value and its unit that come in different rounds, as with cyclic inputs. */
class FieldSamplerTest {
  private Parameters parameters;
  private FieldSampler sampler;

  @BeforeEach
  void startAtFiveMetres(@TempDir Path folder) throws IOException {
    Path edd =
        Files.writeString(
            folder.resolve("a.edd"),
            """
        MANUFACTURER 60000, DEVICE_TYPE 7, DEVICE_REVISION 1, DD_REVISION 1
        VARIABLE scale { CLASS LOCAL; TYPE ENUMERATED(1) { { 0, "m" }, { 1, "cm" } } }
        VARIABLE level { CLASS LOCAL; TYPE INTEGER(2); }
        UNIT level_unit { scale : level }
        """);
    parameters =
        new Parameters(DescriptionFiles.read(edd).get(0).descriptions().get(0).model(), null);
    sampler = new FieldSampler("level", () -> parameters, Instant.EPOCH);
    assertThat(round(5, "m")).isEqualTo("5 m GOOD");
  }

  @Test
  void aValueWaitsForItsUnitToBeConfirmed() {
    assertThat(round(6, null)).isEqualTo("5 m GOOD");
    assertThat(round(null, "m")).isEqualTo("6 m GOOD");
  }

  @Test
  void aValueFromBetweenTwoUnitsIsNeverShown() {
    assertThat(round(500, null)).isEqualTo("5 m GOOD");
    assertThat(round(null, "cm")).isEqualTo("- cm NO_PLACE");
    round(501, null);
    assertThat(round(null, "cm")).isEqualTo("501 cm GOOD");
  }

  @Test
  void aValueWhoseUnitCannotBeReadIsUncertain() {
    sampler.takeUnit(Reading.bad(Status.of(Status.Code.DEVICE_ERROR, "busy"), Instant.EPOCH));
    assertThat(round(5, null)).isEqualTo("5 m DOUBTFUL");
  }

  @Test
  void aLossWaitsForNothing() {
    sampler.takeValue(
        null, Reading.bad(Status.of(Status.Code.NOT_CONNECTED, "off"), Instant.EPOCH));
    assertThat(round(null, null)).isEqualTo("- m NOT_CONNECTED");
  }

  private String round(Integer value, String unit) {
    if (value != null) {
      sampler.takeValue(
          parameters.find("level"),
          new Reading(Value.of(value.longValue()), Status.GOOD, Instant.EPOCH));
    }
    if (unit != null) {
      sampler.takeUnit(new Reading(new Value.Text(unit), Status.GOOD, Instant.EPOCH));
    }
    sampler.endRound();
    Reading shown = sampler.shown().reading();
    return (shown.value() instanceof Value.Int number ? number.value() : "-")
        + " "
        + sampler.shown().unit()
        + " "
        + shown.status().code();
  }
}
