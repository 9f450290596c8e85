package io.nameplate.simulator.adapter;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** Runs any number of adapters on a few daemon threads. */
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

  /** Stops every adapter. */
  @Override
  public void close() {
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
