package io.nameplate.simulator.adapter;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.session.FrameCodec;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.ServerChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One simulated EtherNet/IP node. Methods that start or stop it wait, so a {@link CipDevice} must
 * not call them.
 */
public final class Adapter implements AutoCloseable {
  private static final int LOOPBACK = 0x7F00_0001;
  private static final int MAX_LOG = 100_000;
  private static final int FREE_PORT_TRIES = 20;

  /** A request that reached a device, after packets and routes were unwrapped. */
  public record Logged(Route route, boolean connected, CipRequest request) {}

  private final EventLoop loop;
  private final Faults faults = new Faults();
  private final Map<Route, CipDevice> devices = new ConcurrentHashMap<>();
  private final Deque<Logged> log = new ArrayDeque<>();
  private final InetSocketAddress bound;
  private final ChannelGroup channels;
  private volatile boolean logging;

  final Connections connections = new Connections(faults);
  final Producers producers;
  final AtomicLong frames = new AtomicLong();
  final AtomicLong registrations = new AtomicLong();
  final AtomicInteger sessions = new AtomicInteger();

  Adapter(EventLoop loop, CipDevice device, InetSocketAddress address) {
    this.loop = loop;
    channels = new DefaultChannelGroup(loop);
    producers = new Producers(loop, faults, devices);
    devices.put(Route.DIRECT, device);
    bound = listen(address);
  }

  /** Where a client on this machine reaches it. */
  public DeviceAddress address() {
    return bound.getAddress().isAnyLocalAddress()
        ? new DeviceAddress(LOOPBACK, bound.getPort())
        : DeviceAddress.of(bound);
  }

  public Faults faults() {
    return faults;
  }

  public CipDevice device() {
    return requireNonNull(devices.get(Route.DIRECT));
  }

  /** Puts another device in this one's place. As with real hardware, every session ends. */
  public void replace(CipDevice device) {
    loop.submit(
            () -> {
              channels.close(channel -> channel instanceof NioSocketChannel);
              connections.clear();
              producers.clear();
              devices.put(Route.DIRECT, device);
            })
        .syncUninterruptibly();
  }

  /** Puts a device behind this one, in place of any that is there. Sessions go on. */
  public Adapter route(Route route, CipDevice device) {
    devices.put(requireRouted(route), device);
    return this;
  }

  /** Takes away the device at the end of a route. */
  public void unroute(Route route) {
    devices.remove(requireRouted(route));
  }

  /** Hangs up and stops listening, as if switched off. */
  public synchronized void stop() {
    if (!loop.isShuttingDown()) {
      loop.submit(
              () -> {
                channels.close();
                connections.clear();
                producers.clear();
              })
          .syncUninterruptibly();
      // A closed channel keeps its port until the selector has run again.
      for (int pass = 0; pass < 2; pass++) {
        loop.schedule(() -> {}, 1, TimeUnit.MILLISECONDS).syncUninterruptibly();
      }
    }
  }

  /** Stops, if it is running, and listens again on the same port. */
  public synchronized void restart() {
    stop();
    listen(bound);
  }

  @Override
  public void close() {
    stop();
  }

  /** Starts or stops the log of the latest 100,000 requests, and empties it. */
  public Adapter record(boolean on) {
    synchronized (log) {
      logging = on;
      log.clear();
    }
    return this;
  }

  public List<Logged> log() {
    synchronized (log) {
      return List.copyOf(log);
    }
  }

  /** The frames received that hold a CIP request: the round trips that clients paid for. */
  public long frames() {
    return frames.get();
  }

  /** The sessions registered since the start. */
  public long registrations() {
    return registrations.get();
  }

  /** The sessions open now. */
  public int sessions() {
    return sessions.get();
  }

  /** The class 3 connections open now. */
  public int connections() {
    return connections.size();
  }

  /** The requests of the class 1 connections open now. */
  public List<IoForwardOpen> inputConnections() {
    return producers.open();
  }

  Map<Route, CipDevice> devices() {
    return devices;
  }

  void received(Route route, boolean connected, CipRequest request) {
    if (logging) {
      synchronized (log) {
        if (log.size() == MAX_LOG) {
          log.removeFirst();
        }
        log.addLast(new Logged(route, connected, request));
      }
    }
  }

  private static Route requireRouted(Route route) {
    if (route.isDirect()) {
      throw new IllegalArgumentException("a device behind an adapter needs a route");
    }
    return route;
  }

  private InetSocketAddress listen(InetSocketAddress address) {
    ServerBootstrap tcp =
        new ServerBootstrap()
            .group(loop)
            .channelFactory(
                (io.netty.channel.ChannelFactory<ServerChannel>)
                    () ->
                        new NioServerSocketChannel(
                            SelectorProvider.provider(), InternetProtocolFamily.IPv4))
            .option(ChannelOption.SO_REUSEADDR, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channels.add(channel);
                    channel.pipeline().addLast(new FrameCodec(), new ClientSession(Adapter.this));
                  }
                });
    Bootstrap udp =
        new Bootstrap()
            .group(loop)
            .channelFactory(
                (io.netty.channel.ChannelFactory<Channel>)
                    () -> new NioDatagramChannel(InternetProtocolFamily.IPv4))
            .handler(new IdentityResponder(this));
    for (int tries = 1; ; tries++) {
      ChannelFuture stream = tcp.bind(address).awaitUninterruptibly();
      ChannelFuture last =
          stream.isSuccess()
              ? udp.bind(stream.channel().localAddress()).awaitUninterruptibly()
              : stream;
      if (last.isSuccess()) {
        channels.add(stream.channel());
        channels.add(last.channel());
        return (InetSocketAddress) stream.channel().localAddress();
      }
      if (stream.isSuccess()) {
        stream.channel().close().awaitUninterruptibly();
      }
      // A port that is free for TCP may be taken for UDP.
      if (address.getPort() != 0 || !stream.isSuccess() || tries == FREE_PORT_TRIES) {
        String message =
            "cannot listen on %s:%d: %s"
                .formatted(address.getHostString(), address.getPort(), last.cause().getMessage());
        throw new UncheckedIOException(message, new IOException(last.cause()));
      }
    }
  }
}
