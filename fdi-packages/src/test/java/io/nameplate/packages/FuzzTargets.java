package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.packages.cip.CompiledEds;
import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.packages.input.Archive;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Jazzer's targets, which run only when named, as docs/packages.md shows. {@link EdsPropertiesTest}
 * makes the same checks in every build, on a few seeded inputs.
 */
class FuzzTargets {
  private static final String PART = "\n@@";

  private static final String RIVALS =
      """
      [Params]
      Param1 = 0,6,"20 64 24 01 30 01",0,0xC7,2,"A",,,1,9,1;
      Param2 = 0,6,"20 64 24 01 30 01",0,0xC6,1,"B";
      Param3 = 0,,,0x0400,0xC6,1,"C",,,,,1; Enum3 = 1,"A", 7,"G";
      Param4 = 0,,,0,0xD0,1,"D",,,0,4,"d";
      Param5 = 0,,,0x4000,0xC2,1,"E";
      Param6 = 0,,,0,0xC1,1,"F";
      Param7 = 0,,,0,0xCD,2,"G",,,,,D#2020-01-01;
      [Assembly]
      Assem1 = ,,,0,,, ,Param3, ,Param6, 3,Param2, 4,, 16,Param7;
      Assem2 = ,,9,0,,, 48,Param4, 8,Param5, 16,Param1;
      Assem3 = ,"20 65 24 01 30 01",,0,,, ,Param4, ,Param6, ,Param4, 8,Assem4;
      Assem4 = ,,Param1,0,,, 4,Param2, 4,Param2;
      [Connection Manager]
      Connection1 = 0x04010002,0x44640405, ,,Assem2, ,,Assem1, ,,,,"","","20 04 2C 01 2C 02";
      Connection2 = 0x02010002,0x44640305, ,0,, ,Param1,Assem4, ,,,,"","","20 04 2C 03 2C 02";
      """;

  @MethodSource("edsSeeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void eds(byte[] input) {
    checkEds(requireNonNullElse(input, new byte[0]));
  }

  @MethodSource("packageSeeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void fdix(byte[] input) {
    checkPackage(requireNonNullElse(input, new byte[0]));
  }

  @MethodSource("gsdmlSeeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void gsdml(byte[] input) {
    checkGsdml(requireNonNullElse(input, new byte[0]));
  }

  /** Whatever is accepted can also be read from a sensor. */
  @MethodSource("ioddSeeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void iodd(byte[] input) {
    for (LoadResult result :
        DescriptionFiles.read(IoddSamples.NAME, requireNonNullElse(input, new byte[0]))) {
      assertThat(Samples.messages(result)).doesNotContain(LoadResult.INTERNAL_FAULT);
      for (Description file : result.descriptions()) {
        String[] names =
            new Parameters(file.model(), null)
                .all().stream().map(each -> each.name()).toArray(String[]::new);
        assertThat(
                new FakeSensor(file)
                    .holds(40, "03 30")
                    .holds(64, "01")
                    .holds(65, "FF FE")
                    .readings(names))
            .hasSameSizeAs(names);
      }
    }
  }

  static List<byte[]> ioddSeeds() {
    String others =
        "<StdVariableRef id='V_DetailedDeviceStatus' fixedLengthRestriction='2' defaultValue='0x1,0x2,0x3'/>"
            + IoddSamples.variable(
                64,
                "defaultValue='1'",
                IoddSamples.type("ArrayT", "count='2'", "<DatatypeRef datatypeId='T'/>"))
            + IoddSamples.variable(
                65, "defaultValue='ab'", IoddSamples.type("StringT", "fixedLength='2'"))
            + IoddSamples.variable(66, "defaultValue='PT1S'", IoddSamples.type("TimeSpanT", ""));
    return List.of(
        Samples.bytes(IoddSamples.thermometer()),
        Samples.bytes(
            IoddSamples.iodd(
                others,
                "<DatatypeCollection>",
                IoddSamples.type("IntegerT", "id='T' bitLength='3'"),
                "</DatatypeCollection>")));
  }

  /** Whatever is accepted also describes its modules. */
  static void checkGsdml(byte[] input) {
    for (LoadResult result : DescriptionFiles.read(GsdmlSamples.NAME, input)) {
      assertThat(Samples.messages(result)).doesNotContain(LoadResult.INTERNAL_FAULT);
      for (Description file : result.descriptions()) {
        for (GsdmlModule module : Gsdml.of(file).map(Gsdml::modules).orElse(List.of())) {
          Submodule[] plugged =
              module.submodules().stream()
                  .map(
                      place ->
                          new Submodule(
                              place.item().api(),
                              1,
                              module.ident(),
                              place.allowed().places().findFirst().orElse(1),
                              place.item().ident()))
                  .toArray(Submodule[]::new);
          if (plugged.length > 0) {
            assertThat(
                    GsdmlSamples.describe(
                            file, 1, Submodule.sorted(List.of(plugged)).toArray(Submodule[]::new))
                        .id())
                .isNotEqualTo(file.id());
          }
        }
      }
    }
  }

