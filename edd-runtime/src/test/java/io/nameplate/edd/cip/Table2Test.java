package io.nameplate.edd.cip;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.MockDevice;
import io.nameplate.edd.Scripts;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * IEC 62769-102-2, Table 2, read and written. The bytes are worked out from the definitions of the
 * CIP types (little-endian, IEEE 754, days since 1972), not taken from our encoder.
 */
class Table2Test {
  private final List<String> requests = new ArrayList<>();
  private final MockDevice device = new MockDevice(requests::add);
  private Variable variable;

  private CommandExecutor executor(String type, String mapping) {
    String pair = mapping == null ? "" : "0:" + mapping + ";";
    String source =
        """
        VARIABLE x { TYPE %s; }
        COMMAND get { OPERATION READ; HEADER PATH(0E, 1) "DataTypeMappingReply=\\"%s\\""; TRANSACTION { REPLY { x } } }
        COMMAND set { OPERATION WRITE; HEADER PATH(10, 1) "DataTypeMappingRequest=\\"%s\\""; TRANSACTION { REQUEST { x } } }
        """
            .formatted(type, pair, pair);
    variable = Scripts.compile(source).variables().get(0);
    return Scripts.executor(source, device);
  }

  private Status write(CommandExecutor executor, String text) {
    return executor
        .write(List.of(new Assignment("x", ValueText.parse(variable, text))), device.sender())
        .join()
        .get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      BOOLEAN             |              | true                     | 01
      BOOLEAN             |              | false                    | 00
      FLOAT               |              | 10                       | 00 00 20 41
      FLOAT               |              | -0.15625                 | 00 00 20 BE
      DOUBLE              |              | -100                     | 00 00 00 00 00 00 59 C0
      INTEGER(1)          |              | -128                     | 80
      INTEGER(2)          |              | -2                       | FE FF
      INTEGER(4)          |              | 305419896                | 78 56 34 12
      INTEGER(8)          |              | -9223372036854775808     | 00 00 00 00 00 00 00 80
      UNSIGNED_INTEGER(1) |              | 255                      | FF
      UNSIGNED_INTEGER(2) |              | 4660                     | 34 12
      UNSIGNED_INTEGER(4) |              | 2864434397               | DD CC BB AA
      UNSIGNED_INTEGER(8) |              | 18446744073709551615     | FF FF FF FF FF FF FF FF
      INTEGER(4)          | SINT         | -1                       | FF
      ASCII(8)            | STRING       | Mill                     | 04 00 4D 69 6C 6C
      ASCII(8)            | STRING2      | MΩ                       | 02 00 4D 00 A9 03
      ASCII(8)            | SHORT_STRING | 5°C                      | 03 35 B0 43
      ASCII(8)            | SHORT_STRING | ''                       | 00
      ASCII(6)            |              | Mill                     | 4D 69 6C 6C 00 00
      DATE                |              | 1972-01-01               | 00 00
      DATE                |              | 1973-01-01               | 6E 01
      DATE                |              | 2151-06-06               | FF FF
      TIME                |              | 00:00:01                 | E8 03 00 00
      TIME                |              | 23:59:59.999             | FF 5B 26 05
      DATE_AND_TIME       |              | 1973-01-01T01:00:00Z     | 80 EE 36 00 6E 01
      DURATION            |              | 60000                    | 60 EA 00 00
      DURATION            |              | -1                       | FF FF FF FF
      """)
  void aValueIsReadFromItsBytesAndWrittenAsThem(
      String type, String mapping, String value, String bytes) {
    CommandExecutor executor = executor(type, mapping);
    device.set("64/1/1", bytes);

    Reading reading = executor.read(List.of("x")).join().get(0);

    assertThat(reading.status()).isEqualTo(Status.GOOD);
    assertThat(ValueText.format(variable.type(), reading.value())).isEqualTo(value);
    assertThat(write(executor, value)).isEqualTo(Status.GOOD);
    assertThat(requests).containsExactly("0E 64/1/1", "10 64/1/1 " + bytes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INTEGER(1)          |              | 128
      UNSIGNED_INTEGER(2) |              | -1
      INTEGER(4)          | SINT         | 128
      FLOAT               |              | 1e39
      ASCII(3)            | STRING       | Mill
      ASCII(8)            | SHORT_STRING | Ω
      DATE                |              | 1971-12-31
      DATE                |              | 2151-06-07
      DURATION            |              | 2147483648
      """)
  void aValueThatTheCipTypeCannotHoldIsNotSent(String type, String mapping, String value) {
    assertThat(write(executor(type, mapping), value).code()).isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      FLOAT         |              | 00 00 20
      BOOLEAN       |              | ''
      ASCII(8)      | SHORT_STRING | 05 41 42
      ASCII(8)      | STRING2      | 02 00 41 00 42
      TIME          |              | 00 5C 26 05
      DATE_AND_TIME |              | 00 00 00 00
      """)
  void bytesThatAreNoValueOfTheTypeAreBad(String type, String mapping, String bytes) {
    device.set("64/1/1", bytes);

    Reading reading = executor(type, mapping).read(List.of("x")).join().get(0);

    assertThat(reading.status().code()).isEqualTo(Status.Code.MALFORMED);
    assertThat(reading.value()).isNull();
  }

  @Test
  void whatFollowsAStringMovesWithItsLength() {
    device.set("1/1", "01 00 02 0F 02 41 42 03");
    CommandExecutor executor =
        Scripts.executor(
            """
        VARIABLE vendor { TYPE UNSIGNED_INTEGER(2); } VARIABLE revision { TYPE OCTET(2); }
        VARIABLE name { TYPE ASCII(32); } BYTE_VARIABLE(state)
        COMMAND all { OPERATION READ; TRANSACTION { REPLY { vendor, revision, name, state } }
          HEADER "SERVICE_CODE=\\"01\\" CLASS=\\"1\\" INSTANCE=\\"1\\" DataTypeMappingReply=\\"2:SHORT_STRING;\\""; }
        """,
            device);

    assertThat(executor.read(List.of("name", "state")).join())
        .extracting(Reading::value)
        .containsExactly(new Value.Text("AB"), Value.of(3));
  }
}
