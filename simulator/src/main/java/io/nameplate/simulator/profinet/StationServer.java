package io.nameplate.simulator.profinet;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.Sockets;
import io.nameplate.transport.profinet.RpcPacket;
import io.nameplate.transport.profinet.SlotContent;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Serves a station on a UDP port, with the faults that are switched on. It carries out every
 * datagram, so a write that is sent twice takes effect twice.
 */
public final class StationServer implements AutoCloseable {
  private static final int SMALL_FRAGMENT = 48;
  private static final int MAX_LOG = 100_000;
  private static final int MAX_UNSENT = 64;
  private static final long UNKNOWN_INTERFACE = 0x1C010003;

  private final EventLoop loop;
  private final Channel channel;
  private final DeviceAddress address;
  private final StationFaults faults = new StationFaults();
  private final AtomicLong requests = new AtomicLong();
  private final List<StationRequest> log = Collections.synchronizedList(new ArrayList<>());
  private final Map<Integer, ChannelFuture> otherSockets = new ConcurrentHashMap<>();

  /** The fragments of the latest reply to each activity. */
  private final Map<UUID, List<RpcPacket>> fragmented = new HashMap<>();

  private volatile @Nullable StationServices services;
  private volatile boolean logs;
  private @Nullable Held held;
  private int lossyReplies;

  private record Held(RpcPacket reply, InetSocketAddress to) {}

