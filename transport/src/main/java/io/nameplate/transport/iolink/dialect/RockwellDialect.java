package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;

/** By Rockwell's 1734-UM020B and IOLINK-UM001A. Port 1 is their channel 0. */
final class RockwellDialect implements MasterDialect {
  private static final int READ_INDEX = 0x4D;
  private static final int WRITE_INDEX = 0x4E;

  @Override
  public String name() {
    return "rockwell";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return master.vendorId() == 1 && master.productName().contains("1734-4IOL");
  }

  @Override
  public int classId() {
    return 0x3A3;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    ByteWriter out = new ByteWriter();
    int service = isdu.writes() ? WRITE_INDEX : READ_INDEX;
    if (isdu.subindex() != 0) {
      service = isdu.writes() ? IsduServices.WRITE : IsduServices.READ;
      out.u8(isdu.subindex());
    }
    return new CipRequest(
        service, CipPath.of(classId(), isdu.index()), out.u8(port - 1).bytes(data).toBytes());
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    return IsduServices.byStatus(reply);
  }
}
