package io.nameplate.transport.channel;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SilentReadsTest {
  private static final CipRequest READ = CipRequest.get(CipPath.of(0x64, 1, 3));

  private long seconds;
  private final SilentReads silent = new SilentReads(() -> TimeUnit.SECONDS.toNanos(seconds));

  @Test
  void thePauseGrowsToTenMinutesAndAnAnswerEndsIt() {
    silent.unanswered(READ, true);
    assertThat(silent.whileSetAside(READ)).isNull();
    for (int pause : new int[] {15, 60, 240, 600, 600}) {
      silent.unanswered(READ, true);
      seconds += pause - 1;
      assertThat(silent.whileSetAside(READ)).isNotNull();
      seconds++;
      assertThat(silent.whileSetAside(READ)).isNull();
    }
    assertThat(silent.answered(READ)).isTrue();
    assertThat(silent.goesAlone(READ)).isFalse();
    assertThat(silent.names()).isEmpty();
  }

  @Test
  void aReadThatEndsTheSessionIsFoundOverSeveral() {
    silent.packetUnanswered(READ);
    assertThat(silent.goesAlone(READ)).isFalse();
    silent.packetUnanswered(READ);
    assertThat(silent.goesAlone(READ)).isTrue();
    silent.unanswered(READ, false);
    assertThat(silent.whileSetAside(READ).failure()).isEqualTo(DeviceChannel.Failure.NO_ANSWER);
  }
}
