package io.nameplate.transport.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * No bytes from a station may cause anything but a {@link MalformedException}. Set JAZZER_FUZZ=1 to
 * search; otherwise only the seeds run.
 */
class ProfinetFuzzTest {
  private static final Submodule PLACE = new Submodule(0, 1, 1, 1, 1);
  private static final List<IoCall> CALLS =
      List.of(
          new IoCall.ReadRecord(Uuids.NIL, PLACE.record(1)),
          new IoCall.WriteRecord(Uuids.NIL, PLACE.record(1), Bytes.EMPTY),
          new IoCall.Connect(
              Uuids.NIL, 1, Bytes.zeros(6), new DeviceObject(0, 0, 1), Duration.ofSeconds(1), "a"));
  private static final List<Consumer<Bytes>> DECODERS =
      Stream.<Stream<Consumer<Bytes>>>of(
              Stream.of(
                  ProfinetFuzzTest::datagram,
                  bytes -> EndpointMapper.reply(withBody(bytes)),
                  Im0::decode,
                  ImFilter::decode,
                  Diagnosis::allIn,
                  Submodule::apisIn,
                  bytes -> Submodule.sorted(Submodule.pluggedIn(bytes, 0)),
                  new ProfinetTarget.Inputs(PLACE, 4)::replyIn,
                  NetworkItem.STATION_NAME::in,
                  NetworkItem.NEIGHBOUR::in,
                  ProfinetFuzzTest::driveAnswer),
              CALLS.stream()
                  .map(
                      call ->
                          bytes ->
                              assertThat(call.resultOf(withBody(bytes)).deviceStatus().text())
                                  .isNotEmpty()))
          .flatMap(each -> each)
          .toList();

  static Stream<byte[]> seeds() {
    return Stream.of(
            "",
            "04020A00 10000000" + "00".repeat(66) + "0400 0000 0000 00B080DE",
            "00000000 42000000"
                + "00".repeat(12)
                + "8009 003C 0100"
                + "00".repeat(22)
                + "0001 0001 0000 0001 00000002"
                + "00".repeat(24)
                + "1234",
            "00".repeat(20)
                + "01000000"
                + "00".repeat(12)
                + "0000A0DE976CD1118271000100020003"
                + "00".repeat(8)
                + "02000000 4142",
            "0020 0038 0100" + "20".repeat(54),
            "0013 0018 0101 0001 00000000 0001 0000 00000001 0001 0001 00000001",
            "0030 0018 0100 0001 00000000 0001 0000 00000001 0001 0001 00000001",
            "001A 0008 0100 0001 00000000",
            "0010 0020 0101 00003A00 0004 0001 8000 0800 8003 8000 0E00 9000 0002 00000009 01000000",
            "0015 000D 0100 0180 0180 0005 41200000 40",
            "0240 0018 0100 0161 020000000001 0000 7F000001 FF000000 00000000",
            "020F 0030 0100 0000 0000 8001 0161 0100 0162 0163" + "00".repeat(32),
            "01 01 01 01 08 01 41200000")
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
    Bytes bytes = input == null ? Bytes.EMPTY : Bytes.copyOf(input);
    for (Consumer<Bytes> decoder : DECODERS) {
      try {
        decoder.accept(bytes);
      } catch (MalformedException refused) {
        assertThat(refused.getMessage()).isNotEmpty();
      }
    }
  }

  private static RpcPacket withBody(Bytes body) {
    return RpcPacket.request(EndpointMapper.LOOKUP, Uuids.NIL, 0, body);
  }

  private static void datagram(Bytes bytes) {
    RpcPacket packet = RpcPacket.decode(bytes);
    assertThat(RpcPacket.decode(packet.encode())).isEqualTo(packet);
    CALLS.get(0).resultOf(packet);
  }

  private static void driveAnswer(Bytes record) {
    DriveParameter parameter = new DriveParameter(1, 0, DriveParameter.Format.FLOAT32);
    parameter
        .answerTo(parameter.readRequest(1, 1), record)
        .ifPresent(
            answer ->
                assertThat(answer.data().size())
                    .isEqualTo(answer.deviceStatus().isSuccess() ? 4 : 0));
    parameter.answerTo(parameter.changeRequest(1, 1, 8, Bytes.zeros(4)), record);
  }
}
