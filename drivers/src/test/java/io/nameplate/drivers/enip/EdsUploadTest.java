package io.nameplate.drivers.enip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.packages.Library;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.Match;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class EdsUploadTest {
  private static final String VALVE =
      "[Device]\nVendCode = 1234;\nProdType = 43;\nProdCode = 7;\nMajRev = 2;\nMinRev = 1;\nProdName = \"Valve\";\n"
          + "$ a comment\n".repeat(60);
  private static final byte[] EDS = VALVE.getBytes(UTF_8);

  private static DeviceIdentity valve(int major) {
    return new CipIdentity(1234, 43, 7, major, 9, 1, "Valve").toDeviceIdentity();
  }

  /** A File object, whose replies can be spoilt by their position. */
  private static final class FileObject implements DeviceChannel {
    final List<String> requests = new ArrayList<>();
    final Map<Integer, Outcome> spoilt = new HashMap<>();
    private final byte[] file;
    private final int packet;
    private int at;
    boolean later;

    FileObject(byte[] file, int packet) {
      this.file = file;
      this.packet = packet;
    }

    FileObject answers(int position, int status, String hex) {
      spoilt.put(
          position, new Outcome.Answered(new CipReply(0x4F, CipStatus.of(status), Bytes.hex(hex))));
      return this;
    }

    @Override
    public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
      throw new AssertionError("a transfer must not be repeated");
    }

    @Override
    public CompletableFuture<Outcome> write(Request sent) {
      CipRequest request = CipRequest.of(sent);
      Outcome outcome =
          spoilt.getOrDefault(
              requests.size(), new Outcome.Answered(request.reply(answer(request))));
      requests.add(request.encode().toString());
      return later
          ? CompletableFuture.supplyAsync(() -> outcome)
          : CompletableFuture.completedFuture(outcome);
    }

    private Bytes answer(CipRequest request) {
      if (request.service() == 0x4B) {
        return new ByteWriter().u32(file.length).u8(packet).toBytes();
      }
      int from = at;
      at = Math.min(file.length, at + packet);
      boolean last = at == file.length;
      ByteWriter out =
          new ByteWriter()
              .bytes(request.data())
              .u8(from == 0 ? (last ? 4 : 0) : (last ? 2 : 1))
              .bytes(Bytes.copyOf(file, from, at));
      return (last ? out.u16(-IntStream.range(0, at).map(i -> file[i] & 0xFF).sum()) : out)
          .toBytes();
    }
  }

  @Test
  void sendsOnlyInitiateUploadAndUploadTransfer() {
    FileObject device = new FileObject(new byte[3], 3).answers(1, 0, "00 04 61 62 63 DA FE");
    assertThat(EdsUpload.fetch(device).join().orElseThrow()).asString().isEqualTo("abc");
    assertThat(device.requests).containsExactly("4B 02 20 37 24 C8 FF", "4F 02 20 37 24 C8 00");
  }

  @Test
  void theTransferNumberRollsOverInALongFile() {
    byte[] eds = (VALVE + "$ filler\n".repeat(3000)).getBytes(UTF_8);
    for (boolean later : List.of(false, true)) {
      FileObject device = new FileObject(eds, later ? 100 : 1);
      device.later = later;
      assertThat(EdsUpload.fetch(device).join().orElseThrow()).isEqualTo(eds);
    }
  }

  @Test
  void findsTheEdsBesideItsIconInACompressedFile() throws IOException {
    byte[] icon = {0, 0, 1, 0, 0x1F, (byte) 0x8B};
    for (byte[] file : List.of(gzip(EDS), gzip(EDS, icon), gzip(icon, EDS))) {
      assertThat(EdsUpload.fetch(new FileObject(file, 255)).join().orElseThrow()).isEqualTo(EDS);
    }
    assertRefused(new FileObject(gzip(icon), 255), "holds no EDS");
    assertRefused(new FileObject(Arrays.copyOf(gzip(EDS), 99), 255), "cannot be unpacked");
    assertRefused(
        new FileObject(gzip(new byte[FileLimits.TEXT_BYTES + 1]), 255), "limit of 32 MiB");
  }

  @Test
  void aDeviceWithoutTheFileOffersNothing() {
    for (int status : List.of(0x05, 0x08, 0x16)) {
      assertThat(EdsUpload.fetch(device().answers(0, status, "")).join()).isEmpty();
    }
    assertThat(EdsUpload.fetch(new FileObject(new byte[0], 255)).join()).isEmpty();
  }

  @Test
  void aTransferThatGoesWrongNamesTheCause() {
    assertRefused(device().answers(0, 0x0C, ""), "cannot start now");
    assertRefused(device().answers(0, 0, "FF FF FF FF FF"), "limit of 8 MiB");
    assertRefused(device().answers(0, 0, "10 00 00 00 FF"), "announced size of 16");
    assertRefused(device().answers(1, 0, "00"), "too short");
    assertRefused(device().answers(2, 0, "00 01 41"), "out of step");
    assertRefused(device().answers(2, 0, "01 01"), "announced size");
    assertRefused(device().answers(2, 0, "01 03"), "aborted");
    assertRefused(device().answers(2, 0x0C, ""), "broke off: object state conflict");
    assertRefused(
        new FileObject(new byte[3], 3).answers(1, 0, "00 04 61 62 63 DB FE"), "wrong checksum");
    FileObject lost = device();
    lost.spoilt.put(
        2, new DeviceChannel.Outcome.Failed(DeviceChannel.Failure.NO_ANSWER, "timed out"));
    assertRefused(lost, "broke off: timed out");
    assertThat(lost.requests).hasSize(3);
  }

  @Test
  void theFileDescribesOnlyTheDeviceThatGaveIt() {
    Library library = Library.load(List.of()).with(List.of(EdsUpload.describe(valve(2), EDS)));
    Match match = library.match(valve(2));
    assertThat(match.kind()).isEqualTo(Match.Kind.EXACT);
    assertThat(match.description().fileName()).isEqualTo("uploaded-1234-43-7-2.9.eds");
    for (DeviceIdentity other :
        List.of(valve(1), new CipIdentity(1234, 43, 8, 2, 1, 1, "Pump").toDeviceIdentity())) {
      LoadResult refused = EdsUpload.describe(other, EDS);
      assertThat(refused.isAccepted()).isFalse();
      assertThat(refused.diagnostics().get(0).summary()).contains("another product");
    }
  }

  private static FileObject device() {
    return new FileObject(EDS, 100);
  }

  private static void assertRefused(FileObject device, String cause) {
    assertThatThrownBy(() -> EdsUpload.fetch(device).join())
        .cause()
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(cause);
  }

  private static byte[] gzip(byte[]... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] member : members) {
      try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member);
      }
    }
    return bytes.toByteArray();
  }
}
