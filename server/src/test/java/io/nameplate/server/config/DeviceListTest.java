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
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        "name,address,route,timeout,writeOutputs,exclude\nFT101,192.0.2.10,,1.5s\n007,192.0.2.20:4000,\"1,3\",,true,\"Param1,Param2\"";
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

  private List<Configuration.DeviceEntry> read(String text) throws IOException {
    return read(text.replace('|', '\n'), UTF_8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      Slot #               > 3             > 'route'
      SlotNo               > 0             > 'route'
      Rack/Slot            > R0/S3         > 'route'
      Rack                 > 0/3           > 'route'
      Steckplatz           > 3             > 'route'
      Path                 > 1,3           > 'route'
      CIP path             > Backplane 3   > 'route'
      Node                 > 12            > 'route'
      DeviceNet address    > 12            > 'route'
      Port no.             > 44819         > TCP port
      TCPPort              > 2222          > TCP port
      IP                   > 192.0.2.9     > one address
      IP address 2         > 192.0.2.9     > one address
      Host                 > 192.0.2.1:400 > one address
      Do not restore       > Ramp time     > 'exclude'
      Don't write          > speed         > 'exclude'
      Skip                 > x             > 'exclude'
      Parameters to ignore > speed         > 'exclude'
      Hands off            > Param7        > 'exclude'
      Excluded             > yes           > 'exclude'
      Restore?             > no            > what is written
      Allow outputs        > yes           > what is written
      Read only            > yes           > 'readOnly: true'
      Access               > read-only     > 'readOnly: true'
      Enabled              > no            > delete the row
      Disabled             > x             > delete the row
      FDI package          > a.fdix        > 'description'
      In use as            > Connection2   > 'connection'
      """)
  void aColumnThatCouldChangeTheDeviceOrAWriteIsRefused(
      String heading, String cell, String advice) {
    assertThatThrownBy(() -> read("name;address;" + heading + "|A;192.0.2.2;|B;192.0.2.1;" + cell))
        .hasMessageContaining("line 1: the column '" + heading + "' would not be used")
        .hasMessageContaining(advice)
        .hasMessageEndingWith("(line 3 has '" + cell + "')");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      Comment          > skip Param7, slot 3
      Comment          > Param7
      Location         > 1,4
      Area             > Line 1/Filler
      Manufacturer     > Example
      Tag              > FT101
      Slot No.         > -
      Slot No.         > 3
      Rack/Slot        > 0/3
      CIP path         > 1, 3
      Rack             > 7
      Path             > docs/a1.pdf
      Node             > PLC-2
      Module           > 1756-IF8
      Port no.         > 44818
      Switch port      > 12
      Report           > 12
      IP               > 67
      IP               > 192.0.2.1
      Gateway address  > 192.0.2.254
      Old IP           > 192.0.2.77
      MAC address      > 00:00:5E:00:53:01
      Read only        > no
      Do not restore   > no
      Protection class > IP67
      Outputs          > 16
      Last download    > May
      DHCP enabled     > no
      Enabled          > yes
      """)
  void aColumnThatChangesNothingIsPassedOver(String heading, String cell) throws IOException {
    assertThat(read("name;address;route;" + heading + "|A;192.0.2.1;1,3;" + cell))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("placement")
        .isEqualTo(yaml("devices: {name: A, address: 192.0.2.1, route: '1,3'}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      name,address,note|A,192.0.2.1,"old|B,192.0.2.2,|C,192.0.2.3,3" pipe > line 2: a quotation mark is not closed before line 4
      name,address,note|A,192.0.2.1,"|B,192.0.2.2,"                > line 2: a quotation mark is not closed before line 3
      name,note,address|A,"old,192.0.2.1|B,3" pipe,192.0.2.2       > line 2: a quotation mark is not closed
      note,name,address|"Hall 2,,|x,B,192.0.2.2|3" pipe,,          > line 2: a quotation mark is not closed
      name,address,"note|A,192.0.2.1,3"|B,192.0.2.2,               > line 1: a quotation mark is not closed
      "Hall 2|name,address|A,192.0.2.1                             > line 2: the header stands within quotation marks
      name,address,note,exclude,size|A,192.0.2.1,"old,speed,3" pipe > line 2: a stray quotation mark
      nr,name,address|1,A,192.0.2.1|2;B;192.0.2.2                  > line 3: the whole row is in one cell
      name,address|"A,192.0.2.1"                                   > line 2: the whole row is in one cell
      name,address,exclude,note|A,192.0.2.1,Param1,Param2          > put quotes round an 'exclude'
      name,address,exclude,|A,192.0.2.1,speed,ramp                 > the column 4 (no heading)
      name,address,route,Slot|A,192.0.2.1,"1,3",1                  > the column 'Slot'
      name,address,Place,|,,Rack,Slot|A,192.0.2.1,1,3              > the column 'Slot'
      name,address,EDS,description|A,192.0.2.1,a.eds,b.eds         > 'description' and 'EDS' name different
      name,address,EDS,description|A,192.0.2.1,drive,              > found 'drive' under 'EDS'
      name,address,EDS|A,192.0.2.1,~/a.eds                         > '~' is not expanded
      Hall 2|Tag,Where|A,192.0.2.1                                 > line 2 lacks 'address'
      """)
  void noRowOrCellIsLostInSilence(String text, String cause) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sep=:|name:address|A:192.0.2.1",
        "Tag no.,IP-Adresse|A,192.0.2.1",
        "name,address,note|A,192.0.2.1,3\" pipe",
        "name,address,note|A,192.0.2.1,\"Big, red\" pump",
        "name,address,note|A,192.0.2.1,\"gateways:|192.0.2.8,192.0.2.9\"",
        "note,name,address|\"two|lines\",A,192.0.2.1",
        "name,address,Description,EDS|A,192.0.2.1,Feed pump,|,,Hall 2,",
        "name,address,Exclusions|A,192.0.2.1,-"
      })
  void theseAllGiveOnePlainDevice(String text) throws IOException {
    assertThat(read(text)).containsExactly(Configuration.DeviceEntry.of("A", "192.0.2.1"));
  }

  @Test
  void excludeKeepsTheBlanksOfLabelsAndJoinsItsColumns() throws IOException {
    assertThat(
            read("name,address,Excluded parameters,exclude|A,192.0.2.1,Run,\"Ramp\u00A0time; a,b|c d\"")
                .get(0)
                .exclude())
        .containsExactly("Ramp time", "a", "b", "c d", "Run");
  }

  @Test
  void eitherOfTwoColumnsPinsTheDescription() throws IOException {
    assertThat(
            read(
                "name,address,Description,EDS|A,192.0.2.1,,a.eds|B,192.0.2.2,Pump,b.eds|C,192.0.2.3,c.eds,"))
        .extracting(Configuration.DeviceEntry::description)
        .containsExactly("a.eds", "b.eds", "c.eds");
  }

  @Test
  void allBadRowsAreNamedAtOnceUpToALimit() {
    assertThatThrownBy(
            () -> read("name,address|A,192.0.2|B,192.0.2.2|C c,192.0.2.3|D,192.0.2.4,x|\"E"))
        .isInstanceOfSatisfying(
            ConfigurationException.class,
            wrong ->
                assertThat(wrong.faults())
                    .map(fault -> fault.replaceFirst(".*list.csv, line (\\d+):.*", "$1"))
                    .containsExactly("2", "4", "5", "6"));
    assertThatThrownBy(() -> read("name,address" + "|A,".repeat(1000)))
        .hasMessageEndingWith("has more faults than these 50")
        .isInstanceOfSatisfying(
            ConfigurationException.class, wrong -> assertThat(wrong.faults()).hasSize(51));
    assertThatThrownBy(() -> read("name,address" + ",".repeat(CsvSheet.MAX_COLUMNS)))
        .hasMessageContaining("more than 16384 columns");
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
  void aListAndAConfigurationAreToldApart() throws IOException {
    Path list = Files.writeString(folder.resolve("a.csv"), "name,address");
    Path plant = Files.writeString(folder.resolve("a.yaml"), "readOnly: true");
    assertThatThrownBy(() -> Configuration.load(list)).hasMessageContaining("after --devices");
    assertThatThrownBy(() -> Configuration.defaults(folder).plusLists(List.of(plant)))
        .hasMessageContaining("after --config");
  }

  @Test
  void aWorkbookIsToldFromAList() {
    assertThatThrownBy(() -> read("PK\3\4rest", UTF_8))
        .hasMessageContaining("save the sheet as CSV");
  }

  @Test
  void columnsNameWhatIsRecordedAndPublished() throws IOException {
    assertThat(
            read(
                "name;address;Record;Publish;Sampling\nA;192.0.2.1;flow, Param3/Scaled;flow;0,5s\nB;192.0.2.2;-;;-",
                UTF_8))
        .isEqualTo(
            yaml(
                """
            devices:
              - {name: A, address: 192.0.2.1, record: [flow, Param3/Scaled], publish: flow, sampling: 500ms}
              - {name: B, address: 192.0.2.2}
            """));
  }

  @Test
  void suchAColumnWithOtherContentIsPassedOverAsBefore() throws IOException {
    assertThat(
            read(
                "Record,name,address,Sampling,Publish,Records,Record\n1,A,192.0.2.1,daily,yes,4,R-1\n2,,,,,,",
                UTF_8))
        .isEqualTo(yaml("devices: {name: A, address: 192.0.2.1}"));
  }

  @Test
  void theHistoryHasASizeWithAUnit() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "history: {keep: 7d, size: 1.5 GiB}");
    assertThat(Configuration.load(file).policy().history())
        .isEqualTo(new HistoryLimits(Duration.ofDays(7), 1_610_612_736));
    assertThatThrownBy(() -> yaml("history: {size: 2000}"))
        .hasMessageContaining("history.size: '2000' is not a size");
  }
}
