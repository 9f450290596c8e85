package io.nameplate.packages;

import static io.nameplate.packages.Samples.DEVICE;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.connection;
import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.valve;
import static io.nameplate.packages.Samples.variable;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.Variable.Trait;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** EDDL beside an EDS: each adds to the other, and neither is a way round the other's rules. */
class MergeTest {
  private static final String WORD = "TYPE UNSIGNED_INTEGER(2);";

  @Test
  void anAdditionNamesTheFieldsOfAnUndescribedBlock() {
    FakeDevice device =
        device(
                merged(
                    DEVICE + connection(1, ",", "2,", ",", "20 04 24 01 2C 96 2C 64"),
                    eddl("speed", WORD, 4, 100, 3)))
            .holds("4/100/3", "34 12");
    assertThat(device.showAll("speed", "Assem100")).containsExactly("4660", "34 12");
  }

  @Test
  void theEddWinsASharedNameAndKeepsItsGroup() {
    LoadResult loadResult = merged(VALVE, eddl("Param1", WORD, 100, 1, 9));
    assertThat(
            device(loadResult).holds("100/1/1", "01 00").holds("100/1/9", "02 00").show("Param1"))
        .isEqualTo("2");
    assertThat(only(loadResult).model().groups().get(0).variables()).containsExactly("Param1");
  }

  @Test
  void aParamOnAnAttributeOfTheEddIsReadOnly() {
    FakeDevice device =
        device(merged(VALVE, eddl("stroke", WORD, 100, 1, 1))).holds("100/1/1", "01 00");
    assertThat(device.write("Param1", 5).toString()).isEqualTo("NOT_WRITABLE");
    assertThat(device.writes).isEmpty();
    device.write("stroke", 7);
    assertThat(device.show("Param1")).isEqualTo("7");
  }

  @Test
  void aCommandThatIsLeftOutOpensNothingToTheEds() {
    String lost =
        eddl("pin", "HANDLING WRITE; " + WORD, 100, 1, 1).replace("OPERATION", "SLOT 1; OPERATION");
    FakeDevice device = device(merged(VALVE, lost)).holds("100/1/1", "01 00");
    assertThat(device.write("Param1", 5).toString()).isEqualTo("NOT_WRITABLE");
    assertThat(device.readAll(List.of("Param1")).get(0).value()).isNull();
    assertThat(device.writes).isEmpty();
  }

  @Test
  void eddlPastALimitIsNotCalledUnidentified() {
    assertThat(refusal(loadResult("a.ddl", bytes("#error stop\n".repeat(600)))))
        .contains("giving up")
        .doesNotContain("MANUFACTURER");
  }

  @Test
  void anOutputStaysTheControllersUnderAnotherName() {
    LoadResult loadResult = merged(VALVE, eddl("command", WORD, 4, 0x96, 3));
    assertThat(variable(only(loadResult).model(), "command").is(Trait.OUTPUT)).isTrue();
    LoadResult linked =
        merged(
            VALVE.replace("Param4 = 0, ,,", "Param4 = 0, 6,\"20 64 24 01 30 04\","),
            eddl("mode", "TYPE UNSIGNED_INTEGER(1);", 100, 1, 4));
    assertThat(variable(only(linked).model(), "mode").is(Trait.OUTPUT)).isTrue();
  }

  @Test
  void aSecretStaysOneUnderAnotherName() {
    LoadResult loadResult =
        merged(
            DEVICE + "[Params]" + param(1, "20 64 24 01 30 01", 0x4000, 0xC7),
            eddl("pin", WORD, 100, 1, 1));
    assertThat(device(loadResult).holds("100/1/1", "34 12").readAll(List.of("pin")).get(0).value())
        .isNull();
  }

  @Test
  void aSafetyDeviceGainsNoWrite() {
    LoadResult loadResult =
        merged(
            VALVE + "[Device Classification] Class1 = Safety,EtherNetIP;",
            eddl("limit", WORD, 100, 1, 9));
    assertThat(only(loadResult).model().variables()).noneMatch(each -> each.is(Trait.WRITABLE));
  }

  @Test
  void eddlByItselfMustSayWhatItIsFor() {
    String source = eddl("limit", WORD, 100, 1, 9);
    String header = "MANUFACTURER 1234, DEVICE_TYPE 7, DEVICE_REVISION 2, DD_REVISION 1\n";
    assertThat(only(loadResult("a.ddl", bytes(header + source))).describes(valve(2))).isTrue();
    assertThat(refusal(loadResult("a.ddl", bytes(source)))).contains("fits no device");
    assertThat(refusal(merged(VALVE, header.replace("7", "8") + source)))
        .contains("product 8, but the EDS is for");
  }

  private static LoadResult merged(String eds, String edd) {
    return loadResult("a.zip", zip(Map.of("x/a.eds", bytes(eds), "x/a.edd", bytes(edd))));
  }
}
