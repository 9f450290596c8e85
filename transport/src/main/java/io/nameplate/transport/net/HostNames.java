package io.nameplate.transport.net;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Looks host names up on threads of its own, since the system's resolver blocks. */
public final class HostNames {
  public static final HostNames SYSTEM = new HostNames(InetAddress::getAllByName);

  private static final int THREADS = 4;

  private final Lookup lookup;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new DefaultThreadFactory("nameplate-names", true));

  /** One look-up of a name at a time, so that a silent name server cannot fill the queue. */
  private final Map<DeviceAddress, CompletableFuture<DeviceAddress>> running =
      new ConcurrentHashMap<>();

  /** A resolver. */
  public interface Lookup {
    InetAddress[] all(String name) throws UnknownHostException;
  }

  public HostNames(Lookup lookup) {
    this.lookup = lookup;
    threads.allowCoreThreadTimeOut(true);
  }

  /** The future fails with the cause in words, unless the name stands for just one device. */
  public CompletableFuture<DeviceAddress> resolve(DeviceAddress named) {
    CompletableFuture<DeviceAddress> found =
        running.computeIfAbsent(
            named, key -> CompletableFuture.supplyAsync(() -> find(named), threads));
    return found.whenComplete((address, failure) -> running.remove(named, found));
  }

  private DeviceAddress find(DeviceAddress named) {
    List<DeviceAddress> all;
    try {
      all =
          Stream.of(lookup.all(named.host()))
              .filter(Inet4Address.class::isInstance)
              .map(ip -> DeviceAddress.of(new InetSocketAddress(ip, named.port())))
              .distinct()
              .toList();
    } catch (UnknownHostException unknown) {
      throw new IllegalArgumentException(
          "the host name " + named.host() + " is not known", unknown);
    }
    if (all.size() != 1) {
      throw new IllegalArgumentException(
          "the host name "
              + named.host()
              + " has "
              + (all.isEmpty() ? "no IPv4 address" : all.size() + " addresses"));
    }
    DeviceAddress.requireUnicast(all.get(0).ip());
    return all.get(0);
  }
}
