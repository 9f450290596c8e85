package io.nameplate.simulator.adapter;

import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.simulator.profinet.StationServer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** Runs any number of adapters and stations on a few daemon threads. */
public final class Simulator implements AutoCloseable {
  private final EventLoopGroup group =
      new NioEventLoopGroup(
          Math.min(4, Runtime.getRuntime().availableProcessors()),
          new DefaultThreadFactory("simulator", true));

  /**
   * Serves a device on TCP and UDP; port 0 takes a free one.
   *
   * @throws UncheckedIOException naming the address, if it is in use or is not this machine's
   */
  public Adapter start(CipDevice device, InetSocketAddress address) {
    return new Adapter(group.next(), device, address);
  }

  /** Serves a device on a free port of 127.0.0.1. */
  public Adapter start(CipDevice device) {
    return start(device, new InetSocketAddress(NetUtil.LOCALHOST4, 0));
  }

  /** Serves a PROFINET station on UDP, and fails as for a device. */
  public StationServer start(SimulatedStation station, InetSocketAddress address) {
    return new StationServer(group.next(), station, address);
  }

  /** Serves a station on a free port of 127.0.0.1. */
  public StationServer start(SimulatedStation station) {
    return start(station, new InetSocketAddress(NetUtil.LOCALHOST4, 0));
  }

  /** Stops every adapter and station. */
  @Override
  public void close() {
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
