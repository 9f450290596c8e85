package io.nameplate.transport.enip.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.cyclic.InputPorts;
import io.nameplate.transport.enip.session.EnipSession;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.HostNames;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InterfaceAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Opens links and finds devices, all on a few daemon threads. Only {@link #close} blocks. */
public final class EnipNetwork implements AutoCloseable {
  private static final Link.Listener IGNORING =
      new Link.Listener() {
        @Override
        public void connected(DeviceIdentity identity, DeviceChannel channel) {}

        @Override
        public void disconnected(String reason) {}
      };

  private final EventLoopGroup group;
  private final boolean ownsThreads;
  private final List<EventLoop> loops = new ArrayList<>();
  private final Map<DeviceAddress, EnipSession> sessions = new ConcurrentHashMap<>();
  private final Set<EnipLink> links = ConcurrentHashMap.newKeySet();
  private final Set<Runnable> searchEnders = ConcurrentHashMap.newKeySet();
  private final InputPorts inputPorts;
  private volatile HostNames names = HostNames.SYSTEM;
  private volatile boolean closed;

  public EnipNetwork() {
    this(EventLoops.start(), true);
  }

  public EnipNetwork(int threads) {
    this(EventLoops.start(threads), true);
  }

  /** Runs on threads that it shares with other protocols, and leaves them running. */
  public EnipNetwork(EventLoopGroup shared) {
    this(shared, false);
  }

  private EnipNetwork(EventLoopGroup group, boolean ownsThreads) {
    this.group = group;
    this.ownsThreads = ownsThreads;
    group.forEach(loop -> loops.add((EventLoop) loop));
    inputPorts = new InputPorts(loops.get(0));
  }

  /** Timers on the network's own threads, for short tasks that do not block. */
  public ScheduledExecutorService scheduler() {
    return group;
  }

  /** For links that are opened from now on. */
  public void resolveWith(HostNames resolver) {
    names = resolver;
  }

  /**
   * Starts to connect, and keeps the link up until it is closed. The listener may be called before
   * this returns.
   */
  public EnipLink open(
      DeviceAddress address, Route route, LinkOptions options, Link.Listener listener) {
    EventLoop loop = loop(address);
    EnipLink link = new EnipLink(this, loop, address, route, options, listener);
    links.add(link);
    link.released().thenRun(() -> links.remove(link));
    if (closed || !EventLoops.tryExecute(loop, link::start)) {
      link.close();
      throw new IllegalStateException("the network is closed");
    }
    return link;
  }

  /** Reads one device's identity; fails with an {@link IOException} that says why it cannot. */
  public CompletableFuture<DeviceIdentity> identify(
      DeviceAddress address, Route route, Duration timeout) {
    CompletableFuture<DeviceIdentity> result = search();
    EnipLink link =
        open(
            address,
            route,
            LinkOptions.DEFAULT.withTimeout(timeout),
            new Link.Listener() {
              @Override
              public void connected(DeviceIdentity identity, DeviceChannel channel) {
                result.complete(identity);
              }

              @Override
              public void disconnected(String reason) {
                result.completeExceptionally(new IOException(address + ": " + reason));
              }
            });
    result.whenComplete((identity, failure) -> link.close());
    return result;
  }

  /**
   * Finds the devices at the targets' addresses, in the order of their addresses. Each 256
   * addresses take at most the time-out and 0.4 s. Cancelling the future stops the scan.
   *
   * @throws IllegalArgumentException if there are more than {@link ScanTarget#MAX_ADDRESSES}
   */
  public CompletableFuture<List<Discovered>> scan(List<ScanTarget> targets, Duration timeout) {
    return scan(targets, timeout, device -> {});
  }

  /** Scans, and reports each device as it is found. */
  public CompletableFuture<List<Discovered>> scan(
      List<ScanTarget> targets, Duration timeout, ScanListener listener) {
    List<DeviceAddress> addresses = ScanTarget.addressesOf(targets);
    Duration checked = LinkOptions.DEFAULT.withTimeout(timeout).timeout();
    CompletableFuture<List<Discovered>> result = search();
    EventLoop loop = group.next();
    loop.execute(new AddressScan(this, loop, addresses, checked, listener, result)::start);
    return result;
  }

  /**
   * Finds the devices in the IPv4 subnets of one interface, listening for this long but at least
   * 0.75 s.
   *
   * @throws IllegalArgumentException if there is no such interface, or it has no IPv4 subnet
   */
  public CompletableFuture<List<Discovered>> broadcast(String interfaceName, Duration wait) {
    return broadcast(interfaceName, DeviceAddress.DEFAULT_PORT, wait);
  }

  /** Broadcasts to a port other than the standard one. */
  public CompletableFuture<List<Discovered>> broadcast(
      String interfaceName, int port, Duration wait) {
    Duration checked = LinkOptions.DEFAULT.withTimeout(wait).timeout();
    List<InterfaceAddress> subnets = BroadcastScan.subnets(interfaceName);
    CompletableFuture<List<Discovered>> result = search();
    return follow(
        result,
        gather(
            subnets.stream()
                .map(subnet -> new BroadcastScan(this, subnet, port, checked).run(group.next()))
                .toList()));
  }

  /**
   * Finds the devices at the link addresses {@code first} to {@code last} on one port of a router:
   * slots 0 to 16 on port 1 for a chassis, say. They are asked one at a time. Fails with an {@link
   * IOException} if the router does not answer, before or after.
   *
   * @param via the route to the router, {@link Route#DIRECT} if it is the addressed node
   */
  public CompletableFuture<List<Discovered>> walk(
      DeviceAddress address, Route via, int port, int first, int last, Duration timeout) {
    if (first > last) {
      throw new IllegalArgumentException("the range of link addresses ends before it starts");
    }
    List<Route> routes =
        IntStream.rangeClosed(first, last).mapToObj(link -> via.then(port, link)).toList();
    CompletableFuture<List<Discovered>> result = search();
    // Holds the one session open between the questions.
    EnipLink holder = open(address, via, LinkOptions.DEFAULT.withTimeout(timeout), IGNORING);
    result.whenComplete((devices, failure) -> holder.close());
    List<Discovered> found = new ArrayList<>();
    CompletableFuture<?> chain = identify(address, via, timeout);
    for (Route route : routes) {
      chain =
          chain.thenCompose(
              previous ->
                  result.isDone()
                      ? completedFuture(false)
                      : identify(address, route, timeout)
                          .handle(
                              (identity, failure) ->
                                  identity != null
                                      && found.add(
                                          new Discovered(Endpoint.of(address, route), identity))));
    }
    return follow(
        result,
        chain
            .thenCompose(previous -> identify(address, via, timeout))
            .thenApply(router -> List.copyOf(found)));
  }

  /** Ends searches and closes every link, giving devices a second to release their connections. */
  @Override
  public void close() {
    closed = true;
    searchEnders.forEach(Runnable::run);
    CompletableFuture<?>[] released =
        links.stream().map(EnipLink::released).toArray(CompletableFuture<?>[]::new);
    links.forEach(EnipLink::close);
    if (!EventLoops.isInside(group)) {
      CompletableFuture.allOf(released).completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
    }
    if (ownsThreads) {
      EventLoops.stop(group);
    }
  }

  /** A future that fails if the network is closed first. */
  private <T> CompletableFuture<T> search() {
    if (closed) {
      throw new IllegalStateException("the network is closed");
    }
    CompletableFuture<T> search = new CompletableFuture<>();
    Runnable ender = () -> search.completeExceptionally(new IOException("the network was closed"));
    searchEnders.add(ender);
    search.whenComplete((value, failure) -> searchEnders.remove(ender));
    return search;
  }

  private static <T> CompletableFuture<T> follow(
      CompletableFuture<T> result, CompletableFuture<T> work) {
    work.handle(
        (value, failure) ->
            failure == null ? result.complete(value) : result.completeExceptionally(failure));
    return result;
  }

  static <T> CompletableFuture<List<T>> gather(List<CompletableFuture<List<T>>> parts) {
    return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
        .thenApply(all -> parts.stream().flatMap(part -> part.join().stream()).toList());
  }

  EventLoop loop(DeviceAddress address) {
    // Mixed, since a plant's addresses and ports come in regular steps.
    return loops.get(
        (((address.ip() + address.port() + Objects.hashCode(address.hostName())) * 0x9E3779B9)
                >>> 16)
            % loops.size());
  }

  InputPorts inputPorts() {
    return inputPorts;
  }

  EnipSession session(DeviceAddress address) {
    return sessions.computeIfAbsent(address, key -> new EnipSession(loop(key), key, names));
  }

  boolean hasSession(DeviceAddress address) {
    return sessions.containsKey(address);
  }

  void forget(DeviceAddress address, EnipSession session) {
    sessions.remove(address, session);
  }
}
