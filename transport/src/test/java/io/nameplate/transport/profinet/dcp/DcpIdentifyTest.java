package io.nameplate.transport.profinet.dcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DcpIdentifyTest {
  static final DcpIdentify IDENTIFY = new DcpIdentify(0x80000007, 100);
  static final String MACS = "020000000001 0200000000AB";
  static final String HEADER = "8892 FEFF 0501 80000007 0000";
  static final String IDS = "0203 0006 0000 F00A 8301";
  static final String NAME = "0202 0005 0000 696F31 00";
  static final String IP = "0102 000E 0001 C0000208 FFFFFF00 00000000";

  private static final DcpStation STATION =
      new DcpStation("02:00:00:00:00:AB", 0xC0000208, "io1", "", 0xF00A, 0x8301, 0);

  static String counted(String blocks) {
    return "%04X".formatted(Bytes.hex(blocks).size()) + blocks;
  }

  private static Bytes reply(String blocks) {
    return Bytes.hex(MACS + HEADER + counted(blocks));
  }

  @Test
  void theRequestAndItsReplyAreThoseRecordedWithPNet() {
    Recordings.Exchange recorded =
        Recordings.of("pnet", hex -> hex.matches("[0-9a-f]+")).stream()
            .filter(each -> each.name().equals("DCP Identify all, delay factor 100"))
            .findFirst()
            .orElseThrow();
    DcpIdentify identify = new DcpIdentify(0x102, 100);

    assertThat(identify.request(Bytes.hex("020000000001"))).isEqualTo(recorded.request());
    assertThat(identify.stationIn(recorded.reply()))
        .contains(
            new DcpStation(
                "02:00:00:00:00:02",
                0xC0000202,
                "rt-labs-dev",
                "P-Net Sample Application",
                0x493,
                2,
                1));
  }

  @Test
  void theRequestAsksAllStationsAndFillsAFrame() {
    assertThat(IDENTIFY.request(Bytes.hex("020000000001")))
        .isEqualTo(
            Bytes.hex(
                "010ECF000000 020000000001 8892 FEFE 0500 80000007 0064 0004 FFFF 0000"
                    + "00".repeat(30)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        IDS + NAME + IP,
        IP + NAME + IDS,
        NAME + "8001 0001 55 00" + IP + "0500 0000" + IDS,
        IP + IDS + "0202 0005 0000 696F31",
        IP + IDS + NAME + "0202 0004 0000 7878"
      })
  void blocksComeInAnyOrderAndUnknownOnesArePassed(String blocks) {
    assertThat(IDENTIFY.stationIn(reply(blocks))).contains(STATION);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "8100 C000", "88A8 0005 8100 0007"})
  void vlanTagsAndWhatFollowsTheDataArePassed(String tags) {
    assertThat(
            IDENTIFY.stationIn(
                Bytes.hex(MACS + tags + HEADER + counted(IP + IDS + NAME) + "FFFFFF")))
        .contains(STATION);
  }

  @Test
  void aNewStationHasNoAddressAndNoName() {
    assertThat(IDENTIFY.stationIn(reply(IDS + "0202 0002 0000 0102 000E 0000" + "00".repeat(12))))
        .contains(new DcpStation("02:00:00:00:00:AB", 0, "", "", 0xF00A, 0x8301, 0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8892 FEFF 0501 80000008 0000",
        "8892 FEFE 0500 80000007 0000",
        "8892 FEFD 0401 80000007 0000",
        "8892 FEFF 0505 80000007 0000",
        "8892 8000 0501 80000007 0000",
        "0800 FEFF 0501 80000007 0000"
      })
  void otherFramesAreNoReply(String header) {
    assertThat(IDENTIFY.stationIn(Bytes.hex(MACS + header + counted(IDS)))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        NAME + IP,
        "0203 0004 0000 F00A",
        IDS + "0102 0004 0001 C000",
        IDS + "0202 0009 0000 69",
        IDS + "0202 0000",
        IDS + "02"
      })
  void aReplyWithAMissingOrShortBlockIsMalformed(String blocks) {
    assertThatThrownBy(() -> IDENTIFY.stationIn(reply(blocks)))
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void noPartOfAReplyIsAStation() {
    Bytes whole = reply(IDS + NAME + IP);
    DcpReplies replies = new DcpReplies(IDENTIFY);
    for (int size = 0; size < whole.size(); size++) {
      replies.add(whole.slice(0, size));
    }

    assertThat(replies.stations()).isEmpty();
    assertThat(replies.warnings())
        .singleElement()
        .asString()
        .contains("02:00:00:00:00:AB is malformed");
  }

  @Test
  void repliesCountOnceAndAreBounded() {
    DcpReplies replies = new DcpReplies(IDENTIFY);
    for (int i = 0; i < 2 * DcpReplies.MAX_STATIONS; i++) {
      replies.add(from(i / 2, IDS));
    }
    assertThat(replies.stations()).hasSize(DcpReplies.MAX_STATIONS);
    assertThat(replies.warnings()).isEmpty();

    for (int i = 5000; i < 5100; i++) {
      replies.add(from(i, IDS));
      replies.add(from(i, NAME));
    }
    assertThat(replies.stations()).hasSize(DcpReplies.MAX_STATIONS);
    assertThat(replies.warnings())
        .hasSize(DcpReplies.MAX_MALFORMED + 1)
        .endsWith("only the first 4096 stations are listed");
  }

  private static Bytes from(int station, String blocks) {
    return Bytes.hex("020000000001 0201%08X".formatted(station) + HEADER + counted(blocks));
  }
}
