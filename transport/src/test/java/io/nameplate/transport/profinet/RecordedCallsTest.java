package io.nameplate.transport.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.Recordings;
import io.nameplate.transport.Recordings.Exchange;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The codecs against datagrams of p-net and of hardware. */
class RecordedCallsTest {
  private static List<Exchange> recorded() {
    return Stream.of("pnet-exchanges.tsv", "profinet-hardware.tsv")
        .flatMap(file -> Recordings.in(file).stream())
        .toList();
  }

  private static Exchange named(String name) {
    return recorded().stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }

  /** Some of the recordings hold only a little-endian body. */
  private static RpcPacket packet(Bytes bytes) {
    return bytes.get(0) == 4
        ? RpcPacket.decode(bytes)
        : RpcPacket.request(EndpointMapper.LOOKUP, Uuids.NIL, 0, bytes);
  }

  private static IoCall.Result result(String name, IoCall call) {
    return call.resultOf(packet(named(name).reply()));
  }

  private static IoCall read(int slot, int subslot, int index) {
    return new IoCall.ReadRecord(Uuids.NIL, new RecordAddress(0, slot, subslot, index));
  }

  private static Bytes blocksOf(String name) {
    Bytes body = packet(named(name).request()).body();
    return body.slice(20, body.size());
  }

  private static UUID pnetAr(int last) {
    return new UUID(0x11111111_2222_4333L, 0x8444_0000_0000_0000L | last);
  }

  @Test
  void everyDatagramIsEncodedAsItWasRecorded() {
    assertThat(
            recorded().stream()
                .flatMap(each -> Stream.of(each.request(), each.reply()))
                .filter(each -> each.size() >= 80 && each.get(0) == 4))
        .hasSizeGreaterThan(90)
        .allSatisfy(each -> assertThat(RpcPacket.decode(each).encode()).isEqualTo(each));
  }

  @Test
  void requestsAreThoseThatDevicesTook() {
    assertThat(EndpointMapper.request(EndpointMapper.Handle.START))
        .isEqualTo(named("endpoint mapper lookup, ET 200SP").request());
    IoCall write =
        new IoCall.WriteRecord(
            pnetAr(0x20), new RecordAddress(0, 1, 1, 123), Bytes.hex("0000002A"));
    assertThat(write.blocks(1)).isEqualTo(blocksOf("AR write vendor record 123 = 42"));
    assertThat(write.procedure(new DeviceObject(0x0493, 2, 1)))
        .isEqualTo(packet(named("AR write vendor record 123 = 42").request()).procedure());
    assertThat(new IoCall.Release(pnetAr(0x20), 1).blocks(0)).isEqualTo(blocksOf("Release"));
    assertThat(
            new IoCall.Connect(
                    pnetAr(0x1C),
                    1,
                    Bytes.hex("020000000001"),
                    new DeviceObject(0x1234, 1, 1),
                    Duration.ofSeconds(10),
                    "probe")
                .blocks(0))
        .isEqualTo(blocksOf("Connect supervisor AR (type 6) with DeviceAccess"));
    // Up to the longest length, which is the caller's choice.
    assertThat(read(0, 1, 0xAFF0).blocks(1).slice(0, 36))
        .isEqualTo(blocksOf("implicit read I&M0 0/1").slice(0, 36));
  }

  @Test
  void theMapperGivesTheIds() {
    EndpointMapper.Entry entry =
        EndpointMapper.reply(packet(named("endpoint mapper lookup, ET 200SP").reply()))
            .orElseThrow();
    assertThat(entry.device()).isEqualTo(new DeviceObject(0x002A, 0x0313, 1));
    assertThat(entry.product()).isEqualTo("ET200SP");
    assertThat(
            EndpointMapper.reply(packet(named("endpoint mapper lookup").reply()))
                .orElseThrow()
                .device())
        .isNull();
    assertThat(EndpointMapper.reply(packet(named("endpoint mapper with no more entries").reply())))
        .isEmpty();
  }

