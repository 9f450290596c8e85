package io.nameplate.transport.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceStatus;
import org.junit.jupiter.api.Test;

/** Layouts of which there is no recording, with bytes worked out from their descriptions. */
class RecordLayoutsTest {
  private static final DriveParameter RAMP =
      new DriveParameter(1120, 2, DriveParameter.Format.FLOAT32);
  private static final Bytes READ = Bytes.hex("07 01 03 01  10 01 0460 0002");

  private static DriveParameter.Answer answer(String hex) {
    return RAMP.answerTo(READ, Bytes.hex(hex)).orElseThrow();
  }

  @Test
  void driveRequests() {
    assertThat(RAMP.readRequest(7, 3)).isEqualTo(READ);
    assertThat(
            new DriveParameter(5, 0, DriveParameter.Format.UNSIGNED8)
                .changeRequest(8, 1, 0x41, Bytes.hex("2A")))
        .isEqualTo(Bytes.hex("08 02 01 01  10 01 0005 0000  41 01 2A 00"));
  }

  @Test
  void aDrivesAnswerIsAValueOnlyWithItsReferenceAndType() {
    assertThat(answer("07 01 03 01  08 01 41200000").data()).isEqualTo(Bytes.hex("41200000"));
    assertThat(answer("07 01 03 01  43 01 41200000").data()).isEqualTo(Bytes.hex("41200000"));
    assertThat(answer("07 01 03 01  07 01 41200000").deviceStatus().text())
        .contains("gives it as Unsigned32");
    assertThat(answer("07 01 03 01  42 01 4120").deviceStatus().isSuccess()).isFalse();
    assertThat(answer("07 81 03 01  44 01 0000").deviceStatus().cause())
        .isEqualTo(DeviceStatus.Cause.NOT_FOUND);
    assertThat(RAMP.answerTo(READ, Bytes.hex("06 01 03 01  08 01 41200000"))).isEmpty();
    assertThat(RAMP.answerTo(READ, Bytes.hex("07 02 03 01"))).isEmpty();
    assertThatThrownBy(() -> answer("07 01 03 01  08 01 412000"))
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void eachDiagnosisHasItsOwnSeverityAndOneThatHasGoneIsLeftOut() {
    assertThat(
            Diagnosis.allIn(
                Bytes.hex(
                    "0010 001C 0101 00000000 0002 0001 8000 0800 8000  0003 0A00 0006  0004 1000 0001"
                        + "7777 0004 0100 ABCD"
                        + "0010 0020 0101 00003A00 0004 0001 8000 0800 8003  8000 0E00 9000 0002 00000009 01000000"
                        + "0010 000E 0100 0005 0001 8000 0C00 0001 BEEF")))
        .containsExactly(
            new Diagnosis(
                0,
                2,
                1,
                3,
                Diagnosis.Severity.MAINTENANCE_REQUIRED,
                0,
                new Diagnosis.ChannelError(6, 0, 0)),
            new Diagnosis(
                0x3A00,
                4,
                1,
                0x8000,
                Diagnosis.Severity.QUALIFIED,
                1 << 24,
                new Diagnosis.ChannelError(0x9000, 2, 9)),
            new Diagnosis(
                0,
                5,
                1,
                0x8000,
                Diagnosis.Severity.MAINTENANCE_DEMANDED,
                0,
                new Diagnosis.VendorData(1, Bytes.hex("BEEF"))));
  }

  @Test
  void anOldListOfSubmodulesHasNoApis() {
    assertThat(
            Submodule.pluggedIn(
                Bytes.hex("0013 0012 0100 0001 0003 00000010 0001 0001 00000002"), 0))
        .containsExactly(new Submodule(0, 3, 0x10, 1, 2));
  }

  @Test
  void aPortNamesItsNeighbour() {
    Bytes port =
        Bytes.hex(
            "020F 0040 0100 0000 0000 8001 08 706F72742D303031 01 0000 08 706F72742D303033 02 7377"
                + "00000000 020000000009 0000 0010 0000 0000000000000000 04 01 0000 00000001");
    assertThat(NetworkItem.NEIGHBOUR.in(port)).isEqualTo("port-003.sw");
    assertThat(NetworkItem.LINK_STATE.in(port)).isEqualTo("up");
  }
}
