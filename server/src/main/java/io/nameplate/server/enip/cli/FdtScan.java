package io.nameplate.server.enip.cli;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.enip.StatusWord;
import io.nameplate.server.enip.fdt.FdtExport;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.enip.link.EnipLink;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** What a scan found, as FDT's {@code CIPDevice} elements. These need each device's status word. */
public final class FdtScan {
  private static final int AT_ONCE = 64;

  private FdtScan() {}

  /** A device that does not tell its status is left out, and reported. */
  public static String of(List<Discovered> all, Duration timeout, Consumer<String> report) {
    List<Discovered> found =
        all.stream()
            .filter(
                each ->
                    each.reachable()
                        && each.endpoint().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL))
            .toList();
    Map<Discovered, Integer> devices = new LinkedHashMap<>();
    try (EnipNetwork network = new EnipNetwork()) {
      for (int from = 0; from < found.size(); ) {
        // A router has few sessions to give, so the devices behind one are asked in turn.
        Map<DeviceAddress, CompletableFuture<Optional<Integer>>> asked = new HashMap<>();
        int to = from;
        for (;
            to < found.size()
                && asked.size() < AT_ONCE
                && !asked.containsKey(found.get(to).address());
            to++) {
          asked.put(found.get(to).address(), status(network, found.get(to), timeout));
        }
        for (Discovered seen : found.subList(from, to)) {
          requireNonNull(asked.get(seen.address()))
              .join()
              .ifPresentOrElse(
                  word -> devices.put(seen, word),
                  () ->
                      report.accept(seen.address() + " does not tell its status, and is left out"));
        }
        from = to;
      }
    }
    return FdtExport.scan(devices);
  }

  private static CompletableFuture<Optional<Integer>> status(
      EnipNetwork network, Discovered seen, Duration timeout) {
    CompletableFuture<Optional<Integer>> word = new CompletableFuture<>();
    EnipLink link =
        network.open(
            seen.address(),
            seen.route(),
            LinkOptions.DEFAULT.withTimeout(timeout),
            new Link.Listener() {
              @Override
              public void connected(DeviceIdentity identity, DeviceChannel channel) {
                StatusWord.of(channel).thenAccept(word::complete);
              }

              @Override
              public void disconnected(String reason) {
                word.complete(Optional.empty());
              }
            });
    return word.whenComplete((result, failure) -> link.close());
  }
}
