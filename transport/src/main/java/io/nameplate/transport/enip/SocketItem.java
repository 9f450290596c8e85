package io.nameplate.transport.enip;

import io.nameplate.transport.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A Sockaddr Info item, which says beside a Forward_Open or its reply where one direction's packets
 * go. Its numbers are big-endian.
 *
 * @param ip a multicast group with its first octet in the highest byte; else of no meaning
 */
public record SocketItem(int type, int ip, int port) {
  /** The type for packets from originator to target. */
  public static final int OUTPUT = 0x8000;

  /** The type for packets from target to originator. */
  public static final int INPUT = 0x8001;

  private static final short AF_INET = 2;
  private static final int BYTES = 16;

  /** The item of a type, if the message has one. */
  public static Optional<SocketItem> in(SendData.Unconnected envelope, int type) {
    return envelope.sockets().stream()
        .filter(item -> item.type() == type)
        .findFirst()
        .map(
            item -> {
              ByteBuffer in = ByteBuffer.wrap(item.data().reader().bytes(BYTES).toArray());
              return new SocketItem(type, in.getInt(4), in.getShort(2) & 0xFFFF);
            });
  }

  public CommonPacket.Item encode() {
    return new CommonPacket.Item(
        type,
        Bytes.copyOf(
            ByteBuffer.allocate(BYTES)
                .putShort(AF_INET)
                .putShort((short) port)
                .putInt(ip)
                .array()));
  }
}
