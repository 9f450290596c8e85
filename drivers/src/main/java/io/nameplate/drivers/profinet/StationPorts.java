package io.nameplate.drivers.profinet;

import io.nameplate.drivers.DriverException;
import io.nameplate.drivers.NetworkStatus;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.profinet.NetworkItem;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.Submodule;
import io.nameplate.transport.profinet.link.SlotChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A station's name, addresses and neighbours, from the records of its interface and ports. */
final class StationPorts {
  private StationPorts() {}

  /** A station also tells of the ports that are in its modules. */
  static CompletableFuture<NetworkStatus> of(SlotChannel channel) {
    int slot = channel.content().slot();
    return channel
        .plugged()
        .exceptionally(unread -> channel.content().submodules())
        .thenCompose(
            plugged ->
                read(
                    channel,
                    plugged.stream()
                        .filter(
                            each ->
                                (slot == 0 || each.slot() == slot)
                                    && (each.isInterface() || each.isPort()))
                        .toList()));
  }

  private static CompletableFuture<NetworkStatus> read(SlotChannel channel, List<Submodule> parts) {
    return StationHealth.read(
            channel,
            parts.stream()
                .map(
                    each ->
                        new RecordAddress(
                            each.api(),
                            each.slot(),
                            each.subslot(),
                            each.isPort() ? RecordAddress.PORT_DATA : RecordAddress.INTERFACE_DATA))
                .toList(),
            DeviceChannel.Priority.USER)
        .thenApply(outcomes -> statusOf(parts, outcomes));
  }

  private static NetworkStatus statusOf(
      List<Submodule> parts, List<DeviceChannel.Outcome> outcomes) {
    NetworkStatus.Addresses addresses =
        new NetworkStatus.Addresses(null, null, null, null, null, null, null, null);
    List<NetworkStatus.EthernetPort> ports = new ArrayList<>();
    List<NetworkStatus.Neighbour> neighbours = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      DeviceChannel.Outcome outcome = outcomes.get(i);
      if (!(outcome instanceof DeviceChannel.Outcome.Answered)) {
        throw new DriverException(Status.of(outcome).code(), Status.of(outcome).detail());
      }
      if (parts.get(i).isPort()) {
        int number = parts.get(i).subslot() - Submodule.INTERFACE;
        String link = text(outcome, NetworkItem.LINK_STATE);
        ports.add(
            new NetworkStatus.EthernetPort(
                number,
                null,
                null,
                (link == null || link.equals("unknown")) ? null : link.equals("up"),
                null,
                null,
                Map.of()));
        Stream.ofNullable(text(outcome, NetworkItem.NEIGHBOUR))
            .flatMap(peers -> Stream.of(peers.split(", ", -1)))
            .forEach(
                peer ->
                    neighbours.add(
                        new NetworkStatus.Neighbour((long) number, null, peer, List.of(), null)));
      } else if (addresses.macAddress() == null) {
        addresses =
            new NetworkStatus.Addresses(
                text(outcome, NetworkItem.IP_ADDRESS),
                text(outcome, NetworkItem.SUBNET_MASK),
                text(outcome, NetworkItem.GATEWAY),
                null,
                null,
                null,
                text(outcome, NetworkItem.STATION_NAME),
                text(outcome, NetworkItem.MAC_ADDRESS));
      }
    }
    return new NetworkStatus(addresses, ports, null, ports.isEmpty() ? null : neighbours);
  }

  /** Null if it is empty, or the station refuses or garbles the record. */
  private static @Nullable String text(DeviceChannel.Outcome outcome, NetworkItem item) {
    try {
      String text =
          Status.of(outcome).isGood()
              ? item.in(((DeviceChannel.Outcome.Answered) outcome).reply().data())
              : "";
      return text.isEmpty() ? null : text;
    } catch (MalformedException garbled) {
      return null;
    }
  }
}
