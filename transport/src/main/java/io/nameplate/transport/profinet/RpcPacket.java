package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.nio.ByteOrder;
import java.util.UUID;

/**
 * One datagram of connectionless DCE/RPC.
 *
 * @param order that of the header, and of the numbers with which the body begins
 * @param serial tells apart the transmissions of one fragment
 */
public record RpcPacket(
    int type,
    int flags,
    ByteOrder order,
    Procedure procedure,
    UUID activity,
    long bootTime,
    long sequence,
    int fragment,
    int serial,
    Bytes body) {
  public static final int PORT = 34964;

  /** The longest body that fits one Ethernet frame. */
  public static final int MAX_BODY = 1392;

  public static final int REQUEST = 0;
  public static final int RESPONSE = 2;
  public static final int FAULT = 3;
  public static final int REJECT = 6;
  public static final int FRAGMENT_ACK = 9;

  public static final int LAST_FRAGMENT = 0x02;
  public static final int FRAGMENT = 0x04;
  public static final int NO_ACK = 0x08;
  public static final int IDEMPOTENT = 0x20;

  private static final int VERSION = 4;
  private static final int HEADER_BYTES = 80;
  private static final int LITTLE_ENDIAN = 0x10;
  private static final int NO_HINT = 0xFFFF;

  /** What is called. */
  public record Procedure(UUID object, UUID interfaceId, long version, int operation) {}

  /** Little-endian, as controllers send it. */
  public static RpcPacket request(Procedure procedure, UUID activity, long sequence, Bytes body) {
    return new RpcPacket(
        REQUEST, IDEMPOTENT, ByteOrder.LITTLE_ENDIAN, procedure, activity, 0, sequence, 0, 0, body);
  }

  public static RpcPacket decode(Bytes datagram) {
    if (datagram.size() < HEADER_BYTES || datagram.get(0) != VERSION) {
      throw new MalformedException("the datagram is not one of RPC version 4");
    }
    ByteOrder order =
        (datagram.get(4) & LITTLE_ENDIAN) != 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    ByteReader in = datagram.reader(order);
    in.skip(8);
    UUID object = Uuids.read(in);
    UUID interfaceId = Uuids.read(in);
    UUID activity = Uuids.read(in);
    long bootTime = in.u32();
    long version = in.u32();
    long sequence = in.u32();
    int operation = in.u16();
    in.skip(4);
    int length = in.u16();
    int fragment = in.u16();
    in.skip(1);
    int serial = datagram.get(7) << 8 | in.u8();
    return new RpcPacket(
        datagram.get(1) & 0x1F,
        datagram.get(2),
        order,
        new Procedure(object, interfaceId, version, operation),
        activity,
        bootTime,
        sequence,
        fragment,
        serial,
        in.bytes(length));
  }

  public Bytes encode() {
    ByteWriter out =
        new ByteWriter(order)
            .u8(VERSION)
            .u8(type)
            .u8(flags)
            .u8(0)
            .u8(order.equals(ByteOrder.LITTLE_ENDIAN) ? LITTLE_ENDIAN : 0)
            .zeros(2)
            .u8(serial >> 8);
    Uuids.write(out, procedure.object());
    Uuids.write(out, procedure.interfaceId());
    Uuids.write(out, activity);
    return out.u32(bootTime)
        .u32(procedure.version())
        .u32(sequence)
        .u16(procedure.operation())
        .u16(NO_HINT)
        .u16(NO_HINT)
        .u16(body.size())
        .u16(fragment)
        .u8(0)
        .u8(serial)
        .bytes(body)
        .toBytes();
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public ByteReader reader() {
    return body.reader(order);
  }

  /** This packet with the body that all fragments of its message give together. */
  public RpcPacket whole(Bytes joined) {
    return new RpcPacket(
        type, flags & ~FRAGMENT, order, procedure, activity, bootTime, sequence, 0, serial, joined);
  }

  /** The answer to this fragment, which says that all up to a number have come. */
  public RpcPacket acknowledgement(int upTo, int largestMessage) {
    Bytes window =
        new ByteWriter(order)
            .u8(1)
            .u8(0)
            .u16(2)
            .u32(largestMessage)
            .u32(HEADER_BYTES + MAX_BODY)
            .u16(serial)
            .u16(0)
            .toBytes();
    return new RpcPacket(
        FRAGMENT_ACK, 0, order, procedure, activity, bootTime, sequence, upTo, 0, window);
  }
}
