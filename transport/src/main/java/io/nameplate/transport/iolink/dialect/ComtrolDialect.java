package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.iolink.IsduResult;

/** By Comtrol's reference manual 2000589. One service both reads and writes. */
final class ComtrolDialect implements MasterDialect {
  private static final int SERVICE = 0x4B;
  private static final int READ = 1;
  private static final int WRITE = 2;
  private static final int SUCCESS = 2;
  private static final int REFUSED = 3;
  private static final int TIME_OUT = 4;

  @Override
  public String name() {
    return "comtrol";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return false;
  }

  @Override
  public int classId() {
    return 0x74;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    // A read asks for all that there can be, since a value cut short would decode as another.
    ByteWriter out =
        new ByteWriter()
            .u8(0)
            .u8(isdu.writes() ? WRITE : READ)
            .u16(isdu.index())
            .u16(isdu.subindex());
    out.u16(isdu.writes() ? data.size() : IsduIndex.MAX_BYTES).bytes(data);
    return new CipRequest(SERVICE, CipPath.of(classId(), port), out.toBytes());
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    if (!reply.status().isSuccess()) {
      return IsduServices.byStatus(reply);
    }
    ByteReader in = reply.data().reader();
    int state = in.u8() >> 4;
    in.skip(1);
    if (in.u16() != isdu.index() || in.u16() != isdu.subindex()) {
      throw new MalformedException("it is for another index");
    }
    int length = in.u16();
    return switch (state) {
      case SUCCESS ->
          IsduResult.done(isdu.writes() ? Bytes.EMPTY : in.bytes(Math.min(length, in.remaining())));
      case REFUSED ->
          IsduResult.refused(
              "the sensor or its master refused the request", DeviceStatus.Cause.OTHER);
      case TIME_OUT ->
          IsduResult.failed(IsduResult.Kind.UNANSWERED, "the sensor did not answer in time");
      default -> throw new MalformedException("it has the unknown state " + state);
    };
  }
}
