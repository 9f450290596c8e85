package io.nameplate.transport.enip.link;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.ListIdentity;
import io.nameplate.transport.enip.session.FrameCodec;
import io.nameplate.transport.enip.session.FrameSockets;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Asks each of a list of addresses who is there: by UDP, then by TCP, and then through its Identity
 * object.
 */
final class AddressScan {
  /** The addresses asked at once. More would fill the host's ARP table. */
  private static final int WINDOW = 256;

  /** How long UDP has to itself; it is sent again half-way. */
  private static final long HEAD_START_MILLIS = 400;

  private final EnipNetwork network;
  private final EventLoop loop;
  private final List<DeviceAddress> addresses;
  private final Duration timeout;
  private final ScanListener listener;
  private final CompletableFuture<List<Discovered>> result;
  private final long firstTag = ThreadLocalRandom.current().nextLong(1L << 46);
  private final Map<Long, Probe> probes = new HashMap<>();
  private final List<Discovered> found = new ArrayList<>();
  private int started;

  AddressScan(
      EnipNetwork network,
      EventLoop loop,
      List<DeviceAddress> addresses,
      Duration timeout,
      ScanListener listener,
      CompletableFuture<List<Discovered>> result) {
    this.network = network;
    this.loop = loop;
    this.addresses = addresses;
    this.timeout = timeout;
    this.listener = listener;
    this.result = result;
  }

  void start() {
    ChannelFuture bound = FrameSockets.bind(loop, new InetSocketAddress(0), false, this::received);
    Sockets.whenDone(
        bound,
        done -> {
          if (done.isSuccess()) {
            result.whenComplete((devices, failure) -> bound.channel().close());
            fill(bound.channel());
          } else {
            result.completeExceptionally(done.cause());
          }
        });
  }

  private void fill(Channel udp) {
    while (probes.size() < WINDOW && started < addresses.size() && !result.isDone()) {
      Probe probe = new Probe(udp, addresses.get(started), firstTag + started);
      started++;
      probes.put(probe.tag, probe);
      probe.start();
    }
    if (probes.isEmpty()) {
      found.sort(Comparator.comparing(Discovered::address));
      result.complete(List.copyOf(found));
    }
  }

  /** The tag says whom we asked, since a host with several addresses may answer from another. */
  private void received(DeviceAddress sender, Frame frame) {
    Optional.ofNullable(probes.get(ListIdentity.tag(frame)))
        .or(() -> probes.values().stream().filter(probe -> probe.address.equals(sender)).findAny())
        .ifPresent(probe -> probe.answered(frame));
  }

  /** The identity in a reply to ListIdentity, or nothing if the device refused or garbled it. */
  static Optional<CipIdentity> identity(Frame frame) {
    try {
      return frame.command() == Frame.LIST_IDENTITY && frame.status() == 0
          ? Optional.of(ListIdentity.decode(frame.data()))
          : Optional.empty();
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private final class Probe extends SimpleChannelInboundHandler<Frame> {
    private final Channel udp;
    private final DeviceAddress address;
    private final long tag;
    private final List<Future<?>> timers = new ArrayList<>();
    private @Nullable Channel tcp;
    private boolean asksObject;

    Probe(Channel udp, DeviceAddress address, long tag) {
      this.udp = udp;
      this.address = address;
      this.tag = tag;
    }

    void start() {
      long headStart = Math.min(HEAD_START_MILLIS, timeout.toMillis() / 2);
      askByUdp();
      after(headStart / 2, this::askByUdp);
      after(headStart, this::askByTcp);
      after(headStart + timeout.toMillis(), () -> finish(null));
    }

    private void after(long millis, Runnable action) {
      timers.add(loop.schedule(action, millis, TimeUnit.MILLISECONDS));
    }

    private void askByUdp() {
      udp.writeAndFlush(FrameCodec.datagram(ListIdentity.request(0, tag), address.socketAddress()));
    }

    private void askByTcp() {
      if (result.isDone()) {
        finish(null);
      } else if (network.hasSession(address)) {
        askObject(); // Spares the device a second TCP connection.
      } else {
        ChannelFuture attempt = FrameSockets.connect(loop, address, this);
        tcp = attempt.channel();
        Sockets.whenDone(
            attempt,
            done -> {
              if (done.isSuccess()) {
                attempt.channel().writeAndFlush(ListIdentity.request(0, tag));
              } else if (!(done.cause() instanceof IOException)) {
                // No socket was to be had, so the address has not been asked.
                result.completeExceptionally(
                    new IOException(
                        "cannot scan " + address + ": " + Sockets.describe(done.cause()),
                        done.cause()));
              }
            });
      }
    }

    private void askObject() {
      if (!asksObject) {
        asksObject = true;
        network
            .identify(address, Route.DIRECT, timeout)
            .whenComplete(
                (identity, failure) -> {
                  if (identity != null) {
                    EventLoops.tryExecute(loop, () -> finish(identity));
                  }
                });
      }
    }

    void answered(Frame frame) {
      if (frame.command() == Frame.LIST_IDENTITY) {
        identity(frame)
            .map(CipIdentity::toDeviceIdentity)
            .ifPresentOrElse(this::finish, this::askObject);
      }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Frame frame) {
      context.close();
      answered(frame);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }

    private void finish(@Nullable DeviceIdentity identity) {
      if (probes.remove(tag) == null) {
        return;
      }
      timers.forEach(timer -> timer.cancel(false));
      if (tcp != null && tcp.isRegistered()) {
        tcp.close();
      }
      try {
        if (identity != null && !result.isDone()) {
          Discovered device = new Discovered(Endpoint.of(address, Route.DIRECT), identity);
          found.add(device);
          listener.found(device);
        }
        if (!result.isDone()) {
          listener.progress(started - probes.size(), addresses.size());
        }
      } catch (RuntimeException e) {
        result.completeExceptionally(e);
      }
      fill(udp);
    }
  }
}
