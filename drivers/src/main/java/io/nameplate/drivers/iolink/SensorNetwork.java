package io.nameplate.drivers.iolink;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.DriverException;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.DriverSettings;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.dialect.MasterDialect;
import io.nameplate.transport.iolink.link.IoLinkMaster;
import io.nameplate.transport.net.Endpoint;
import io.netty.channel.EventLoopGroup;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Lists the sensors of each known master, and opens their links over its channel. */
final class SensorNetwork implements DriverNetwork {
  private final EventLoopGroup threads;
  private final Map<DeviceChannel, IoLinkMaster> masters =
      Collections.synchronizedMap(new WeakHashMap<>());

  SensorNetwork(EventLoopGroup threads) {
    this.threads = threads;
  }

  @Override
  public Link open(
      DriverSettings settings, @Nullable DeviceChannel parent, Link.Listener listener) {
    Endpoint at = settings.endpoint();
    IoLinkMaster master = parent == null ? null : masters.get(parent);
    if (master == null || !at.isCarriedByParent()) {
      throw new DriverException(at + " is an IO-Link sensor, which is reached through its master");
    }
    return master.open(at.ports().get(at.ports().size() - 1), settings.link(), listener);
  }

  @Override
  public CompletableFuture<List<Child>> childrenOf(ConnectedDevice parent, boolean seek) {
    DriverSettings settings = parent.settings();
    MasterDialect dialect =
        seek || MasterKeys.asksForSensors(settings)
            ? MasterKeys.dialectOf(parent).orElse(null)
            : null;
    if (dialect == null) {
      return completedFuture(List.of());
    }
    return masters
        .computeIfAbsent(
            parent.channel(), channel -> new IoLinkMaster(threads.next(), channel, dialect))
        .occupied(MasterKeys.portsOf(settings), settings.link().timeout())
        .thenApply(
            ports ->
                ports.stream()
                    .map(
                        port ->
                            new Child(port, settings.endpoint().atPort(Isdu.PROTOCOL, port), false))
                    .toList());
  }

  /** The links end with their masters' channels. */
  @Override
  public void close() {
    masters.clear();
  }
}
