package io.nameplate.transport.iolink.dialect;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.PathSegment;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;

/**
 * One maker's way to reach an ISDU. A new one is a class, and its entry in {@link MasterDialects}.
 * None is ever tried on a device: one master's read service is another device's write.
 */
public interface MasterDialect {
  /** As the configuration has it. */
  String name();

  /** True only where the identity leaves no doubt. */
  boolean isSpokenBy(CipIdentity master);

  /** The class whose services reach the sensors. */
  int classId();

  /** False if no manual gives the request. */
  default boolean canWrite() {
    return true;
  }

  /** Ports count from 1. A read has no data. */
  CipRequest request(int port, Isdu isdu, Bytes data);

  /** Throws {@link MalformedException} for a reply that lacks what the dialect has in it. */
  IsduResult result(Isdu isdu, CipReply reply);

  /** Whether a request calls a maker's own service of that class, however its path is written. */
  default boolean carries(CipRequest request) {
    try {
      return request.service() >= IsduServices.FIRST_VENDOR_SERVICE
          && request
              .path()
              .segments()
              .contains(new PathSegment.Numbered(CipPath.Logical.CLASS, classId()));
    } catch (MalformedException unreadable) {
      return true;
    }
  }
}
