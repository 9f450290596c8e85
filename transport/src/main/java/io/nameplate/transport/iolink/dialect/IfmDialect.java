package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;
import java.nio.ByteOrder;

/** By the manuals of ifm's AL1120 and AL1122. */
final class IfmDialect implements MasterDialect {
  private static final int WRONG_PORT = 0x09;
  private static final int PENDING = 0x03;
  private static final int NO_COMMUNICATION = 0x05;
  private static final int NOT_CONNECTED = 0x1F;

  @Override
  public String name() {
    return "ifm";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return master.vendorId() == 322
        && master.deviceType() == 12
        && master.productName().startsWith("IO-Link Master");
  }

  @Override
  public int classId() {
    return 0x80;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    return IsduServices.request(CipPath.of(classId(), 1, port), isdu, data);
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    if (reply.status().general() == WRONG_PORT) {
      return IsduResult.failed(IsduResult.Kind.NO_SENSOR, "the master has no such port");
    }
    if (reply.status().general() != IsduServices.EMBEDDED_ERROR || reply.data().size() < 2) {
      return IsduServices.byStatus(reply);
    }
    // Older masters give codes of their own, and newer ones the sensor's.
    return switch (reply.data().get(0)) {
      case PENDING -> IsduResult.BUSY;
      case NO_COMMUNICATION, NOT_CONNECTED ->
          IsduResult.failed(IsduResult.Kind.NO_SENSOR, "no sensor communicates on the port");
      default -> IsduResult.ofError(reply.data().reader(ByteOrder.BIG_ENDIAN).u16(), isdu.writes());
    };
  }
}
