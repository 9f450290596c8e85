package io.nameplate.packages;

import static io.nameplate.packages.Packages.EDD;
import static io.nameplate.packages.Packages.LIMIT;
import static io.nameplate.packages.Packages.open;
import static io.nameplate.packages.Packages.valvePackage;
import static io.nameplate.packages.Packages.with;
import static io.nameplate.packages.Packages.without;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.edit;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.unzip;
import static io.nameplate.packages.Samples.variable;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.packages.fdix.Signature;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Packages and zips as .NET, Windows Explorer and plain ZIP tools write them. */
class WindowsPackagesTest {
  private static final String TYPES = "[Content_Types].xml";
  private static final String RELATIONSHIPS = "meta/_rels/list.xml.rels";

  @ParameterizedTest
  @ValueSource(strings = {"Thumbs.db", "meta/_rels/desktop.ini", "New folder/100% sure", "notes."})
  void anEntryWithNoContentTypeIsPassedOver(String name) {
    LoadResult loadResult = open(with(valvePackage(), name, bytes("x")));
    assertThat(loadResult.diagnostics()).isEmpty();
    assertThat(only(loadResult).id()).isEqualTo(only(open(valvePackage())).id());
  }

  @Test
  void whatHasNoContentTypeIsNeverUsed() {
    Map<String, byte[]> files =
        with(
            with(valvePackage(), EDD, bytes("#include \"more.inc\"\n")),
            "parts/more.inc",
            bytes(LIMIT));
    assertThat(refusal(open(files))).contains("more.inc");
    assertThat(open(edit(files, TYPES, "Extension=\"h\"", "Extension=\"INC\"")).diagnostics())
        .isEmpty();
  }

  @Test
  void aSignatureOutlivesAStrayEntry() {
    byte[] signed =
        Signer.selfSigned("Maker").sign(PackageWriter.write("a.eds", bytes(VALVE), bytes(LIMIT)));
    assertThat(only(open(with(unzip(signed), "edd/Thumbs.db", bytes("x")))).signature().state())
        .isEqualTo(Signature.State.UNTRUSTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "text/plain; charset=utf-8",
        "text/plain ;charset = utf-8 ; a=b",
        "text/plain; charset=&quot;utf-8&quot;"
      })
  void aContentTypeMayHaveBlanks(String type) {
    assertThat(open(edit(valvePackage(), TYPES, "text/plain", type)).diagnostics()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "a b.pdf, a b.pdf, a b.pdf",
    "a%20b.pdf, a b.pdf, a b.pdf",
    "a b.pdf, a%20b.pdf, a b.pdf",
    "Gerät [2] 5%.pdf, Ger%C3%A4t [2] 5%.pdf, Gerät [2] 5%.pdf",
    "a+b #1 (x).pdf, a+b #1 (x).pdf, a+b #1 (x).pdf",
    "my docs/a.pdf, ..\\meta\\my docs\\a.pdf, a.pdf",
    "a.pdf, a.pdf#page=2, a.pdf"
  })
  void namesAreComparedUnescaped(String entry, String target, String name) {
    Map<String, byte[]> files =
        with(without(valvePackage(), "meta/user%20manual.pdf"), "meta/" + entry, bytes("manual"));
    LoadResult loadResult = open(edit(files, RELATIONSHIPS, "user%20manual.pdf", target));
    assertThat(loadResult.diagnostics()).isEmpty();
    assertThat(only(loadResult).attachments()).extracting(Attachment::name).contains(name);
  }

  @Test
  void anOverrideAndASourceOfRelationshipsMayHaveBlanksInTheirNames() {
    Map<String, byte[]> files = valvePackage();
    files.put("meta/my list", files.remove("meta/list.xml"));
    files.put("meta/_rels/my list.rels", files.remove(RELATIONSHIPS));
    edit(files, "_rels/.rels", "list.xml", "my list");
    edit(
        files,
        TYPES,
        "</Types>",
        "<Override PartName=\"/meta/my list\" ContentType=\"text/xml\"/></Types>");
    assertThat(open(files).diagnostics()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"texts.dct", "TEXTS.DC8"})
  void aDictionaryInAZipIsRead(String name) {
    Map<String, byte[]> files =
        Map.of(
            "a.eds",
            bytes(VALVE),
            "a.edd",
            bytes(eddl("flow", "LABEL [rate]; TYPE FLOAT;", 100, 1, 9)),
            name,
            bytes("[1,0] rate\r\n \"Flow rate\"\r\n"));
    assertThat(variable(only(loadResult("a.zip", zip(files))).model(), "flow").label().text())
        .isEqualTo("Flow rate");
  }
}
