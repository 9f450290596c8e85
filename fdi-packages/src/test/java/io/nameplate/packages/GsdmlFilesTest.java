package io.nameplate.packages;

import static io.nameplate.packages.GsdmlSamples.NAME;
import static io.nameplate.packages.GsdmlSamples.describe;
import static io.nameplate.packages.GsdmlSamples.gsdml;
import static io.nameplate.packages.GsdmlSamples.inputs;
import static io.nameplate.packages.GsdmlSamples.item;
import static io.nameplate.packages.GsdmlSamples.module;
import static io.nameplate.packages.GsdmlSamples.parsed;
import static io.nameplate.packages.GsdmlSamples.read;
import static io.nameplate.packages.GsdmlSamples.record;
import static io.nameplate.packages.GsdmlSamples.ref;
import static io.nameplate.packages.GsdmlSamples.slot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.profinet.Submodule;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** GSDML files as they are found: alone, in folders and zips, damaged or hostile. */
class GsdmlFilesTest {
  private static final String TEXT = gsdml(module(record(1, ref("Unsigned8", 0, ""))));
  private static final byte[] STRAY = Samples.bytes("<!DOCTYPE notes><notes/>");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "x-UTF-16LE-BOM"})
  void aFileSavedAgainReadsTheSame(String charset) {
    String saved =
        "\r\n"
            + TEXT.replace("\n", "\r\n")
                .replace(
                    "<ISO15745Profile ", "<!-- <!DOCTYPE --><g:ISO15745Profile xmlns:g='urn:a' ")
                .replace("</ISO", "</g:ISO")
            + "\u001A";
    Gsdml file =
        Gsdml.of(
                Samples.only(
                    Samples.loadResult("copy.XML", saved.getBytes(Charset.forName(charset)))))
            .orElseThrow();
    assertThat(file.vendorName()).isEqualTo("Müller");
    assertThat(file.modules()).isEqualTo(parsed(TEXT).modules());
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s-fr.xml", "%s-Text-fr.xml", "fr/%s-Text-fr.xml"})
  void aVendorsZipGivesItsFileWithLanguagesAndPicture(String language) {
    String text =
        TEXT.replace(
            "<ModuleList>",
            "<GraphicsList><GraphicItem GraphicFile='Head'/></GraphicsList><ModuleList>");
    byte[] inner =
        Samples.zip(
            Map.of(
                "gsd/" + NAME,
                Samples.bytes(text),
                "gsd/HEAD.BMP",
                new byte[] {'B', 'M'},
                "gsd/" + language.formatted(NAME.replace(".xml", "")),
                Samples.bytes(
                    "<ExternalTextDocument><Language xml:lang='fr'><Text TextId='B' Value='Limite'/></Language></ExternalTextDocument>")));
    Description file =
        Samples.only(
            Samples.loadResult(
                "download.zip",
                Samples.zip(
                    Map.of("manual.pdf", new byte[9], "notes.xml", STRAY, "files.zip", inner))));
    assertThat(file.attachments())
        .extracting(Attachment::kind)
        .containsExactly(Attachment.Kind.PROTOCOL_SUPPORT, Attachment.Kind.IMAGE);
    assertThat(
            describe(file, 1, new Submodule(0, 1, 0x10, 1, 1))
                .model()
                .variables()
                .get(0)
                .label()
                .translations())
        .containsEntry("de", "Grenze")
        .containsEntry("fr", "Limite");
  }

  @Test
  void otherXmlIsPassedOverUnlessItIsNamed() throws IOException {
    Path stray = Files.write(folder.resolve("notes.xml"), STRAY);
    Files.write(
        folder.resolve("eds.zip"),
        Samples.zip(Map.of("valve.eds", Samples.bytes(Samples.VALVE), "notes.xml", STRAY)));
    oversize("export.xml");
    assertThat(Library.load(List.of(folder)).loadResults())
        .singleElement()
        .matches(LoadResult::isAccepted);
    assertThat(Samples.refusal(Library.load(List.of(stray)).loadResults().get(0)))
        .contains(LoadResult.FOREIGN);
  }

  private Path oversize(String name) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
      file.setLength(FileLimits.TEXT_BYTES + 1L);
    }
    return folder.resolve(name);
  }

  @Test
  void theNewestFileWins() throws IOException {
    for (String name :
        List.of(
            "V2.43-E-S-20250101",
            "V2.35-E-S-20260101",
            "V2.4-E-S-20260101",
            "V2.3-E-S-20251231-235959")) {
      Files.writeString(folder.resolve("GSDML-" + name + ".xml"), TEXT + "<!--" + name + "-->");
    }
    Match match =
        Library.load(List.of(folder))
            .match(new DeviceIdentity("profinet", 1234, null, 66, 3, 0, "", "", "", Map.of()));
    assertThat(match.fileName()).isEqualTo("GSDML-V2.4-E-S-20260101.xml");
    assertThat(match.kind()).isEqualTo(Match.Kind.EXACT);
  }

  private static void isRefused(String text, int line, String cause) {
    LoadResult result = read(text);
    assertThat(Samples.refusal(result)).contains(cause);
    assertThat(result.diagnostics().get(0).line()).isEqualTo(line);
  }

  @Test
  void aBadFileGivesItsLineAndCause() {
    isRefused(gsdml("<ModuleItem>"), 6, "not valid XML");
    isRefused("\n\n" + TEXT.replace("0x04D2", "0x104D2"), 5, "VendorID \"0x104D2\"");
    isRefused(TEXT.substring(0, TEXT.indexOf("<ModuleList>") + 5), 6, "not valid XML");
    isRefused(TEXT.replace("ModuleIdentNumber='0x1'", ""), 4, "no usable DeviceAccessPointItem");
    isRefused(
        TEXT.replace("?>\n", "?>\n<!-- <!DOCTYPE -->\n<!DOCTYPE a [<!ENTITY e 'x'>]>"),
        3,
        "DOCTYPE");
  }

  @Test
  void aBadItemCostsOnlyItself() {
    String text =
        gsdml(
            module(
                record(
                    2,
                    ref("Unsigned16", 1, ""),
                    ref("BitArea", 0, "BitOffset='6' BitLength='3'"),
                    ref("Unsigned8", 1, ""))));
    assertThat(slot(text).model().variables())
        .singleElement()
        .matches(each -> each.name().equals("Record1_128_1_0"));
    assertThat(read(text).diagnostics())
        .hasSize(2)
        .allMatch(each -> each.line() == 6 && !each.isError());
    assertThat(slot(TEXT.replace("Index='128'", "Index='45102'")).model().variables()).isEmpty();
  }

  @Test
  void whatPassesALimitIsRefused() throws IOException {
    isRefused(gsdml("<a>".repeat(100_000)), 6, "deeper than the limit of 50");
    isRefused(gsdml("<a/>".repeat(FileLimits.XML_ELEMENTS)), 6, "500000 elements");
    isRefused(
        gsdml(
            IntStream.range(0, 201)
                .mapToObj(i -> " xmlns:p" + i + "='u'")
                .collect(Collectors.joining("", "<a", "/>"))),
        6,
        "200 attributes");
    isRefused(
        gsdml(
            module(
                record(
                    4000, ref("VisibleString", 0, "Length='4000' DefaultValue=''").repeat(5000)))),
        6,
        "16 MiB");
    assertThat(Samples.refusal(DescriptionFiles.read(oversize(NAME)).get(0))).contains("32 MiB");
  }

  /** Each would take minutes, or all memory, if its cost were the product of its parts. */
  @Test
  void repetitionIsNotMultiplied() {
    String menus =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    "<MenuItem ID='"
                        + i
                        + "'>"
                        + ("<MenuRef MenuTarget='" + (i + 1) + "'/>").repeat(9)
                        + "</MenuItem>")
            .collect(Collectors.joining("", "<MenuList>", "</MenuList>"));
    assertThat(Samples.messages(read(gsdml(module(record(1, menus).repeat(300))))))
        .contains("the menus are too deep or too many");
    assertThat(read(TEXT + "\0".repeat(4 << 20)).isAccepted()).isTrue();

    String fields = inputs(item("Float32+Status8", "A").repeat(10_000));
    String text =
        gsdml(module("M", "", fields) + module("N", "", fields))
            .replace("Filter", "x".repeat(1 << 20));
    assertThat(parsed(text).match(List.of(new Submodule(0, 1, 0x10, 1, 1))).submodules().values())
        .singleElement()
        .matches(each -> each.inputs().fields().size() == 20_000);
  }

  @Test
  void damagedFilesGetAResultAndNeverAFault() {
    Random random = new Random(1);
    for (byte[] seed : FuzzTargets.gsdmlSeeds()) {
      for (int i = 0; i < 100; i++) {
        byte[] damaged = seed.clone();
        damaged[random.nextInt(damaged.length)] = (byte) "019-x.'<".charAt(random.nextInt(8));
        FuzzTargets.checkGsdml(damaged);
      }
    }
  }

  /** Against counts that a separate, model-written reader worked out. */
  @Test
  void vendorsFilesGiveTheirIdentityAndEveryField() throws IOException {
    Path real = Path.of(System.getProperty("nameplate.shared", "missing"), "gsdml");
    assumeTrue(
        Files.exists(real.resolve("expected.json")), "the vendors' GSDML files are not here");
    JsonNode expected = new ObjectMapper().readTree(real.resolve("expected.json").toFile());
    List<Description> files = Library.load(List.of(real)).descriptions();
    assertThat(files).isNotEmpty().hasSize(expected.size());
    for (Description each : files) {
      Gsdml file = Gsdml.of(each).orElseThrow();
      JsonNode own = expected.get(each.fileName());
      int fields =
          file.submodules().stream()
              .flatMap(item -> item.records().stream())
              .mapToInt(one -> one.fields().size())
              .sum();
      assertThat(List.of(file.vendorId(), file.deviceId(), fields))
          .as(each.fileName())
          .containsExactly(
              own.at("/identity/vendorId").asInt(),
              own.at("/identity/deviceId").asInt(),
              own.get("allFields").asInt());
    }
  }
}
