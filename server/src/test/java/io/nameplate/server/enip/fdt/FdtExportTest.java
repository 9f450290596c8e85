package io.nameplate.server.enip.fdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.fdt.BusCategory;
import io.nameplate.packages.fdt.Channel;
import io.nameplate.packages.fdt.CipConnection;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.FdtView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FdtExportTest {
  @TempDir static Path folder;
  private static Description drive;

  @BeforeAll
  static void readDrive() throws IOException {
    drive = read(Documents.drive(folder));
  }

  private static Description read(Path file) {
    return DescriptionFiles.read(file).get(0).descriptions().get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /CIPNode/CIPDeviceIdentity/@*                                                  | 2 3 4 31 Drive <A&B> µ 00000000 60000
      /CIPNode/CIPNodeID/ShortIdentifier/@*                                          | 63
      //Capacity/@*                                                                  | 6 4
      //PossibleConnections/CIPConnection/@ePath                                     | "200424032C962C64 200424032CC62C64 200424032CC62C64 "
      //PossibleConnections/CIPConnection/TriggerAndTransport/*/@*                   | 1 1 1 0
      //CIPConnection[@nodeId='Connection2']/TriggerAndTransport/*                   | TransportTypeListenOnly TransportTypeInputOnly
      //CurrentConnections/CIPConnection/@connectionNameString                       | Owner
      //CurrentConnections//Config2//@*                                              | 2 Assem3
      //CurrentConnections//Originator2TargetParameters/@rpi                         | 20000
      //CurrentConnections//Originator2TargetParameters/*/@realTimeTransferFormat    | 4
      //CurrentConnections//Target2OriginatorParameters/*/*/@*                       | Param11 Assem1
      //CurrentConnections/MasterSlaveConnectionSet/*                                | PolledIOConnection COSConnection
      //PossibleConnections/COSConnection//@*                                        | 4 1 3 4 150 3 4 101
      //PossibleConnections/BitStrobeConnection/*/*                                  | ProducedAssemblyReference
      //*[@id='Param1']/Scaling/@*                                                   | 1 2 5 -3 1
      //*[@id='Param1']/*/CIPObjectId/@*                                             | 1 100 1
      //*[@id='Param2']/BitEnumeratorEntries/*/@*                                    | 0 Ready 3 Fault
      //*[@id='Param3']/Ranges/*/@*                                                  | -100 100
      //*[@id='Param4']/@defaultValue                                                | ""
      """)
  void theNodeSaysWhatTheEdsSays(String path, String expected) throws Exception {
    assertThat(String.join(" ", Documents.select(FdtExport.node(drive, "63", "connection1"), path)))
        .isEqualTo(expected);
  }

  @Test
  void aChannelListsItsValuesAndConstantsByTheirBits() throws Exception {
    String xml = FdtExport.channels(drive);
    assertThat(Documents.select(xml, "//*[@id='Assem1']/AssemblyMembers//@*"))
        .containsExactly(
            "0",
            "16",
            "Param1",
            "16",
            "1",
            "Assem1/Param2",
            "24",
            "8",
            "Param2",
            "32",
            "16",
            "Param1");
    assertThat(Documents.select(xml, "//*[@id='Assem2']/AssemblyMembers//@*"))
        .containsExactly("0", "16", "Param3", "16", "16", "4660");
    assertThat(
            Documents.select(xml, "//*[@id='Assem2']/@signalType | //*[@id='Assem2']//@semanticId"))
        .containsExactly("output", "CLASS4.INSTANCE150.ATTRIBUTE3");
  }

  @Test
  void theViewHasTheNetworksAndEachMembersScalingAndOwnAddress() {
    Communication all = FdtView.of(drive).communication();
    assertThat(all.busCategories()).containsExactly(BusCategory.ETHERNET_IP, BusCategory.DEVICENET);
    assertThat(all.channels().get(0).members().get(0))
        .isEqualTo(
            new Channel.Member(
                "Assem1/Param1",
                "Speed",
                "Param1",
                0,
                16,
                "UINT",
                0.25,
                -3.0,
                "Hz",
                "CLASS100.INSTANCE1.ATTRIBUTE1",
                null));
    assertThat(fields(all.connections().get(2)))
        .isEqualTo(
            "Tag;;[3];[APPLICATION];[];server;null null null 0 [VARIABLE] [POINT_TO_POINT] [LOW];8 null null 0 [VARIABLE] [POINT_TO_POINT] [LOW];null;null;null");
  }

  /**
   * The values were read from each file's ConnectionN entry, and from the Params and Assems that it
   * names.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      abb-enip-fa | 0 | Exclusive Owner;20 04 24 05 2C 96 2C 64;[1];[CYCLIC, CHANGE_OF_STATE];[EXCLUSIVE_OWNER];client;64 (0..255) Assem150 10000 (2000..3200000) 4 [FIXED] [POINT_TO_POINT] [SCHEDULED];64 (0..255) Assem100 10000 (2000..3200000) 0 [FIXED] [MULTICAST, POINT_TO_POINT] [SCHEDULED];null;null;null
      rockwell-e1-plus-ethernet-ip | 0 | Exclusive Owner 2/50;20 04 24 78 2C 02 2C 32;[1];[CYCLIC];[EXCLUSIVE_OWNER];client;1 Assem2 10000 (2000..3200000) 4 [FIXED] [POINT_TO_POINT] [SCHEDULED];1 Assem50 10000 (2000..3200000) 0 [FIXED] [MULTICAST, POINT_TO_POINT] [SCHEDULED];26 Assem120;null;null
      mettler-ind131-ethip | 0 | Discrete Exclusive Owner;20 04 24 01 2C 96 2C 64;[1];[CYCLIC];[EXCLUSIVE_OWNER];client;16 (0..504) Assem150 null 4 [FIXED] [POINT_TO_POINT] [SCHEDULED];16 (0..504) Assem100 null 0 [FIXED] [MULTICAST] [SCHEDULED];null;null;null
      murr-55514-mvk-me-fdi6-fdo2-dio4-iol2-m12l-5p | 0 | Safety Output;20 04 25 00 01 03 2D 00 00 03 2C C7;[0];[APPLICATION];[EXCLUSIVE_OWNER];server;1 Assem768 20000 (20000..327000) 5 [FIXED] [POINT_TO_POINT] [HIGH];null null null 5 [FIXED] [POINT_TO_POINT] [HIGH];null;20 Assem769;Safety[input=false, byDefault=true, async=null, maxConsumerNumber=1]
      murr-55514-mvk-me-fdi6-fdo2-dio4-iol2-m12l-5p | 1 | Safety Input;20 04 25 00 01 03 2C C7 2D 00 02 03;[0];[APPLICATION];[INPUT_ONLY];client;null null null 5 [FIXED] [POINT_TO_POINT] [HIGH];3 Assem770 20000 (20000..327000) 5 [FIXED] [POINT_TO_POINT] [HIGH];null;20 Assem769;Safety[input=true, byDefault=true, async=1, maxConsumerNumber=1]
      murr-55514-mvk-me-fdi6-fdo2-dio4-iol2-m12l-5p | 12 | L1 - DIO;20 04 24 AA 2C C0 2C 64;[1];[CYCLIC];[LISTEN_ONLY];client;0 null 10000 (1000..3200000) 3 [FIXED] [POINT_TO_POINT] [SCHEDULED];8 Assem100 10000 (1000..3200000) 0 [FIXED] [MULTICAST, POINT_TO_POINT] [SCHEDULED];null;null;null
      """)
  void theConnectionsOfRealFilesAgreeFieldByField(String file, int index, String expected) {
    Description description = read(PrintedSchemas.shared().resolve("eds/" + file + ".eds"));
    assertThat(fields(FdtView.of(description).communication().connections().get(index)))
        .isEqualTo(expected);
  }

  @Test
  void everyExportKeepsToThePrintedSchemasAndItsReferencesResolve() throws Exception {
    PrintedSchemas schemas = new PrintedSchemas(PrintedSchemas.shared());
    List<Path> files;
    try (Stream<Path> all = Files.list(PrintedSchemas.shared().resolve("eds"))) {
      files =
          Stream.concat(
                  Stream.of(folder.resolve("drive.eds")),
                  all.filter(file -> file.toString().endsWith(".eds")))
              .toList();
    }
    assertThat(files).as("real files beside our own").hasSizeGreaterThan(1);
    for (Path file : files) {
      Description description = read(file);
      String node = FdtExport.node(description, "192.0.2.1", "Connection1");
      String channels = FdtExport.channels(description);
      assertThat(schemas.faults(Documents.parse(node))).as("%s", file).isEmpty();
      assertThat(schemas.faults(Documents.parse(channels))).as("%s", file).isEmpty();
      for (Channel channel : FdtView.of(description).communication().channels()) {
        assertThat(channel.members())
            .as("%s %s", file, channel.id())
            .noneMatch(
                each ->
                    each.position() != null
                        && each.size() != null
                        && channel.size().max() != null
                        && each.position() + each.size() > 8 * channel.size().max());
      }
      Set<String> dangling = found("idref", node + channels);
      dangling.removeAll(found("id", node + channels));
      assertThat(dangling).as("%s", file).isEmpty();
    }
  }

  @Test
  void theCheckerFindsFaults() throws Exception {
    String spoilt =
        FdtExport.node(drive, "63", null)
            .replace("helpString", "help")
            .replace("\"63\"", "\"300\"")
            .replaceFirst("(<Capacity[^>]*>)", "$1$1");
    assertThat(
            String.join(
                "\n", new PrintedSchemas(PrintedSchemas.shared()).faults(Documents.parse(spoilt))))
        .contains(
            "lacks helpString", "has help=", "has shortIdentifier", "holds Capacity;Capacity;");
  }

  /** The view is part of a device's nodes, so a fault here would take the whole device away. */
  @Test
  void whateverEdsIsAcceptedCanBeExported() throws Exception {
    String text = Files.readString(folder.resolve("drive.eds"));
    List<MatchResult> fields =
        Pattern.compile("(?<=[=,])[^=,;]*(?=[,;])").matcher(text).results().toList();
    String[] others = {
      "",
      "0",
      "-1",
      "0.5",
      "65536",
      "0xFFFFFFFF",
      "0xD0",
      "0xDA",
      "0x0408",
      "Param1",
      "Param2:7",
      "Param99",
      "Assem1",
      "Assem4",
      "Assem99",
      "\"20\"",
      "\"20 04 26 00 00 00 01 00\""
    };
    Random random = new Random(62453);
    int accepted = 0;
    for (int round = 0; round < Integer.getInteger("nameplate.rounds", 150); round++) {
      StringBuilder changed = new StringBuilder(text);
      for (int i = fields.size() - 1; i >= 0; i--) {
        if (random.nextInt(30) == 0) {
          changed.replace(
              fields.get(i).start(), fields.get(i).end(), others[random.nextInt(others.length)]);
        }
      }
      for (Description each :
          DescriptionFiles.read(Files.writeString(folder.resolve("changed.eds"), changed))
              .get(0)
              .descriptions()) {
        accepted++;
        assertThatCode(
                () -> {
                  Documents.parse(FdtExport.node(each, "", "Connection1"));
                  Documents.parse(FdtExport.channels(each));
                })
            .as("%s", changed)
            .doesNotThrowAnyException();
      }
    }
    assertThat(accepted).isGreaterThan(50);
  }

  private static Set<String> found(String attribute, String xml) {
    return Pattern.compile("[ :]" + attribute + "=\"([^\"]*)")
        .matcher(xml)
        .results()
        .map(each -> each.group(1))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static String fields(CipConnection each) {
    Function<CipConnection.Data, String> data =
        it -> it == null ? "null" : it.size() + " " + it.channel();
    Function<CipConnection.Direction, String> way =
        it ->
            "%s %s %s %s %s %s"
                .formatted(
                    data.apply(it.data()),
                    it.rpi(),
                    it.realTimeFormat(),
                    it.sizeTypes(),
                    it.connectionTypes(),
                    it.priorities());
    return Stream.of(
            each.name(),
            each.path(),
            each.transportClasses(),
            each.triggers(),
            each.transportTypes(),
            each.server() ? "server" : "client",
            way.apply(each.originatorToTarget()),
            way.apply(each.targetToOriginator()),
            data.apply(each.config1()),
            data.apply(each.config2()),
            each.safety())
        .map(String::valueOf)
        .collect(Collectors.joining(";"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    16,Param11, 8,0x7F, 8,, 16,Param1 | 6 | Connection1 | 04007F000000
    16,Param11                        | 2 | Connection2 | ''
    16,Param11, 16,Param4             | 4 | Connection1 | ''
    1,Param11:2, 7,                   | 1 | Connection1 | ''
    """)
  void theConfigurationIsTheDefaultsUnlessOneIsSecretOrUnknown(
      String members, int size, String connection, String expected) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("configured.eds"),
            Files.readString(folder.resolve("drive.eds"))
                .replace("2, 0, ,, 16,Param4", size + ", 0, ,, " + members));
    assertThat(
            String.join(
                "",
                Documents.select(
                    FdtExport.node(read(file), "63", connection), "/CIPNode/@configurationData")))
        .isEqualTo(expected);
  }
}
