package io.nameplate.transport.enip.session;

import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Sockets;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;

/** Opens the sockets of sessions and scans. */
public final class FrameSockets {
  private FrameSockets() {}

  /** A TCP connection that carries frames. The caller times the attempt. */
  public static ChannelFuture connect(
      EventLoop loop, DeviceAddress address, ChannelHandler receiver) {
    return new Bootstrap()
        .group(loop)
        .channel(NioSocketChannel.class)
        .option(ChannelOption.TCP_NODELAY, true)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
        .handler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                channel.pipeline().addLast(new FrameCodec(), receiver);
              }
            })
        .connect(address.socketAddress());
  }

  /** A UDP socket that gives each frame it receives, with its sender, to a receiver. */
  public static ChannelFuture bind(
      EventLoop loop,
      InetSocketAddress local,
      boolean broadcast,
      BiConsumer<DeviceAddress, Frame> receiver) {
    return Sockets.bind(
        loop,
        local,
        broadcast,
        datagram ->
            FrameCodec.frame(datagram)
                .ifPresent(frame -> receiver.accept(DeviceAddress.of(datagram.sender()), frame)));
  }
}
