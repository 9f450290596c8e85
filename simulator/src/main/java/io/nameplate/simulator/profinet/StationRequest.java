package io.nameplate.simulator.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.EndpointMapper;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.RpcPacket;
import io.nameplate.transport.profinet.Uuids;
import java.nio.ByteOrder;
import java.util.UUID;

/**
 * A call that a station has received.
 *
 * @param at all zeros unless it reads or writes
 * @param ar for a lookup, its handle
 * @param number the sequence number of a read or a write, or the session key of an AR
 * @param data what is written; for a connect, what follows the session key
 */
public record StationRequest(Kind kind, RecordAddress at, UUID ar, int number, Bytes data) {
  private static final RecordAddress NOWHERE = new RecordAddress(0, 0, 0, 0);

  /** What is called. */
  public enum Kind {
    LOOKUP,
    CONNECT,
    RELEASE,
    READ,
    IMPLICIT_READ,
    WRITE,
    UNSUPPORTED
  }

  /** Throws {@link MalformedException}. */
  static StationRequest decode(RpcPacket packet) {
    ByteReader body = packet.reader();
    if (packet.procedure().interfaceId().equals(EndpointMapper.LOOKUP.interfaceId())) {
      body.skip(Math.max(0, body.remaining() - 20));
      return new StationRequest(Kind.LOOKUP, NOWHERE, Uuids.read(body), 0, Bytes.EMPTY);
    }
    body.skip(20);
    ByteReader blocks = body.rest().reader(ByteOrder.BIG_ENDIAN);
    ByteReader in = Block.read(blocks).reader();
    return switch (packet.procedure().operation()) {
      case 0 -> ofAr(Kind.CONNECT, in);
      case 1 -> ofAr(Kind.RELEASE, in);
      case 2 -> ofRecord(Kind.READ, in, blocks);
      case 3 -> ofRecord(Kind.WRITE, in, blocks);
      case 5 -> ofRecord(Kind.IMPLICIT_READ, in, blocks);
      default -> new StationRequest(Kind.UNSUPPORTED, NOWHERE, Uuids.NIL, 0, Bytes.EMPTY);
    };
  }

  private static StationRequest ofAr(Kind kind, ByteReader in) {
    in.skip(2);
    return new StationRequest(kind, NOWHERE, Uuids.read(in), in.u16(), in.rest());
  }

  private static StationRequest ofRecord(Kind kind, ByteReader header, ByteReader rest) {
    int sequence = header.u16();
    UUID ar = Uuids.read(header);
    long api = header.u32();
    int slot = header.u16();
    int subslot = header.u16();
    header.skip(2);
    return new StationRequest(
        kind, new RecordAddress(api, slot, subslot, header.u16()), ar, sequence, rest.rest());
  }
}
