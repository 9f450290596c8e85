package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import java.util.ArrayList;
import java.util.List;

/** A Message Router reply; {@code service} is the request's code, without the reply bit. */
public record CipReply(int service, CipStatus status, Bytes data) implements Reply {
  /** A channel of this protocol gives no other kind of reply. */
  public static CipReply of(DeviceChannel.Outcome.Answered answered) {
    return (CipReply) answered.reply();
  }

  public static CipReply decode(Bytes bytes) {
    ByteReader in = bytes.reader();
    int service = in.u8();
    if ((service & CipService.REPLY) == 0) {
      throw new MalformedException("service %02X is not a reply".formatted(service));
    }
    in.skip(1);
    int general = in.u8();
    int words = in.u8();
    if (general == 0 && words == 0) {
      return new CipReply(service & ~CipService.REPLY, CipStatus.SUCCESS, in.rest());
    }
    List<Integer> extended = new ArrayList<>();
    for (; words > 0; words--) {
      extended.add(in.u16());
    }
    return new CipReply(service & ~CipService.REPLY, new CipStatus(general, extended), in.rest());
  }

  public Bytes encode() {
    ByteWriter out = new ByteWriter().u8(service | CipService.REPLY).u8(0);
    out.u8(status.general()).u8(status.extended().size());
    status.extended().forEach(out::u16);
    return out.bytes(data).toBytes();
  }

  @Override
  public DeviceStatus deviceStatus() {
    return status.toDeviceStatus();
  }
}
