package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.Match;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportsTest extends OnBench {
  private static final byte[] EDS = Bench.eds(10, 2).getBytes(UTF_8);

  @Test
  void anImportServesItsDevicesAtOnceAndAfterARestart() {
    Adapter adapter = bench.start(Bench.valve(10, 2, 1));
    Device device = bench.add(adapter);
    assertThat(bench.plant.imports().add(Bench.ADMIN, "ten.EDS", EDS).join())
        .allMatch(LoadResult::isAccepted);
    assertThat(Bench.read(device, "Param1").value()).isEqualTo(Value.of(42));
    bench.plant.imports().add(Bench.ADMIN, "ten.EDS", Bench.eds(10, 1).getBytes(UTF_8)).join();
    assertThat(device.binding().match().kind()).isEqualTo(Match.Kind.OLDER);
    bench.restart(options -> options);
    assertThat(bench.add(adapter).binding().match().fileName()).isEqualTo("ten.EDS");
  }

  @Test
  void aFileThatIsRefusedDoesNotReplaceAGoodOne() {
    bench.plant.imports().add(Bench.ADMIN, "ten.eds", EDS).join();
    assertThat(
            bench
                .plant
                .imports()
                .add(Bench.ADMIN, "ten.eds", "<html></html>".getBytes(UTF_8))
                .join())
        .noneMatch(LoadResult::isAccepted);
    assertThat(bench.folder.resolve("data/packages/ten.eds")).hasBinaryContent(EDS);
    assertThat(bench.trail()).containsExactly("IMPORT ten.eds > DONE", "IMPORT ten.eds > REFUSED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../ten.eds", "a/ten.eds", "a\\ten.eds", ".eds", "ten.exe", "te\nn.eds"})
  void onlyAPlainFileNameIsTaken(String name) {
    assertThat(OnPump.refusal(bench.plant.imports().add(Bench.ADMIN, name, EDS)).code())
        .isEqualTo(Status.Code.INVALID);
  }

  @Test
  void changesInAPackagesFolderTakeEffectWithoutARestart() throws IOException {
    Device device = bench.add(bench.start(Bench.valve(10, 2, 1)));
    Path file = Files.write(bench.folder.resolve("packages/ten.eds"), EDS);
    Bench.until(
        () -> {
          bench.plant.imports().reload();
          return device.binding().match().kind() == Match.Kind.EXACT;
        });
    Files.delete(file);
    Bench.until(
        () -> {
          bench.plant.imports().reload();
          return device.binding().match().kind() == Match.Kind.GENERIC;
        });
  }

  @Test
  void aDeviceThatNothingDescribesIsAskedForItsOwnEds() {
    AttributeDevice valve = Bench.valve(10, 2, 1);
    Adapter adapter =
        bench.start(
            new CipDevice() {
              @Override
              public CipIdentity identity() {
                return valve.identity();
              }

              @Override
              public CipReply execute(CipRequest request) {
                if (!request.path().equals(CipPath.of(0x37, 0xC8))) {
                  return valve.execute(request);
                }
                return request.reply(
                    request.service() == 0x4B
                        ? new ByteWriter().u32(EDS.length).u8(100).toBytes()
                        : packet(request.data().get(0)));
              }
            });
    Device device = bench.add(adapter);
    assertThat(device.binding().match().kind()).isEqualTo(Match.Kind.EXACT);
    assertThat(bench.folder.resolve("data/packages").resolve(device.binding().match().fileName()))
        .hasBinaryContent(EDS);
    assertThat(Bench.sets(adapter)).isEmpty();
  }

  /**
   * The reply to Upload_Transfer: the number, first, middle or last, the data, and in the last a
   * checksum.
   */
  private static Bytes packet(int number) {
    int end = Math.min(EDS.length, 100 * (number + 1));
    ByteWriter out =
        new ByteWriter()
            .u8(number)
            .u8(number == 0 ? 0 : end < EDS.length ? 1 : 2)
            .bytes(Bytes.copyOf(EDS).slice(100 * number, end));
    return (end < EDS.length
            ? out
            : out.u16(-IntStream.range(0, EDS.length).map(i -> EDS[i] & 0xFF).sum() & 0xFFFF))
        .toBytes();
  }
}
