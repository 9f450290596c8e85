package io.nameplate.simulator.adapter;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.CommonPacket;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.SocketItem;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The class 1 connections of one adapter. Their UDP socket is open only while there is one. It all
 * runs on the adapter's loop.
 */
final class Producers {
  private static final int ORGANIZATION_LOCAL = 239 << 24 | 192 << 16;
  private static final long SHORTEST_RPI = 1000;

  private final EventLoop loop;
  private final Faults faults;
  private final Map<Route, CipDevice> devices;
  private final Map<Long, Producer> byOutputId = new ConcurrentHashMap<>();
  private @Nullable NioDatagramChannel socket;

  /** A reply to Forward_Open, and the items that go beside it. */
  record Answer(CipReply reply, List<CommonPacket.Item> sockets) {}

  Producers(EventLoop loop, Faults faults, Map<Route, CipDevice> devices) {
    this.loop = loop;
    this.faults = faults;
    this.devices = devices;
  }

  List<IoForwardOpen> open() {
    return byOutputId.values().stream().map(producer -> producer.request).toList();
  }

  /** {@code stream} is the TCP connection that {@code envelope} came by. */
  Answer open(
      int service,
      IoForwardOpen request,
      CipDevice device,
      SendData.Unconnected envelope,
      Channel stream) {
    InputPoint point =
        device.inputPoints().stream()
            .filter(each -> each.path().equals(request.path()))
            .findFirst()
            .orElse(null);
    CipStatus refusal =
        point == null
            ? ExtendedStatus.INCONSISTENT_APPLICATION_PATHS.status()
            : refusal(request, point, device);
    if (point != null && refusal.isSuccess()) {
      try {
        return accept(service, request, point, device, envelope, stream);
      } catch (IOException noSocket) {
        refusal = ExtendedStatus.NO_BUFFER_MEMORY.status();
      }
    }
    return new Answer(
        new CipReply(service, refusal, ForwardOpen.closeReply(request.triad())), List.of());
  }

  /** Returns whether there was such a connection. */
  boolean close(ForwardOpen.Triad triad) {
    return end(producer -> producer.request.triad().equals(triad));
  }

  void clear() {
    end(producer -> true);
  }

  private CipStatus refusal(IoForwardOpen request, InputPoint point, CipDevice device) {
    Bytes data = point.data(device);
    if (data == null) {
      return ExtendedStatus.INVALID_PRODUCING_APPLICATION_PATH.status();
    }
    int size = IoPacket.COUNT_BYTES + (point.header() ? IoPacket.HEADER_BYTES : 0) + data.size();
    if (request.key() != null && !request.key().equals(IoForwardOpen.Key.of(device.identity()))) {
      return ExtendedStatus.VENDOR_OR_PRODUCT_CODE_MISMATCH.status();
    } else if (request.output().size() != IoPacket.COUNT_BYTES) {
      return wanting(ExtendedStatus.INVALID_ORIGINATOR_TO_TARGET_SIZE, IoPacket.COUNT_BYTES);
    } else if (request.input().size() != size) {
      return wanting(ExtendedStatus.INVALID_TARGET_TO_ORIGINATOR_SIZE, size);
    } else if (Math.min(request.output().rpi(), request.input().rpi()) < SHORTEST_RPI) {
      return ExtendedStatus.RPI_NOT_SUPPORTED.status();
    } else if (point.listenOnly() && faults.has(Fault.NO_CONTROLLER)) {
      return ExtendedStatus.NON_LISTEN_ONLY_CONNECTION_NOT_OPENED.status();
    } else if (!point.listenOnly() && faults.has(Fault.NO_INPUT_ONLY_LEFT)) {
      return ExtendedStatus.OBJECT_OUT_OF_CONNECTIONS.status();
    }
    return byOutputId.size() < faults.connections
        ? CipStatus.SUCCESS
        : ExtendedStatus.OUT_OF_CONNECTIONS.status();
  }

  private static CipStatus wanting(ExtendedStatus status, int size) {
    return CipStatus.of(GeneralStatus.CONNECTION_FAILURE.code(), status.code(), size);
  }

