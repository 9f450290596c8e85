package io.nameplate.transport.cip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest {
  private static final ForwardOpen.Triad TRIAD = new ForwardOpen.Triad(1, 0x1234, 0x0A0B0C0D);

  @Test
  void theWorkedExampleOfIec62769Part102Clause8() {
    assertThat(CipRequest.get(CipPath.of(2, 1, 1)).encode())
        .isEqualTo(Bytes.hex("0E 03 20 02 24 01 30 01"));
    assertThat(CipReply.decode(Bytes.hex("8E 00 08 00")))
        .isEqualTo(new CipReply(0x0E, CipStatus.of(8), Bytes.EMPTY));
  }

  @Test
  void statusesReadAsWords() {
    assertThat(CipStatus.of(0x14)).hasToString("attribute not supported (0x14)");
    assertThat(CipStatus.of(1, 0x109, 500))
        .hasToString("connection failure (0x01): invalid connection size (0x0109, 0x01F4)");
    assertThat(CipStatus.of(0xFF, 0x0204))
        .hasToString("object-specific error (0xFF): extended status (0x0204)");
    assertThat(CipStatus.of(0x77)).hasToString("unknown status (0x77)");
    assertThat(IntStream.rangeClosed(0x0800, 0x0814))
        .noneMatch(code -> CipStatus.of(1, code).toString().contains("extended status"));
  }

  @Test
  void paths() {
    CipPath path = CipPath.of(0x300, 0x10000, 3);
    assertThat(path).isEqualTo(CipPath.parse("21 00 00 03 26 00 00 00 01 00 30 03"));
    assertThat(path.segments())
        .containsExactly(
            new PathSegment.Numbered(CipPath.Logical.CLASS, 0x300),
            new PathSegment.Numbered(CipPath.Logical.INSTANCE, 0x10000),
            new PathSegment.Numbered(CipPath.Logical.ATTRIBUTE, 3));
    assertThat(CipPath.parse("21 00 01 00 25 00 01 00").smallest())
        .isEqualTo(CipPath.parse("20 01 24 01"));
    assertThat(CipPath.symbolic("abc[2,300].de"))
        .isEqualTo(CipPath.parse("91 03 61 62 63 00 28 02 29 00 2C 01 91 02 64 65"));
    assertThatThrownBy(() -> CipPath.symbolic("a..b"))
        .hasMessageContaining("\"a..b\" is not a symbol");
    assertThatThrownBy(() -> CipPath.parse("20 04 24")).hasMessageContaining("is not a path");
    assertThatThrownBy(() -> CipPath.parse("21 00").segments())
        .isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,3|01 03",
        "18,1|0F 12 00 01",
        "1,2,2,1.2.3.4|01 02 12 07 31 2E 32 2E 33 2E 34 00",
        "16,1.2.3.45|1F 08 10 00 31 2E 32 2E 33 2E 34 35"
      })
  void routes(String text, String hex) {
    assertThat(Route.parse(text).encode()).isEqualTo(Bytes.hex(hex));
    assertThat(Route.decode(Bytes.hex(hex))).hasToString(text);
  }

  @Test
  void routesAsPeopleTypeThem() {
    assertThat(Route.parse(" 1, 03 ")).isEqualTo(Route.parse("1,3"));
    assertThat(Route.parse("")).isEqualTo(Route.DIRECT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1|port,link pairs",
        "1,3,|port,link pairs",
        "0,1|port 0",
        "a,1|port \"a\"",
        "1,256|link \"256\"",
        "2,plc|link \"plc\"",
        "2,1.2.3|link \"1.2.3\""
      })
  void aBadRouteNamesItsFault(String text, String fault) {
    assertThatThrownBy(() -> Route.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text)
        .hasMessageContaining(fault);
  }

  @Test
  void unconnectedSendPadsAnOddRequestWithoutCountingThePad() {
    CipRequest odd = CipRequest.set(CipPath.of(4, 1, 3), Bytes.hex("AA"));
    CipRequest wrapped =
        new UnconnectedSend(odd, Route.parse("1,3"), Duration.ofMillis(1500)).encode();
    assertThat(wrapped.encode())
        .isEqualTo(Bytes.hex("52 02 2006 2401 03 BB 0900 10 03 2004 2401 3003 AA 00 01 00 0103"));
    assertThat(wrapped.size() - odd.size()).isEqualTo(UnconnectedSend.overhead(Route.parse("1,3")));
  }

  @Test
  void forwardOpenInBothForms() {
    assertThat(
            new ForwardOpen(TRIAD, 7, 504, Route.parse("1,3"), Duration.ofMillis(200))
                .encode()
                .encode())
        .isEqualTo(
            Bytes.hex(
                "54 02 2006 2401 00C8 00000000 07000000 0100 3412 0D0C0B0A 02000000 80841E00 F843 80841E00 F843 A3 03 0103 2002 2401"));
    assertThat(
            new ForwardOpen(TRIAD, 7, 4002, Route.DIRECT, Duration.ofMillis(200)).encode().encode())
        .isEqualTo(
            Bytes.hex(
                "5B 02 2006 2401 00C8 00000000 07000000 0100 3412 0D0C0B0A 02000000 80841E00 A20F0042 80841E00 A20F0042 A3 02 2002 2401"));
  }

  @Test
  void multipleServicePacket() {
    assertThat(
            MultipleServicePacket.request(
                    List.of(
                        CipRequest.get(CipPath.of(1, 1, 1)), CipRequest.get(CipPath.of(1, 1, 9))))
                .encode())
        .isEqualTo(Bytes.hex("0A 02 2002 2401 0200 0600 0E00 0E03200124013001 0E03200124013009"));
    assertThat(
            MultipleServicePacket.replies(
                CipReply.decode(Bytes.hex("8A001E00 0200 0600 0C00 8E0000000100 8E001400"))))
        .containsExactly(
            new CipReply(0x0E, CipStatus.SUCCESS, Bytes.hex("0100")),
            new CipReply(0x0E, CipStatus.of(0x14), Bytes.EMPTY));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "0100 0000 8E000000",
        "0200 0A00 0600 8E000000 8E000000",
        "0200 0600 FF00 8E000000",
        "FFFF 0400"
      })
  void aPacketWithBadOffsetsIsMalformed(String hex) {
    assertThatThrownBy(
            () ->
                MultipleServicePacket.replies(
                    new CipReply(0x0A, CipStatus.SUCCESS, Bytes.hex(hex))))
        .isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"024654", "024654 03 FFFF", "05465420 00 58", "204654"})
  void aProductNameMayBePaddedOrCut(String name) {
    assertThat(CipIdentity.decode(Bytes.hex("3412 2B00 0700 020F 3400 EEFFC0F0" + name)))
        .isEqualTo(new CipIdentity(0x1234, 43, 7, 2, 15, 0xF0C0FFEEL, "FT"));
  }
}
