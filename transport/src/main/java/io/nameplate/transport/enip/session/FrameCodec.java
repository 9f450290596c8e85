package io.nameplate.transport.enip.session;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.enip.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DatagramPacket;
import io.netty.handler.codec.ByteToMessageCodec;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/**
 * Cuts a TCP stream into frames and writes each frame in one piece. The only class that holds
 * buffers.
 */
public final class FrameCodec extends ByteToMessageCodec<Frame> {
  /** The highest command that is not reserved for the future; above it, a stream is out of step. */
  private static final int LAST_COMMAND = 0xFF;

  public FrameCodec() {
    super(Frame.class);
  }

  public static DatagramPacket datagram(Frame frame, InetSocketAddress recipient) {
    return new DatagramPacket(buffer(frame.encode()), recipient);
  }

  /** The frame in a datagram, or nothing if it holds none. */
  public static Optional<Frame> frame(DatagramPacket datagram) {
    try {
      return Optional.of(Frame.decode(Bytes.copyOf(ByteBufUtil.getBytes(datagram.content()))));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  /** Bytes that pass this codec as they are. */
  public static ByteBuf buffer(Bytes bytes) {
    return Unpooled.wrappedBuffer(bytes.toArray());
  }

  @Override
  protected void encode(ChannelHandlerContext context, Frame frame, ByteBuf out) {
    out.writeBytes(frame.encode().toArray());
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (in.readableBytes() < Frame.HEADER_BYTES) {
      return;
    }
    if (in.getUnsignedShortLE(in.readerIndex()) > LAST_COMMAND) {
      in.skipBytes(in.readableBytes());
      throw new MalformedException("not an EtherNet/IP frame");
    }
    int size = Frame.HEADER_BYTES + in.getUnsignedShortLE(in.readerIndex() + 2);
    if (in.readableBytes() >= size) {
      byte[] bytes = new byte[size];
      in.readBytes(bytes);
      out.add(Frame.decode(Bytes.copyOf(bytes)));
    }
  }
}
