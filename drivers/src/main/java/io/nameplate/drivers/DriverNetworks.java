package io.nameplate.drivers;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.groupingBy;

import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The networks of all protocols, on a few threads that they share. Only {@link #close} blocks. */
public final class DriverNetworks implements AutoCloseable {
  private final EventLoopGroup threads = EventLoops.start();
  private final Map<String, DriverNetwork> started = new HashMap<>();
  private boolean closed;

  /** Timers on the networks' own threads, for short tasks that do not block. */
  public ScheduledExecutorService scheduler() {
    return threads;
  }

  public synchronized DriverNetwork of(String protocol) {
    if (closed) {
      throw new IllegalStateException("the network is closed");
    }
    return started.computeIfAbsent(protocol, key -> Drivers.of(key).start(threads));
  }

  /** Scans one protocol after another, so that the progress counts on through all of them. */
  public CompletableFuture<List<Discovered>> scan(
      List<ScanTarget> targets, Duration timeout, ScanListener listener) {
    Map<String, List<ScanTarget>> byProtocol =
        targets.stream()
            .collect(groupingBy(ScanTarget::protocol, TreeMap::new, Collectors.toList()));
    if (byProtocol.size() == 1) {
      return of(targets.get(0).protocol()).scan(targets, timeout, listener);
    }
    CompletableFuture<List<Discovered>> all = completedFuture(List.of());
    int total = targets.stream().mapToInt(ScanTarget::size).sum();
    int before = 0;
    for (Map.Entry<String, List<ScanTarget>> each : byProtocol.entrySet()) {
      ScanListener part = partOf(listener, before, total);
      all =
          all.thenCompose(
              found ->
                  of(each.getKey())
                      .scan(each.getValue(), timeout, part)
                      .thenApply(more -> Stream.concat(found.stream(), more.stream()).toList()));
      before += each.getValue().stream().mapToInt(ScanTarget::size).sum();
    }
    return all;
  }

  @Override
  public void close() {
    List<DriverNetwork> networks;
    synchronized (this) {
      closed = true;
      networks = List.copyOf(started.values());
    }
    networks.forEach(DriverNetwork::close);
    EventLoops.stop(threads);
  }

  private static ScanListener partOf(ScanListener whole, int before, int all) {
    return new ScanListener() {
      @Override
      public void found(Discovered device) {
        whole.found(device);
      }

      @Override
      public void progress(int done, int total) {
        whole.progress(before + done, all);
      }
    };
  }
}
