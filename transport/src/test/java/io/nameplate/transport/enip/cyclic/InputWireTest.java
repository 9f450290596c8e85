package io.nameplate.transport.enip.cyclic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.Recordings;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.SocketItem;
import io.nameplate.transport.net.DeviceAddress;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Class 1 on the wire, against what OpENer accepted and sent. */
class InputWireTest {
  private static final InputRequest.Terms TERMS =
      new InputRequest.Terms(Duration.ofMillis(30), IoForwardOpen.Priority.SCHEDULED, false);
  private static final IoForwardOpen.Key OPENER = new IoForwardOpen.Key(1, 12, 65001, 2, 3);
  private static final InetAddress DEVICE =
      DeviceAddress.parse("127.0.0.2").socketAddress().getAddress();

  private final InputCounters counters = new InputCounters();

  private static InputRequest request(
      String point, int bytes, InputRequest.Format format, boolean multicast) {
    return new InputRequest(
        CipPath.parse("20 04 24 97 2C " + point + " 2C 64"),
        bytes,
        format,
        multicast,
        false,
        TERMS,
        TERMS);
  }

  private static SendData.Unconnected envelope(Bytes frame) {
    return (SendData.Unconnected) SendData.decode(Frame.decode(frame));
  }

  private static CipRequest recorded(String name) {
    return CipRequest.decode(envelope(Recordings.named("opener", name).request()).message());
  }

  private static IoForwardOpen ours(InputRequest request, int serial, IoForwardOpen.Key key) {
    return request.forwardOpen(
        new ForwardOpen.Triad(serial, 0x1234, 0xCAFE0001L),
        0x11220000L + serial,
        Route.DIRECT,
        Duration.ofMillis(5120),
        key);
  }

  /**
   * Leaves out the originator's free choices: how it spells 5.12 s in ticks, and its time-out
   * multiplier.
   */
  private static Bytes withoutTimeouts(CipRequest open) {
    return new ByteWriter()
        .bytes(open.encode())
        .setBits(8 * 6, 16, 0)
        .setBits(8 * 24, 8, 0)
        .toBytes();
  }

  @ParameterizedTest
  @CsvSource({
    "Forward_Open class 1 input only 2/34, 98, false, 0x3C",
    "Forward_Open listen only with multicast owner, 99, true, 0x41"
  })
  void ourForwardOpenIsTheOneThatOpenerAccepted(
      String name, String point, boolean multicast, int serial) {
    CipRequest ours =
        ours(request(point, 32, InputRequest.Format.MODELESS, multicast), serial, null).encode();
    assertThat(
            CipReply.decode(envelope(Recordings.named("opener", name).reply()).message())
                .status()
                .isSuccess())
        .isTrue();
    assertThat(withoutTimeouts(ours)).isEqualTo(withoutTimeouts(recorded(name)));
    assertThat(IoForwardOpen.decode(ours).timeout())
        .isEqualTo(IoForwardOpen.decode(recorded(name)).timeout());
  }

  @Test
  void theKeyAndTheCloseAreAsRecorded() {
    IoForwardOpen ours = ours(request("96", 32, InputRequest.Format.MODELESS, false), 0x42, OPENER);
    Bytes keyed = recorded("Forward_Open class 1 matching key").data();
    assertThat(ours.encode().data().slice(34, keyed.size()))
        .isEqualTo(keyed.slice(34, keyed.size()));
    Bytes close = recorded("Forward_Close from another session").data();
    assertThat(ours.encodeClose().data().slice(2, close.size()))
        .isEqualTo(close.slice(2, close.size()));
  }

  @Test
  void socketItemsAreAsRecorded() {
    assertThat(
            envelope(
                    Recordings.named("opener", "Forward_Open class 1 with T->O sockaddr port 23456")
                        .request())
                .sockets())
        .containsExactly(new SocketItem(SocketItem.INPUT, 0, 23456).encode());
    SendData.Unconnected reply =
        envelope(
            Recordings.named("opener", "Forward_Open listen only with multicast owner").reply());
    assertThat(SocketItem.in(reply, SocketItem.INPUT))
        .contains(new SocketItem(0x8001, 0xEFC00120, 2222));
    assertThat(IoForwardOpen.Accepted.decode(CipReply.decode(reply.message()).data()))
        .isEqualTo(
            new IoForwardOpen.Accepted(
                0xEDE00032L,
                0xEDE00031L,
                new ForwardOpen.Triad(0x41, 0x1234, 0xCAFE0001L),
                30_000,
                30_000));
  }

  @ParameterizedTest
  @CsvSource({"1000, 512", "30000, 1920", "1000000, 4000"})
  void theTimeOutGoesByTheIntervalThatWasGranted(long micros, long millis) {
    IoForwardOpen open = ours(request("98", 2, InputRequest.Format.MODELESS, false), 1, null);
    Bytes accepted = new IoForwardOpen.Accepted(1, 2, open.triad(), 30_000, micros).encode();
    InputConnection.LinkSide way =
        new InputConnection.LinkSide(
            DeviceAddress.parse("127.0.0.2"),
            Route.DIRECT,
            Duration.ofSeconds(2),
            null,
            null,
            null);
    assertThat(
            InputConnection.grant(
                    way, open, open.encode().reply(accepted), new SendData.Unconnected(Bytes.EMPTY))
                .silence())
        .isEqualTo(Duration.ofMillis(millis).toNanos());
  }