  private Answer accept(
      int service,
      IoForwardOpen request,
      InputPoint point,
      CipDevice device,
      SendData.Unconnected envelope,
      Channel stream)
      throws IOException {
    DeviceAddress own = DeviceAddress.of((InetSocketAddress) stream.localAddress());
    DeviceAddress client = DeviceAddress.of((InetSocketAddress) stream.remoteAddress());
    boolean multicast = request.input().multicast();
    DeviceAddress consumer =
        multicast
            ? new DeviceAddress(ORGANIZATION_LOCAL | (own.ip() & 0xFFFF), IoPacket.PORT)
            : new DeviceAddress(
                client.ip(),
                SocketItem.in(envelope, SocketItem.INPUT)
                    .map(SocketItem::port)
                    .filter(port -> port > 0)
                    .orElse(IoPacket.PORT));
    NioDatagramChannel from = socket != null ? socket : bind(own.socketAddress().getAddress());
    socket = from;
    long outputId = newId();
    long inputId = multicast ? newId() : request.inputId();
    Producer producer =
        new Producer(request, point, device, consumer.socketAddress(), inputId, faults);
    byOutputId.put(outputId, producer);
    schedule(outputId, System.nanoTime());
    List<CommonPacket.Item> sockets =
        new ArrayList<>(
            List.of(new SocketItem(SocketItem.OUTPUT, 0, from.localAddress().getPort()).encode()));
    if (multicast) {
      sockets.add(new SocketItem(SocketItem.INPUT, consumer.ip(), consumer.port()).encode());
    }
    return new Answer(
        new CipReply(
            service,
            CipStatus.SUCCESS,
            new IoForwardOpen.Accepted(
                    outputId,
                    inputId,
                    request.triad(),
                    request.output().rpi(),
                    request.input().rpi())
                .encode()),
        sockets);
  }

  private static long newId() {
    return ThreadLocalRandom.current().nextLong(1, 1L << 32);
  }

  private void schedule(long outputId, long last) {
    Producer producer = requireNonNull(byOutputId.get(outputId));
    long now = System.nanoTime();
    long rpi = TimeUnit.MICROSECONDS.toNanos(producer.request.input().rpi());
    // Intervals that were missed are not made up for.
    long delay = rpi - Math.floorMod(now - last, rpi);
    loop.schedule(
        () -> {
          // A device that took another's place knows nothing of its connections.
          if (producer.hasTimedOut()
              || !producer.device.equals(devices.get(producer.request.route()))) {
            end(producer::equals);
          } else if (byOutputId.containsKey(outputId)) {
            producer.produce(requireNonNull(socket));
            schedule(outputId, now + delay);
          }
        },
        delay,
        TimeUnit.NANOSECONDS);
  }

  private boolean end(Predicate<Producer> which) {
    boolean found = byOutputId.values().removeIf(which);
    if (byOutputId.isEmpty() && socket != null) {
      socket.close();
      socket = null;
    }
    return found;
  }

  /**
   * Its multicast leaves by the interface of its own address alone, so a device on loopback stays
   * there.
   */
  private NioDatagramChannel bind(InetAddress own) throws IOException {
    NetworkInterface way =
        NetworkInterface.getByInetAddress(own.isLoopbackAddress() ? NetUtil.LOCALHOST4 : own);
    if (way == null) {
      throw new IOException("no interface has the address " + own.getHostAddress());
    }
    DatagramChannel plain = DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      plain
          .setOption(StandardSocketOptions.IP_MULTICAST_IF, way)
          .bind(new InetSocketAddress(own, 0));
    } catch (IOException e) {
      plain.close();
      throw e;
    }
    NioDatagramChannel channel = new NioDatagramChannel(plain);
    channel
        .pipeline()
        .addLast(
            new SimpleChannelInboundHandler<DatagramPacket>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
                IoPacket packet =
                    IoPacket.decode(Bytes.copyOf(ByteBufUtil.getBytes(datagram.content())));
                Producer producer = byOutputId.get(packet.connectionId());
                if (producer != null) {
                  producer.heard(packet);
                }
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                LoggerFactory.getLogger(Producers.class).debug("A heartbeat was dropped", cause);
              }
            });
    loop.register(channel);
    return channel;
  }
}
