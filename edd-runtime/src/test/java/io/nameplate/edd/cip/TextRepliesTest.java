package io.nameplate.edd.cip;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextRepliesTest {
  @ParameterizedTest
  @CsvSource({
    "SHORT_STRING, 02 4F 4B, false",
    "SHORT_STRING, 02 4F 4B 00, false",
    "SHORT_STRING, 03 00 00 00, false",
    "SHORT_STRING, 02 00 4F 4B, true",
    "SHORT_STRING, 04 00 4F 4B 00 00, true",
    "STRING, 03 00 66 61 6E 00, false",
    "STRING, 02 00 4F 00 4B 00, true",
    "STRING, 01 00 02 00 4F 4B, true"
  })
  void aTextOfAnotherTypeIsNoticed(WireType described, String reply, boolean mistyped) {
    Layout layout =
        new Layout.Builder()
            .append("text", Layout.Field.WHOLE, new Encoding.Counted(described, 0))
            .build();
    assertThat(new Message(layout, Bytes.hex(reply)).isMistypedText()).isEqualTo(mistyped);
  }

  @ParameterizedTest
  @CsvSource({
    "0xF5, 6, 03 00 66 61 6E, 03 00 66 61 6E 00",
    "0xF5, 6, 02 00 66 61 00, 02 00 66 61",
    "0xF5, 6, 02 00 66 61, 02 00 66 61",
    "0xF5, 5, 0000000000000000000000000000000000000000 0100 61, 0000000000000000000000000000000000000000 0100 6100",
    "0x64, 6, 03 00 66 61 6E, 03 00 66 61 6E"
  })
  void theNamesOfTheTcpIpObjectEndOnAWholeWord(
      int classId, int attribute, String given, String sent) {
    assertThat(Header.get(classId, 1, attribute).forWriting().request(Bytes.hex(given)).data())
        .isEqualTo(Bytes.hex(sent));
  }
}
