package io.nameplate.packages;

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

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.gsdml.DiagnosisTexts;
import io.nameplate.packages.gsdml.GsdmlField;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Diagnosis;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which items a module is taken for, and their texts. */
class GsdmlItemsTest {
  private static final String FIRST = ref("Unsigned8", 0, "DefaultValue='1'");

  private static List<String> names(Description description) {
    return description.model().variables().stream().map(Variable::name).toList();
  }

  private static String pluggable(String attributes, String subslots) {
    return gsdml(
        module(record(1, FIRST))
            .replace(
                "</ModuleItem>",
                "<UseableSubmodules><SubmoduleItemRef SubmoduleItemTarget='F' AllowedInSubslots='"
                    + subslots
                    + "'/></UseableSubmodules></ModuleItem>"),
        "<SubmoduleList><SubmoduleItem ID='F' SubmoduleIdentNumber='0x7' PROFIsafeSupported='true' "
            + attributes
            + "/></SubmoduleList>");
  }

  @Test
  void twinsServeOnlyWhatTheyAgreeOn() {
    Description module =
        slot(
            gsdml(
                module(
                        "M",
                        "",
                        record(
                            3,
                            FIRST,
                            ref("Unsigned8", 1, "AllowedValues='0..3' DefaultValue='1'"),
                            ref("Unsigned8", 2, "")))
                    + module(
                        "N",
                        "",
                        record(
                            3,
                            FIRST,
                            ref("Unsigned8", 1, "AllowedValues='0..9' DefaultValue='2'"),
                            ref("Integer8", 2, "")))));
    assertThat(names(module)).containsExactly("Record1_128_0_0", "Record1_128_1_0");
    assertThat(module.model().variables())
        .extracting(each -> each.is(Variable.Trait.WRITABLE))
        .containsExactly(true, false);
    assertThat(
            names(
                slot(gsdml(module("M", "", record(1, FIRST)) + module("N", "", record(2, FIRST))))))
        .isEmpty();
  }

  @Test
  void theSlotTellsTwinsApart() {
    String text =
        gsdml(module("M", "", record(1, FIRST)) + module("N", "", inputs(item("Unsigned8", "A"))))
            .replace(
                "</DeviceAccessPointItem>",
                "<UseableModules><ModuleItemRef ModuleItemTarget='M' AllowedInSlots='2..4'/><ModuleItemRef ModuleItemTarget='N' FixedInSlots='1'/></UseableModules></DeviceAccessPointItem>");
    assertThat(names(slot(text))).containsExactly("Input1_0");
  }

  @Test
  void aTwinWithAFaultIsNotTakenForTheOther() {
    String text =
        gsdml(
            module("M", "", record(1, FIRST))
                + module("N", "FixedInSubslots='one'", record(1, ref("Integer8", 0, ""))));
    assertThat(names(slot(text))).isEmpty();
    assertThat(Samples.messages(read(text)))
        .contains("FixedInSubslots \"one\"", "module ident 0x10");
  }

