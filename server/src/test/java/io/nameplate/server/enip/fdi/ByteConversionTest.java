package io.nameplate.server.enip.fdi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.cip.HeaderText;
import io.nameplate.transport.Bytes;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IEC 62769-102-2, clause 6. The items are written as {@code TYPE:size}. */
class ByteConversionTest {
  private static ByteConversion conversion(String items, String mappings) {
    return new ByteConversion(
        Stream.of(items.split(" "))
            .map(item -> item.split(":", -1))
            .map(item -> new EddDataTypeInfo(EddDataType.parse(item[0]), Long.parseLong(item[1])))
            .toList(),
        HeaderText.parse("SERVICE_CODE=\"0\" DataTypeMappingReply=\"" + mappings + "\"").reply());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      BOOLEAN:1 FLOAT:4                | ''             | 01 3F800000           | 01 0000803F
      DOUBLE:8                         | 0:LREAL        | 3FF0000000000000      | 000000000000F03F
      INTEGER:2 UNSIGNED_INTEGER:3     | ''             | FFFE 010203           | FEFF 030201
      UNSIGNED_INTEGER:8               | ''             | FF00000000000001      | 01000000000000FF
      ENUMERATED:2 BIT_ENUMERATED:4    | ''             | 0001 80000000         | 0100 00000080
      INTEGER:4 INTEGER:1              | 0:SINT;1:DINT  | FFFFFFFE 80           | FE 80FFFFFF
      DATE:2 TIME:4 DURATION:4         | ''             | 0102 01020304 FFFFFFFE | 0201 04030201 FEFFFFFF
      DATE_AND_TIME:6                  | ''             | 01020304 0506         | 04030201 0605
      OCTET:2 ASCII:3 PACKED_ASCII:3   | ''             | 0102 414200 010203    | 0102 414200 010203
      ASCII:4 INTEGER:2                | 0:SHORT_STRING | 41420000 0007         | 02 4142 0700
      EUC:2 VISIBLE:2                  | 0:STRING;1:STRING | 4142 0000          | 0200 4142 0000
      ASCII:3                          | 0:STRING2      | 41E400                | 0200 4100 E400
      """)
  void convertsBothWays(String items, String mappings, String host, String device) {
    assertThat(conversion(items, mappings).toDevice(Bytes.hex(host))).isEqualTo(Bytes.hex(device));
    assertThat(conversion(items, mappings).toHost(Bytes.hex(device))).isEqualTo(Bytes.hex(host));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INTEGER:2 INTEGER:2 | ''             | 0100        | 0001
      INTEGER:2           | ''             | 0100 0203   | 0001 0203
      INTEGER:2 OCTET:9   | ''             | 0100 0203   | 0001 0203
      ASCII:2             | 0:SHORT_STRING | 04 41420000 | 4142
      """)
  void aResponseMayBeShorterOrLongerThanItsTypes(
      String items, String mappings, String device, String host) {
    assertThat(conversion(items, mappings).toHost(Bytes.hex(device))).isEqualTo(Bytes.hex(host));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INTEGER:4          | ''             | 0100      | cut short
      ASCII:8            | 0:STRING       | 0500 41   | cut short
      ASCII:2            | 0:SHORT_STRING | 03 414243 | cannot hold 3 characters
      ASCII:2            | 0:STRING2      | 0100 AC20 | outside Latin-1
      UNSIGNED_INTEGER:2 | 0:INT          | FFFF      | only one of the two
      """)
  void noValueOfAResponseIsCutToFit(String items, String mappings, String device, String fault) {
    assertThatThrownBy(() -> conversion(items, mappings).toHost(Bytes.hex(device)))
        .hasMessageContaining(fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INTEGER:2             | ''       | 01       | has 1 bytes, and its types take 2
      INTEGER:2             | 0:SINT   | 0080     | only one of the two
      FLOAT:8               | ''       | 00       | no CIP type of that size
      INTEGER:9             | ''       | 00       | no CIP type of that size
      FLOAT:4               | 0:DINT   | 00000000 | cannot be mapped to DINT
      OCTET:1               | 0:STRING | 00       | cannot be mapped to STRING
      OCTET:1               | 1:STRING | 00       | maps item 1
      OCTET:4294967295      | ''       | 00       | a Size is from 1
      OCTET:65535 OCTET:1   | ''       | 00       | more than 65535
      20:1                  | ''       | 00       | not an EddDataType
      """)
  void aFaultyRequestIsRefused(String items, String mappings, String host, String fault) {
    assertThatThrownBy(() -> conversion(items, mappings).toDevice(Bytes.hex(host)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(fault);
  }
}
