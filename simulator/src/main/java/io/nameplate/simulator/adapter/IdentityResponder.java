package io.nameplate.simulator.adapter;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.CommonPacket;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.ListIdentity;
import io.nameplate.transport.enip.session.FrameCodec;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;

/** Answers ListIdentity. */
@ChannelHandler.Sharable
final class IdentityResponder extends SimpleChannelInboundHandler<DatagramPacket> {
  private static final CommonPacket.Item SECURITY_ITEM =
      new CommonPacket.Item(0x86, Bytes.zeros(8));

  private final Adapter adapter;

  IdentityResponder(Adapter adapter) {
    this.adapter = adapter;
  }

  static Frame answer(Adapter adapter, Frame request, SocketAddress local) {
    if (adapter.faults().has(Fault.NO_LIST_IDENTITY)) {
      return request.reply(Frame.UNSUPPORTED_COMMAND, Bytes.EMPTY);
    }
    boolean odd = adapter.faults().has(Fault.ODD_LIST_IDENTITY);
    DeviceAddress address = DeviceAddress.of((InetSocketAddress) local);
    CipDevice device = adapter.device();
    Bytes status = device.execute(CipRequest.get(StandardObjects.STATUS)).data();
    CommonPacket.Item item =
        ListIdentity.item(
            device.identity(),
            status.size() == 2 ? status.reader().u16() : AttributeDevice.IDLE_STATUS,
            odd ? 0 : address.ip(),
            address.port());
    return request.reply(
        0,
        new CommonPacket(odd ? List.of(SECURITY_ITEM, item) : List.of(item))
            .encode(new ByteWriter()));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
    if (!adapter.faults().has(Fault.SILENT) && !adapter.faults().has(Fault.NO_UDP)) {
      FrameCodec.frame(datagram)
          .filter(
              frame ->
                  frame.command() == Frame.LIST_IDENTITY
                      && frame.status() == 0
                      && frame.data().isEmpty())
          .map(frame -> answer(adapter, frame, context.channel().localAddress()))
          .ifPresent(reply -> context.writeAndFlush(FrameCodec.datagram(reply, datagram.sender())));
    }
  }
}
