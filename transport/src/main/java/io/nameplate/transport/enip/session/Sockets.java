package io.nameplate.transport.enip.session;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** Opens the sockets of sessions and scans. */
public final class Sockets {
  private Sockets() {}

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
    ChannelFactory<Channel> ipv4 = () -> new NioDatagramChannel(InternetProtocolFamily.IPv4);
    return new Bootstrap()
        .group(loop)
        .channelFactory(ipv4)
        .option(ChannelOption.SO_BROADCAST, broadcast)
        .option(ChannelOption.SO_RCVBUF, 1 << 20)
        .handler(
            new SimpleChannelInboundHandler<DatagramPacket>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                FrameCodec.frame(datagram)
                    .ifPresent(
                        frame -> receiver.accept(DeviceAddress.of(datagram.sender()), frame));
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                // One host's ICMP error must not end the search for the others.
                LoggerFactory.getLogger(Sockets.class).debug("A datagram was not received", cause);
              }
            })
        .bind(local);
  }

  /** Acts on the caller's thread: where no socket could be made, Netty would use one of its own. */
  public static void whenDone(ChannelFuture future, Consumer<ChannelFuture> action) {
    if (future.isDone()) {
      action.accept(future);
    } else {
      future.addListener(done -> action.accept(future));
    }
  }

  /** The cause of a failure, in a few words. */
  public static String describe(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return root instanceof MalformedException
        ? "malformed reply: " + message
        : message.toLowerCase(Locale.ROOT);
  }
}
