package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;

/** What several dialects have in common. */
final class IsduServices {
  static final int FIRST_VENDOR_SERVICE = 0x32;
  static final int READ = 0x4B;
  static final int WRITE = 0x4C;
  static final int EMBEDDED_ERROR = 0x1E;

  private static final int RESOURCE_UNAVAILABLE = 0x02;

  private IsduServices() {}

  /** The index, low byte first, then the subindex and the data. */
  static CipRequest request(CipPath port, Isdu isdu, Bytes data) {
    return new CipRequest(
        isdu.writes() ? WRITE : READ,
        port,
        new ByteWriter().u16(isdu.index()).u8(isdu.subindex()).bytes(data).toBytes());
  }

  /** For a reply that tells no more than its CIP status. */
  static IsduResult byStatus(CipReply reply) {
    if (reply.status().isSuccess()) {
      return IsduResult.done(reply.data());
    }
    return reply.status().general() == RESOURCE_UNAVAILABLE
        ? IsduResult.BUSY
        : IsduResult.refused(reply.deviceStatus());
  }

  static IsduResult masterError(int code) {
    return IsduResult.refused(
        "error 0x%04X of the master".formatted(code), DeviceStatus.Cause.OTHER);
  }
}
