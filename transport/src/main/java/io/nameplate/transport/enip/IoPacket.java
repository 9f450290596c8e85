package io.nameplate.transport.enip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.List;

/**
 * One UDP datagram of a class 1 connection.
 *
 * @param sequence rises with every packet
 * @param count the CIP sequence count, which need rise only with new data
 * @param data what follows the count: any run/idle header, then the assembly; none in a heartbeat
 */
public record IoPacket(long connectionId, long sequence, int count, Bytes data) {
  /** The registered UDP port. */
  public static final int PORT = 2222;

  /** What the sequence count takes of a connection's size. */
  public static final int COUNT_BYTES = 2;

  /** The size of a run/idle header, whose lowest bit means run. */
  public static final int HEADER_BYTES = 4;

  private static final int SEQUENCED_ADDRESS = 0x8002;
  private static final int DATA = 0xB1;

  public static IoPacket decode(Bytes datagram) {
    CommonPacket packet = CommonPacket.decode(datagram.reader());
    ByteReader address = packet.require(SEQUENCED_ADDRESS).reader();
    ByteReader data = packet.require(DATA).reader();
    return new IoPacket(address.u32(), address.u32(), data.u16(), data.rest());
  }

  public Bytes encode() {
    return new CommonPacket(
            List.of(
                new CommonPacket.Item(
                    SEQUENCED_ADDRESS, new ByteWriter().u32(connectionId).u32(sequence).toBytes()),
                new CommonPacket.Item(DATA, new ByteWriter().u16(count).bytes(data).toBytes())))
        .encode(new ByteWriter());
  }
}
