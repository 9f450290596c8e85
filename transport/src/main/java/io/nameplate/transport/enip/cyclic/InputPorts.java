package io.nameplate.transport.enip.cyclic;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.enip.session.FrameCodec;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The UDP sockets of all input connections, each open only while a connection uses it. Everything
 * here runs on {@link #loop}.
 */
public final class InputPorts {
  private static final Logger LOG = LoggerFactory.getLogger(InputPorts.class);

  final EventLoop loop;
  private final Map<Binding, Port> ports = new HashMap<>();

  /** One of this machine's addresses, and the multicast group that is heard there, if any. */
  private record Binding(InetAddress local, @Nullable InetSocketAddress group) {}

  /** One socket, which hands each packet to those who wait for its connection id. */
  final class Port extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Binding binding;
    private final NioDatagramChannel channel;
    private final Map<Long, List<InputReceiver>> receivers = new HashMap<>();
    private int users;

    private Port(Binding binding, NioDatagramChannel channel) {
      this.binding = binding;
      this.channel = channel;
    }

    int number() {
      return channel.localAddress().getPort();
    }

    /** Why no packet may come. */
    String likelyObstacle() {
      return binding.group() == null
              && !binding.local().isLoopbackAddress()
              && number() != IoPacket.PORT
          ? "another program has UDP port "
              + IoPacket.PORT
              + ", and the device may ignore the request for port "
              + number()
          : "a firewall may block UDP port " + number();
    }

    void send(IoPacket packet, InetSocketAddress to) {
      if (channel.isWritable()) {
        channel.writeAndFlush(
            new DatagramPacket(FrameCodec.buffer(packet.encode()), to), channel.voidPromise());
      }
    }

    void listen(long id, InputReceiver receiver) {
      receivers.merge(
          id,
          List.of(receiver),
          (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
    }

    void ignore(long id, InputReceiver receiver) {
      receivers.computeIfPresent(
          id, (key, old) -> old.stream().filter(each -> each != receiver).toList());
      receivers.remove(id, List.of());
    }

    void release() {
      if (--users == 0) {
        ports.remove(binding);
        channel.close();
      }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
      IoPacket packet = IoPacket.decode(Bytes.copyOf(ByteBufUtil.getBytes(datagram.content())));
      for (InputReceiver receiver : receivers.getOrDefault(packet.connectionId(), List.of())) {
        receiver.received(datagram.sender().getAddress(), packet);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      // Noise, or one device's ICMP error, must not end the others' connections.
      LOG.debug("A cyclic packet was dropped", cause);
    }
  }

  public InputPorts(EventLoop loop) {
    this.loop = loop;
  }

  /**
   * The socket for point-to-point packets and heartbeats. It has the registered port where that is
   * free, since a device may ignore the request for another; on loopback that port is left to the
   * device.
   */
  Port unicast(InetAddress local) throws IOException {
    return use(new Binding(local, null));
  }

  /** The socket that has joined a group on the interface of a local address. */
  Port multicast(InetAddress local, InetSocketAddress group) throws IOException {
    return use(new Binding(local, group));
  }

  private Port use(Binding binding) throws IOException {
    Port port = ports.get(binding);
    if (port == null) {
      NioDatagramChannel channel = new NioDatagramChannel(bind(binding));
      port = new Port(binding, channel);
      channel.pipeline().addLast(port);
      loop.register(channel);
      ports.put(binding, port);
    }
    port.users++;
    return port;
  }

  private static DatagramChannel bind(Binding binding) throws IOException {
    DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      socket.setOption(StandardSocketOptions.SO_RCVBUF, 1 << 20);
      InetAddress local = binding.local();
      InetSocketAddress group = binding.group();
      if (group == null) {
        bind(
            socket,
            new InetSocketAddress(local, local.isLoopbackAddress() ? 0 : IoPacket.PORT),
            new InetSocketAddress(local, 0));
        return socket;
      }
      NetworkInterface nic = NetworkInterface.getByInetAddress(local);
      if (nic == null) {
        throw new IOException("no interface has the address " + local.getHostAddress());
      }
      socket.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      // Some systems cannot bind to a group's address.
      bind(socket, group, new InetSocketAddress(group.getPort()));
      socket.join(group.getAddress(), nic);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private static void bind(
      DatagramChannel socket, InetSocketAddress best, InetSocketAddress otherwise)
      throws IOException {
    try {
      socket.bind(best);
    } catch (BindException taken) {
      socket.bind(otherwise);
    }
  }
}
