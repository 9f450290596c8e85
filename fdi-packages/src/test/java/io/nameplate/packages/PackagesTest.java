package io.nameplate.packages;

import static io.nameplate.packages.Packages.BINARY;
import static io.nameplate.packages.Packages.CATALOG;
import static io.nameplate.packages.Packages.EDD;
import static io.nameplate.packages.Packages.EDS;
import static io.nameplate.packages.Packages.LIMIT;
import static io.nameplate.packages.Packages.deviceType;
import static io.nameplate.packages.Packages.files;
import static io.nameplate.packages.Packages.open;
import static io.nameplate.packages.Packages.valvePackage;
import static io.nameplate.packages.Packages.with;
import static io.nameplate.packages.Packages.without;
import static io.nameplate.packages.Samples.DEVICE;
import static io.nameplate.packages.Samples.EVERY_ROUTE;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.edit;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.unzip;
import static io.nameplate.packages.Samples.valve;
import static io.nameplate.packages.Samples.variable;
import static io.nameplate.packages.Samples.zip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.packages.eds.Eds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a package holds, and what is made of it. */
class PackagesTest {
  @TempDir Path folder;

  @Test
  void aPackageServesItsEddBesideItsEds() {
    LoadResult loadResult = open(valvePackage());
    assertThat(loadResult.diagnostics()).isEmpty();
    assertThat(only(loadResult).version()).containsExactly(2, 1, 0);
    assertThat(Eds.of(only(loadResult))).isPresent();
    assertThat(
            device(loadResult)
                .holds("100/1/9", "05")
                .holds("4/100/3", "01 00 FE FF")
                .showAll("limit", "Param3"))
        .containsExactly("5", "-2");
  }

  @Test
  void attachmentsAreKeptAsBytes() {
    List<Attachment> attachments = only(open(valvePackage())).attachments();
    assertThat(attachments)
        .extracting(each -> each.kind() + " " + each.name() + " " + each.mediaType())
        .containsExactly(
            "PROTOCOL_SUPPORT eds text/plain",
            "IMAGE front.png image/png",
            "DOCUMENT user manual.pdf application/pdf",
            "UI_PLUGIN trend.uip application/vnd.fdi.package.uip");
    assertThat(attachments)
        .extracting(each -> new String(each.content().toArray(), UTF_8))
        .containsExactly(VALVE, "image", "manual", "plug-in");
    LoadResult lacking = open(without(valvePackage(), "meta/front.png"));
    assertThat(only(lacking).attachments()).hasSize(3);
    assertThat(messages(lacking)).contains("names the attachment image");
  }

  @Test
  void eachDeviceTypeAndEachRevisionWithAnEdsOfItsOwnIsADescription() {
    LoadResult loadResult =
        open(
            files(
                "Device",
                "1.0.0",
                deviceType("1234", "7", "eds eds3", "2.0.0", "03.*.*", "4.0.0"),
                deviceType("1234", "8", "eds eds8", "2.0.0"),
                deviceType("1234", "9", "").replace("urn:fdipsd:EtherNetIP", "hart_fsk")));
    assertThat(loadResult.descriptions())
        .extracting(
            each -> each.product().productCode(),
            each -> each.product().majorRevision(),
            Description::majorRevisions)
        .containsExactly(tuple(7, 2, Set.of(2)), tuple(7, 3, Set.of(3, 4)), tuple(8, 2, Set.of(2)));
    assertThat(loadResult.descriptions()).extracting(Description::id).doesNotHaveDuplicates();
    assertThat(messages(loadResult)).contains("has no EtherNet/IP interface");
  }

  @Test
  void aPackageWithNoEdsIsServedFromItsEdd() {
    LoadResult loadResult = open(files("Device", "1.0.0", deviceType("1234", "7", "", "2.0.0")));
    assertThat(only(loadResult).describes(valve(2))).isTrue();
    assertThat(Eds.of(only(loadResult))).isEmpty();
    assertThat(messages(loadResult)).contains("has no EDS");
  }

  @Test
  void aBinaryEddIsNamedAndTheEdsIsServed() {
    LoadResult loadResult = open(with(valvePackage(), EDD, BINARY));
    assertThat(messages(loadResult)).contains("the EDD is binary", "only the EDS is served");
    assertThat(device(loadResult).holds("100/1/1", "14 00").show("Param1")).isEqualTo("20");
    assertThat(refusal(loadResult("a.edd", BINARY))).contains("binary EDD");
    assertThat(
            refusal(
                open(
                    with(
                        files("Device", "1.0.0", deviceType("1234", "7", "", "2.0.0")),
                        EDD,
                        BINARY))))
        .contains("put EDDL source of the same base name beside the package");
  }

  @Test
  void sourceBesideAPackageStandsInForABinaryEddOnly() throws IOException {
    Files.writeString(folder.resolve("a.edd"), LIMIT.replace("limit", "mine"));
    Path file = Files.write(folder.resolve("a.fdix"), zip(with(valvePackage(), EDD, BINARY)));
    LoadResult replaced = DescriptionFiles.read(file).get(0);
    assertThat(messages(replaced)).contains("a.edd is used in its place");
    assertThat(device(replaced).holds("100/1/9", "05").show("mine")).isEqualTo("5");

    LoadResult own = DescriptionFiles.read(Files.write(file, zip(valvePackage()))).get(0);
    assertThat(messages(own)).contains("does not use");
    assertThat(device(own).holds("100/1/9", "05").showAll("limit", "mine"))
        .containsExactly("5", "UNKNOWN_NAME");
  }

