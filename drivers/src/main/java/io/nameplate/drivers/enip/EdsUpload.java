package io.nameplate.drivers.enip;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.Library;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.input.Archive;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.GeneralStatus;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** Fetches the EDS that a device keeps in its File object. Nothing in the device changes. */
public final class EdsUpload {
  private static final CipPath EDS_AND_ICON_FILES = CipPath.of(0x37, 0xC8);
  private static final int INITIATE_UPLOAD = 0x4B;
  private static final int UPLOAD_TRANSFER = 0x4F;
  private static final int MAXIMUM_TRANSFER_SIZE = 0xFF;

  // Transfer packet types.
  private static final int LAST = 2;
  private static final int ABORT = 3;
  private static final int FIRST_AND_LAST = 4;

  /** Members of a gzip file that are searched for the EDS; devices add an icon. */
  private static final int MEMBERS = 8;

  private final DeviceChannel channel;
  private final CompletableFuture<Optional<byte[]>> result = new CompletableFuture<>();
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private long size = -1;
  private int transferNumber;

  private EdsUpload(DeviceChannel channel) {
    this.channel = channel;
  }

  /**
   * Gives the EDS, unpacked, or nothing if the device offers none. If a transfer breaks off, is too
   * large or is damaged, the future fails with a {@link RefusedException} that names the cause.
   * Cancelling the future ends the transfer.
   */
  public static CompletableFuture<Optional<byte[]>> fetch(DeviceChannel channel) {
    EdsUpload upload = new EdsUpload(channel);
    upload.proceed();
    return upload.result;
  }

  /** A name for the fetched file, the same for all devices that the same EDS describes. */
  public static String fileName(DeviceIdentity device) {
    return "uploaded-%d-%d-%d-%d.%d.eds"
        .formatted(
            device.vendorId(),
            device.deviceType(),
            device.productCode(),
            device.majorRevision(),
            device.minorRevision());
  }

  /**
   * Reads a fetched EDS, for {@link Library#with}. One for another product is refused, so that a
   * device cannot describe its neighbours.
   */
  public static LoadResult describe(DeviceIdentity device, byte[] eds) {
    String name = fileName(device);
    if (Archive.isZip(eds)) {
      return LoadResult.refused(name, "the device's file is an archive, not an EDS");
    }
    LoadResult loadResult = DescriptionFiles.read(name, eds).get(0);
    for (Description description : loadResult.descriptions()) {
      Description.Product product = description.product();
      if (!description.describes(device) || product.majorRevision() > device.majorRevision()) {
        return LoadResult.refused(
            name,
            "the device's own EDS is for another product: vendor %d, type %d, product %d, revision %d"
                .formatted(
                    product.vendorId(),
                    product.deviceType(),
                    product.productCode(),
                    product.majorRevision()));
      }
    }
    return loadResult;
  }

  /** A loop, since a channel that answers at once would overflow the stack of a chain. */
  private void proceed() {
    while (!result.isDone()) {
      // The object keeps a state, so its requests must not be merged or repeated as reads are.
      CompletableFuture<Boolean> more =
          channel
              .write(
                  new CipRequest(
                      size < 0 ? INITIATE_UPLOAD : UPLOAD_TRANSFER,
                      EDS_AND_ICON_FILES,
                      new ByteWriter()
                          .u8(size < 0 ? MAXIMUM_TRANSFER_SIZE : transferNumber)
                          .toBytes()))
              .thenApply(this::take)
              .exceptionally(this::fail);
      if (!more.isDone()) {
        var unused =
            more.thenAccept(
                    go -> {
                      if (go) {
                        proceed();
                      }
                    })
                .exceptionally(
                    fault -> {
                      fail(fault);
                      return null;
                    });
        return;
      }
      if (!more.join()) {
        return;
      }
    }
  }

  /** Tells whether another request is needed. */
  private boolean take(DeviceChannel.Outcome outcome) {
    if (outcome instanceof DeviceChannel.Outcome.Failed failed) {
      throw refusal("broke off: " + failed.reason());
    }
    CipReply reply = CipReply.of((DeviceChannel.Outcome.Answered) outcome);
    if (size < 0) {
      return start(reply);
    }
    if (!reply.status().isSuccess()) {
      throw refusal("broke off: " + reply.status());
    }
    ByteReader in = reply.data().reader();
    int number = in.u8();
    int type = in.u8();
    if (type == ABORT) {
      throw refusal("was aborted by the device");
    }
    if (number != transferNumber) {
      throw refusal("is out of step: packet " + number + " came in place of " + transferNumber);
    }
    boolean last = type == LAST || type == FIRST_AND_LAST;
    Bytes data = in.bytes(in.remaining() - (last ? 2 : 0));
    file.writeBytes(data.toArray());
    if (last ? file.size() != size : data.isEmpty() || file.size() > size) {
      throw refusal("does not have the announced size of " + size + " bytes");
    }
    if (last) {
      finish(in.u16());
    }
    transferNumber = (transferNumber + 1) & 0xFF;
    return !last;
  }

  private boolean start(CipReply reply) {
    if (reply.status().is(GeneralStatus.OBJECT_STATE_CONFLICT)
        || reply.status().is(GeneralStatus.RESOURCE_UNAVAILABLE)) {
      throw refusal("cannot start now: " + reply.status());
    }
    size = reply.status().isSuccess() ? reply.data().reader().u32() : 0;
    FileLimits.checkSize("the device's EDS", size, FileLimits.UPLOAD_BYTES);
    if (size == 0) {
      result.complete(Optional.empty());
    }
    return size > 0;
  }

  /** The checksum is the two's complement of the 16-bit sum of the file's bytes. */
  private void finish(int checksum) {
    byte[] bytes = file.toByteArray();
    int sum = checksum;
    for (byte each : bytes) {
      sum += each & 0xFF;
    }
    if ((sum & 0xFFFF) != 0) {
      throw refusal("has a wrong checksum");
    }
    // Inflating is too slow for the network's thread.
    var unused = result.completeAsync(() -> Optional.of(unpack(bytes)));
  }

  /** A compressed file is gzip members end to end: the EDS and its icon. */
  private static byte[] unpack(byte[] bytes) {
    if (!GzipCompressorInputStream.matches(bytes, bytes.length)) {
      return bytes;
    }
    ByteArrayInputStream members = new ByteArrayInputStream(bytes);
    int allowance = FileLimits.TEXT_BYTES;
    for (int i = 0; i < MEMBERS && members.available() > 0; i++) {
      try (InputStream in = new GzipCompressorInputStream(members)) {
        byte[] member = in.readNBytes(allowance + 1);
        allowance -= member.length;
        FileLimits.checkSize(
            "the device's EDS, unpacked,",
            (long) FileLimits.TEXT_BYTES - allowance,
            FileLimits.TEXT_BYTES);
        if (SourceText.decode("", member).text().toLowerCase(Locale.ROOT).contains("vendcode")) {
          return member;
        }
      } catch (IOException damaged) {
        throw refusal("cannot be unpacked: " + damaged.getMessage());
      }
    }
    throw refusal("holds no EDS");
  }

  private boolean fail(Throwable fault) {
    Throwable cause =
        fault instanceof CompletionException ? requireNonNullElse(fault.getCause(), fault) : fault;
    result.completeExceptionally(
        cause instanceof MalformedException ? refusal("has a reply that is too short") : cause);
    return false;
  }

  private static RefusedException refusal(String cause) {
    return new RefusedException("the upload of the device's EDS " + cause);
  }
}
