package io.nameplate.drivers.iolink;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.Health;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.channel.EventLoopGroup;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** IO-Link sensors behind EtherNet/IP masters. */
public final class IoLinkDriver implements Driver {
  @Override
  public String protocol() {
    return Isdu.PROTOCOL;
  }

  @Override
  public int defaultPort() {
    return DeviceAddress.DEFAULT_PORT;
  }

  @Override
  public Optional<String> whyNoAddress() {
    return Optional.of(
        "an IO-Link sensor has no address of its own: give its master's address, with the key ioLink or children: true");
  }

  @Override
  public DriverNetwork start(EventLoopGroup threads) {
    return new SensorNetwork(threads);
  }

  @Override
  public Map<String, UnaryOperator<String>> keys() {
    return MasterKeys.CHECKS;
  }

  @Override
  public Effect effectOf(Request request, boolean described) {
    Isdu isdu = IsduIndex.of(request);
    if (!isdu.writes()) {
      return Effect.READ;
    }
    if (!IsduIndex.mayWrite(isdu.index())) {
      return Effect.TUNNEL;
    }
    return isdu.index() == IsduIndex.SYSTEM_COMMAND || isdu.index() == IsduIndex.ACCESS_LOCKS
        ? Effect.COMMAND
        : Effect.SETTING;
  }

  @Override
  public String safetyProfile() {
    return "IO-Link Safety";
  }

  /** Only its IODD tells, and the host heeds that. A sensor that has none is not written at all. */
  @Override
  public CompletableFuture<Boolean> isSafetyDevice(DeviceChannel channel) {
    return completedFuture(false);
  }

  @Override
  public CompletableFuture<Optional<Health>> diagnose(
      ConnectedDevice device, DeviceChannel.Priority priority) {
    return new SensorHealth(device, priority).read();
  }

  /** Also for a known master whose sensors are not sought. */
  @Override
  public boolean reachesChild(ConnectedDevice parent, Request request) {
    return request instanceof CipRequest message
        && Stream.of(MasterKeys.dialectOf(parent), MasterKeys.byIdentity(parent))
            .flatMap(Optional::stream)
            .anyMatch(dialect -> dialect.carries(message));
  }
}
