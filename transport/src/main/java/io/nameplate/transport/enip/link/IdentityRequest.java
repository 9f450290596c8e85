package io.nameplate.transport.enip.link;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * What a device is, and the requests that tell whether it is still that device.
 *
 * @param whole whether the device has Get_Attributes_All; without it, each number is asked for,
 *     since serial numbers repeat among products
 * @param overConnection whether it answered only over a connection
 * @param replyBytes the size of the data with which it answers each of {@link #checks}
 */
record IdentityRequest(
    CipIdentity identity, boolean whole, boolean overConnection, int replyBytes) {
  private static final CipRequest ALL =
      new CipRequest(CipService.GET_ATTRIBUTES_ALL, CipIdentity.PATH, Bytes.EMPTY);

  /** Vendor, type, product, revision and serial number. */
  private static final List<CipRequest> NUMBERS =
      IntStream.of(1, 2, 3, 4, 6)
          .mapToObj(id -> CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, id)))
          .toList();

  /** The sizes of attributes 1 to 6; the name follows. */
  private static final int[] SIZES = {2, 2, 2, 2, 2, 4};

  private static final int STATUS = 5;
  private static final int NAME = 7;

  /**
   * Reads the identity, or tells the sender why it cannot be read. Without {@code tryWhole} it does
   * not ask for Get_Attributes_All.
   */
  static CompletableFuture<Optional<IdentityRequest>> read(CipSender cipSender, boolean tryWhole) {
    return read(cipSender, tryWhole, false)
        .exceptionallyCompose(
            failure ->
                cipSender.isAlive()
                        && failure.getCause() instanceof Refused refused
                        && refused.connectionMayHelp
                    ? cipSender
                        .openConnection()
                        .thenCompose(
                            open -> open ? read(cipSender, tryWhole, true) : failedFuture(refused))
                    : failedFuture(failure))
        .handle(
            (found, failure) -> {
              if (failure != null) {
                cipSender.lose(
                    "cannot read the identity: "
                        + requireNonNullElse(failure.getCause(), failure).getMessage());
              }
              return Optional.ofNullable(found);
            });
  }

  private static CompletableFuture<IdentityRequest> read(
      CipSender cipSender, boolean tryWhole, boolean connected) {
    return (tryWhole
            ? data(cipSender, ALL, connected)
            : CompletableFuture.<Bytes>failedFuture(new Refused("", false)))
        .thenApply(
            data -> new IdentityRequest(CipIdentity.decode(data), true, connected, data.size()))
        .exceptionallyCompose(
            failure ->
                !cipSender.isAlive()
                    ? failedFuture(failure)
                    : attributes(cipSender, connected, 1, new ByteWriter())
                        .thenApply(
                            data ->
                                new IdentityRequest(
                                    CipIdentity.decode(data), false, connected, 4)));
  }

  private static CompletableFuture<Bytes> attributes(
      CipSender cipSender, boolean connected, int id, ByteWriter out) {
    if (id == STATUS) {
      return attributes(cipSender, connected, id + 1, out.u16(0));
    }
    return data(cipSender, CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, id)), connected)
        .thenCompose(
            data ->
                id == NAME
                    ? completedFuture(out.bytes(data).toBytes())
                    : attributes(
                        cipSender,
                        connected,
                        id + 1,
                        out.bytes(data.reader().bytes(SIZES[id - 1]))));
  }

  private static CompletableFuture<Bytes> data(
      CipSender cipSender, CipRequest request, boolean connected) {
    return cipSender
        .exchange(request, connected, request.equals(ALL), () -> true)
        .thenApply(
            outcome -> {
              if (!(outcome instanceof Outcome.Answered answered)) {
                throw new Refused(((Outcome.Failed) outcome).reason(), false);
              }
              CipStatus status = CipReply.of(answered).status();
              if (!status.isSuccess()) {
                throw new Refused(status.toString(), DeviceQuirks.mayDemandConnection(status));
              }
              return answered.reply().data();
            });
  }

  List<CipRequest> checks() {
    return whole ? List.of(ALL) : NUMBERS;
  }

  /**
   * Why the reply to one of the {@link #checks} does not show the same device; nothing if it does.
   */
  Optional<String> mismatch(int check, CipReply reply) {
    if (!reply.status().isSuccess()) {
      return Optional.of("cannot read the identity: " + reply.status());
    }
    try {
      boolean same =
          whole
              ? CipIdentity.decode(reply.data()).equals(identity)
              : isOwnNumber(check, reply.data().reader());
      return same
          ? Optional.empty()
          : Optional.of("another device has taken the place of " + identity.serialText());
    } catch (MalformedException e) {
      return Optional.of("cannot read the identity: " + e.getMessage());
    }
  }

  private boolean isOwnNumber(int check, ByteReader in) {
    return switch (check) {
      case 0 -> in.u16() == identity.vendorId();
      case 1 -> in.u16() == identity.deviceType();
      case 2 -> in.u16() == identity.productCode();
      case 3 -> (in.u8() & 0x7F) == identity.majorRevision() && in.u8() == identity.minorRevision();
      default -> in.u32() == identity.serialNumber();
    };
  }

  private static final class Refused extends RuntimeException {
    final boolean connectionMayHelp;

    Refused(String reason, boolean connectionMayHelp) {
      super(reason, null, false, false);
      this.connectionMayHelp = connectionMayHelp;
    }
  }
}