  @Test
  void anUnknownModuleHasNoFields() {
    Description module =
        describe(
            Samples.only(read(gsdml(module(record(1, FIRST))))),
            1,
            new Submodule(0, 1, 0x99, 1, 1));
    assertThat(names(module)).isEmpty();
    assertThat(module.product().productName()).isEqualTo("Module 0x99");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
   PROFIsafeSupported='true'  | ""                                                            | true
   PROFIsafeSupported='yes'   | ""                                                            | true
   API='15872'                | ""                                                            | true
   ""                         | <RecordDataList><F_ParameterRecordDataItem/></RecordDataList> | true
   ""                         | <IOData><Output><DataItem DataType='F_MessageTrailer4Byte'/></Output></IOData> | true
   PROFIsafeSupported='false' | ""                                                            | false
   """)
  void profisafeIsKnownByEachSign(String attributes, String content, boolean safety) {
    assertThat(slot(gsdml(module("M", attributes, content))).product().safety()).isEqualTo(safety);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "\"\", 2, 2, 7",
        "\"\", 2, 2, 8",
        "\"\", 2, 3, 7",
        "API='x', 2, 2, 7",
        "\"\", two, 2, 7"
      })
  void whatMayBeASafetySubmoduleMarksItsModule(
      String attributes, String allowed, int subslot, int ident) {
    Description file = Samples.only(read(pluggable(attributes, allowed)));
    assertThat(
            describe(
                    file,
                    1,
                    new Submodule(0, 1, 0x10, 1, 1),
                    new Submodule(0, 1, 0x10, subslot, ident))
                .product()
                .safety())
        .isTrue();
  }

  @Test
  void aSafetySubmoduleThatIsNotPluggedMarksNothing() {
    assertThat(slot(pluggable("", "2")).product().safety()).isFalse();
  }

  @Test
  void aHeadInSlotOneNamesTheStationAndKeepsItsRecords() {
    Description file =
        Samples.only(
            read(
                gsdml("")
                    .replace(
                        "FixedInSlots='0'>",
                        "FixedInSlots='1'><VirtualSubmoduleList><VirtualSubmoduleItem SubmoduleIdentNumber='0x1'>"
                            + record(1, FIRST)
                            + "</VirtualSubmoduleItem></VirtualSubmoduleList>")));
    Submodule[] plugged = {new Submodule(0, 1, 1, 1, 1), new Submodule(0, 1, 1, 0x8000, 2)};
    assertThat(describe(file, 0, plugged).product().productName()).isEqualTo("Station");
    assertThat(names(describe(file, 0, plugged)))
        .contains("StationName")
        .doesNotContain("Record1_128_0_0");
    assertThat(describe(file, 1, plugged).model().variables())
        .extracting(Variable::semanticId)
        .containsExactly("0.1.1.128.0.0.8");
  }

  @Test
  void valuesHaveNamesInEachLanguage() {
    GsdmlField field =
        parsed(
                gsdml(
                    module(record(1, ref("Integer8", 0, "ValueItemTarget='V'"))),
                    "<ValueList><ValueItem ID='V'><Help TextId='A'/><Assignments><Assign Content='-1' TextId='B'/></Assignments></ValueItem></ValueList>"))
            .submodules()
            .get(0)
            .records()
            .get(0)
            .fields()
            .get(0);
    assertThat(field.help().text()).isEqualTo("Filter");
    assertThat(field.values().entries())
        .containsExactly(
            new Enumeration.Entry(
                -1, new Label("Limit", Map.of("en", "Limit", "de", "Grenze")), Label.NONE));
  }

  @Test
  void aMenuWithinItselfIsShownOnce() {
    String menus =
        "<MenuList><MenuItem ID='top'><Name TextId='A'/><MenuRef MenuTarget='in'/></MenuItem><MenuItem ID='in'><Name TextId='B'/><ParameterRef ParameterTarget='p'/><MenuRef MenuTarget='in'/></MenuItem></MenuList>";
    Group record =
        slot(gsdml(
                module(record(2, ref("Unsigned8", 0, "ID='p'"), ref("Unsigned8", 1, ""), menus))))
            .model()
            .groups()
            .get(0);
    Group inner = record.groups().get(0).groups().get(0);
    assertThat(record.variables()).containsExactly("Record1_128_1_0");
    assertThat(inner.label().text()).isEqualTo("Limit");
    assertThat(inner.variables()).containsExactly("Record1_128_0_0");
    assertThat(inner.groups()).isEmpty();
  }

  @Test
  void aDiagnosisHasTheFilesWordsAndItsAddedValues() {
    DiagnosisTexts texts =
        parsed(
                gsdml(
                    "",
                    """
    <ChannelDiagList><ChannelDiagItem ErrorType='256'><Name TextId='A'/><ExtChannelDiagList><ExtChannelDiagItem ErrorType='2'><Name TextId='D'/>
    <ExtChannelAddValue><DataItem Id='1' DataType='Integer8'/><DataItem Id='2' DataType='Unsigned8'/><DataItem Id='3' DataType='Unsigned16'/></ExtChannelAddValue>
    </ExtChannelDiagItem></ExtChannelDiagList></ChannelDiagItem></ChannelDiagList>
    <UnitDiagTypeList><UnitDiagTypeItem UserStructureIdentifier='1'><Ref TextId='A'/></UnitDiagTypeItem>
    <UnitDiagTypeItem UserStructureIdentifier='2'><Ref TextId='A'/><Ref TextId='B'/></UnitDiagTypeItem></UnitDiagTypeList>
    """))
            .diagnosisTexts();
    assertThat(
            Stream.<Diagnosis.Cause>of(
                    new Diagnosis.ChannelError(256, 2, 0xFE01BEEFL),
                    new Diagnosis.ChannelError(256, 3, 16),
                    new Diagnosis.ChannelError(6, 0, 0),
                    new Diagnosis.VendorData(1, Bytes.hex("07")),
                    new Diagnosis.VendorData(2, Bytes.hex("02")))
                .map(
                    cause ->
                        texts.of(new Diagnosis(0, 1, 1, 0, Diagnosis.Severity.FAULT, 0, cause))))
        .containsExactly(
            "Filter: Port -2, code BEEF",
            "Filter: extended error 0x0003, value 0x10",
            "Wire break",
            "Filter (07)",
            "Diagnosis in format 0x0002 (02)");
  }

  @Test
  void aModulesDescriptionIsListedUnderItsFile() {
    Description file = Samples.only(read(gsdml(module(""))));
    Description module = describe(file, 1, new Submodule(0, 1, 0x10, 1, 1));
    assertThat(module.listedId())
        .isEqualTo(file.listedId())
        .isEqualTo(file.id())
        .isNotEqualTo(module.id());
  }
}
