package io.nameplate.transport.profinet.link;

import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.HostNames;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The PROFINET links and scans of one plant, on one socket. Only {@link #close} blocks. */
public final class ProfinetNetwork implements AutoCloseable {
  private final EventLoopGroup threads;
  private final RpcSocket socket;
  private final HostNames names;
  private final Set<StationLink> stations = ConcurrentHashMap.newKeySet();
  private final Set<Runnable> scanEnders = ConcurrentHashMap.newKeySet();

  /** Leaves the threads running when it is closed. */
  public ProfinetNetwork(EventLoopGroup threads, HostNames names) {
    this.threads = threads;
    this.socket = new RpcSocket(threads.next());
    this.names = names;
  }

  /** Its channels are {@link SlotChannel}s. */
  public Link openStation(DeviceAddress address, LinkOptions options, Link.Listener listener) {
    StationLink link = new StationLink(socket, address, names, options, listener);
    stations.add(link);
    link.released().thenRun(() -> stations.remove(link));
    run(link::connect);
    return link;
  }

  /** It serves only for as long as the station's channel does. */
  public Link openModule(
      SlotChannel station, int slot, LinkOptions options, Link.Listener listener) {
    ModuleLink link = new ModuleLink(station.session(), slot, options, listener);
    run(link::start);
    return link;
  }

  /** Cancelling the future stops the scan. */
  public CompletableFuture<List<Discovered>> scan(
      List<ScanTarget> targets, Duration timeout, ScanListener listener) {
    CompletableFuture<List<Discovered>> result = new CompletableFuture<>();
    Runnable ender = () -> result.completeExceptionally(new IOException("the network was closed"));
    scanEnders.add(ender);
    result.whenComplete((found, failure) -> scanEnders.remove(ender));
    run(new StationScan(socket, ScanTarget.addressesOf(targets), timeout, listener, result)::fill);
    return result;
  }

  /** Waits a moment for the stations to take their ARs back. */
  @Override
  public void close() {
    scanEnders.forEach(Runnable::run);
    CompletableFuture<?>[] released =
        stations.stream().map(StationLink::released).toArray(CompletableFuture<?>[]::new);
    stations.forEach(StationLink::close);
    if (!EventLoops.isInside(threads)) {
      CompletableFuture.allOf(released).completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
    }
    EventLoops.tryExecute(socket.loop(), socket::close);
  }

  private void run(Runnable task) {
    if (!EventLoops.tryExecute(socket.loop(), task)) {
      throw new IllegalStateException("the network is closed");
    }
  }
}
