package io.nameplate.server.profinet.fdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.Library;
import io.nameplate.packages.gsdml.DescribedSlot;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.server.enip.fdt.Documents;
import io.nameplate.server.fdt.FdtProfile;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfinetProfileTest {
  private static final Path FILE =
      Path.of(
          "src/test/resources/io/nameplate/server/profinet/GSDML-V2.4-Example-Rack-20260101.xml");
  private static final Description RACK = DescriptionFiles.read(FILE).get(0).descriptions().get(0);

  private static String export(Description file, boolean channels, String head) {
    return new ProfinetProfile(List::of)
        .export(file, new FdtProfile.Export(FILE.toString(), channels, "", null, head));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
  false | //BusCategory/@*                   | DFC98364-DAB8-493B-BB92-23B3F92FEBCD Profinet IO
  false | //PhysicalLayer/@*                 | 100BASETXFD 99C3617A-E59A-11DA-9023-0002B3ECDCBE
  false | //@deviceTypeId                    | 81
  false | //VersionInformation/@*            | Rack Müller & <Co>
  false | //Network/@nameOfStation           | rack
  false | //@localIndex                      | 7
  false | //Module[2]/@*                     | 16 Valve POSSIBLE 2
  false | //@ioType                          | InputAndOutput
  false | //@recordData                      | 5A01F4
  false | //Parameter/SemanticInformation/@* | 0.2.1.128.1.0.16 FDT_PROFINET_IO 0.2.1.128.1.0.16
  false | //Parameter/Range/@*               | 0 0 900 10
  true  | //@consistency                     | allItemsConsistency itemConsistency
  true  | //@semanticId                      | 0.2.1.32808.0.0.16 0.2.1.32808.2.0.32 0.2.1.32808.6.0.8 0.2.1.32809.0.0.8
  true  | //Range/@min                       | -32768 0 0
  true  | //Range/@max                       | 32767 255 255
  """)
  void theExportSaysWhatTheFileSays(boolean channels, String path, String expected)
      throws Exception {
    assertThat(String.join(" ", Documents.select(export(RACK, channels, null), path)))
        .isEqualTo(expected);
  }

  @Test
  void theExportNamesItsFileAndWhatItLacks() {
    assertThat(export(RACK, false, "Head"))
        .contains("deviceTypeInformation=\"" + FILE.toAbsolutePath().toUri());
    assertThatThrownBy(() -> export(RACK, false, "Valve"))
        .hasMessageContaining("has no head Valve");
  }

  @Test
  void aFileThatPlugsTooMuchIsRefused() throws IOException {
    String text =
        Files.readString(FILE)
            .replace("AllowedInSlots=\"2..4\"", "UsedInSlots=\"1..32767\"")
            .replace("ID=\"V\"", "FixedInSubslots=\"1..32767\"");
    Description file =
        DescriptionFiles.read("a.xml", text.getBytes(java.nio.charset.StandardCharsets.UTF_8))
            .get(0)
            .descriptions()
            .get(0);
    assertThatThrownBy(() -> export(file, true, null)).hasMessageContaining("limit");
  }

  @Test
  void aDeviceShowsWhatItReportsAndNoDefaultRecord() {
    SlotContent content =
        new SlotContent(
            3, List.of(new Submodule(0, 3, 0x10, 1, 1), new Submodule(0, 3, 0x10, 2, 9)), null, 0);
    ModuleViews views =
        new ModuleViews()
            .add(
                new DescribedSlot(Gsdml.of(RACK).orElseThrow(), RACK.id(), content),
                "Valve",
                StationView.Presence.REPORTED,
                "IO1.3");
    List<StationView.Subslot> submodules = views.modules().get(0).submodules();
    assertThat(submodules)
        .extracting(StationView.Subslot::ioType)
        .containsExactly("InputAndOutput", null);
    assertThat(submodules.get(0).records().get(0).recordData()).isNull();
    assertThat(views.channels())
        .extracting(StationView.ProcessChannel::id)
        .containsExactly("Input3_1", "Output3_1");
    assertThat(views.channels().get(0).members().get(1))
        .isEqualTo(
            new StationView.Item(
                "Input1_2",
                "Flow in m³/h",
                16,
                32,
                "Float32",
                List.of(),
                true,
                "0.3.1.32808.2.0.32"));
  }

  @Test
  void vendorsFilesAreExported() {
    Path real = Path.of(System.getProperty("nameplate.shared", "missing"), "gsdml");
    assumeTrue(Files.isDirectory(real), "the vendors' GSDML files are not here");
    assertThat(Library.load(List.of(real)).descriptions())
        .isNotEmpty()
        .allSatisfy(
            each ->
                assertThat(export(each, false, null).contains("<SubModule "))
                    .as(each.fileName())
                    .isTrue());
  }
}