  @Test
  void aHeartbeatIsASequenceCountAlone() {
    assertThat(new IoPacket(0xEDE0002AL, 0x22, 0x22, Bytes.EMPTY).encode())
        .isEqualTo(Bytes.hex("0200 0280 0800 2A00E0ED 22000000 B100 0200 2200"));
  }

  @Test
  void inputsOver511BytesTakeTheLargeForm() {
    CipRequest open =
        ours(request("98", 600, InputRequest.Format.RUN_IDLE_HEADER, true), 1, null).encode();
    assertThat(open.service()).isEqualTo(0x5B);
    // Multiplier 64, then each direction's RPI, size and flags, then class 1.
    assertThat(open.data().slice(18, 39))
        .isEqualTo(Bytes.hex("04000000 30750000 0200 0048 30750000 5E02 0028 01"));
  }

  @Test
  void aPathWithConfigurationDataCannotBeSent() {
    InputRequest request = request("98 80 01 12 34 2C 98", 32, InputRequest.Format.MODELESS, false);
    assertThatThrownBy(() -> ours(request, 1, null)).isInstanceOf(MalformedException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Forward_Open listen only without owner | needs a controller's multicast connection",
        "Forward_Open input only number 4 | all its connections are in use",
        "Forward_Open class 1 wrong T->O size 32 | another size than the EDS gives; it wants 34 bytes",
        "Forward_Open class 1 wrong revision key | the electronic key does not fit",
        "Forward_Open class 1 unknown producing point | does not have the assemblies"
      })
  void refusalsAreExplained(String name, String words) {
    assertThat(
            InputRefusals.explain(
                CipReply.decode(envelope(Recordings.named("opener", name).reply()).message())
                    .status()))
        .contains(words)
        .contains("(0x01");
  }

  private static IoPacket packet(long sequence, String data) {
    return new IoPacket(1, sequence, 7, Bytes.hex(data));
  }

  @Test
  void onlyNewerPacketsOfTheRightSourceAndSizeAreData() {
    InputFilter filter =
        new InputFilter(request("98", 2, InputRequest.Format.MODELESS, false), counters);
    assertThat(filter.take(DEVICE, DEVICE, packet(0xFFFF_FFFEL, "0100")))
        .isEqualTo(new InputFilter.Taken(Bytes.hex("0100"), true));
    assertThat(filter.take(DEVICE, InetAddress.getLoopbackAddress(), packet(0xFFFF_FFFFL, "0200")))
        .isNull();
    for (String wrongSize : List.of("", "02", "020000")) {
      assertThat(filter.take(DEVICE, DEVICE, packet(0xFFFF_FFFFL, wrongSize))).isNull();
    }
    // The number wraps, and the change counts although the sequence count stood still.
    assertThat(filter.take(DEVICE, DEVICE, packet(1, "0300")))
        .isEqualTo(new InputFilter.Taken(Bytes.hex("0300"), true));
    assertThat(filter.take(DEVICE, DEVICE, packet(1, "0400"))).isNull();
    assertThat(filter.take(DEVICE, DEVICE, packet(0xFFFF_FFFFL, "0200"))).isNull();
    assertThat(List.of(counters.packets(), counters.lost(), counters.rejected()))
        .containsExactly(2L, 2L, 6L);
  }

  @Test
  void idleIsToldByTheHeaderOrByAnEmptyPacket() {
    InputFilter header =
        new InputFilter(request("98", 1, InputRequest.Format.RUN_IDLE_HEADER, false), counters);
    assertThat(header.take(DEVICE, DEVICE, packet(1, "01000000 2A")))
        .isEqualTo(new InputFilter.Taken(Bytes.hex("2A"), true));
    assertThat(header.take(DEVICE, DEVICE, packet(2, "02000000 2A")))
        .isEqualTo(new InputFilter.Taken(Bytes.hex("2A"), false));
    InputFilter empty =
        new InputFilter(request("98", 1, InputRequest.Format.ZERO_LENGTH, false), counters);
    assertThat(empty.take(DEVICE, DEVICE, packet(1, "")))
        .isEqualTo(new InputFilter.Taken(Bytes.EMPTY, false));
  }

  @Test
  void aVariableConnectionTakesShorterPackets() {
    InputRequest.Terms terms =
        new InputRequest.Terms(Duration.ofMillis(10), IoForwardOpen.Priority.LOW, true);
    InputFilter filter =
        new InputFilter(
            new InputRequest(
                CipPath.EMPTY, 3, InputRequest.Format.MODELESS, false, false, terms, terms),
            new InputCounters());
    assertThat(filter.take(DEVICE, DEVICE, packet(1, "2A")))
        .isEqualTo(new InputFilter.Taken(Bytes.hex("2A"), true));
    assertThat(filter.take(DEVICE, DEVICE, packet(2, "01020304"))).isNull();
  }

  @Test
  void aRefusalNamesTheRpiThatTheDeviceOffers() {
    assertThat(InputRefusals.explain(CipStatus.of(0x01, 0x0112, 0x0202, 0x2710, 0, 0xD090, 0x0003)))
        .contains("it offers 250 ms");
    assertThat(InputRefusals.explain(CipStatus.of(0x01, 0x0136))).contains("priority");
  }
}
