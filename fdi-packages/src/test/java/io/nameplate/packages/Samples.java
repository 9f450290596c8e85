package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.Identity;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Small files of our own, for an invented valve of vendor 1234, type 43, product 7. */
final class Samples {
  static final String DEVICE =
      """
      [File]
        DescText = "Valve"; Revision = 1.0;
      [Device]
        VendCode = 1234; VendName = "Example"; ProdType = 43; ProdCode = 7;
        MajRev = 2; MinRev = 1; ProdName = "Valve";
      """;

  static final String VALVE =
      DEVICE
          + """
          [Params]
            Param1 = 0, 6,"20 64 24 01 30 01", 0x0044, 0xC7,2, "Stroke time", "µs", "Open; shut", 1,500,20, 1,1,1,0, ,,,, 1;
            Param2 = 0, ,, 0, 0xC1,1, "Open", "", "", 0,1,0; $ a comment, with; marks
            Param3 = 0, ,, 0, 0xC3,2, "Position", "%", "", ,,0;
            Param4 = 0, ,, 0, 0xC6,1, "Mode", "", "", 0,2,0;
            Enum4 = 0,"Shut", 1,"Auto", 2,"Hand";
          [Assembly]
            Assem1 = "In", , 4, 0, ,, 1,Param2, 15,, 16,Param3;
            Assem2 = "Out", "20 04 24 96 30 03", 2, 0, ,, 4,, 2,Param4, 10,;
          [Connection Manager]
            Connection1 = 0x04010002, 0x44640405, ,,Assem2, ,,Assem1, ,, ,, "Owner", "", "20 04 24 01 2C 96 2C 64";
          [Groups]
            Group1 = "Set-up", 1, 1;
          """;

  private Samples() {}

  static Identity valve(int majorRevision) {
    return new Identity(1234, 43, 7, majorRevision, 9, 1, "Valve");
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  /** An EDDL variable with a command that reads it and one that writes it. */
  static String eddl(String name, String attributes, int classId, int instance, int attribute) {
    String path =
        " CLASS=\\\"%X\\\" INSTANCE=\\\"%X\\\" ATTRIBUTE=\\\"%X\\\""
            .formatted(classId, instance, attribute);
    return """
        VARIABLE %1$s { %2$s }
        COMMAND get_%1$s { OPERATION READ; HEADER "SERVICE_CODE=\\"0E\\"%3$s"; TRANSACTION { REQUEST { } REPLY { %1$s } } }
        COMMAND set_%1$s { OPERATION WRITE; HEADER "SERVICE_CODE=\\"10\\"%3$s"; TRANSACTION { REQUEST { %1$s } REPLY { } } }
        """
        .formatted(name, attributes, path);
  }

  static Verdict verdict(String name, byte[] bytes) {
    List<Verdict> verdicts = DescriptionFiles.read(name, bytes);
    assertThat(verdicts).hasSize(1);
    return verdicts.get(0);
  }

  static Description only(Verdict verdict) {
    assertThat(verdict.descriptions()).as("%s", verdict.diagnostics()).hasSize(1);
    return verdict.descriptions().get(0);
  }

  static String messages(Verdict verdict) {
    return verdict.diagnostics().stream().map(Diagnostic::summary).collect(joining("\n"));
  }

  static String refusal(Verdict verdict) {
    assertThat(verdict.isAccepted()).isFalse();
    assertThat(verdict.diagnostics()).anyMatch(Diagnostic::isError);
    return messages(verdict);
  }

  static Variable variable(DeviceDescription model, String name) {
    return model.variables().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  static Bytes random(Random random, int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return Bytes.copyOf(bytes);
  }

  static byte[] zip(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  static Map<String, byte[]> unzip(byte[] bytes) {
    Map<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), zip.readAllBytes());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return files;
  }

  /** Replaces text that must be there in one of some files. */
  static Map<String, byte[]> edit(Map<String, byte[]> files, String name, String from, String to) {
    String text = new String(files.get(name), UTF_8);
    assertThat(text).contains(from);
    files.put(name, bytes(text.replace(from, to)));
    return files;
  }
}
