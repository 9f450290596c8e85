package io.nameplate.server.pair;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceLevelsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, 255, 200",
    "7, 7, 255, 200",
    "4999, 5000, 199, 198",
    "1, 2, 101, 100",
    "1, 5000, 3, 2",
    "0, 7, 1, 1"
  })
  void itFallsWithTheShareThatIsNotReached(int reached, int all, int primary, int standby) {
    assertThat(ServiceLevels.of(true, reached, all)).isEqualTo(primary);
    assertThat(ServiceLevels.of(false, reached, all)).isEqualTo(standby);
  }
}
