package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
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

  /** One of each way to a value, and of each kind of member. */
  static final String EVERY_ROUTE =
      DEVICE
          + """
      [ParamClass]
      MaxInst = 2; Descriptor = 1;
      [Params]
      Param1 = 0, ,, 0x004C, 0xC3,2, "Instance", "V", "", -5,500,0, 1,1,1,0, 2,0,0,0, 1;
      Param2 = 0, 7,"20 64 25 00 01 30 01", 0, 8,1, "Link", "", "", 1,9,1;
      Param3 = 0, ,, 0, 0xDA,1, "Tag", "", "", 0,8,"a";
      Param4 = 0, ,, 0, 0xCA,4, "Flow", "m3/h", "", ,,1.5;
      Param5 = 0, ,, 0, 0xD1,1, "Alarms", "", "", ,,0;
      Enum5 = 0,"Low", 3,"High";
      Param6 = 0, ,, 0, 0xC1,1, "Flag", "", "", 0,1,0;
      Param7 = 0, ,, 0, 0xC7,2, "Channel", "", "", ,,0;
      Param8 = 0, ,, 0, 0xC6,1, "Point", "", "", 100,101,100;
      Param9 = 0, 6,"20 65 24 01 30 02", 0x4000, 0xD0,1, "Key", "", "", 0,8,"";
      Param10 = 0, 6,"20 65 24 01 30 03", 0, 0xCF,6, "Clock", "", "", ,,;
      Param11 = 0, ,, 0, 0xC4,4, "Limit", "", "", ,,0xFFFFFFFF;
      [Assembly]
      Assem1 = "Record", "20 65 24 01 30 01", , 0, ,, ,Param3, ,Param4;
      Assem2 = "In", , 6, 0, ,, 1,Param5:0, 1,Param5:3, ,Param6, 5,, 8,0x2A, 16,Assem3, 16,Assem3;
      Assem3 = "Port", , 2, 0, ,, 16,Param7;
      AssemExa4 = "Set-up", , 4, 0, ,, 32,Param11;
      Array5 = "List", "20 66 24 01 30 01", 0, "", ,,, 16,Param7, 1, 3;
      [Connection Manager]
      Connection1 = 0x04010002, 0x44640405, ,2,, ,,Assem2, ,, ,AssemExa4, "Owner", "", "20 04 24 01 2C 96 2C [Param8]";
      [IO_Info]
      Input1 = 2, 0, 1, "Polled", 6, "20 04 24 07 30 03", "";
      """;

  private Samples() {}

  static DeviceIdentity valve(int majorRevision) {
    return new CipIdentity(1234, 43, 7, majorRevision, 9, 1, "Valve").toDeviceIdentity();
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

  /** A Param of a CIP type, with no limits. */
  static String param(int number, String path, int descriptor, int type) {
    return "Param%d = 0, ,\"%s\", %d, %d, , \"Name %1$d\", \"\", \"\", ,,;\n"
        .formatted(number, path, descriptor, type);
  }

  /** A connection that owns the outputs; each of the three is a size and a format. */
  static String connection(
      int number, String output, String input, String configuration, String path) {
    return "[Connection Manager] Connection%d = 0x04010002, 0x44640405, ,%s, ,%s, ,, %s, \"\", \"\", \"%s\";\n"
        .formatted(number, output, input, configuration, path);
  }

  /** The valve's identity, and then entries that start in {@code [Params]}. */
  static LoadResult eds(String... entries) {
    return loadResult("a.eds", bytes(DEVICE + "[Params]\n" + String.join("\n", entries)));
  }

  static FakeDevice device(LoadResult loadResult) {
    return new FakeDevice(only(loadResult).model());
  }

  static LoadResult loadResult(String name, byte[] bytes) {
    List<LoadResult> loadResults = DescriptionFiles.read(name, bytes);
    assertThat(loadResults).hasSize(1);
    return loadResults.get(0);
  }

  static Description only(LoadResult loadResult) {
    assertThat(loadResult.descriptions()).as("%s", loadResult.diagnostics()).hasSize(1);
    return loadResult.descriptions().get(0);
  }

  static String messages(LoadResult loadResult) {
    return loadResult.diagnostics().stream().map(Diagnostic::summary).collect(joining("\n"));
  }

  static String refusal(LoadResult loadResult) {
    assertThat(loadResult.isAccepted()).isFalse();
    assertThat(loadResult.diagnostics()).anyMatch(Diagnostic::isError);
    return messages(loadResult);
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
