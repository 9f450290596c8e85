package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;
import java.nio.ByteOrder;

/** By the manuals of the Stride SIOL-EI8B and SICK's SIG350. */
final class MurrDialect implements MasterDialect {

  @Override
  public String name() {
    return "murr";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return (master.vendorId() == 640 && master.productCode() == 46020)
        || (master.vendorId() == 808 && master.productName().contains("SIG350"));
  }

  @Override
  public int classId() {
    return 0x83;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    return IsduServices.request(CipPath.of(classId(), port), isdu, data);
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    if (reply.status().general() != IsduServices.EMBEDDED_ERROR || reply.data().size() < 4) {
      return IsduServices.byStatus(reply);
    }
    int ofSensor = reply.data().slice(2, 4).reader(ByteOrder.BIG_ENDIAN).u16();
    return ofSensor != 0
        ? IsduResult.ofError(ofSensor, isdu.writes())
        : IsduServices.masterError(reply.data().reader().u16());
  }
}
