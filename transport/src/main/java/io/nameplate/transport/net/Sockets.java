package io.nameplate.transport.net;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.MalformedException;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** What the sockets of all protocols have in common. */
public final class Sockets {
  private Sockets() {}

  /** A UDP socket. Each datagram is released when the receiver returns. */
  public static ChannelFuture bind(
      EventLoop loop,
      InetSocketAddress local,
      boolean broadcast,
      Consumer<DatagramPacket> receiver) {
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
                receiver.accept(datagram);
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                // One host's ICMP error must not cost the others their answers.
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
