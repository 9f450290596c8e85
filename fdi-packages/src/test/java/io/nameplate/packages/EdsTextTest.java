package io.nameplate.packages;

import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.messages;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.variable;
import static io.nameplate.packages.Samples.zip;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.input.FileLimits;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as people have them, and files that are no EDS or are past a limit. */
class EdsTextTest {
  private static final DeviceDescription CLEAN = model(bytes(VALVE));

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void encodingsAndLineEndsMakeNoDifference(String charset, boolean marked) {
    for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
      Description read =
          only(
              loadResult(
                  "VALVE.EDS",
                  ((marked ? "\uFEFF" : "") + VALVE.replace("\n", end))
                      .getBytes(Charset.forName(charset))));
      assertThat(read.model()).isEqualTo(CLEAN);
      assertThat(read.id()).isEqualTo(only(loadResult("a.eds", bytes(VALVE))).id());
    }
  }

  @Test
  void letterCaseBlanksAndPaddingMakeNoDifference() {
    String shouted =
        Pattern.compile("\"[^\"]*\"|(\\w+)")
            .matcher(VALVE)
            .replaceAll(
                word ->
                    word.group(1) == null ? word.group() : word.group().toUpperCase(Locale.ROOT));
    for (String text :
        List.of(
            shouted,
            VALVE.replace("\"Open; shut\"", "“Open; shut”"),
            VALVE + VALVE,
            VALVE + "\u001A\0\0",
            VALVE.replace(" = ", "\t=\u00A0"),
            VALVE.replace("0x0044,", "$ \"flags; here\n0x0044,"),
            VALVE.replace("\"Stroke time\"", "\"Stroke \" $ on\n L\"time\""),
            VALVE + "[1_Vendor] Param1 = {0x0E,*}, \"$\";")) {
      assertThat(model(bytes(text))).isEqualTo(CLEAN);
    }
  }

  @Test
  void slipsWithOneReadingAreForgivenWithAWarning() {
    Map.of(
            VALVE.replace("Param3 =", "AssemExa101\nParam3 ="),
            "belongs to no entry",
            VALVE.replace("0,2,0;", "0,2,0"),
            "a.eds:10:3: warning: Param4 lacks its ';'",
            VALVE.replace("0x0044,", "0x0044 $ descriptor\n"),
            "Param1 lacks a ','",
            VALVE.replace("shut\",", "shut\"\n"),
            "Param1 lacks a ','",
            VALVE.replace("0xC3,2,", "0xC3,2\n"),
            "Param3 lacks a ','",
            VALVE + "[Params] Param1 = 0;",
            "defined again")
        .forEach(
            (text, warning) -> {
              LoadResult loadResult = loadResult("a.eds", bytes(text));
              assertThat(only(loadResult).model()).isEqualTo(CLEAN);
              assertThat(messages(loadResult)).contains(warning);
            });
  }

  @Test
  void stringsKeepTheirMarks() {
    Map.of(
            "a $ b; c",
            "a $ b; c",
            "1/2\" pipe",
            "1/2\" pipe",
            "\\\"x\\\" \\x41\\u00B0",
            "\"x\" A°",
            "C:\\Data",
            "C:\\Data")
        .forEach(
            (written, label) ->
                assertThat(
                        variable(model(bytes(VALVE.replace("Stroke time", written))), "Param1")
                            .label()
                            .text())
                    .isEqualTo(label));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [FileInfo] FileName=drive.eds                       | a CANopen EDS
      <?xml version="1.0"?><ISO15745Profile x="GSDML">    | a PROFINET GSDML file
      <!DOCTYPE html><html><pre>[Device] VendCode = 1;    | an HTML page
      <IODevice>                                          | an IO-Link IODD file
      ;GSD #Profibus_DP                                   | a PROFIBUS GSD file
      %PDF-1.7                                            | a PDF document
      ' '                                                 | the file is empty
      Dear customer                                       | no [Device] section
      [Device] VendCode = 1;                              | lacks ProdType
      [Device] VendCode = 70000;                          | a.eds:1:10: error: VendCode must be a number
      [Device] VendCode = 1; [Device] VendCode = 2;       | a second VendCode
      [Device] VendCode = 1                               | may be cut short
      [Device] VendName = "Exam                           | lacks its closing quote
      """)
  void whatIsNoEdsIsRefusedByName(String text, String cause) {
    assertThat(refusal(loadResult("a.eds", bytes(text)))).contains(cause);
  }

  @Test
  void eachLimitIsNamed() {
    assertThat(refusal(loadResult("a.eds", new byte[FileLimits.TEXT_BYTES + 1])))
        .contains("limit of 32 MiB");
    assertThat(refusal(eds("A = " + ",".repeat(FileLimits.EDS_FIELDS))))
        .contains("limit of 2000000 fields");
    assertThat(refusal(nested(FileLimits.ASSEMBLY_DEPTH + 1, 1)))
        .contains("deeper than the limit of 16");
    assertThat(nested(FileLimits.ASSEMBLY_DEPTH, 1).isAccepted()).isTrue();
    assertThat(refusal(nested(10, 9))).contains("limit of 500000 members");
    assertThat(refusal(eds("[Assembly] Assem1 = ,,65536;"))).contains("limit of 65535 bytes");
    assertThat(refusal(eds("[Assembly] Assem1 = ,\"20 04 24 01\",,,,, 999999999,;")))
        .contains("limit of 65535 bytes");
    assertThat(refusal(eds("[Assembly] Array1 = ,,,,,,, 8,, 2, 99999, 99999;")))
        .contains("limit of 500000 members");
    assertThat(
            refusal(
                eds(
                    "[Connection Manager]",
                    IntStream.rangeClosed(0, FileLimits.CONNECTIONS)
                        .mapToObj(n -> "Connection" + n + " = ;")
                        .collect(joining()))))
        .contains("limit of 2000 connections");
    assertThat(
            eds("stray;".repeat(999), Samples.param(1, "20 64 24 01 30 01", 0, 0xC6)).diagnostics())
        .hasSize(FileLimits.WARNINGS + 1);
  }

  @Test
  void eachFileOfAVendorsDownloadGetsAVerdict() {
    byte[] download =
        zip(
            Map.of(
                "EDS/v2/Valve.EDS",
                bytes(VALVE),
                "CANopen\\valve.eds",
                bytes("[DeviceInfo]"),
                "__MACOSX/._Valve.eds",
                new byte[9],
                "manual.pdf",
                new byte[9],
                "old.zip",
                zip(Map.of("v1.eds", bytes(VALVE)))));
    assertThat(DescriptionFiles.read("a.ZIP", download))
        .extracting(each -> each.file() + " " + each.isAccepted())
        .containsExactly(
            "a.ZIP!/CANopen/valve.eds false",
            "a.ZIP!/EDS/v2/Valve.EDS true",
            "a.ZIP!/old.zip!/v1.eds true");
    assertThat(refusal(loadResult("a.zip", zip(Map.of("manual.pdf", new byte[9])))))
        .contains("holds no .eds");
  }

  private static LoadResult nested(int depth, int width) {
    return eds(
        "[Assembly]",
        IntStream.rangeClosed(1, depth)
            .mapToObj(
                n ->
                    "Assem%d = ,\"%s\",,,,%s;"
                        .formatted(
                            n,
                            n == 1 ? "20 04 24 01" : "",
                            n == depth ? ",1," : (",,Assem" + (n + 1)).repeat(width)))
            .collect(joining()));
  }

  private static DeviceDescription model(byte[] text) {
    return only(loadResult("a.eds", text)).model();
  }
}
