package io.nameplate.packages;

import static io.nameplate.packages.Packages.CATALOG;
import static io.nameplate.packages.Packages.files;
import static io.nameplate.packages.Packages.open;
import static io.nameplate.packages.Packages.valvePackage;
import static io.nameplate.packages.Packages.with;
import static io.nameplate.packages.Packages.without;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.edit;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.packages.input.FileLimits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Archives that are damaged, or are built to cost too much or to reach outside. */
class ArchiveLimitsTest {
  private static final int FLAGS = 8;
  private static final int METHOD = 10;
  private static final int UNPACKED_SIZE = 24;

  @ParameterizedTest
  @ValueSource(strings = {"../a.eds", "x/../../a.eds", "..\\a.eds", "/tmp/a.eds", "C:\\a.eds"})
  void aPathMayNotLeaveTheArchive(String path) {
    for (String name : List.of("a.zip", "a.fdix")) {
      assertThat(refusal(loadResult(name, zip(with(valvePackage(), path, bytes(VALVE))))))
          .contains("leaves the archive");
    }
  }

  @Test
  void aBombIsRefusedWhetherOrNotItOwnsUpToItsSize() {
    assertThat(refusal(withDirectoryField(UNPACKED_SIZE, FileLimits.ARCHIVE_BYTES + 1)))
        .contains("limit of 256 MiB");
    assertThat(refusal(withDirectoryField(UNPACKED_SIZE, 10)))
        .contains("does not have its stated size");
  }

  @Test
  void whatCannotBeUnpackedSaysWhy() {
    assertThat(refusal(withDirectoryField(FLAGS, 0x0008_0001))).contains("password");
    assertThat(refusal(withDirectoryField(METHOD, 14))).contains("compression method 14");
    assertThat(refusal(loadResult("a.fdix", bytes(VALVE)))).contains("not a ZIP");
    assertThat(refusal(open(without(valvePackage(), "[Content_Types].xml"))))
        .contains("not a package");
    assertThat(refusal(open(with(valvePackage(), "parts/EDS", bytes(VALVE)))))
        .contains("Open Packaging Conventions");
  }

  @Test
  void noPartOfAPackagePassesForAllOfIt() {
    byte[] whole = zip(valvePackage());
    for (int length = 0; length < whole.length - 2; length += 37) {
      assertThat(refusal(loadResult("a.fdix", Arrays.copyOf(whole, length))))
          .containsAnyOf("partly copied", "not a ZIP");
    }
  }

  @Test
  void entriesAndNestingAreLimited() {
    Map<String, byte[]> many = new HashMap<>();
    IntStream.rangeClosed(0, FileLimits.ARCHIVE_ENTRIES)
        .forEach(n -> many.put("f" + n, new byte[0]));
    assertThat(refusal(loadResult("a.zip", zip(many)))).contains("limit of 5000 entries");
    byte[] nested = zip(Map.of("a.eds", bytes(VALVE)));
    for (int depth = 1; depth < FileLimits.ARCHIVE_DEPTH; depth++) {
      nested = zip(Map.of("a.zip", nested));
    }
    assertThat(loadResult("a.zip", nested).isAccepted()).isTrue();
    assertThat(refusal(loadResult("a.zip", zip(Map.of("a.zip", nested)))))
        .contains("deeper than the limit of 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {CATALOG, "[Content_Types].xml", "_rels/.rels", "meta/_rels/list.xml.rels"})
  void noXmlPartMayDeclareEntities(String part) {
    String xml = "<!DOCTYPE a [<!ENTITY x \"y\">]>" + new String(valvePackage().get(part), UTF_8);
    assertThat(refusal(open(with(valvePackage(), part, bytes(xml))))).contains("has a DOCTYPE");
  }

  @Test
  void aCatalogIsLimited() {
    assertThat(
            refusal(
                open(
                    edit(
                        valvePackage(),
                        CATALOG,
                        "Example",
                        "<a>".repeat(FileLimits.XML_DEPTH) + "</a>".repeat(FileLimits.XML_DEPTH)))))
        .contains("limit");
    assertThat(
            refusal(
                open(edit(valvePackage(), CATALOG, "Example", " ".repeat(FileLimits.XML_BYTES)))))
        .contains("limit of 4 MiB");
    assertThat(
            refusal(
                open(files("Device", "1", "<DeviceType/>".repeat(FileLimits.DEVICE_TYPES + 1)))))
        .contains("limit of 200 device types");
  }

  @Test
  void aTargetOutsideThePackageIsNotFollowed() {
    LoadResult loadResult =
        open(
            edit(
                valvePackage(),
                "meta/_rels/list.xml.rels",
                "\"front.png\"",
                "\"front.png\" TargetMode=\"External\""));
    assertThat(only(loadResult).attachments())
        .noneMatch(each -> each.kind() == Attachment.Kind.IMAGE);
  }

  @Test
  void corePropertiesAreSkipped() {
    Map<String, byte[]> files =
        with(valvePackage(), "core.psmdcp", bytes("<!DOCTYPE a [<!ENTITY x \"y\">]><broken"));
    edit(
        files,
        "[Content_Types].xml",
        "</Types>",
        "<Default Extension=\"psmdcp\" ContentType=\"application/vnd.openxmlformats-package.core-properties+xml\"/></Types>");
    assertThat(open(files).diagnostics()).isEmpty();
  }

  /** A zip of one EDS, with 32 bits of its entry in the central directory replaced. */
  private static LoadResult withDirectoryField(int offset, int value) {
    byte[] zip = zip(Map.of("a.eds", bytes(VALVE)));
    int entry = new String(zip, ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + offset, value);
    return loadResult("a.zip", zip);
  }
}
