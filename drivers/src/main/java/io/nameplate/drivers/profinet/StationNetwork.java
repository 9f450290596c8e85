package io.nameplate.drivers.profinet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.DriverException;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.DriverSettings;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import io.nameplate.transport.profinet.link.ProfinetNetwork;
import io.nameplate.transport.profinet.link.SlotChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Opens the link to a station or to a module, and lists a station's modules as its children. */
record StationNetwork(ProfinetNetwork network) implements DriverNetwork {
  @Override
  public Link open(
      DriverSettings settings, @Nullable DeviceChannel parent, Link.Listener listener) {
    Endpoint at = settings.endpoint();
    if (!at.isCarriedByParent()) {
      return network.openStation(at.address(), settings.link(), listener);
    }
    if (!(parent instanceof SlotChannel station)) {
      throw new DriverException(at + " is a module, which is reached through its station");
    }
    return network.openModule(station, at.ports().get(0), settings.link(), listener);
  }

  @Override
  public CompletableFuture<List<Discovered>> scan(
      List<ScanTarget> targets, Duration timeout, ScanListener progress) {
    return network.scan(targets, timeout, progress);
  }

  @Override
  public CompletableFuture<List<Child>> childrenOf(ConnectedDevice parent, boolean seek) {
    if (!(parent.channel() instanceof SlotChannel station) || station.content().slot() != 0) {
      return completedFuture(List.of());
    }
    Endpoint at = parent.settings().endpoint();
    return station
        .plugged()
        .thenApply(
            plugged ->
                plugged.stream()
                    .map(Submodule::slot)
                    .distinct()
                    .filter(slot -> slot != 0)
                    .map(slot -> new Child(slot, at.atPort(SlotContent.PROTOCOL, slot), true))
                    .toList());
  }

  @Override
  public void close() {
    network.close();
  }
}
