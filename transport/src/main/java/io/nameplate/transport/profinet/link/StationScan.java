package io.nameplate.transport.profinet.link;

import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.profinet.SlotContent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Asks the endpoint mapper at each of a list of addresses, and identifies the stations that answer.
 */
final class StationScan {
  /** The addresses asked at once. More would fill the host's ARP table. */
  private static final int WINDOW = 256;

  private final RpcSocket socket;
  private final List<DeviceAddress> addresses;
  private final LinkOptions options;
  private final ScanListener listener;
  private final CompletableFuture<List<Discovered>> result;
  private final List<Discovered> found = new ArrayList<>();
  private int started;
  private int done;

  StationScan(
      RpcSocket socket,
      List<DeviceAddress> addresses,
      Duration timeout,
      ScanListener listener,
      CompletableFuture<List<Discovered>> result) {
    this.socket = socket;
    this.addresses = addresses;
    this.options = LinkOptions.DEFAULT.withTimeout(timeout);
    this.listener = listener;
    this.result = result;
  }

  void fill() {
    while (started - done < WINDOW && started < addresses.size() && !result.isDone()) {
      ask(addresses.get(started++));
    }
    if (done == addresses.size()) {
      found.sort(Comparator.comparing(Discovered::address));
      result.complete(List.copyOf(found));
    }
  }

  private void ask(DeviceAddress address) {
    LinkCounters counters = new LinkCounters();
    StationSession session = new StationSession(socket, address.socketAddress(), options, counters);
    // Not at once, since an address with no route fails before this returns.
    session
        .submit(Priority.USER, counters, session.survey()::identifyStation)
        .whenCompleteAsync(
            (station, failure) -> {
              session.end("the scan has ended");
              if (failure == null && !result.isDone()) {
                Discovered device =
                    new Discovered(Endpoint.of(SlotContent.PROTOCOL, address), station.identity());
                found.add(device);
                listener.found(device);
              }
              listener.progress(++done, addresses.size());
              fill();
            },
            socket.loop());
  }
}
