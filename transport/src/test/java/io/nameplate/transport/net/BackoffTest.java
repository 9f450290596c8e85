package io.nameplate.transport.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  private static final long SECOND = 1_000_000_000L;

  @Test
  void doublesUpToTenSecondsAndStartsAgainOnlyAfterAStableSpell() {
    Backoff backoff = new Backoff();
    for (long most : List.of(250L, 500L, 1000L, 2000L, 4000L, 8000L, 10_000L, 10_000L)) {
      assertThat(backoff.nextMillis(0)).isBetween(most / 2, most);
    }
    backoff.worked(0);
    assertThat(backoff.nextMillis(SECOND)).isGreaterThanOrEqualTo(5000);
    backoff.worked(SECOND);
    assertThat(backoff.nextMillis(5 * SECOND)).isLessThanOrEqualTo(250);
  }

  @Test
  void linksThatFailTogetherDoNotRetryTogether() {
    assertThat(
            IntStream.range(0, 100).mapToLong(i -> new Backoff().nextMillis(0)).distinct().count())
        .isGreaterThan(10);
  }
}
