package io.nameplate.transport.enip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;

/** The request by which devices are found, and its reply. */
public final class ListIdentity {
  private static final int IDENTITY_ITEM = 0x0C;
  private static final int OPERATIONAL = 3;

  private ListIdentity() {}

  /**
   * Asks whoever receives it to identify itself.
   *
   * @param maxDelayMillis the longest that a device may wait before it answers a broadcast
   * @param tag up to 48 bits that the reply repeats
   */
  public static Frame request(int maxDelayMillis, long tag) {
    return new Frame(Frame.LIST_IDENTITY, 0, 0, (tag << 16) | maxDelayMillis, Bytes.EMPTY);
  }

  public static long tag(Frame reply) {
    return reply.context() >>> 16;
  }

  /**
   * The identity in a reply's data. Its address is left unread: devices give 0.0.0.0 or one from
   * behind a NAT.
   */
  public static CipIdentity decode(Bytes data) {
    ByteReader in = CommonPacket.decode(data.reader()).require(IDENTITY_ITEM).reader();
    in.skip(18);
    return CipIdentity.decode(in.rest());
  }

  /** The item with which a device at an IPv4 address answers. */
  public static CommonPacket.Item item(CipIdentity identity, int statusWord, int ip, int port) {
    // The socket address is big-endian, unlike all around it.
    ByteWriter out =
        new ByteWriter()
            .u16(1)
            .u8(0)
            .u8(2)
            .u8(port >> 8)
            .u8(port)
            .u32(Integer.reverseBytes(ip))
            .i64(0);
    return new CommonPacket.Item(
        IDENTITY_ITEM, out.bytes(identity.encode(statusWord)).u8(OPERATIONAL).toBytes());
  }
}
