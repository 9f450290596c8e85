package io.nameplate.edd.exec;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.Scripts;
import io.nameplate.edd.model.DeviceDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The texts are stored with saved values, so none of them may ever change. */
class ValueLocationsTest {
  private static final DeviceDescription DESCRIPTION =
      Scripts.compile(
          """
      BYTE_VARIABLE(a) BYTE_VARIABLE(low) BYTE_VARIABLE(whole) BYTE_VARIABLE(late) BYTE_VARIABLE(indexed) BYTE_VARIABLE(shown)
      VARIABLE level { TYPE INTEGER(2) { SCALING_FACTOR 0.1; } }
      VARIABLE tag { TYPE ASCII(8); }
      VARIABLE note { CLASS LOCAL; TYPE FLOAT; }
      ARRAY table { TYPE a; NUMBER_OF_ELEMENTS 3; }
      BOTH(1, a, level) SET(2, low <0x0F>) BOTH(3, table) GET(5, a, shown)
      COMMAND text { OPERATION WRITE; TRANSACTION { REQUEST { tag, late } REPLY { } }
        HEADER "SERVICE_CODE=\\"10\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"6\\" DataTypeMappingRequest=\\"0:SHORT_STRING;\\""; }
      COMMAND all { OPERATION WRITE; TRANSACTION { REQUEST { whole } REPLY { } }
        HEADER "SERVICE_CODE=\\"10\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"2\\""; }
      COMMAND own { OPERATION WRITE; TRANSACTION { REQUEST { 7, indexed } REPLY { } }
        HEADER "SERVICE_CODE=\\"4B\\" CLASS=\\"64\\" INSTANCE=\\"1\\""; }
      """);

  private final ValueLocations locations =
      new ValueLocations(DESCRIPTION, new Parameters(DESCRIPTION, null));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a            | 100/1/1, bits 0-7, UNSIGNED_INTEGER(1)
      level        | 100/1/1, bits 8-23, INTEGER(2), scaled by 0.1
      level/Scaled | 100/1/1, bits 8-23, INTEGER(2), scaled by 0.1
      low          | 100/1/2, bits 0-3, UNSIGNED_INTEGER(1)
      table        | 100/1/3, bits 0-23, UNSIGNED_INTEGER(1)[]
      shown        | 100/1/5, bits 8-15, UNSIGNED_INTEGER(1)
      tag          | 100/1/6, from bit 0, ASCII
      late         | 100/1/6, bits 0-7 after text 1, UNSIGNED_INTEGER(1)
      indexed      | 100/1 service 75 with 7, bits 8-15, UNSIGNED_INTEGER(1)
      note         | not in the device, FLOAT
      """)
  void aLocationNamesTheTargetTheBitsTheTypeAndTheScaling(String name, String text) {
    assertThat(locations.text(name)).isEqualTo(text);
  }

  @Test
  void variablesShareBitsAcrossCommandsAndNotWithTheirNeighbours() {
    assertThat(locations.sharingBits("low")).containsExactly("whole");
    assertThat(locations.sharingBits("a")).isEmpty();
  }
}
