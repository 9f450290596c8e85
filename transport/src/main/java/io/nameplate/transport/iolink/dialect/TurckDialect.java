package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;

/** By the manuals of Turck's TBEN-S2-4IOL and TBEN-L-8IOL. */
final class TurckDialect implements MasterDialect {
  private static final int PORT_BUSY = 0x7002;
  private static final int TIME_OUT = 0x8000;
  private static final int WRONG_INDEX = 0x8001;
  private static final int WRONG_PORT = 0x8002;

  @Override
  public String name() {
    return "turck";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return master.vendorId() == 48
        && master.productName().startsWith("TBEN")
        && master.productName().contains("IOL");
  }

  @Override
  public int classId() {
    return 0x67;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    return IsduServices.request(CipPath.of(classId(), 1, port), isdu, data);
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    if (reply.status().isSuccess() || reply.data().size() < 4) {
      return IsduServices.byStatus(reply);
    }
    ByteReader in = reply.data().reader();
    int ofMaster = in.u16();
    int ofSensor = in.u16();
    return switch (ofMaster) {
      case PORT_BUSY -> IsduResult.BUSY;
      case TIME_OUT ->
          IsduResult.failed(IsduResult.Kind.UNANSWERED, "the sensor did not answer in time");
      case WRONG_PORT ->
          IsduResult.failed(IsduResult.Kind.NO_SENSOR, "the master has no such port");
      default ->
          ofSensor != 0
              ? IsduResult.ofError(ofSensor, isdu.writes())
              : ofMaster == WRONG_INDEX
                  ? IsduResult.refused("the master refuses the index", DeviceStatus.Cause.NOT_FOUND)
                  : IsduServices.masterError(ofMaster);
    };
  }
}
