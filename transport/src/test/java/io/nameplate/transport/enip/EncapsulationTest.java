package io.nameplate.transport.enip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import java.util.List;
import org.junit.jupiter.api.Test;

class EncapsulationTest {
  private static final String IDENTITY_ITEM =
      "0C00 2400 0100 0002 AF12 7F000001 0000000000000000 3412 2B00 0700 020F 3400 EEFFC000 024654 03";
  private static final CipIdentity METER = new CipIdentity(0x1234, 43, 7, 2, 15, 0xC0FFEE, "FT");

  @Test
  void aFrameEndsAtItsLengthField() {
    Frame frame = new Frame(0x65, 0x51, 0, 9, Bytes.hex("01000000"));
    String hex = "6500 0400 51000000 00000000 0900000000000000 00000000 01000000";
    assertThat(frame.encode()).isEqualTo(Bytes.hex(hex));
    assertThat(Frame.decode(Bytes.hex(hex + "FFFF"))).isEqualTo(frame);
    assertThatThrownBy(() -> Frame.decode(Bytes.hex(hex).slice(0, 27)))
        .isInstanceOf(MalformedException.class);
  }

  @Test
  void envelopes() {
    assertThat(new SendData.Unconnected(Bytes.hex("0100")).encode())
        .isEqualTo(Bytes.hex("00000000 0000 0200 0000 0000 B200 0200 0100"));
    Bytes connected = Bytes.hex("00000000 0000 0200 A100 0400 78563412 B100 0400 0500 0100");
    SendData envelope = new SendData.Connected(0x12345678, 5, Bytes.hex("0100"));
    assertThat(envelope.encode()).isEqualTo(connected);
    assertThat(SendData.decode(new Frame(0x70, 1, 0, 0, connected))).isEqualTo(envelope);
    assertThatThrownBy(() -> SendData.decode(new Frame(0x6F, 1, 0, 0, connected)))
        .hasMessage("no item of type 0x00B2");
  }

  @Test
  void listIdentitySkipsUnknownItemsAndHasABigEndianAddress() {
    assertThat(ListIdentity.decode(Bytes.hex("0200 8600 0300 AABBCC" + IDENTITY_ITEM)))
        .isEqualTo(METER);
    assertThat(
            new CommonPacket(List.of(ListIdentity.item(METER, 0x34, 0x7F000001, 44818)))
                .encode(new ByteWriter()))
        .isEqualTo(Bytes.hex("0100" + IDENTITY_ITEM));
  }
}
