package io.nameplate.edd.cip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.layout.WireType;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IEC 62769-102-2, 5.2. */
class HeaderTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SERVICE_CODE="0E" CLASS="2" INSTANCE="1" ATTRIBUTE="1"              | 0E 03 20 02 24 01 30 01
      SERVICE_CODE="01" CLASS="1" INSTANCE="1"                            | 01 02 20 01 24 01
      service_code = "0x4b"   class="10"                                  | 4B 01 20 10
      ATTRIBUTE="100" INSTANCE="10000" CLASS="FFFF" SERVICE_CODE="10"     | 10 07 21 00 FF FF 26 00 00 00 01 00 31 00 00 01
      SERVICE_CODE="0E" CLASS="F5" INSTANCE="0" ATTRIBUTE="0001"          | 0E 03 20 F5 24 00 30 01
      """)
  void numbersAreHexadecimalAndEachSegmentTakesItsSmallestForm(String text, String request) {
    Header header = HeaderText.parse(text).header();

    assertThat(new CipRequest(header.service(), header.path(), Bytes.EMPTY).encode())
        .isEqualTo(Bytes.hex(request));
  }

  @Test
  void mappingsCountInDecimalAndTakeEitherSpelling() {
    HeaderText header =
        HeaderText.parse(
            "SERVICE_CODE=\"01\" DatatypeMappingRequest=\"6:SHORT_STRING;\" DataTypeMappingReply = \"0:string2; 10 : UINT\"");

    assertThat(header.request()).isEqualTo(Map.of(6, WireType.SHORT_STRING));
    assertThat(header.reply()).isEqualTo(Map.of(0, WireType.STRING2, 10, WireType.UINT));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      CLASS="1"                                                              | SERVICE_CODE is missing
      SERVICE_CODE="100"                                                     | from 0 to FF
      SERVICE_CODE="0E" CLASS="10000"                                        | from 0 to FFFF
      SERVICE_CODE="0E" INSTANCE="one"                                       | INSTANCE is hexadecimal
      SERVICE_CODE="0E" CLASS="1" CLASS="2"                                  | given twice
      SERVICE_CODE="0E" SLOT="1"                                             | unknown attribute SLOT
      SERVICE_CODE=0E                                                        | at character 1
      SERVICE_CODE="01" DataTypeMappingRequest="6:STRING; DataTypeMappingReply="6:STRING;" | quote at character 42 is not closed
      SERVICE_CODE="01" DataTypeMappingReply="6:TEXT"                        | TEXT is not a CIP data type
      SERVICE_CODE="01" DataTypeMappingReply="6:INT;6:UINT"                  | mapped twice
      """)
  void aFaultIsNamed(String text, String message) {
    assertThatThrownBy(() -> HeaderText.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theSemanticIdIsDecimal() {
    assertThat(Header.get(0x64, 1, 0x10).semanticId()).isEqualTo("CLASS100.INSTANCE1.ATTRIBUTE16");
  }
}
