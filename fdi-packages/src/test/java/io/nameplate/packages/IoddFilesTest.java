package io.nameplate.packages;

import static io.nameplate.packages.IoddSamples.iodd;
import static io.nameplate.packages.IoddSamples.menus;
import static io.nameplate.packages.IoddSamples.read;
import static io.nameplate.packages.IoddSamples.unsigned;
import static io.nameplate.packages.IoddSamples.variable;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IoddFilesTest {
  private static final String BYTE = variable(64, "", unsigned(8));

  @Test
  void settingsLeaveOutLocksButtonsAndWhatIsExcluded() {
    DeviceDescription model =
        Samples.only(
                read(
                    iodd(
                        "<StdVariableRef id='V_DeviceAccessLocks'/>"
                            + variable(64, "dynamic='true'", unsigned(8))
                            + variable(65, "excludedFromDataStorage='true'", unsigned(8))
                            + variable(66, "", unsigned(8))
                            + variable(67, "modifiesOtherVariables='true'", unsigned(8)),
                        menus(
                            "<VariableRef variableId='V66'><Button buttonValue='1'/></VariableRef>"))))
            .model();
    assertThat(model.download()).containsExactly("V67", "V64");
    assertThat(model.variables()).filteredOn(each -> each.is(Variable.Trait.UNSAVED)).hasSize(6);
    assertThat(Samples.variable(model, "V64").is(Variable.Trait.DYNAMIC)).isFalse();
    assertThat(Samples.variable(model, "V67").rules().refreshes()).containsExactly("V64");
  }

  @Test
  void aMenuThatIsRepeatedForEachUnitIsOneGroup() {
    Group top = Samples.only(read(IoddSamples.thermometer())).model().groups().get(0);
    assertThat(top.label().text()).isEqualTo("Parameter");
    assertThat(top.groups()).extracting(Group::variables).containsExactly(List.of("V65", "In.1"));
  }

  @Test
  void aBundleGivesLanguagesAndPictures() {
    byte[] png = Bytes.hex("89 50 4E 47 0D 0A").toArray();
    String french =
        "<ExternalTextDocument><Language xml:lang='fr'><Text id='A' value='Seuil'/></Language></ExternalTextDocument>";
    Description file =
        Samples.only(
            Samples.loadResult(
                "a.zip",
                Samples.zip(
                    Map.of(
                        "d/" + IoddSamples.NAME,
                        iodd(BYTE).getBytes(UTF_16),
                        "d/" + IoddSamples.NAME.replace(".xml", "-FR.xml"),
                        Samples.bytes(french),
                        "d/logo.png",
                        png,
                        "d/PIC.png",
                        png))));
    assertThat(file.attachments())
        .extracting(Attachment::name)
        .containsExactly(IoddSamples.NAME, "pic.png", "logo.png");
    assertThat(Samples.variable(file.model(), "V64").label().translations())
        .isEqualTo(Map.of("en", "Limit", "de", "Grenze", "fr", "Seuil"));
  }

  @Test
  void theFileForTheSensorsRevisionWinsAndThenTheNewest() {
    String text = iodd(BYTE);
    Library library =
        Library.load(List.of())
            .with(
                List.of(
                    Samples.loadResult("a.xml", Samples.bytes(text)),
                    Samples.loadResult(
                        "new.xml", Samples.bytes(text.replace("2026-01-01", "2026-02-01"))),
                    Samples.loadResult(
                        "old.xml",
                        Samples.bytes(
                            text.replace("2026-01-01", "2026-03-01")
                                .replace("'V1.1'", "'V1.0'")))));
    assertThat(
            Stream.of(0, 1)
                .map(
                    minor ->
                        library.match(
                            new DeviceIdentity(
                                "iolink", 1234, null, 66, 1, minor, "", "", "", Map.of())))
                .map(match -> match.kind() + " " + match.fileName()))
        .containsExactly("exact old.xml", "exact new.xml");
  }

  @Test
  void aFaultCostsOnlyItsItem() {
    LoadResult result =
        read(
            iodd(
                BYTE
                    + variable(65, "", unsigned(65))
                    + variable(66, "", unsigned(8, "<ValueRange lowerValue='x' upperValue='3'/>"))
                    + variable(0x4201, "", "<DatatypeRef datatypeId='none'/>"),
                menus("<MenuRef menuId='M'/><VariableRef variableId='V64' gradient='0,1'/>")));
    Description file = Samples.only(result);
    assertThat(file.model().variables()).extracting(Variable::name).containsExactly("V64", "V66");
    assertThat(file.model().download()).containsExactly("V64");
    assertThat(file.product().safety()).isTrue();
    assertThat(result.diagnostics()).extracting(each -> each.line()).containsOnly(6, 7);
    assertThat(Samples.messages(result))
        .contains(
            "bitLength \"65\"",
            "read-only",
            "no Datatype none",
            "within itself",
            "gradient \"0,1\"");
  }

  @Test
  void aBadFileGetsItsCauseAndAnotherProgramsIsPassedOver() {
    assertThat(Samples.refusal(read(iodd(BYTE).replace("'66'", "'16777216'"))))
        .contains("deviceId \"16777216\"");
    assertThat(Samples.refusal(read(iodd(BYTE).substring(0, 500)))).contains("not valid XML");
    assertThat(
            Samples.loadResult(
                    "plant.xml", Samples.bytes("<Plant><IODevice url='io-link.com/IODD'/></Plant>"))
                .isForeign())
        .isTrue();
  }

  @Test
  void menusThatMultiplyAreRefused() {
    String[] levels =
        IntStream.range(0, 10)
            .mapToObj(
                at ->
                    "<Menu id='L%d'>%s</Menu>"
                        .formatted(
                            at,
                            "<MenuRef menuId='L%d'/>".formatted(at + 1).repeat(at < 9 ? 10 : 0)))
            .toArray(String[]::new);
    assertThat(Samples.refusal(read(iodd(BYTE, menus("<MenuRef menuId='L0'/>", levels)))))
        .contains("limit of 500000 entries");
  }
}