  @Test
  void anEddIncludesOnlyFromItsOwnPackage() {
    Map<String, byte[]> files = with(valvePackage(), "parts/Items.h", bytes(LIMIT));
    assertThat(
            device(open(with(files, EDD, bytes("#include \"items.h\""))))
                .holds("100/1/9", "05")
                .show("limit"))
        .isEqualTo("5");
    assertThat(refusal(open(with(files, EDD, bytes("#include \"../../items.h\"")))))
        .contains("items.h");
  }

  @Test
  void aPackageThatContradictsItselfIsRefused() {
    assertThat(refusal(open(edit(valvePackage(), CATALOG, "0x0007", "9"))))
        .contains(
            "the catalog lists vendor 1234, product 9, but eds is for vendor 1234, product 7");
    assertThat(refusal(open(edit(valvePackage(), CATALOG, "0x0007", "seven"))))
        .contains("DeviceModel 'seven'");
    assertThat(refusal(open(without(valvePackage(), EDD)))).contains("names the EDD edd");
    assertThat(refusal(open(without(valvePackage(), EDS)))).contains("names the support file eds");
    assertThat(refusal(open(without(valvePackage(), CATALOG)))).contains("has one catalog");
    assertThat(refusal(open(edit(valvePackage(), EDS, "MajRev = 2", "MajRev = x"))))
        .contains("a.fdix!/parts/eds:", "MajRev");
    assertThat(refusal(open(edit(valvePackage(), EDD, "TYPE", "TYPO"))))
        .contains("a.fdix!/parts/edd:1:");
    assertThat(refusal(open(edit(valvePackage(), CATALOG, "urn:fdipsd:EtherNetIP", "profinet_io"))))
        .contains("it is for profinet_io");
    assertThat(messages(open(edit(valvePackage(), CATALOG, "2.0.0", "5.0.0"))))
        .contains("lists revision [5], but eds is for revision 2");
  }

  @Test
  void packingAnEdsChangesNothingThatIsServed() {
    for (String eds : List.of(VALVE, EVERY_ROUTE, DEVICE.replace("Valve", "<A & B>"))) {
      Description plain = only(loadResult("a.eds", bytes(eds)));
      byte[] packed = PackageWriter.write("my valve.eds", bytes(eds), null);
      Description read = only(loadResult("a.FDIX", packed));
      assertThat(read.model()).isEqualTo(plain.model());
      assertThat(read.product()).isEqualTo(plain.product());
      assertThat(PackageWriter.write("my valve.eds", bytes(eds), null)).isEqualTo(packed);
      RoundTrip.check(plain, new Random(1));
    }
  }

  @Test
  void theEdsIsAttachedAsTable3OfTheProfileSays() {
    Map<String, byte[]> files = unzip(PackageWriter.write("a.eds", bytes(VALVE), null));
    assertThat(files.get("attachments/a.eds")).isEqualTo(bytes(VALVE));
    assertThat(elementsOf(files, "_rels/catalog.xml.rels"))
        .filteredOn(each -> each.contains("a.eds"))
        .singleElement()
        .asString()
        .contains("Type=\"http://fdi-cooperation.com/2010/relationship/attachment-protocol\"");
    assertThat(elementsOf(files, "[Content_Types].xml"))
        .filteredOn(each -> each.contains("eds\""))
        .singleElement()
        .asString()
        .contains("ContentType=\"text/plain\"");
  }

  private static List<String> elementsOf(Map<String, byte[]> files, String name) {
    return List.of(new String(files.get(name), UTF_8).split("<", -1));
  }

  @Test
  void anEditOfTheGeneratedEddTakesEffect() {
    Map<String, byte[]> files = unzip(PackageWriter.write("a.eds", bytes(VALVE), null));
    Description edited =
        only(open(edit(files, "edd/a.edd", "LABEL \"Position\"", "LABEL \"Travel\"")));
    assertThat(variable(edited.model(), "Param3").label().text()).isEqualTo("Travel");
  }

  @Test
  void packTakesTheEddBesideTheEdsWithItsIncludes() throws IOException {
    Path eds = Files.writeString(folder.resolve("a.eds"), VALVE);
    assertThat(PackageWriter.write(eds, null, null).warnings())
        .anyMatch(each -> each.message().matches(".*writing of outputs.*Param4.*"));
    Files.writeString(folder.resolve("a.edd"), "#include \"more/items.h\"");
    Files.writeString(Files.createDirectory(folder.resolve("more")).resolve("items.h"), LIMIT);
    LoadResult packed =
        loadResult("a.fdix", PackageWriter.write(eds, null, null).content().toArray());
    assertThat(device(packed).holds("100/1/9", "05").show("limit")).isEqualTo("5");
    assertThatThrownBy(() -> PackageWriter.write(eds, folder.resolve("none.edd"), null))
        .hasMessageContaining("none.edd: error: there is no such file");
  }
}
