package io.nameplate.server.config;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceListTest {
  @TempDir Path folder;

  private List<Configuration.DeviceEntry> read(String text, Charset charset) throws IOException {
    return Configuration.defaults(folder)
        .plusLists(List.of(Files.write(folder.resolve("list.csv"), text.getBytes(charset))))
        .devices();
  }

  private List<Configuration.DeviceEntry> yaml(String text) throws IOException {
    return Configuration.load(Files.writeString(folder.resolve("plant.yaml"), text)).devices();
  }

  @Test
  void aListGivesWhatTheSameDevicesGiveInYamlHoweverItWasSaved() throws IOException {
    var expected =
        yaml(
            """
        devices:
          - {name: FT101, address: 192.0.2.10, timeout: 1.5s}
          - {name: 007, address: "192.0.2.20:4000", route: "1,3", writeOutputs: true, exclude: [Param1, Param2]}
        """);
    String plain =
        "name,address,route,timeout,writeOutputs,exclude\nFT101,192.0.2.10,,1.5s\n007,192.0.2.20:4000,\"1,3\",,true,Param1 Param2";
    String german =
        "sep=;\r\nGeräte, Halle 2;;;\r\n;;;\r\n;Nr.;TAG;IP-Address;Route;Write outputs;Timeout;Exclude;Ort\r\n;1;FT101\u00A0; 192.0.2.10 ;;FALSCH;1,5s;;\"Süd\r\n\"\"oben\"\"\"\r\n;;;;\r\n\r\n;2;=\"007\";192.0.2.20:4000;1,3;WAHR;;\"Param1; Param2\";\r\n;;;;;;;;Stand: Mai\r\n";
    assertThat(read(plain, UTF_8)).isEqualTo(expected);
    assertThat(read("\uFEFF" + plain.replace('\n', '\r'), UTF_8)).isEqualTo(expected);
    assertThat(read(german, Charset.forName("windows-1252"))).isEqualTo(expected);
    assertThat(read("\uFEFF" + german.replace("; P", ", P").replace(';', '\t'), UTF_16LE))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      Plant||name,address|A,192.0.2.1||B,192.0.2.300     > line 6: address:
      name,address,note|A,192.0.2.1,"two|lines"|B,       > line 4: the key 'address' is missing
      name,address|,192.0.2.1                            > line 2: the key 'name' is missing
      name,address|FT 1,192.0.2.1                        > line 2: name: 'FT 1' is not a device name
      name,address|A,192.0.2.1|A,192.0.2.2               > line 3: name: an earlier device
      name,address,route|A,192.0.2.1,1,3                 > line 2: the row has more cells
      name,address,|A,192.0.2.1,|"B,192.0.2.2|C,192.0.2.3 > line 3: a quotation mark is not closed
      name;address;writeOutputs|A;192.0.2.1;maybe        > line 2: writeOutputs: expected true or false
      name,address,description|A,192.0.2.1,Feed pump     > line 2: description: expected the name of an EDS
      name,address,exlude|A,192.0.2.1,Param1             > line 1: the column 'exlude' would not be used; head it 'exclude'
      name,address,Slot|A,192.0.2.1,3                    > line 1: the column 'Slot' would not be used
      name,address,Address|A,192.0.2.1,192.0.2.2         > line 1: two columns are headed
      name;address;requestsPerSecond|A;192.0.2.1;1.000   > line 2: requestsPerSecond: '1.000' may be thousands
      A,192.0.2.1                                        > no header with the columns
      """)
  void aFaultIsNamedByItsLine(String text, String cause) {
    assertThatThrownBy(() -> read(text.replace('|', '\n'), UTF_8))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("list.csv")
        .hasMessageContaining(cause);
  }

  @Test
  void aConfigurationNamesListsWhoseDescriptionsLieBesideThem() throws IOException {
    Path lists = Files.createDirectory(folder.resolve("lists"));
    Path eds = Files.createFile(lists.resolve("drive.eds"));
    Files.writeString(
        lists.resolve("hall.csv"),
        "name,address,EDS\nB,192.0.2.2,drive.eds\nC,192.0.2.3,other.eds");
    assertThat(yaml("{devices: {name: A, address: 192.0.2.1}, deviceLists: lists/hall.csv}"))
        .extracting(Configuration.DeviceEntry::name, Configuration.DeviceEntry::description)
        .containsExactly(tuple("A", null), tuple("B", eds.toString()), tuple("C", "other.eds"));
    assertThatThrownBy(
            () -> yaml("{devices: {name: C, address: 192.0.2.1}, deviceLists: lists/hall.csv}"))
        .hasMessageContaining("hall.csv, line 3: name: an earlier device");
  }

  @Test
  void aNumberMayHaveDecimalsOrAnExponent() throws IOException {
    assertThat(
            read("name;address;requests per second\nA;192.0.2.1;20,00\nB;192.0.2.2;2.0E+01", UTF_8))
        .extracting(Configuration.DeviceEntry::requestsPerSecond)
        .containsExactly(20, 20);
  }

  @Test
  void aWorkbookIsToldFromAList() {
    assertThatThrownBy(() -> read("PK\3\4rest", UTF_8))
        .hasMessageContaining("save the sheet as CSV");
  }
}
