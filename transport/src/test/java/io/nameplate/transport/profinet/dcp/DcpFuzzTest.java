package io.nameplate.transport.profinet.dcp;

import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.HEADER;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.IDENTIFY;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.IDS;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.IP;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.MACS;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.NAME;
import static io.nameplate.transport.profinet.dcp.DcpIdentifyTest.counted;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.nameplate.transport.Bytes;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A frame is a station, a warning or nothing, however often it comes. Set JAZZER_FUZZ=1 to search;
 * otherwise only the seeds run.
 */
class DcpFuzzTest {
  static Stream<byte[]> seeds() {
    return Stream.of(
            "",
            MACS + HEADER + counted(NAME),
            MACS + HEADER + counted(IP + NAME + IDS),
            MACS + "8100 C000" + HEADER + counted(IDS + "0204 0004 0000 0200 0201 0004 0000 4142"))
        .map(hex -> Bytes.hex(hex).toArray());
  }

  /** Apart from {@link #frame}, since Jazzer takes seconds to start. */
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "45s")
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  void search(byte[] input) {
    frame(input);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void frame(byte[] input) {
    DcpReplies replies = new DcpReplies(IDENTIFY);
    replies.add(Bytes.copyOf(input));
    replies.add(Bytes.copyOf(input));

    assertThat(replies.stations().size() + replies.warnings().size()).isLessThan(2);
  }
}
