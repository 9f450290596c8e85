package io.nameplate.server.enip.cli;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.Discovered;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** The ways of {@code scan} that only EtherNet/IP has. */
public final class EnipSearches implements AutoCloseable {
  private final EnipNetwork network = new EnipNetwork(1);
  private final Duration timeout;

  public EnipSearches(Duration timeout) {
    this.timeout = timeout;
  }

  public CompletableFuture<List<Discovered>> broadcast(String interfaceName) {
    return network.broadcast(interfaceName, timeout);
  }

  /** A router that stops answering is reported, and costs only what lies behind it. */
  public List<Discovered> withThoseBehind(
      List<Discovered> routers, Route via, int port, int first, int last, Consumer<String> report) {
    List<CompletableFuture<List<Discovered>>> walks =
        routers.stream()
            .map(
                router ->
                    router.reachable()
                            && router.endpoint().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL)
                        ? network.walk(router.address(), via, port, first, last, timeout)
                        : completedFuture(List.<Discovered>of()))
            .toList();
    List<Discovered> all = new ArrayList<>();
    for (int i = 0; i < routers.size(); i++) {
      all.add(routers.get(i));
      try {
        all.addAll(walks.get(i).join());
      } catch (CompletionException failure) {
        report.accept(
            "behind "
                + routers.get(i).address()
                + ": "
                + requireNonNullElse(failure.getCause(), failure).getMessage());
      }
    }
    return all;
  }

  @Override
  public void close() {
    network.close();
  }
}
