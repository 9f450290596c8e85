package io.nameplate.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlacesTest {
  @Test
  void takesNumbersAndRangesInAnyOrder() {
    assertThat(Places.parse("7, 0 - 2,2", 0, 16)).containsExactly(0, 1, 2, 7);
    assertThat(Places.parse("None", 0, 16)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "9", "3-2", "1,", "1 2", "all", "1-99999999999"})
  void namesTheLimitsOfWhatItRefuses(String text) {
    assertThatThrownBy(() -> Places.parse(text, 1, 8)).hasMessageContaining("from 1 to 8");
  }
}
