package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;

/** By the manual of the ICE11 of Pepperl+Fuchs, of which only the read request is known. */
final class Ice11Dialect implements MasterDialect {

  @Override
  public String name() {
    return "ice11";
  }

  @Override
  public boolean isSpokenBy(CipIdentity master) {
    return false;
  }

  @Override
  public int classId() {
    return 0x80;
  }

  @Override
  public boolean canWrite() {
    return false;
  }

  @Override
  public CipRequest request(int port, Isdu isdu, Bytes data) {
    return IsduServices.request(CipPath.of(classId(), 1, port), isdu, data);
  }

  @Override
  public IsduResult result(Isdu isdu, CipReply reply) {
    return IsduServices.byStatus(reply);
  }
}