  static List<byte[]> gsdmlSeeds() {
    String content =
        GsdmlSamples.inputs(
                GsdmlSamples.item("Float32+Status8", "A"),
                "<DataItem DataType='OctetString' Length='2' TextId='A'><BitDataItem BitOffset='9' TextId='B'/></DataItem>")
            + GsdmlSamples.record(
                12,
                "<Const ByteOffset='1' Data='0x01,0x02'/>",
                GsdmlSamples.ref(
                    "BitArea",
                    0,
                    "ID='p' BitOffset='1' BitLength='3' DefaultValue='2' AllowedValues='0 2..5' ValueItemTarget='V'"),
                GsdmlSamples.ref("Bit", 0, "DefaultValue='1' ValueItemTarget='V'"),
                GsdmlSamples.ref("Float32", 1, "DefaultValue='1.5' AllowedValues='-1..2e3'"),
                GsdmlSamples.ref("VisibleString", 5, "Length='3' DefaultValue='ab'"),
                GsdmlSamples.ref("OctetString", 8, "Length='2' DefaultValue='0x1,0x2'"),
                "<MenuList><MenuItem ID='1'><MenuRef MenuTarget='2'/></MenuItem><MenuItem ID='2'><ParameterRef ParameterTarget='p'/></MenuItem></MenuList>");
    String values =
        "<ValueList><ValueItem ID='V'><Assignments><Assign Content='0' TextId='A'/><Assign Content='1' TextId='B'/></Assignments></ValueItem></ValueList>";
    return List.of(
        Samples.bytes(GsdmlSamples.gsdml(GsdmlSamples.module(content), values)),
        Samples.bytes(
            GsdmlSamples.gsdml(
                GsdmlSamples.module(content) + GsdmlSamples.module("N", "", content), values)));
  }

  /** Whatever is accepted can also be read from a device and be packed. */
  static void checkEds(byte[] input) {
    CompiledEds compiledEds;
    try {
      compiledEds = CompiledEds.read("a.eds", Bytes.copyOf(input));
    } catch (RefusedException refusal) {
      return;
    }
    if (compiledEds.model().variables().size() < 500 && !Archive.isZip(input)) {
      RoundTrip.check(Samples.only(Samples.loadResult("a.eds", input)), new Random(input.length));
    }
  }

  /** An input is a ZIP, or its files end to end, so that a mutation survives the checksums. */
  static void checkPackage(byte[] input) {
    Map<String, byte[]> files = new TreeMap<>();
    for (String part : new String(input, ISO_8859_1).split(PART, -1)) {
      String[] nameAndContent = part.split("\n", 2);
      if (nameAndContent.length == 2 && nameAndContent[0].length() < 200) {
        files.put(nameAndContent[0], nameAndContent[1].getBytes(ISO_8859_1));
      }
    }
    LoadResult loadResult =
        Samples.loadResult("a.fdix", Archive.isZip(input) ? input : Samples.zip(files));
    assertThat(Samples.messages(loadResult)).doesNotContain(LoadResult.INTERNAL_FAULT);
  }

  static List<byte[]> edsSeeds() {
    return List.of(
        Samples.bytes(Samples.VALVE),
        Samples.bytes(Samples.EVERY_ROUTE),
        Samples.bytes(Samples.DEVICE + RIVALS));
  }

  static List<byte[]> packageSeeds() {
    byte[] edd = Samples.bytes(Samples.eddl("limit", "TYPE FLOAT;", 100, 1, 1));
    byte[] plain = PackageWriter.write("valve.eds", Samples.bytes(Samples.VALVE), edd);
    return List.of(
        plain,
        asText(Samples.zip(Packages.valvePackage())),
        asText(Signer.selfSigned("Maker").sign(plain)));
  }

  private static byte[] asText(byte[] zip) {
    return Samples.unzip(zip).entrySet().stream()
        .map(file -> file.getKey() + "\n" + new String(file.getValue(), ISO_8859_1))
        .collect(joining(PART))
        .getBytes(ISO_8859_1);
  }
}
