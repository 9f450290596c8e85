package io.nameplate.transport.profinet.link;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.net.Sockets;
import io.nameplate.transport.profinet.RpcPacket;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one UDP socket for all stations. It is not connected, since most devices answer from another
 * port than they listen on. Used only on its event loop.
 */
final class RpcSocket {
  private final EventLoop loop;
  private final Map<UUID, RpcCaller> callers = new HashMap<>();
  private @Nullable ChannelFuture bound;

  RpcSocket(EventLoop loop) {
    this.loop = loop;
  }

  EventLoop loop() {
    return loop;
  }

  void listen(UUID activity, RpcCaller caller) {
    callers.put(activity, caller);
  }

  void forget(UUID activity) {
    callers.remove(activity);
  }

  /** Opens the socket if need be, so that a plant without PROFINET has none. */
  void send(RpcPacket packet, InetSocketAddress to, Consumer<Throwable> failed) {
    if (bound == null || (bound.isDone() && !bound.channel().isOpen())) {
      bound = Sockets.bind(loop, new InetSocketAddress(0), false, this::received);
    }
    Sockets.whenDone(
        bound,
        opened -> {
          if (!opened.isSuccess()) {
            failed.accept(opened.cause());
            return;
          }
          Sockets.whenDone(
              opened
                  .channel()
                  .writeAndFlush(
                      new DatagramPacket(Unpooled.wrappedBuffer(packet.encode().toArray()), to)),
              sent -> Optional.ofNullable(sent.cause()).ifPresent(failed));
        });
  }

  void close() {
    if (bound != null && bound.channel().isRegistered()) {
      bound.channel().close();
    }
  }

  private void received(DatagramPacket datagram) {
    RpcPacket packet;
    try {
      packet = RpcPacket.decode(Bytes.copyOf(ByteBufUtil.getBytes(datagram.content())));
    } catch (MalformedException noise) {
      return;
    }
    RpcCaller caller = callers.get(packet.activity());
    if (caller != null) {
      caller.received(packet, datagram.sender());
    }
  }
}