  /**
   * Port 0 takes a free one.
   *
   * @throws UncheckedIOException naming the address, if it is in use or is not this machine's
   */
  public StationServer(EventLoop loop, SimulatedStation station, InetSocketAddress at) {
    this.loop = loop;
    ChannelFuture bound = Sockets.bind(loop, at, false, this::received).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new UncheckedIOException(
          "cannot listen on UDP "
              + at.getHostString()
              + ":"
              + at.getPort()
              + ": "
              + Sockets.describe(bound.cause()),
          new IOException(bound.cause()));
    }
    channel = bound.channel();
    address = DeviceAddress.of((InetSocketAddress) channel.localAddress());
    replace(station);
  }

  public DeviceAddress address() {
    return address;
  }

  public Endpoint endpoint() {
    return Endpoint.of(SlotContent.PROTOCOL, address);
  }

  public SimulatedStation station() {
    return requireNonNull(services).station;
  }

  /** Another station answers at the address from now on. */
  public void replace(SimulatedStation station) {
    services = new StationServices(station, faults, address);
  }

  public StationFaults faults() {
    return faults;
  }

  public boolean hasAr() {
    return requireNonNull(services).hasAr();
  }

  /** How many have come, answered or not. */
  public long requests() {
    return requests.get();
  }

  /** Empties the log, and starts or stops keeping it. */
  public StationServer record(boolean on) {
    logs = on;
    log.clear();
    return this;
  }

  /** Every request that has come, answered or not, oldest first. */
  public List<StationRequest> log() {
    return List.copyOf(log);
  }

  @Override
  public void close() {
    if (!loop.isShuttingDown()) {
      channel.close().awaitUninterruptibly();
      otherSockets.values().forEach(each -> each.channel().close());
    }
  }

  private void received(DatagramPacket datagram) {
    StationServices present = services;
    try {
      RpcPacket packet = RpcPacket.decode(Bytes.copyOf(ByteBufUtil.getBytes(datagram.content())));
      if (packet.type() == RpcPacket.REQUEST && present != null) {
        serve(present, packet, datagram.sender());
      } else if (packet.type() == RpcPacket.FRAGMENT_ACK) {
        sendNextFragment(packet, datagram.sender());
      }
    } catch (MalformedException noise) {
      // A device drops what it cannot read.
    }
  }

  private void serve(StationServices present, RpcPacket call, InetSocketAddress caller) {
    StationRequest request = StationRequest.decode(call);
    requests.incrementAndGet();
    if (logs && log.size() < MAX_LOG) {
      log.add(request);
    }
    if (faults.ignores(request)) {
      return;
    }
    if (held != null && held.reply().sequence() != call.sequence()) {
      send(held.reply(), held.to());
      held = null;
    }
    ByteOrder order = faults.has(StationFault.BIG_ENDIAN) ? ByteOrder.BIG_ENDIAN : call.order();
    boolean isLookup = request.kind() == StationRequest.Kind.LOOKUP;
    if (request.kind() == StationRequest.Kind.UNSUPPORTED
        || (!isLookup && !call.procedure().object().equals(present.station.object().uuid()))) {
      send(
          reply(
              call,
              RpcPacket.REJECT,
              0,
              order,
              0,
              new ByteWriter(order).u32(UNKNOWN_INTERFACE).toBytes()),
          caller);
      return;
    }
    Bytes body = present.answer(request, order);
    boolean mayBeLost =
        faults.has(StationFault.LOSSY)
            && (isLookup || request.kind() == StationRequest.Kind.IMPLICIT_READ);
    if (faults.losesReplyTo(request) || (mayBeLost && ++lossyReplies % 3 == 0)) {
      return;
    }
    RpcPacket first =
        split(call, order, faults.has(StationFault.SHORT_BODIES) ? shortened(body) : body);
    if (faults.has(StationFault.LATE_REPLIES)) {
      held = new Held(first, caller);
    } else {
      send(first, caller);
    }
  }

  /** Gives the first datagram of a reply, and keeps any others. */
  private RpcPacket split(RpcPacket call, ByteOrder order, Bytes body) {
    int most = faults.has(StationFault.FRAGMENTS) ? SMALL_FRAGMENT : RpcPacket.MAX_BODY;
    if (body.size() <= most) {
      return reply(
          call, RpcPacket.RESPONSE, RpcPacket.LAST_FRAGMENT | RpcPacket.NO_ACK, order, 0, body);
    }
    List<RpcPacket> fragments = new ArrayList<>();
    for (int from = 0; from < body.size(); from += most) {
      int to = Math.min(body.size(), from + most);
      int flags =
          RpcPacket.FRAGMENT | (to == body.size() ? RpcPacket.LAST_FRAGMENT | RpcPacket.NO_ACK : 0);
      fragments.add(
          reply(call, RpcPacket.RESPONSE, flags, order, fragments.size(), body.slice(from, to)));
    }
    if (fragmented.size() >= MAX_UNSENT) {
      fragmented.clear();
    }
    fragmented.put(call.activity(), fragments);
    return fragments.get(0);
  }

  private void sendNextFragment(RpcPacket acknowledgement, InetSocketAddress caller) {
    List<RpcPacket> fragments = fragmented.getOrDefault(acknowledgement.activity(), List.of());
    int next = acknowledgement.fragment() + 1;
    if (next < fragments.size() && fragments.get(next).sequence() == acknowledgement.sequence()) {
      send(fragments.get(next), caller);
    }
  }

  private RpcPacket reply(
      RpcPacket call, int type, int flags, ByteOrder order, int fragment, Bytes body) {
    long bootTime = faults.has(StationFault.NO_BOOT_TIME) ? 0 : station().bootTime();
    return new RpcPacket(
        type,
        flags,
        order,
        call.procedure(),
        call.activity(),
        bootTime,
        call.sequence(),
        fragment,
        0,
        body);
  }

  private void send(RpcPacket packet, InetSocketAddress to) {
    byte[] bytes =
        (faults.has(StationFault.SHORT_DATAGRAMS) ? shortened(packet.encode()) : packet.encode())
            .toArray();
    int copies = faults.has(StationFault.DUPLICATE_REPLIES) ? 2 : 1;
    ChannelFuture socket = replySocket();
    Runnable sender =
        () ->
            Sockets.whenDone(
                socket,
                bound -> {
                  for (int i = 0; i < copies; i++) {
                    bound
                        .channel()
                        .writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(bytes), to));
                  }
                });
    if (faults.delayNanos() == 0) {
      sender.run();
    } else {
      loop.schedule(sender, faults.delayNanos(), TimeUnit.NANOSECONDS);
    }
  }

  private ChannelFuture replySocket() {
    boolean elsewhere = faults.has(StationFault.OTHER_ADDRESS);
    if (!elsewhere && !faults.has(StationFault.OTHER_PORT)) {
      return channel.newSucceededFuture();
    }
    return otherSockets.computeIfAbsent(
        elsewhere ? address.ip() ^ 0x100 : address.ip(),
        ip ->
            Sockets.bind(
                loop,
                new InetSocketAddress(new DeviceAddress(ip, 1).host(), 0),
                false,
                this::received));
  }

  private static Bytes shortened(Bytes whole) {
    return whole.slice(0, whole.size() - 1);
  }
}
