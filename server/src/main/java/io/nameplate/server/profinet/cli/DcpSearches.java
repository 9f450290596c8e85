package io.nameplate.server.profinet.cli;

import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.profinet.dcp.DcpReplies;
import io.nameplate.transport.profinet.dcp.DcpScan;
import io.nameplate.transport.profinet.dcp.DcpStation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** {@code scan --dcp}: asks on each named interface, while the rest of the scan runs. */
public final class DcpSearches {
  private final Map<String, CompletableFuture<Heard>> searches = new LinkedHashMap<>();
  private boolean hasFailed;

  private record Heard(DcpReplies replies, List<InterfaceAddress> subnets) {}

  public DcpSearches(List<String> interfaces, Duration timeout) {
    for (String name : interfaces) {
      searches.computeIfAbsent(
          name,
          key ->
              CompletableFuture.supplyAsync(() -> search(name, timeout), DcpSearches::startThread));
    }
  }

  /** Waits for the replies. An interface that fails is reported, and costs only its stations. */
  public List<Discovered> addTo(List<Discovered> found, Consumer<String> report) {
    Set<DcpStation> stations = new HashSet<>();
    Set<DcpStation> inSubnet = new HashSet<>();
    searches.forEach(
        (name, search) -> {
          try {
            Heard heard = search.join();
            heard
                .replies()
                .warnings()
                .forEach(text -> report.accept("DCP on " + name + ": " + text));
            for (DcpStation station : heard.replies().stations()) {
              stations.add(station);
              if (heard.subnets().stream().anyMatch(subnet -> holds(subnet, station.ip()))) {
                inSubnet.add(station);
              }
            }
          } catch (CompletionException failure) {
            if (!(failure.getCause() instanceof UncheckedIOException expected)) {
              throw failure;
            }
            hasFailed = true;
            report.accept("no DCP on " + name + ": " + expected.getMessage());
          }
        });
    StationRows.clashes(stations).forEach(report);
    return StationRows.merge(found, stations, inSubnet::contains);
  }

  /** Whether {@link #addTo} has reported an interface on which nothing could be asked. */
  public boolean hasFailed() {
    return hasFailed;
  }

  private static Heard search(String name, Duration timeout) {
    try {
      DcpReplies replies = DcpScan.run(name, timeout);
      // Java does not know an interface that has no address.
      NetworkInterface known = NetworkInterface.getByName(name);
      return new Heard(replies, known == null ? List.of() : known.getInterfaceAddresses());
    } catch (IOException failure) {
      throw new UncheckedIOException(String.valueOf(failure.getMessage()), failure);
    }
  }

  private static boolean holds(InterfaceAddress subnet, int ip) {
    int mask = (int) (-1L << (32 - subnet.getNetworkPrefixLength()));
    return ip != 0
        && subnet.getAddress() instanceof Inet4Address own
        && ((ByteBuffer.wrap(own.getAddress()).getInt() ^ ip) & mask) == 0;
  }

  private static void startThread(Runnable search) {
    Thread thread = new Thread(search, "dcp");
    thread.setDaemon(true);
    thread.start();
  }
}