  @Test
  void standardRecordsAreDecoded() {
    assertThat(Im0.decode(result("implicit read I&M0 0/1", read(0, 1, 0xAFF0)).data()))
        .isEqualTo(new Im0(0x0493, "12345 Abcdefghijk", "007", 3, "V0.2.0", 0, 2, 0x1234, 0x0E));
    assertThat(
            Submodule.apisIn(
                result("implicit read APIData (F821), a software device", read(0, 0, 0xF821))
                    .data()))
        .containsExactly(0L);
    assertThat(
            Submodule.pluggedIn(
                result(
                        "implicit read RealIdentificationData (F000), SIMOCODE pro V PN",
                        read(0, 0, 0xF000))
                    .data(),
                0))
        .hasSize(5)
        .endsWith(new Submodule(0, 0, 0x10, 0x8002, 3), new Submodule(0, 1, 0x20, 1, 0x10));
    assertThat(
            ImFilter.decode(result("implicit read I&M0FilterData", read(0, 0, 0xF840)).data())
                .ofDevice())
        .containsExactly(new Submodule(0, 0, 1, 1, 1));
    assertThat(
            Diagnosis.allIn(
                result("implicit read diagnosis device (F80C)", read(0, 0, 0xF80C)).data()))
        .isEmpty();
  }

  @Test
  void theInterfaceAndThePortAreDecoded() {
    List<Bytes> inner =
        Block.allOf(0x0400, result("implicit read PDRealData", read(0, 0, 0xF841)).data()).stream()
            .map(block -> block.content().slice(10, block.content().size()))
            .toList();
    assertThat(
            Stream.of(NetworkItem.values())
                .map(item -> item.in(inner.get(item.index() == 0x8080 ? 0 : 1))))
        .containsExactly(
            "rt-labs-dev", "02:00:00:00:00:02", "192.0.2.2", "255.255.255.0", "0.0.0.0", "", "up");
  }

  @Test
  void inputsWithABadProviderStatusAreNoValue() {
    Reply reply =
        new ProfinetTarget.Inputs(new Submodule(0, 1, 0x32, 1, 0x132), -1)
            .replyIn(
                result("implicit read input data 1/1 (8028), during AR", read(1, 1, 0x8028))
                    .data());
    assertThat(reply.deviceStatus().id()).isEqualTo("PNIO_IOPS");
    assertThat(reply.data()).isEqualTo(Bytes.EMPTY);
  }

  @Test
  void hardwareGrantsTheArAndTakesTheWrite() {
    UUID ar = UUID.fromString("f4162dbe-951d-4041-b583-9b57a3bed95e");
    assertThat(
            result(
                    "Connect of a device-access AR, ET 200SP",
                    new IoCall.Connect(
                        ar,
                        1,
                        Bytes.zeros(6),
                        new DeviceObject(0, 0, 1),
                        Duration.ofSeconds(5),
                        "a"))
                .status())
        .isEqualTo(PnioStatus.SUCCESS);
    assertThat(
            result(
                    "write record 80 on a device-access AR, ET 200SP",
                    new IoCall.WriteRecord(ar, new RecordAddress(0, 1, 1, 80), Bytes.zeros(7)))
                .status())
        .isEqualTo(PnioStatus.SUCCESS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "implicit read error: unknown index | NOT_FOUND",
        "AR write I&M0 (read-only) | NOT_WRITABLE",
        "write I&M1 without AR | COMMUNICATION",
        "Connect supervisor AR (type 6) with DeviceAccess | NOT_SUPPORTED"
      })
  void refusalsHaveTheirCause(String name, DeviceStatus.Cause cause) {
    assertThat(result(name, read(0, 1, 1)).deviceStatus().cause()).isEqualTo(cause);
  }

  @Test
  void aReplyThatIsCutAnywhereOrIsForAnotherRecordIsMalformed() {
    RpcPacket whole = packet(named("implicit read I&M0 0/1").reply());
    for (int size = 0; size < whole.body().size(); size++) {
      RpcPacket cut = whole.whole(whole.body().slice(0, size));
      assertThatThrownBy(() -> read(0, 1, 0xAFF0).resultOf(cut))
          .isInstanceOf(MalformedException.class);
    }
    for (IoCall other : List.of(read(1, 1, 0xAFF0), read(0, 2, 0xAFF0), read(0, 1, 0xAFF1))) {
      assertThatThrownBy(() -> other.resultOf(whole)).hasMessageContaining("another record");
    }
  }
}
