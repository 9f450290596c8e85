package io.nameplate.simulator.iolink;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.PathSegment;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A master's side of each dialect. It shares no code with the driver's side. */
public enum PlayedDialect {
  IFM(0x80, 322, 1122, "IO-Link Master SIM8"),
  TURCK(0x67, 48, 1, "TBEN-SIM-8IOL"),
  MURR(0x83, 640, 46020, "IO-Link master SIM8"),
  ROCKWELL(0x3A3, 1, 0xFFF0, "1734-4IOL SIM"),
  COMTROL(0x74, 909, 1, "IO-Link master SIM8"),
  ICE11(0x80, 57, 1, "ICE11 SIM8");

  /** Not an ISDU error: the port serves another request. */
  static final int BUSY = -1;

  /** With data, it is a write. */
  record Call(int port, int index, int subindex, @Nullable Bytes data) {}

  private final int classId;
  private final int vendorId;
  private final int productCode;
  private final String productName;

  PlayedDialect(int classId, int vendorId, int productCode, String productName) {
    this.classId = classId;
    this.vendorId = vendorId;
    this.productCode = productCode;
    this.productName = productName;
  }

  CipIdentity identity(long serialNumber) {
    return new CipIdentity(vendorId, 12, productCode, 1, 1, serialNumber, productName);
  }

  /** Null for a request that is no ISDU. */
  @Nullable Call decode(CipRequest request) {
    List<Integer> path =
        request.path().segments().stream()
            .map(
                each -> each instanceof PathSegment.Numbered numbered ? (int) numbered.value() : -1)
            .toList();
    int service = request.service();
    int services = this == ROCKWELL ? 4 : this == COMTROL || this == ICE11 ? 1 : 2;
    if (path.size() < 2 || path.get(0) != classId || service < 0x4B || service >= 0x4B + services) {
      return null;
    }
    int last = path.get(path.size() - 1);
    ByteReader in = request.data().reader();
    if (this == ROCKWELL) {
      int subindex = service < 0x4D ? in.u8() : 0;
      return new Call(in.u8() + 1, last, subindex, service % 2 == 0 ? in.rest() : null);
    }
    if (this == COMTROL) {
      boolean writes = in.u16() >> 8 == 2;
      return new Call(last, in.u16(), in.u16(), writes ? in.bytes(in.u16()) : null);
    }
    return new Call(last, in.u16(), in.u8(), service == 0x4C ? in.rest() : null);
  }

  CipReply reply(CipRequest request, PortDevice.Answer answer) {
    int error = answer.error();
    if (error == BUSY && this != TURCK) {
      return request.refuse(GeneralStatus.RESOURCE_UNAVAILABLE);
    }
    if (this == COMTROL) {
      int state = error == 0 ? 0x20 : error == 0x1100 ? 0x40 : 0x30;
      return request.reply(
          new ByteWriter()
              .u8(state)
              .bytes(request.data().slice(1, 8))
              .bytes(answer.data())
              .toBytes());
    }
    if (error == 0) {
      return request.reply(answer.data());
    }
    ByteWriter data =
        switch (this) {
          case IFM -> new ByteWriter(ByteOrder.BIG_ENDIAN).u16(error == 0x1000 ? 0x0500 : error);
          case TURCK -> new ByteWriter().u16(error == BUSY ? 0x7002 : 0).u16(Math.max(0, error));
          case MURR -> new ByteWriter(ByteOrder.BIG_ENDIAN).u16(0).u16(error);
          default -> new ByteWriter();
        };
    return new CipReply(request.service(), CipStatus.of(0x1E), data.toBytes());
  }
}
