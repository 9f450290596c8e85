package io.nameplate.transport.enip.link;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.ListIdentity;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.session.FrameCodec;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * No bytes from a device may cause anything but a {@link MalformedException}. Set JAZZER_FUZZ=1 to
 * search; otherwise only the seeds run.
 */
class ReplyFuzzTest {
  private static final List<Consumer<Bytes>> DECODERS =
      List.of(
          Frame::decode,
          CipIdentity::decode,
          ListIdentity::decode,
          ForwardOpen.Accepted::decode,
          bytes ->
              CipPath.of(new CipPath(bytes.slice(0, Math.min(510, bytes.size() & ~1))).segments()),
          bytes ->
              assertThat(Route.decode(Route.decode(bytes).encode())).isEqualTo(Route.decode(bytes)),
          ReplyFuzzTest::reply,
          bytes -> reply(SendData.decode(new Frame(Frame.SEND_RR_DATA, 0, 0, 0, bytes)).message()),
          bytes ->
              reply(SendData.decode(new Frame(Frame.SEND_UNIT_DATA, 0, 0, 0, bytes)).message()),
          bytes -> AddressScan.identity(Frame.decode(bytes)),
          ReplyFuzzTest::stream);

  static Stream<byte[]> seeds() {
    return Stream.of(
            "",
            "8A001E00 0200 0600 0C00 8E0000000100 8E001400",
            "D2000101 0402",
            "91 03 616263 00 2900 2C01",
            "0102 1207 312E322E332E34 00",
            "00000000 0000 0200 0000 0000 B200 0600 8E0000000100",
            "00000000 0000 0200 A100 0400 78563412 B100 0600 0500 8E000000",
            "6300 2A00 00000000 00000000 0000000000000000 00000000 0100 0C00 2400 0100 0002 AF12 7F000001 0000000000000000 3412 2B00 0700 020F 3400 EEFFC000 024654 03")
        .map(hex -> Bytes.hex(hex).toArray());
  }

  /** Apart from {@link #decoders}, since Jazzer takes seconds to start. */
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  void search(byte[] input) {
    decoders(input);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void decoders(byte[] input) {
    if (input != null) {
      for (Consumer<Bytes> decoder : DECODERS) {
        try {
          decoder.accept(Bytes.copyOf(input));
        } catch (DecoderException e) {
          assertThat(e.getCause()).isInstanceOf(MalformedException.class);
        } catch (MalformedException e) {
          assertThat(e.getMessage()).isNotEmpty();
        }
      }
    }
  }

  private static void reply(Bytes bytes) {
    CipReply reply = CipReply.decode(bytes);
    assertThat(reply.status().toString()).isNotEmpty();
    assertThat(CipReply.decode(reply.encode())).isEqualTo(reply);
    int memberBytes =
        MultipleServicePacket.replies(reply).stream()
            .mapToInt(member -> member.encode().size())
            .sum();
    assertThat(memberBytes).isLessThan(bytes.size());
  }

  private static void stream(Bytes bytes) {
    EmbeddedChannel channel = new EmbeddedChannel(new FrameCodec());
    try {
      channel.writeInbound(FrameCodec.buffer(bytes.slice(0, bytes.size() / 2)));
      channel.writeInbound(FrameCodec.buffer(bytes.slice(bytes.size() / 2, bytes.size())));
    } finally {
      channel.finishAndReleaseAll();
    }
  }
}
