package io.nameplate.transport.enip;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.Recordings;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.cip.UnconnectedSend;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordedTrafficTest {
  private static final CipIdentity OPENER =
      new CipIdentity(1, 12, 65001, 2, 3, 0x075BCD15, "OpENer PC");
  private static final CipIdentity CPPPO =
      new CipIdentity(1, 14, 54, 20, 11, 0x006C061A, "1756-L61/B LOGIX5561");
  private static final Duration TIMEOUT = Duration.ofMillis(5 * 1024);

  private static CipRequest request(String stack, String name) {
    return CipRequest.decode(
        SendData.decode(Frame.decode(Recordings.named(stack, name).request())).message());
  }

  private static CipReply reply(String stack, String name) {
    return CipReply.decode(
        SendData.decode(Frame.decode(Recordings.named(stack, name).reply())).message());
  }

  /** The same time-out can be written in ticks of several sizes. */
  private static void assertSameButForTicks(CipRequest ours, CipRequest recorded) {
    assertThat(ours.service()).isEqualTo(recorded.service());
    assertThat(ours.path()).isEqualTo(recorded.path());
    assertThat(ours.data().slice(2, ours.data().size()))
        .isEqualTo(recorded.data().slice(2, recorded.data().size()));
  }

  @ParameterizedTest
  @CsvSource({"opener, 150", "cpppo, 20"})
  void everyRecordedMessageDecodesAndEncodesToTheSameBytes(String stack, int least) {
    int checked = 0;
    for (Recordings.Exchange exchange : Recordings.of(stack)) {
      Frame reply = Frame.decode(exchange.reply());
      assertThat(reply.encode()).as(exchange.name()).isEqualTo(exchange.reply());
      if (reply.status() == 0
          && (reply.command() == Frame.SEND_RR_DATA || reply.command() == Frame.SEND_UNIT_DATA)) {
        Bytes message = SendData.decode(reply).message();
        assertThat(CipReply.decode(message).encode()).as(exchange.name()).isEqualTo(message);
        Bytes asked = SendData.decode(Frame.decode(exchange.request())).message();
        assertThat(CipRequest.decode(asked).encode()).as(exchange.name()).isEqualTo(asked);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(least);
  }

  @Test
  void identities() {
    assertThat(CipIdentity.decode(reply("opener", "Identity Get_Attributes_All").data()))
        .isEqualTo(OPENER);
    assertThat(OPENER.encode(0)).isEqualTo(reply("opener", "Identity Get_Attributes_All").data());
    assertThat(CipIdentity.decode(reply("cpppo", "Identity Get_Attributes_All").data()))
        .isEqualTo(CPPPO);
    assertThat(
            ListIdentity.decode(
                Frame.decode(Recordings.named("cpppo", "ListIdentity UDP").reply()).data()))
        .isEqualTo(CPPPO);
    Recordings.Exchange broadcast =
        Recordings.named("opener", "ListIdentity UDP subnet broadcast, max delay 500 #1");
    assertThat(ListIdentity.request(500, 0).encode()).isEqualTo(broadcast.request());
    assertThat(ListIdentity.decode(Frame.decode(broadcast.reply()).data())).isEqualTo(OPENER);
  }

  @Test
  void envelopes() {
    Bytes name = CipRequest.get(CipPath.of(1, 1, 7)).encode();
    assertThat(new SendData.Unconnected(name).encode())
        .isEqualTo(Frame.decode(Recordings.named("opener", "Identity 1/1/7").request()).data());
    assertThat(new SendData.Connected(0xEDE00013L, 1, name).encode())
        .isEqualTo(
            Frame.decode(Recordings.named("opener", "class 3 get Identity name seq 1").request())
                .data());
  }

  @Test
  void packetsAndRoutes() {
    CipRequest packet =
        MultipleServicePacket.request(
            List.of(CipRequest.get(CipPath.of(1, 1, 1)), CipRequest.get(CipPath.of(0x93, 1, 1))));
    assertThat(packet).isEqualTo(request("cpppo", "Multiple Service Packet"));
    assertThat(MultipleServicePacket.replies(reply("cpppo", "Multiple Service Packet")))
        .extracting(CipReply::data)
        .containsExactly(Bytes.hex("0100"), Bytes.hex("2A00"));
    assertThat(
            MultipleServicePacket.replies(
                reply("cpppo", "Multiple Service Packet, one bad attribute")))
        .extracting(CipReply::status)
        .containsExactly(CipStatus.SUCCESS, CipStatus.of(8));
    UnconnectedSend send = new UnconnectedSend(packet, Route.parse("1,0"), TIMEOUT);
    CipRequest recorded = request("cpppo", "Unconnected_Send 1/0 with Multiple Service Packet");
    assertThat(UnconnectedSend.decode(recorded)).isEqualTo(send);
    assertSameButForTicks(send.encode(), recorded);
    assertThat(UnconnectedSend.decode(request("cpppo", "Read Tag Scada")).request().path())
        .isEqualTo(CipPath.symbolic("Scada"));
  }

  @Test
  void connections() {
    ForwardOpen.Triad triad = new ForwardOpen.Triad(1, 0x1234, 0xCAFE0001L);
    ForwardOpen open = new ForwardOpen(triad, 0x11220001, 500, Route.parse("1,0"), TIMEOUT);
    assertThat(ForwardOpen.decode(request("cpppo", "Forward_Open class 3"))).isEqualTo(open);
    assertThat(
            ForwardOpen.decode(request("opener", "Large_Forward_Open class 3, 4000 bytes")).size())
        .isEqualTo(4000);
    assertSameButForTicks(open.encodeClose(), request("cpppo", "Forward_Close"));
    assertThat(
            ForwardOpen.Accepted.decode(
                reply("opener", "Forward_Open class 3, 500 bytes, RPI 2 s").data()))
        .isEqualTo(new ForwardOpen.Accepted(0xEDE00013L, 0x11220001, triad));
    assertThat(
            reply("opener", "Forward_Open class 3 number 7")
                .status()
                .is(ExtendedStatus.OUT_OF_CONNECTIONS))
        .isTrue();
  }
}
